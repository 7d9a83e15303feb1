"""Good input, to be spoilt."""

from functools import cache
from pathlib import Path

from problems.generation.library import library
from problems.generation.template import read_template, sound_draws

DATA = Path(__file__).parents[1] / "data"
TEMPLATES = {entry.name: entry for entry in library()}
PROBLEM_FILES = sorted(DATA.glob("*/*.yaml"))
SHEETS = sorted(DATA.glob("sheets/*.csv"))
GRADEBOOKS = sorted(DATA.glob("lms-files/*-export*"))


@cache
def solved(name):
    """A problem from a template of the library, and the sheet of its worked solution."""
    _, problem = next(sound_draws(read_template(TEMPLATES[name].source)))
    return problem, problem.method.solve(problem).sheet
