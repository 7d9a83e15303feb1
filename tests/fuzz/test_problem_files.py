"""Problem files and templates. One that is accepted can be set, solved and marked."""

import json
import re
from contextlib import suppress

import pytest
from hypothesis import strategies as st

from problems.drawing.shapes import Figure
from problems.drawing.svg import to_svg
from problems.generation.template import read_template, sound_draws
from problems.marking.documents import marking_to_json
from problems.methods.grading import mark
from problems.methods.loading import load_problem
from problems.methods.registry import BUILT_IN
from problems.structures.composer import plain_value
from problems.structures.document import read_document
from problems.structures.faults import ProblemError
from tests.fuzz.effort import fuzz
from tests.fuzz.garbage import (
    NUMBERS,
    edits,
    is_storable,
    places,
    spoil_text,
    spoil_tree,
    texts,
    values,
)
from tests.fuzz.samples import PROBLEM_FILES, TEMPLATES, solved

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

WORDS = ("fixed", "pin", "roller", "guided", "spring", "free", "left", "up", "A", "B", "AB", "BC")
YAML = ("&a ", "*a", "<<: ", "!!binary ", "? ", "- ", "---\n", "|\n", '"\\ud800"', '"\\0"')
FORMULAS = ("L / 0", "L ^ 64 ^ 64", "sqrt(-L)", "round(L, 99)", "tan(90)", "{L}", "L if L else w")
sizes = st.sampled_from([*map(plain_value, NUMBERS), 1e20, -1e20, 1e-14, 1e-6, 1e-3, 1e6])
plausible = st.one_of(sizes, sizes, st.sampled_from([*WORDS, *BUILT_IN]), values)
sources = st.sampled_from([entry.source for entry in TEMPLATES.values()])


def use(problem):
    method = problem.method
    assert is_storable([problem.data, problem.title, problem.text])
    method.unfit(problem)
    figures = [to_svg(part) for part in method.question(problem) if isinstance(part, Figure)]
    assert not any('"nan' in figure or ",nan" in figure for figure in figures)
    if not method.verify(problem):
        assert is_storable(marking_to_json(mark(problem, method.solve(problem).sheet)))


def try_template(source):
    with suppress(ProblemError):
        template = read_template(source, draws=5)
        assert is_storable([template.title, template.method])
        for _, problem in sound_draws(template, draws=2):
            use(problem)


@fuzz(60, file=st.sampled_from(PROBLEM_FILES), changes=edits(plausible, 2))
def test_a_problem_file_with_other_values_is_usable_or_refused(file, changes):
    data = spoil_tree(read_document(file.read_bytes()).data, changes)
    with suppress(ProblemError):
        use(load_problem(json.dumps(data)))


@fuzz(30, name=st.sampled_from(list(TEMPLATES)), changes=st.dictionaries(places, sizes, max_size=3))
def test_a_problem_with_extreme_numbers_is_usable_or_refused(name, changes):
    pieces = re.split(r"(?<=[ \[])(-?\d[\d.e+-]*)", json.dumps(solved(name)[0].data))
    for place, size in changes.items():
        pieces[min(place % len(pieces) | 1, len(pieces) - 1)] = str(size)
    with suppress(ProblemError):
        use(load_problem("".join(pieces)))


@fuzz(20, source=sources, changes=edits(texts | st.sampled_from(YAML + FORMULAS), 3))
def test_a_template_with_spoilt_text_is_usable_or_refused(source, changes):
    try_template(spoil_text(source, changes))


@fuzz(20, source=sources, changes=edits(plausible | st.sampled_from(FORMULAS), 2))
def test_a_template_with_other_values_is_usable_or_refused(source, changes):
    try_template(json.dumps(spoil_tree(read_document(source).data, changes)))
