import pytest

from problems.analysis.overhangs import overhang_joints, overhang_members, overhang_moments
from problems.analysis.stiffness import analyse
from tests.problems.analysis.examples import case, random_structures, structure


def test_a_branching_overhang_is_found_whole_and_carries_its_own_couples():
    post = structure("""
        joints:
          A: {at: [0, 0], support: fixed}
          B: {at: [0, 4]}
          C: {at: [-1, 4]}
          D: {at: [3, 4]}
        members: {AB: {}, BC: {}, DB: {}}
        loads: [{joint: D, force: 2}, {joint: C, couple: 5}, {joint: A, couple: 100}]
    """)
    assert overhang_members(post) == {"AB", "BC", "DB"}
    assert overhang_joints(post) == {"B", "C", "D"}
    assert overhang_moments(post) == {"DB": 0, "BD": -6, "CB": 5, "BC": -5, "BA": 11, "AB": -11}


def test_a_guided_end_is_no_overhang():
    assert overhang_members(case("frame-guided-end")) == frozenset()


def test_statics_agrees_with_the_solver_on_random_frames():
    frames = [frame for frame in random_structures() if overhang_members(frame)]
    assert len(frames) > 50
    for frame in frames:
        moments, exact = overhang_moments(frame), analyse(frame).end_moments
        assert len(moments) == 2 * len(overhang_members(frame))
        assert moments == pytest.approx({end: exact[end] for end in moments}, abs=1e-6)
