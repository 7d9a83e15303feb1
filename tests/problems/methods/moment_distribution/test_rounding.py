"""Correct sheets that rounding, hidden digits or a want of labels make hard to read."""

import pytest

from tests.problems.methods.moment_distribution.sheets import (
    DATA,
    case,
    errors,
    marked,
    sample,
    total,
)

SHORT = "ask: [distribution_factors, fixed_end_moments, final_moments]"
GIVEN = "given: [distribution_factors, fixed_end_moments]"


def coarse(name):
    return (DATA / "coarse-sheets" / f"{name}.csv").read_text()


@pytest.mark.parametrize(
    ("name", "stop"),
    [
        # F is small, and comes from sums with more digits than are shown.
        ("sway-three-storey.hidden-sums", ""),
        # The finals use more digits of each k than are shown.
        ("sway-two-storey.hidden-k", ""),
        # An unlabelled row fits both as balances and as carry-overs.
        ("sway-three-storey-half.crumbs-read-two-ways", ""),
        ("sway-two-storey.small-row-read-two-ways", ""),
        # One cell holds all the carry-overs to a support, and fits the first two as well.
        ("sway-from-gravity.carried-together", "stop: {within: 1}"),
        # The carry-overs to a support add up to nothing, and so are not written.
        ("sway-three-storey-half.carry-overs-cancel", ""),
        # A joint is out by its rounding alone, so a cycle passes it by.
        ("sway-three-storey.idle-joint", "stop: {cycles: 2}"),
        # The stopping limit is finer than the last place written.
        ("sway-gable.fine-limit", "stop: {within: 1}"),
        ("sway-inclined-legs.blank-rounds-to-nothing", "stop: {within: 1}"),
    ],
)
def test_a_coarsely_rounded_sheet_keeps_full_marks(name, stop):
    assert errors(marked(case(name.partition(".")[0], stop), coarse(name))) == []


def test_the_digits_that_k_hides_cannot_excuse_one_final_moment_alone():
    text = coarse("sway-two-storey.hidden-k").replace("FINAL,16.0", "FINAL,19.0")
    assert errors(marked("sway-two-storey", text)) == [("final_moments", None)]


def test_a_k_that_is_not_asked_may_have_had_two_figures():
    problem = case("sway-portal", "ask: [sway_moments, sums, holding_forces, final_moments]")
    text = sample("sway-portal.plain").split("k,")[0] + "Final,5.6,-0.9,0.9,-13.6,13.6,12.8"
    assert total(problem, text) == 1


@pytest.mark.parametrize(
    ("given", "opening"), [(GIVEN, ""), ("given: [fixed_end_moments]", "DF,0,0.5,0.5,0|")]
)
def test_a_first_balance_that_looks_like_factors_is_tried_as_a_balance(given, opening):
    text = f"End,AB,BA,BC,CB|{opening},,0.5,0.5,|,0.2,,,0.2|,-6.0,6.7,-6.7,5.0"
    assert total(case("beam-two-span", given), text) == 1


def test_a_last_unlabelled_row_above_the_finals_may_be_fixed_end_moments():
    text = "End,AB,BA,BC,CB|,0,.5,.5,0|,-6.25,6.25,,|,,,-7.2,4.8|Final,-6.01,6.73,-6.73,5.04"
    assert total(case("beam-two-span", SHORT), text) == 1


def test_an_unlabelled_row_of_very_small_fixed_end_moments_is_not_working():
    text = (
        "End,AB,BA,BC,CB|DF,0,.5,.5,0|,-6.2,6.25,-7.2,4.8|,-0.05,,,"
        "|,,0.475,0.475,|,0.238,,,0.238|Sum,-6.012,6.725,-6.725,5.038"
    )
    assert total("beam-two-span", text) == 1


def test_a_whole_number_among_decimals_is_not_taken_for_a_carry_over_near_it():
    text = (
        "End,AB,BA,BC,CB|DF,0,.5,.5,1|FEM,96,96,-96,-96|,,,,96|,,,48,|,,-24,-24,|,-12,,,-12"
        "|,,,,12|,,,6,|,,-3,-3,|,-1.5,,,-1.5|,,,,1.5|Sum,82.5,69,-69,0"
    )
    assert total("settlement-only", text) == 1


def test_unseen_working_may_leave_any_joint_at_the_limit():
    text = (
        "End,AO,BO,CO,DO,OA,OB,OC,OD|DF,,1,,1,0.17,0.22,0.27,0.34"
        "|Sum,9.7,0.0,15.4,1.4,19.3,19.6,30.9,30.2"
    )
    assert total(case("joint-couple", SHORT), text) == 1
