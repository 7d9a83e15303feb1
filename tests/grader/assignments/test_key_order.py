import json

import pytest

from grader.assignments.key_order import problem_document, problem_in
from tests.grader.cast import change, set_assignment, work_of
from tests.grader.paper.marker import SOURCES


def as_postgresql_keeps(content):
    """Shorter keys first."""
    return json.loads(
        json.dumps(content),
        object_pairs_hook=lambda pairs: dict(sorted(pairs, key=lambda p: (len(p[0]), p[0]))),
    )


@pytest.mark.parametrize(
    "data",
    [
        {"members": {"CD": {}, "AB": {"I": 2, "E": 1}}, "joints": {10: [0], 2: [1]}},
        {"z": [[{"b": {"only": {"y": 1, "x": 2}}, "a": None}], {}], "a": {"d": 1, "c": 2}},
    ],
)
def test_keys_come_back_in_their_order_at_any_depth(data):
    assert json.dumps(problem_in(as_postgresql_keeps(problem_document(data)))) == json.dumps(data)


def test_a_truss_has_the_same_form_after_it_moves_to_postgresql(course, student):
    assignment = set_assignment(course, SOURCES["truss-extra-support"])
    variant = work_of(student, assignment).variant
    issued = variant.problem
    change(variant, content=as_postgresql_keeps(variant.content))
    moved = work_of(student, assignment).variant.problem
    assert moved.method.form(moved) == issued.method.form(issued)
