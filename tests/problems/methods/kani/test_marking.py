import pytest

from problems.marking.findings import UNRELATED
from problems.sheets.sheet import Sheet
from tests.problems.methods.sheet_edits import (
    DATA,
    blank_rows,
    case,
    edited,
    marked,
    result,
    rubbish,
    worked,
)

PINNED, SYMMETRIC, SWAY = "beam-pinned-end", "portal-symmetric", "sway-portal"
TWO_STOREYS, LEGS = "sway-two-storey", "sway-unequal-legs"

PIN_ITERATED = """
    End,AB,BA,BC,CB
    FEM,1.5,-1.5,5,-5
    Rotation factor,,-0.286,-0.214,-0.5
    Joint,B,C
    Restraint moment,3.5,-5
    End,BA,BC,CB
    Cycle 1,-1.72,-1.29,2.5
    Cycle 2,-1.90,-1.42,3.14
    Cycle 3,-1.92,-1.44,3.21
    Final moments
    End,AB,BA,BC,CB
    Final,-0.42,-5.34,5.33,0
"""
PIN_STEADY = """
    End,AB,BA,BC,CB
    FEM,1.5,-1.5,5,-5
    Rotation factor,,-0.32,-0.18,
    Joint,B
    Restraint moment,3.5
    Contributions
    End,BA,BC,CB
    Cycle 1,-1.92,-1.08,2.5
    Final moments
    End,AB,BA,BC,CB
    Final,-0.42,-5.34,5.34,0
"""
HALF_PORTAL = """
    End,AB,BA,BC
    FEM,0,0,-62.5
    Rotation factor,,-0.4,-0.1
    Joint,B
    Restraint moment,-62.5
    Contributions
    End,BA,BC
    Cycle 1,25,6.25
    Final moments
    End,AB,BA,BC
    Final,25,50,-50
"""
MIRRORED = (
    HALF_PORTAL.replace("-0.4,-0.1", "-0.333,-0.167")
    .replace("25,6.25", "20.8,10.4\nCycle 2,24.3,12.2\nCycle 3,24.9,12.5")
    .replace("25,50,-50", "24.9,49.8,-50")
)
HALF_ANTISYMMETRIC = """
    End,AB,BA,BC
    Rotation factor,,-0.235,-0.265
    Column,AB
    Displacement factor,-1.5
    Storey,Storey 1
    Storey moment,-5
    Contributions
    End,BA,BC,Sway AB
    Cycle 1,0,0,7.5
    Cycle 2,-1.76,-1.99,10.14
    Cycle 3,-2.38,-2.69,11.07
    Cycle 4,-2.60,-2.93,11.40
    Cycle 5,-2.68,-3.02,11.52
    Final moments
    End,AB,BA,BC
    Final,8.84,6.16,-6.04
"""


def kani(name, **keys):
    return case(f"frames/{name}", method="kani", **keys)


def cycles(rows):
    return [row for row in rows if row[0].startswith("Cycle")]


def with_cycles(rows, table):
    first = rows.index(cycles(rows)[0])
    return [*rows[:first], *table, *rows[first + len(cycles(rows)) :]]


@pytest.mark.parametrize(
    ("name", "sheet"),
    [(PINNED, PIN_ITERATED), (PINNED, PIN_STEADY), (SYMMETRIC, HALF_PORTAL), (SYMMETRIC, MIRRORED)],
    ids=["pin iterated, and taken first", "steady pin", "half stiffness", "mirrored"],
)
def test_each_route_earns_full_marks(name, sheet):
    assert result(kani(name), sheet) == (1, [])


def test_half_a_frame_will_do_under_side_loads_alone():
    loads = [{"joint": "B", "force": 10, "direction": "right"}]
    assert result(kani(SWAY, loads=loads), HALF_ANTISYMMETRIC) == (1, [])
    assert result(kani(SWAY), HALF_ANTISYMMETRIC)[0] < 0.5


def test_each_joint_may_have_a_row_to_itself():
    problem = kani(SWAY)
    rows = worked(problem)
    table = [
        [text if at in (0, *columns) else "" for at, text in enumerate(row)]
        for row in cycles(rows)
        for columns in ((2, 3), (4, 5), (7,))
    ]
    assert result(problem, with_cycles(rows, table)) == (1, [])


@pytest.mark.parametrize("declared", ["", "4.5"])
def test_any_reference_height_will_do(declared):
    problem = kani(LEGS)
    rows = edited(worked(problem), "Reference height", Storey_1=declared)
    rows = edited(rows, "Displacement factor", AB=-0.4, CD=-0.8)
    assert result(problem, edited(rows, "Storey moment", Storey_1=-9)) == (1, [])
    assert result(problem, edited(rows, "Storey moment", Storey_1=-7))[1] == ["storey_moments"]


def test_the_other_convention_undeclared_is_one_error():
    rows = worked(kani(SWAY, positive="clockwise"))
    assert result(kani(SWAY), rows) == (1, [])
    assert result(kani(SWAY), rows[1:]) == (0.95, ["sign-convention"])


def test_a_slip_that_washes_out_costs_the_least_that_an_error_can():
    table = "Cycle 1,-1.72,-1.29,2.5"
    slipped = "Cycle 1,-2.72,-2.04,2.5\nCycle 1,-2.01,-1.51,3.52\nCycle 2,-1.93,-1.45,3.25"
    sheet = PIN_ITERATED.replace(table, slipped).replace("Cycle 2,-1.90,-1.42,3.14", "")
    assert result(kani(PINNED), sheet) == (0.99, ["contributions"])
    assert "mended" in marked(kani(PINNED), sheet).errors[0].hint


def test_a_slip_in_the_last_cycle_costs_more_and_is_followed_through():
    sheet = PIN_ITERATED.replace("-1.92,-1.44", "-1.29,-1.44").replace("-0.42,-5.34", "0.21,-4.08")
    total, errors = result(kani(PINNED), sheet)
    assert errors == ["contributions"]
    assert 0.8 < total < 0.9


def test_stopping_early_is_one_error_unless_the_problem_allows_it():
    rows = worked(kani(TWO_STOREYS, stop={"cycles": 2}))
    assert result(kani(TWO_STOREYS), rows)[1] == ["stopped-early"]
    assert result(kani(TWO_STOREYS, stop={"cycles": 3}), rows)[1] == ["stopped-early"]


def test_answers_without_the_cycles_do_not_earn_them():
    problem = kani(SWAY)
    rows = worked(problem)
    for table in ([], cycles(rows)[-1:]):
        assert result(problem, with_cycles(rows, table)) == (0.75, ["contributions"])
    assert result(problem, rows[-3:])[0] == pytest.approx(0.2, abs=0.06)


def test_a_paper_answer_from_a_table_stopped_when_allowed_is_right():
    ask = ["fixed_end_moments", "rotation_factors", "final_moments"]
    early = worked(kani(TWO_STOREYS, stop={"cycles": 12}))
    assert result(kani(TWO_STOREYS), early) == (1, [])
    rows = worked(kani(TWO_STOREYS, ask=ask))
    assert result(kani(TWO_STOREYS, ask=ask), [*rows[:-1], early[-1]]) == (1, [])


def test_a_pinned_end_counted_twice_is_one_named_error():
    sheet = PIN_ITERATED.replace("-0.286,-0.214", "-0.32,-0.18")
    first, last = sheet.index("Cycle 1"), sheet.index("Final moments")
    table = "Cycle 1,-1.92,-1.08,2.5\nCycle 2,-2.09,-1.18,3.04\nCycle 3,-2.11,-1.19,3.09\n"
    sheet = (sheet[:first] + table + sheet[last:]).replace("-0.42,-5.34,5.33", "-0.61,-5.72,5.71")
    assert result(kani(PINNED), sheet)[1] == ["pinned-end-counted-twice"]


@pytest.mark.parametrize(
    ("name", "label", "cells", "mistake"),
    [
        (SWAY, "FEM", {"BC": -10, "CB": 10}, "fem-sign"),
        (SWAY, "FEM", {"BC": 20, "CB": -20}, "fem-simple-span"),
        ("beam-two-span", "FEM", {"BC": -4.8, "CB": 7.2}, "fem-swapped"),
        ("joint-couple", "Restraint moment", {"O": 0}, "joint-couple-omitted"),
        ("joint-couple", "Restraint moment", {"O": 100}, "joint-couple-sign"),
        (SWAY, "Restraint moment", {"B": -10}, "restraint-sign"),
        (PINNED, "Restraint moment", {"B": 3.5}, "pinned-end-not-released"),
        (SWAY, "Rotation factor", {"BA": 0.286, "BC": 0.214}, "factor-sign"),
        (SWAY, "Rotation factor", {"BA": 0.571, "BC": 0.429}, "rotation-factor-not-halved"),
        (LEGS, "Rotation factor", {"BA": -0.2, "BC": -0.3}, "stiffness-ignores-inertia"),
        (PINNED, "Rotation factor", {"BA": -0.286, "BC": -0.214}, "pinned-end-taken-as-fixed"),
        (
            "frame-overhang",
            "Rotation factor",
            {"BA": -0.25, "BC": -0.125, "BD": -0.125},
            "overhang-given-stiffness",
        ),
        (SWAY, "Displacement factor", {"AB": -0.25, "CD": -0.25}, "displacement-factor-sum"),
        (LEGS, "Displacement factor", {"AB": -0.75, "CD": -0.75}, "displacement-ignores-heights"),
        (TWO_STOREYS, "Storey moment", {"Storey_1": -18}, "storey-shear-wrong"),
        (TWO_STOREYS, "Storey moment", {"Storey_1": -4.5}, "storey-shear-wrong"),
        (SWAY, "Storey moment", {"Storey_1": -30}, "storey-moment-not-third"),
        (SWAY, "Storey moment", {"Storey_1": 10}, "storey-moment-sign"),
        (SWAY, "Cycle 1", {"BA": 2.857, "BC": 2.143}, "contribution-sign"),
        (SWAY, "Cycle 2", {"BA": -3.601, "BC": -2.701}, "contribution-omits-sway"),
        (SWAY, "Cycle 1", {"AB": 1.4}, "contribution-at-held-end"),
        (PINNED, "Final", {"BA": -3.42}, "final-near-not-doubled"),
        ("beam-two-span", "Final", {"AB": -6.25}, "final-omits-far-end"),
        (SWAY, "Final", {"AB": -6.36}, "final-omits-sway"),
        (PINNED, "Final", {"AB": -1.92}, "final-omits-fixed-end"),
    ],
)
def test_each_mistake_is_named(name, label, cells, mistake):
    problem = kani(name)
    total, errors = result(problem, edited(worked(problem), label, **cells))
    assert errors == [mistake]
    assert 0.75 < total < 1


def test_a_wrong_stiffness_is_one_error_however_many_factors_it_spoils():
    rows = edited(worked(kani(SWAY)), "K", BC=0.5, CB=0.5)
    rows = edited(rows, "Rotation factor", BA=-0.2, BC=-0.3, CB=-0.3, CD=-0.2)
    assert result(kani(SWAY), rows)[1] == ["stiffness-wrong"]


def test_another_variants_sheet_earns_no_follow_through():
    marking = marked(kani(SWAY), worked(kani("sway-from-gravity")))
    assert UNRELATED in marking.flags


@pytest.mark.parametrize(
    "name", [SYMMETRIC, "beam-overhang", "sway-internal-hinge", "joint-couple"]
)
def test_a_blank_form_scores_nothing_and_rubbish_is_still_marked(name):
    problem = kani(name)
    assert result(problem, blank_rows(problem))[0] == 0
    assert all(0 <= result(problem, rubbish(problem, seed))[0] <= 1 for seed in range(6))


def test_the_free_check_adds_up_the_students_own_factors():
    problem = kani(SWAY)

    def remarks(rows):
        found = problem.method.proofread(problem, Sheet(tuple(map(tuple, rows))))
        return [remark.message for remark in found]

    assert remarks(edited(worked(problem), "Rotation factor", BA=-0.1, BC=-0.4)) == []
    assert remarks(edited(worked(problem), "Rotation factor", BA=-0.1, BC=-0.3)) == [
        "The rotation factors at B add up to -0.4, not to -0.5."
    ]


@pytest.mark.parametrize(
    ("cycle", "mistake"),
    [("-0.898,-0.672", "contribution-omits-start"), ("-3.62,-2.71", "contributions-added-up")],
)
def test_a_mistaken_way_of_iterating_is_named(cycle, mistake):
    sheet = PIN_ITERATED.replace("-1.90,-1.42", cycle)
    assert result(kani(PINNED), sheet) == (0.99, [mistake])


def test_ignoring_sway_is_one_error_and_forfeits_what_was_not_done():
    rows = """
        End,AB,BA,BC,CB,CD,DC
        FEM,0,0,10,-10,0,0
        Rotation factor,,-0.286,-0.214,-0.214,-0.286,
        Joint,B,C
        Restraint moment,10,-10
        Contributions
        End,BA,BC,CB,CD
        Cycle 1,-2.86,-2.14,2.60,3.47
        Cycle 2,-3.60,-2.70,2.72,3.63
        Final moments
        End,AB,BA,BC,CB,CD,DC
        Final,-3.60,-7.20,7.32,-7.26,7.26,3.63
    """
    total, errors = result(kani(SWAY), rows)
    assert errors == ["sway-ignored"]
    assert 0.4 < total < 0.7


def test_the_sheet_in_the_manual_earns_full_marks():
    places = {"A": (0, 1), "B": (0, 6), "C": (5, 6), "D": (5, 2)}
    problem = kani(
        SWAY,
        joints={
            n: {"at": at, "support": "fixed" if at[1] < 6 else None} for n, at in places.items()
        },
        members={"AB": {}, "BC": {"I": 2}, "CD": {}},
        loads=[{"member": "BC", "uniform": 25}, {"joint": "C", "force": 56, "direction": "left"}],
    )
    manual = (DATA.parents[1] / "docs" / "methods" / "kani.md").read_text(encoding="utf-8")
    assert result(problem, manual.split("```")[1]) == (1, [])
