import pytest

from problems.analysis.fixed_end import fixed_end_moments, simple_span_shears
from tests.problems.analysis.examples import span, structure

L = 6


@pytest.mark.parametrize(
    ("load", "moments", "shears"),
    [
        ("uniform: 10", (-10 * L**2 / 12, 10 * L**2 / 12), (30, 30)),
        ("uniform: 10, direction: up", (30, -30), (-30, -30)),
        ("uniform: 10, direction: right", (0, 0), (0, 0)),
        ("uniform: 16, to: 3", (-11 * 16 * L**2 / 192, 5 * 16 * L**2 / 192), (36, 12)),
        ("linear: [0, 10]", (-10 * L**2 / 30, 10 * L**2 / 20), (10, 20)),
        ("point: 8, at: 3", (-8 * L / 8, 8 * L / 8), (4, 4)),
        ("point: 9, at: 2", (-9 * 2 * 4**2 / L**2, 9 * 2**2 * 4 / L**2), (6, 3)),
        ("couple: 12, at: 3", (12 / 4, 12 / 4), (-2, 2)),
        ("couple: 12, at: 0", (-12, 0), (-2, 2)),
    ],
)
def test_each_load_gives_exactly_its_textbook_values(load, moments, shears):
    beam = span(f"{{member: AB, {load}}}")
    assert fixed_end_moments(beam.members["AB"], beam.loads[0]) == moments
    assert simple_span_shears(beam.members["AB"], beam.loads[0]) == shears


def test_only_the_part_of_a_load_across_an_inclined_member_bends_it():
    rafter = structure("""
        joints: {A: {at: [0, 0], support: fixed}, B: {at: [4, 3], support: fixed}}
        members: {AB: {}}
        loads: [{member: AB, uniform: 12}]
    """)
    moment = 12 * 0.8 * 5**2 / 12
    assert fixed_end_moments(rafter.members["AB"], rafter.loads[0]) == pytest.approx(
        (-moment, moment)
    )
