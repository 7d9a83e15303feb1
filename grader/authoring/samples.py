"""Sample variants of a template, as its author sees them."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any

from grader.authoring.defaults import defaulted
from problems.drawing.shapes import Figure
from problems.drawing.svg import to_svg
from problems.generation.defaults import Defaults
from problems.generation.generator import Survey, generate, survey
from problems.generation.template import Template, lapses, sound_draws
from problems.methods.method import Problem
from problems.methods.parts import Part
from problems.structures.faults import Fault, ProblemError

TRIALS = 30
LEAST_COUNTED, MOST_COUNTED = 200, 1_000
BLANK = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 2"/>'


@dataclass(frozen=True)
class Sample:
    problem: Problem[Any] | None
    faults: tuple[Fault, ...] = ()  # why there is no problem
    cautions: tuple[Fault, ...] = ()  # what spoils some variants, or the course's defaults
    notes: tuple[str, ...] = ()

    @property
    def question(self) -> list[Part]:
        return self.problem.method.question(self.problem) if self.problem else []

    @property
    def figure(self) -> Figure | None:
        return next((part for part in self.question if isinstance(part, Figure)), None)


def sample(source: str, defaults: Defaults, seed: int = 0) -> Sample:
    """Quick enough to follow typing. An unfair problem is shown where no fair one turns up."""
    try:
        setting = defaulted(source, defaults)
        problem, unfair = _first_fair(setting.template, seed)
    except ProblemError as error:
        return Sample(None, error.faults)
    cautions = [*map(Fault, setting.warnings), *unfair]
    cautions += [_led("Some variants are thrown away.", f) for f in lapses(setting.template)[:3]]
    return Sample(problem, (), tuple(cautions), setting.notes)


def _first_fair(template: Template, seed: int) -> tuple[Problem[Any], list[Fault]]:
    unfair = []
    for draft, problem in islice(sound_draws(template, seed), TRIALS):
        if not (faults := problem.method.unfit(problem)):
            return problem, []
        unfair.append((problem, template.locate(faults, draft)[0]))
    if not unfair:
        return generate(template, seed), []  # a longer search, whose failure gives the reason
    problem, fault = unfair[0]
    fixed = len(unfair) == 1
    return problem, [] if fixed else [_led("Few variants, if any, are fair.", fault)]


def _led(lead: str, fault: Fault) -> Fault:
    return Fault(f"{lead} {fault.cause}", fault.path, fault.line)


@lru_cache(maxsize=512)
def thumbnail(source: str, defaults: Defaults) -> str:
    """As SVG."""
    try:
        problem, _ = _first_fair(defaulted(source, defaults).template, 0)
    except ProblemError:
        return BLANK
    figure = Sample(problem).figure
    return to_svg(figure) if figure else BLANK


def supply(source: str, defaults: Defaults, students: int) -> Survey:
    """How many fair variants there are, counted only as far as the class could need."""
    wanted = min(students, MOST_COUNTED)
    found = _surveyed(source, defaults, max(wanted, LEAST_COUNTED))
    short = 0 < found.distinct < wanted < found.wanted
    return _surveyed(source, defaults, wanted) if short else found  # for a reason about this class


@lru_cache(maxsize=256)
def _surveyed(source: str, defaults: Defaults, count: int) -> Survey:
    return survey(defaulted(source, defaults).template, count)
