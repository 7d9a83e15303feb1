import math

import pytest

from problems.analysis.diagrams import member_diagram
from problems.analysis.fixed_end import simple_span_shears
from problems.analysis.stiffness import analyse
from tests.problems.analysis.examples import random_structures, span


def diagram(load, **end_moments):
    return member_diagram(span(f"{{member: AB, {load}}}"), "AB", end_moments)


def test_a_propped_cantilever_peaks_at_five_eighths_of_its_span():
    found = diagram("uniform: 10", AB=-45, BA=0)
    assert found.end_shears == pytest.approx((37.5, -22.5))
    assert found.span_moment == pytest.approx((3.75, 0, 9 * 10 * 36 / 128))
    assert found.greatest == found.span_moment
    assert found.least == (0, 37.5, -45)


def test_a_triangular_load_peaks_at_the_span_over_root_three():
    peak = (6 / math.sqrt(3), 0, 10 * 36 / 9 / math.sqrt(3))
    assert diagram("linear: [0, 10]").span_moment == pytest.approx(peak)


def test_a_point_load_shows_both_sides_of_the_jump_in_shear():
    assert diagram("point: 9, at: 2").points == ((0, 6, 0), (2, 6, 12), (2, -3, 12), (6, -3, 0))


def test_a_couple_shows_both_sides_of_the_jump_in_moment():
    found = diagram("couple: 12, at: 2")
    assert found.points == ((0, -2, 0), (2, -2, -4), (2, -2, 8), (6, -2, 0))
    assert found.span_moment == (2, -2, 8)


def test_end_moments_alone_give_a_line_with_no_peak():
    found = member_diagram(span(""), "BA", {"AB": 6, "BA": 12})
    assert found.points == ((0, -3, 6), (6, -3, -12))
    assert found.span_moment is None


def test_diagrams_of_random_frames_close_at_the_far_end():
    for frame in random_structures()[:150]:
        moments = analyse(frame).end_moments
        for name, member in frame.members.items():
            points = member_diagram(frame, name, moments).points
            simple = sum(simple_span_shears(member, load)[1] for load in frame.loads_on(name))
            shear = -simple - (moments[name] + moments[name[::-1]]) / member.length
            assert points[-1] == pytest.approx(
                (member.length, shear, -moments[name[::-1]]), abs=1e-7
            )
            assert [point.x for point in points] == sorted(point.x for point in points)
            before, last = points[-2:]
            if last.x > before.x:
                rise = (last.x - before.x) * (before.shear + last.shear) / 2
                assert last.moment - before.moment == pytest.approx(rise, abs=0.2)
