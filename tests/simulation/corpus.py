"""The problems of the study: variants of the library's templates, and the reference frames."""

from functools import cached_property
from pathlib import Path

from problems.generation.generator import generate
from problems.generation.library import library
from problems.generation.template import read_template
from problems.methods.loading import load_problem, problem_from_data
from tests.simulation.frame import Frame
from tests.simulation.kinematics import Kinematics

FRAMES = Path(__file__).parents[1] / "data" / "frames"
QUESTIONS = (
    {"ask": ["distribution_factors", "fixed_end_moments", "final_moments"]},
    {"ask": ["distribution_factors", "fixed_end_moments", "final_moments"]},
    {"ask": ["distribution_factors", "fixed_end_moments", "final_moments"]},
    {"given": ["distribution_factors"]},
    {"given": ["fixed_end_moments"]},
    {"given": ["distribution_factors", "fixed_end_moments"]},
    {"stop": {"cycles": 2}},
    {"stop": {"cycles": 4}},
    {"stop": {"within": 1}},
    {"stop": {"within": 5}},
)


class Specimen:
    """One problem: as the product loads it, and as the student reads its plain data."""

    def __init__(self, name, problem):
        self.name, self.problem = name, problem

    @cached_property
    def kinematics(self):
        return Kinematics(Frame(self.problem.data))

    def asking(self, question):
        kept = {k: v for k, v in self.problem.data.items() if k not in ("ask", "given", "stop")}
        return Specimen(self.name, problem_from_data(kept | question))


class Corpus:
    """Variants are generated when first drawn, so a short study stays quick."""

    def __init__(self, variants):
        self.variants, self.generated = variants, {}
        self.frames = [
            Specimen(p.stem, load_problem(p.read_bytes())) for p in sorted(FRAMES.glob("*.yaml"))
        ]
        self.templates = {
            entry.name: read_template(entry.source)
            for entry in library()
            if entry.method == "moment-distribution"
        }

    def variant(self, name, rng):
        key = name, rng.randrange(self.variants)
        if key not in self.generated:
            self.generated[key] = Specimen(
                f"{name}-{key[1]}", generate(self.templates[name], key[1])
            )
        return self.generated[key]

    def draw(self, rng):
        """Every template and reference frame is as likely as any other."""
        source = rng.choice([*self.templates, *self.frames])
        return self.variant(source, rng) if isinstance(source, str) else source

    def draw_pair(self, rng):
        name = rng.choice(list(self.templates))
        return self.variant(name, rng), self.variant(name, rng)
