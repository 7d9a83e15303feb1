"""Tolerance, follow-through, and nothing for nothing."""

import random
import re

import pytest

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.sheet import Sheet, SheetError
from problems.structures.faults import ProblemError
from tests.problems.methods.moment_distribution.sheets import (
    CASES,
    case,
    earned,
    errors,
    marked,
    sample,
    total,
)

PLAIN = sample("beam-two-span.plain")
PORTAL = sample("sway-portal.plain")
HEAD = "End,AB,BA,BC,CB|DF,0,0.5,0.5,0|"
SLIPPED = (
    HEAD + "FEM,-6.25,6.25,-9,4.8|Bal,,1.375,1.375,|CO,0.688,,,0.688|Sum,-5.562,7.625,-7.625,5.488"
)
SHORT = "ask: [distribution_factors, fixed_end_moments, final_moments]"


def test_working_that_follows_keeps_its_marks_and_final_answers_keep_half():
    marking = marked("beam-two-span", SLIPPED)
    assert errors(marking) == [("fixed_end_moments", None)]
    assert list(earned(marking).values()) == pytest.approx([1, 0.75, 1, 0.5])


@pytest.mark.parametrize(("written", "passes"), [("0", True), ("0.01", True), ("5", False)])
def test_a_key_of_zero_is_judged_against_the_other_moments(written, passes):
    text = f"End,AB,BA,BC,CB|Sum,82.29,68.57,-68.57,{written}"
    assert (total("settlement-only", text) == 0.25) is passes


def test_a_blank_and_an_unreadable_cell_cost_only_themselves():
    marking = marked("sway-portal", PORTAL.replace("-2.855", "").replace("53.08,-53", "abc,-53"))
    assert [cell for cell, v in marking.verdicts.items() if v != "right"] == [(5, 2), (23, 3)]


def test_a_force_of_zero_does_not_stop_the_marking():
    marking = marked("sway-portal", PORTAL.replace("F,86.23", "F,0"))
    assert errors(marking) == [("holding_forces", None)]
    assert "Your F is zero" in marking.notes[0]


def test_stiffnesses_of_zero_do_not_stop_the_marking():
    marking = marked("beam-two-span", PLAIN.replace("DF,0,0.5,0.5,0", "K,0,0,0,0|DF,0,0/0,0/0,0"))
    assert errors(marking) == [("distribution_factors", None)]
    assert score(marking).total == 0.8


def test_a_sway_of_zero_earns_nothing_for_the_work_on_it():
    text = PORTAL.split("FEM,100")[0] + "FEM,0,0,0,0,0,0|Sum,0,0,0,0,0,0|F,0|k,0"
    marking = marked("sway-portal", text + "|Final,-3.6,-7.255,7.255,-7.255,7.255,3.6")
    assert errors(marking) == [("sway_moments", None)]
    assert earned(marking)["sway_moments"] == earned(marking)["sway_factor"] == 0


def test_ignoring_sway_is_one_error_and_forfeits_the_steps_left_undone():
    marking = marked("sway-portal", PORTAL.split("R,")[0])
    assert errors(marking) == [("holding_forces", "sway-ignored")]
    assert list(earned(marking).values()) == pytest.approx([1, 1, 0.5, 0.5, 0, 0, 0, 0.5])


def test_an_undeclared_convention_costs_a_twentieth():
    text = (
        HEAD
        + "FEM,6.25,-6.25,7.2,-4.8|Bal,,-.475,-.475,|CO,-.238,,,-.238|Sum,6.01,-6.73,6.73,-5.04"
    )
    assert errors(marked("beam-two-span", text)) == [("fixed_end_moments", "sign-convention")]
    assert total("beam-two-span", text) == 0.95


def test_padding_does_not_dilute_an_error():
    text = sample("portal-symmetric.sign-slip")
    padded = text.replace(
        "Sum", "Bal,,0.01,0.01,0.01,0.01,|Bal,,-.01,-.01,-.01,-.01,|" * 200 + "Sum"
    )
    assert total("portal-symmetric", padded) <= total("portal-symmetric", text) + 1e-4


def test_leaving_the_loads_out_earns_only_the_factors():
    assert total("beam-two-span", HEAD + "FEM,0,0,0,0|Sum,0,0,0,0") == 0.2


def test_an_invented_row_does_not_earn_the_distribution():
    text = (
        "End,AB,BA,BC,CB,CD,DC|DF,0,2/3,1/3,1/3,2/3,0|FEM,0,0,-62.5,62.5,0,0"
        "|Bal,25,50,12.5,-12.5,-50,-25|Sum,25,50,-50,50,-50,-25"
    )
    assert earned(marked("portal-symmetric", text))["distribution"] < 0.1


def test_the_instructor_may_stop_the_table_after_a_number_of_cycles():
    text = "|".join(sample("portal-symmetric.sign-slip").splitlines()[:4])
    text += "|Sum,0,41.67,-41.67,41.67,-41.67,0"
    assert errors(marked("portal-symmetric", text)) == [("distribution", "stopped-early")]
    assert total(case("portal-symmetric", "stop: {cycles: 1}"), text) == 1


def test_finals_follow_from_an_exact_distribution_of_the_students_own_numbers():
    text = HEAD + "FEM,-6.25,6.25,-9,4.8|Final,-5.562,7.625,-7.625,5.488"
    marking = marked(case("beam-two-span", SHORT), text)
    assert errors(marking) == [("fixed_end_moments", None)]
    assert list(earned(marking).values()) == pytest.approx([1, 0.75, 0.5])


def test_a_wrong_final_is_found_when_the_working_is_not_asked():
    text = "|".join(PORTAL.splitlines()[:3]) + "|Final,5.23,-1.14,1.14,-13.41,13.41,14.5"
    assert errors(marked(case("sway-portal", SHORT), text)) == [("final_moments", None)]


def test_a_step_cannot_be_given_without_what_it_rests_on():
    with pytest.raises(ProblemError, match="give 'fixed_end_moments' too"):
        case("beam-two-span", "given: [distribution_factors, distribution]")


def test_only_one_stopping_rule_can_be_set():
    with pytest.raises(ProblemError, match="not both"):
        case("beam-two-span", "stop: {cycles: 2, within: 1}")


@pytest.mark.parametrize("name", CASES)
def test_marking_finishes_whatever_is_written_and_hints_quote_only_the_student(name):
    problem, rng = case(name), random.Random(name)
    solution = problem.method.solve(problem)
    junk = ["", "0", "abc", "1/0", "1e15", "-1e-15", "7.77", "Sum", "k", "R", "FEM", "Sway 1", "AB"]
    finals = {f"{abs(m):.4g}" for m in solution.answers["end_moments"].values() if m % 1}
    for _ in range(12):
        share = rng.choice([0.02, 0.2, 0.9])
        rows = [
            tuple(rng.choice(junk) if line and rng.random() < share else text for text in row)
            for line, row in enumerate(solution.sheet.rows)
            if not line or rng.random() > share / 4
        ]
        sheet = Sheet(tuple(rows))
        try:
            marking = mark(problem, sheet)
        except SheetError:
            continue
        problem.method.arrange(problem, sheet)
        problem.method.proofread(problem, sheet)
        assert 0 <= score(marking).total <= 1 - 0.01 * bool(marking.errors)
        own = {f"{abs(float(t)):.4g}" for row in rows for t in row if re.fullmatch(r"-?[\d.]+", t)}
        said = {n for error in marking.errors for n in re.findall(r"\d+\.\d+", error.hint)}
        assert not said & (finals - own)


def test_a_first_release_with_no_label_is_not_taken_for_more_fixed_end_moments():
    text = (
        "End,AB,BA,BC,CB|DF,0,4/7,3/7,1|FEM,-96,-96,96,96|,,,,-96|,,,-48,|,,27.43,20.57,"
        "|,13.71,,,|Sum,-82.29,-68.57,68.57,0"
    )
    assert len(marked("settlement-only", text).errors) == 1


def test_given_rows_need_not_be_copied_above_working_with_no_labels():
    problem = case("beam-two-span", "given: [distribution_factors, fixed_end_moments]")
    text = "End,AB,BA,BC,CB|,,0.475,0.475,|,0.238,,,0.238|,-6.012,6.725,-6.725,5.038"
    assert total(problem, text) == 1


def test_a_sum_that_is_not_asked_is_not_taken_for_zero():
    text = (
        "End,AB,BA,BC,CB,CD,DC|DF,0,0.429,0.571,0.597,0.403,1|FEM,-5.3,5.3,36,-36,0,0"
        "|Final,-23.3,-23.3,23.6,-18.2,18.2,0"
    )
    marking = marked(case("sway-pinned-base", SHORT), text)
    assert errors(marking) == [("fixed_end_moments", "fem-sign")]


def test_unseen_working_of_three_sways_must_be_taken_further():
    problem = case("sway-three-storey", SHORT)
    assert "0.2 %" in " ".join(getattr(p, "text", "") for p in problem.method.question(problem))


def test_a_lone_wrong_moment_is_not_passed_over_as_belonging_to_the_other_half():
    marking = marked("sway-portal", "End,AB,BA,BC,CB,CD,DC|FEM,,,,-7,,")
    assert marking.verdicts[2, 5] == "wrong"


def test_unseen_working_of_a_couple_alone_may_stop_by_the_rule():
    text = (
        "End,AO,BO,CO,DO,OA,OB,OC,OD|DF,0,1,0,1,0.1685,0.2247,0.2697,0.3371"
        "|Sum,9.77,0.22,15.65,0.33,19.55,19.66,31.29,29.50"
    )
    assert total(case("joint-couple", SHORT), text) == 1


def test_a_release_left_blank_but_carried_over_is_one_error():
    text = (
        "End,AB,BA,BC,CB|DF,0,4/7,3/7,1|FEM,96,96,-96,-96|,,,48,|,,-27.43,-20.57,"
        "|,-13.71,,,|Sum,82.29,68.57,-68.57,0"
    )
    assert errors(marked("settlement-only", text)) == [("distribution", None)]


def test_a_last_row_of_zeros_with_no_label_is_the_sums():
    text = "End,AB,BA,BC,BL,CB,CD,CK,DC,DJ|DF,0,.25,1/3,.42,.29,.29,.43,.4,.6|FEM,0|,0,0,0,0,0,0"
    assert ("holding_forces", "sway-ignored") in errors(marked("sway-three-storey-half", text))


def test_crumbs_at_the_foot_of_a_coarsely_rounded_table_cost_nothing():
    text = HEAD + "FEM,-6.3,6.3,-7.2,4.8|Bal,,0.5,0.5,|CO,0.2,,,0.2|Bal,,0.1,0.1,"
    assert total("beam-two-span", text + "|Sum,-6.1,6.9,-6.6,5.0") == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "settlement-only",
            "End,AB,BA,BC,CB|DF,0,4/7,3/7,1|FEM,96,96,-96,-96|Bal,,,,46|CO,,,23,"
            "|Bal,,-13.14,-9.86,|CO,-6.57,,,|Sum,89.43,82.86,-82.86,-50",
        ),
        (
            "beam-two-span",
            HEAD + "FEM,-6.25,6.25,-7.2,4.8|Bal,,0.975,0.975,|CO,0.488,,,0.488"
            "|Sum,-5.762,7.225,-6.225,5.288",
        ),
    ],
)
def test_one_slip_in_the_chief_balance_costs_half_of_the_table(name, text):
    marking = marked(name, text)
    assert errors(marking) == [("distribution", None)]
    assert earned(marking)["distribution"] == pytest.approx(0.5)


@pytest.mark.parametrize(("factors", "flags"), [("3/7,4/7", ()), ("0.437,0.563", ("unrelated",))])
def test_factors_give_a_foothold_by_a_named_mistake_only_to_the_digit(factors, flags):
    marking = marked("settlement-only", f"End,AB,BA,BC,CB|DF,0,{factors},1|FEM,31,17,-23,5")
    assert errors(marking)[0] == ("distribution_factors", "df-swapped")
    assert marking.flags == flags


def test_beams_left_unturned_are_not_taken_for_columns_out_of_proportion():
    text = "End,AB,BA,BC,CB,CD,DC,DE,ED|FEM,,,-5,5,,,,|Sway 1|FEM,-100,-100,,,,,-30,-30"
    found = errors(marked("sway-gable", text))
    assert ("sway_moments", "sway-beam-rotation-omitted") in found
    assert ("sway_moments", "sway-moments-ratio") not in found


def test_a_named_mistake_in_the_working_earns_an_unrelated_sheet_nothing():
    marking = marked("beam-two-span", "End,AB,BA,BC,CB|DF,.2,.3,.7,.2|FEM,1,5,5,1|Bal,,3,7,")
    assert ("distribution", "balance-sign") in errors(marking)
    assert (marking.flags, score(marking).total) == (("unrelated",), 0)
