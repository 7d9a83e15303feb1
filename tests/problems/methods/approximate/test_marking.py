import pytest

from problems.marking.findings import UNRELATED
from problems.methods.loading import problem_from_data
from tests.problems.methods.sheet_edits import (
    blank_rows,
    case,
    case_data,
    cut_down,
    edited,
    marked,
    result,
    rubbish,
    worked,
)

PORTAL, CANTILEVER = "approximate/portal-two-storey", "approximate/cantilever-two-storey"
UNEQUAL, GRAVITY = "approximate/portal-unequal-bays", "approximate/gravity-two-storey"
each_method = pytest.mark.parametrize("name", [PORTAL, CANTILEVER, GRAVITY])


def reversed_moments(rows):
    signed = ("Beam moment", "Column moment")
    return [[r[0], *(str(-float(t)) for t in r[1:])] if r[0] in signed else r for r in rows]


def uneven():
    data = case_data(UNEQUAL) | {"method": "cantilever"}
    return problem_from_data(data | {"members": data["members"] | {"CD": {"A": 3}}})


@each_method
def test_the_other_convention_is_free_if_declared_and_one_error_if_not(name):
    problem = case(name)
    rows = reversed_moments(worked(problem))
    assert result(problem, rows) == (0.95, ["sign-convention"])
    assert result(problem, [["Positive", "clockwise"], *rows[1:]]) == (1, [])


@each_method
def test_a_blank_form_scores_nothing_and_rubbish_is_still_marked(name):
    problem = case(name)
    assert result(problem, blank_rows(problem))[0] == 0
    assert all(result(problem, rubbish(problem, seed))[0] < 1 for seed in range(5))


@each_method
def test_every_step_can_be_asked_or_given(name):
    for problem in cut_down(case(name)):
        assert result(problem, worked(problem)) == (1, [])


@each_method
def test_reactions_follow_from_the_approximate_moments(name):
    problem = case(name, also=["reactions", "end_shears", "span_moments"])
    assert result(problem, worked(problem)) == (1, [])
    answers = problem.method.solve(problem).answers
    assert answers["reactions"]["A"]["moment"] == pytest.approx(answers["end_moments"]["AB"])


def test_a_slip_is_carried_from_whichever_side_the_student_started():
    problem = case(UNEQUAL)
    rows = edited(worked(problem), "Column moment", FE=20, EF=20)
    rows = edited(rows, "Beam moment", FD=-20, DF=-20, DB=-10, BD=-10)
    rows = edited(rows, "Beam shear", BD=5, DF=5)
    (error,) = marked(problem, rows).errors
    assert error.places[0].tags == (("end", "FE"),)


def test_a_centroid_may_be_measured_from_the_right_and_forces_marked_t_or_c():
    problem = uneven()
    forces = problem.method.solve(problem).answers["axial_forces"]
    words = {name: f"{abs(N):.3f} kN ({'T' if N > 0 else 'C'})" for name, N in forces.items()}
    rows = edited(edited(worked(problem), "Centroid", Storey_1=7.2), "Axial force", **words)
    assert result(problem, rows) == (1, [])


def test_another_variants_sheet_earns_no_follow_through():
    loads = [{"joint": j, "force": P, "direction": "right"} for j, P in (("C", 34), ("B", 70))]
    rows = worked(case(PORTAL, loads=loads))
    assert UNRELATED in marked(case(PORTAL), rows).flags
    assert result(case(PORTAL), rows)[0] == 0


@pytest.mark.parametrize(
    ("name", "label", "cells", "mistake"),
    [
        (PORTAL, "Storey shear", {"Storey_1": 40}, "storey-shear-not-cumulative"),
        (PORTAL, "Column shear", {"AB": 20, "DE": 20, "GH": 20}, "column-shears-equal"),
        (UNEQUAL, "Column shear", {"AB": 5, "EF": 10}, "column-shears-other-rule"),
        (PORTAL, "Column moment", {"BA": 45}, "column-moment-full-height"),
        (PORTAL, "Beam moment", {"BE": -22.5}, "beam-moment-omits-column"),
        (PORTAL, "Beam moment", {"EH": -60}, "beam-moment-omits-beam"),
        (PORTAL, "Beam moment", {"CF": 7.5, "FC": 7.5}, "moment-sign"),
        (PORTAL, "Beam shear", {"BE": 6}, "beam-shear-one-moment"),
        (CANTILEVER, "Overturning moment", {"Storey_1": 240}, "overturning-wrong-level"),
        (CANTILEVER, "Axial force", {"GH": 15}, "axial-sign"),
        (CANTILEVER, "Beam shear", {"BE": 15}, "beam-shear-omits-column"),
        (CANTILEVER, "Beam shear", {"EH": 0}, "beam-shear-omits-beam"),
        (CANTILEVER, "Beam moment", {"BE": -60}, "beam-moment-full-span"),
        (CANTILEVER, "Column moment", {"BA": 30}, "column-moment-omits-column"),
        (None, "Centroid", {"Storey_1": 5.33}, "centroid-ignores-areas"),
        (None, "Centroid", {"Storey_1": 6}, "centroid-at-middle"),
        (None, "Axial force", {"CD": 0.636}, "axial-ignores-areas"),
        (GRAVITY, "Inflection shear", {"BE": 15}, "shear-from-whole-span"),
        (GRAVITY, "Beam shear", {"BE": 12}, "beam-shear-omits-load"),
        (GRAVITY, "Beam moment", {"BE": 7.2}, "beam-moment-omits-load"),
        (GRAVITY, "Beam moment", {"BE": 15}, "beam-moment-fixed-end"),
        (GRAVITY, "Sagging moment", {"BE": 22.5}, "span-moment-whole-span"),
        (GRAVITY, "Column moment", {"BC": -8.1}, "column-moment-not-shared"),
        (GRAVITY, "Axial force", {"AB": 15}, "axial-omits-floors-above"),
    ],
)
def test_each_mistake_is_named(name, label, cells, mistake):
    problem = case(name) if name else uneven()
    total, errors = result(problem, edited(worked(problem), label, **cells))
    assert errors == [mistake]
    assert 0.8 < total < 1


def test_a_pinned_base_taken_as_fixed_is_named():
    data = case_data(UNEQUAL)
    joints = {n: j | {"support": "pin"} if "support" in j else j for n, j in data["joints"].items()}
    assert result(case(UNEQUAL, joints=joints), worked(case(UNEQUAL)))[1] == ["pinned-base-ignored"]


def test_a_hint_holds_no_value_of_the_key():
    problem = case(PORTAL)
    (error,) = marked(problem, edited(worked(problem), "Column moment", BA=19)).errors
    assert "22.5" not in error.hint
    assert "22.5" in error.explanation
