"""Routes and spellings that the simulated student does not take."""

import pytest

from problems.methods.loading import load_problem, problem_from_data
from problems.sheets.sheet import SheetError
from tests.problems.methods.moment_distribution.sheets import case, errors, marked, sample, total

PLAIN = sample("beam-two-span.plain")
PORTAL = sample("sway-portal.plain")
SIDE_LOAD = """
method: moment-distribution
joints: {A: {at: [0, 0], support: fixed}, B: {at: [0, 4]}, C: {at: [6, 4]},
         D: {at: [6, 0], support: fixed}}
members: {AB: {I: 1}, BC: {I: 1}, CD: {I: 1}}
loads: [{joint: B, force: 10, direction: right}]
"""
TWO_BAYS = """
method: moment-distribution
joints: {A: {at: [0, 0], support: fixed}, B: {at: [0, 4]}, C: {at: [4, 4]},
         D: {at: [4, 0], support: fixed}, E: {at: [8, 4]}, F: {at: [8, 0], support: fixed}}
members: {AB: {I: 1}, BC: {I: 1}, CD: {I: 2}, CE: {I: 1}, EF: {I: 1}}
loads: [{joint: B, force: 28, direction: right}]
"""


@pytest.mark.parametrize(
    "text",
    [
        "Homework 3|Name: demo||" + PLAIN + "||Checked twice",
        "\n".join(",," + line + ",,see notes" for line in PLAIN.splitlines()),
        "Joint,A,B,,C|" + PLAIN.replace("End,AB,BA,BC,CB", "Member,AB,AB,BC,BC"),
        PLAIN.replace("End,AB,BA,BC,CB", ",M_AB,M(BA),b-c,CB (kN·m)"),
        PLAIN.replace("Bal", "1st Dist.").replace("CO", "C.O. 2").replace("Sum", "Σ"),
        PLAIN.replace("FEM", "Fixed-end moments (kN·m)").replace("Sum", "Final moments"),
        PLAIN.replace("Bal,", "Unbalanced,,-0.95,,|Bal,"),
        PLAIN + "Check,,0,0,",
        PLAIN + "Final,-6.01,6.73,-6.73,5.04",
        PLAIN.replace("Bal,", "End,AB,BA,BC,CB|Bal,"),
        "End,CB,BC,BA,AB|DF,-,1/2,1/2,-|FEM,4.8,-7.2,6.25,-6.25|,,.475,.475,|,.24,,,.24"
        "|,5.04,-6.73,6.73,-6.01",
        "Positive,anticlockwise|End,AB,BA,BC,CB|DF,0,0.5,0.5,0|FEM,6.25,-6.25,7.2,-4.8"
        "|Bal + CO,-0.238,-0.475,-0.475,-0.238|Sum,6.012,-6.725,6.725,-5.038",
    ],
)
def test_layout_and_spelling_do_not_matter(text):
    assert total("beam-two-span", text) == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("R,-10", "R,10"),
        ("R,-10", "Holding force (kN),10 ←"),
        ("R,-10", "R = -10"),
        ("F,86.23", "F,-86.2"),
        ("Sway 1\n", ""),
        ("Sway 1\nEnd,AB,BA,BC,CB,CD,DC\n", ""),
        ("k,0.116", "k,10/86.23"),
        ("k,0.116", "K,0.116|k × sway,8.85,6.16,-6.16,-6.16,6.16,8.85"),
        ("Final", "Total"),
        ("CO,-0.613", "Sway is prevented here|CO,-0.613"),
    ],
)
def test_the_sway_part_is_read_as_people_write_it(old, new):
    assert total("sway-portal", PORTAL.replace(old, new)) == 1


def test_balances_and_carry_overs_may_share_a_cell():
    text = (
        "End,AB,BA,BC,CB,CD,DC|DF,0,2/3,1/3,1/3,2/3,0|FEM,0,0,-62.5,62.5,0,0"
        "|Bal + CO,20.83,41.67,10.42,-10.42,-41.67,-20.83|Bal + CO,3.47,6.94,1.74,-1.74,-6.94,-3.47"
        "|Bal + CO,0.58,1.16,0.29,-0.29,-1.16,-0.58|Sum,24.88,49.77,-50.05,50.05,-49.77,-24.88"
    )
    assert total("portal-symmetric", text) == 1


def test_a_table_of_zeros_may_be_left_out_when_loads_act_at_the_joints():
    text = (
        "End,AB,BA,BC|DF,0,0.5,0.5|FEM,-100,-100,0|Bal,,50,50|CO,25,,|Sum,-75,-50,50"
        "|F,62.5|R,-10|k,0.16|Final,-12,-8,8"
    )
    assert total(load_problem(SIDE_LOAD), text) == 1


def test_half_a_frame_takes_half_of_the_column_on_its_centre_line():
    text = (
        "End,AB,BA,BC,CB,CD,DC|DF,0,0.5,0.5,0.5,0.5,0|R,-28|Sway 1|FEM,-100,-100,0,0,-100,-100"
        "|Bal,,50,50,50,50,|CO,25,,25,25,,25|Bal,,-12.5,-12.5,-12.5,-12.5,"
        "|CO,-6.25,,-6.25,-6.25,,-6.25|Bal,,3.13,3.13,3.13,3.13,|CO,1.56,,1.56,1.56,,1.56"
        "|Bal,,-0.78,-0.78,-0.78,-0.78,|Sum,-79.69,-60.15,60.16,60.16,-60.15,-79.69"
        "|F,139.8|k,0.2|Final,-15.94,-12.03,12.03,12.03,-24.06,-31.88"
    )
    assert errors(marked(load_problem(TWO_BAYS), text)) == []


def test_a_sheet_with_no_header_is_refused_with_the_ends_it_needs():
    with pytest.raises(SheetError, match="AB, BA, BC, CB"):
        marked("beam-two-span", "DF,0,0.5,0.5,0")


def test_two_columns_for_one_end_are_refused_by_their_places():
    with pytest.raises(SheetError, match="Line 1: columns 2 and 3"):
        marked("beam-two-span", PLAIN.replace("BA", "AB"))


def test_a_column_that_is_no_end_is_reported():
    assert "“BD” is not a member end" in marked("beam-two-span", PLAIN.replace("BC", "BD")).notes[0]


def test_labels_may_stand_on_the_right():
    rows = (line.split(",") for line in PORTAL.splitlines())
    text = "|".join(",".join((row + [""] * 7)[6::-1]) for row in rows)
    assert total("sway-portal", text) == 1


def test_loads_and_settlement_may_have_a_row_each_with_no_labels():
    lines = sample("settlement-three-span.two-fem-rows").splitlines()
    text = "|".join([lines[0], *("," + line.partition(",")[2] for line in lines[2:])])
    assert total("settlement-three-span", text) == 1


def test_each_load_may_have_its_own_row_with_no_label():
    problem = case("beam-two-span")
    data = problem.data | {"loads": [{"member": "AB", "uniform": w} for w in (3, 6, 12)]}
    text = (
        "End,AB,BA,BC,CB|,0,0.5,0.5,0|,-6.25,6.25,,|,-12.5,12.5,,|,-25,25,,|,,-21.88,-21.88,"
        "|,-10.94,,,-10.94|,-54.69,21.87,-21.88,-10.94"
    )
    assert total(problem_from_data(data), text) == 1
