import math

import pytest

from problems.structures.faults import ProblemError
from tests.problems.methods.worksheets import (
    assert_case_is_met,
    assert_each_step_can_be_asked_or_given,
    assert_noise_is_marked,
    assert_sound,
    case,
    cases,
    marked,
    mistakes,
    total,
)

FLANGED = {"width": 100, "depth": 120, "flange": 20, "web": 10}
# Flange 2000 mm² and web 1000 mm², so the equal-area axis is 15 mm down, inside the flange.
WORK = {
    "Centroid": 30,
    "I": "3.3e6",
    "Elastic modulus": 36700,
    "Equal-area axis": 15,
    "Plastic modulus": 67500,
    "Shape factor": 1.84,
    "Yield moment": 9.17,
    "Plastic moment": 16.9,
}


def section(shape, **changes):
    return case("plastic/section-i", section=shape, **changes)


def tee(*changes):
    """The changes replace the rows that they name."""
    rows = WORK | dict(change.split(",") for change in "|".join(changes).split("|") if change)
    text = "|".join(f"{label},{value}" for label, value in rows.items())
    return marked(section({"shape": "T", **FLANGED}), text)


@cases("plastic/section-*.yaml")
def test_the_case_is_met(path):
    assert_case_is_met(path)


@pytest.mark.parametrize(
    ("shape", "modulus"),
    [
        ({"shape": "tube", "diameter": 100, "thickness": 10}, (100**3 - 80**3) / 6),
        ({"shape": "box", "width": 60, "depth": 100, "thickness": 10}, 150_000 - 64_000),
        ({"shape": "T", **FLANGED}, 67_500),
        ({"shape": "channel", **FLANGED}, 216_000),
        ({"shape": "I", "axis": "minor", **FLANGED}, 102_000),
        ({"shape": "channel", "axis": "minor", **FLANGED}, 132_000),
        ({"shape": "I", "bottom_width": 140, **FLANGED}, 240_000),
        ({"shape": "circle", "diameter": "0.1 m"}, 100**3 / 6),
    ],
)
def test_each_shape_has_its_plastic_modulus(shape, modulus):
    problem = section(shape)
    assert problem.method.solve(problem).answers["plastic_modulus"] == pytest.approx(modulus)
    assert_sound(problem)


def test_us_sections_are_in_inches_and_ksi():
    problem = section(
        {"shape": "rectangle", "width": 2, "depth": 6}, units="kip-ft", yield_stress=36
    )
    assert math.isclose(problem.method.solve(problem).answers["plastic_moment"], 18 * 36 / 12)


@pytest.mark.parametrize(
    "route",
    [
        "",
        "Centroid,90|Equal-area axis,105",
        "Centroid,90",
        "I,330 cm4|Elastic modulus,36.7 cm³|Plastic moment,16875000 Nmm",
    ],
)
def test_any_route_earns_full_marks(route):
    assert total(tee(route)) == 1


@pytest.mark.parametrize(
    ("slip", "step"),
    [
        (
            "Centroid,35|I,3375000|Elastic modulus,39700|Shape factor,1.70|Yield moment,9.93",
            "centroid",
        ),
        (
            "Centroid,35|I,2325000|Elastic modulus,27350|Shape factor,2.47|Yield moment,6.84",
            "centroid",
        ),
        ("I,3.9e6|Elastic modulus,43300|Shape factor,1.56|Yield moment,10.8", "second_moment"),
        (
            "Equal-area axis,20|Plastic modulus,70000|Shape factor,1.91|Plastic moment,17.5",
            "equal_area_axis",
        ),
        (
            "Equal-area axis,20|Plastic modulus,90000|Shape factor,2.45|Plastic moment,22.5",
            "equal_area_axis",
        ),
        ("Shape factor,1.5|Plastic moment,13.8", "shape_factor"),
    ],
)
def test_a_slip_that_is_carried_through_is_one_error(slip, step):
    marking = tee(slip)
    assert mistakes(marking) == [(step, None)]
    assert 0.6 < total(marking) < 0.99


@pytest.mark.parametrize(
    ("slip", "name"),
    [
        ("Centroid,60", "axis-at-mid-depth"),
        ("I,900000", "parallel-axis-omitted"),
        ("Elastic modulus,110000", "nearer-fibre"),
        ("Elastic modulus,27500", "whole-depth"),
        ("Equal-area axis,30", "plastic-axis-at-centroid"),
        ("Plastic modulus,81000", "plastic-axis-at-centroid"),
        ("Plastic modulus,11250", "one-half-only"),
        ("Shape factor,0.543", "shape-factor-inverted"),
        ("Plastic moment,9.17", "moduli-swapped"),
        ("Plastic moment,16875000", "moment-units"),
    ],
)
def test_the_mistake_is_named(slip, name):
    assert [found for _, found in mistakes(tee(slip))] == [name]


def test_work_on_another_section_is_flagged():
    text = "|".join(f"{label},{value}" for label, value in WORK.items())
    marking = marked(case("plastic/section-i"), text)
    assert (marking.flags, total(marking)) == (("unrelated",), 0)


def test_each_step_can_be_asked_or_given():
    assert_each_step_can_be_asked_or_given(section({"shape": "T", **FLANGED}))


@pytest.mark.parametrize("name", ["circle", "i", "triangle"])
def test_marking_finishes_whatever_is_typed(name):
    assert_noise_is_marked(case(f"plastic/section-{name}"))


def test_the_stress_blocks_wait_for_the_solution():
    problem = case("plastic/section-i")
    assert problem.method.review(problem, {}, released=False) == []


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ({"shape": "hexagon"}, "Choose from"),
        ({"shape": "circle"}, "'diameter' of 'section' is missing"),
        ({"shape": "circle", "diameter": 9, "web": 1}, "no meaning"),
        ({"shape": "circle", "diameter": 0}, "greater than zero"),
        ({"shape": "tube", "diameter": 100, "thickness": 50}, "no hole"),
        ({"shape": "I", **FLANGED, "flange": 60}, "no web"),
        ({"shape": "T", **FLANGED, "web": 100}, "less than the width"),
        ({"shape": "T", **FLANGED, "axis": "minor"}, "only for an I"),
    ],
)
def test_a_bad_section_is_refused_with_its_cause(shape, cause):
    with pytest.raises(ProblemError, match=cause):
        section(shape)
