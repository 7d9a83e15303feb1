from dataclasses import replace

import numpy as np
import pytest

from problems.analysis.overhangs import overhang_joints
from problems.analysis.stiffness import analyse
from problems.analysis.sway import (
    load_work,
    settlement_displacements,
    settlement_rotations,
    spring_work,
    sways,
)
from problems.structures.structure import Support
from tests.problems.analysis.examples import case, random_structures, span


@pytest.mark.parametrize(
    ("frame", "props"),
    [
        (case("beam-two-span"), ""),
        (case("beam-overhang"), ""),
        (case("frame-overhang"), ""),
        (case("sway-portal"), "Bx"),
        (case("sway-gable"), "Bx Dx"),
        (case("sway-three-storey"), "Bx Cx Dx"),
        (case("frame-guided-end"), "Dy"),
        (span("", "roller", "roller"), ""),
        (span("", "fixed", "free"), ""),
        (span("", "fixed", "spring", "stiffness: 5"), "By"),
    ],
)
def test_props_stand_where_the_figure_numbers_them(frame, props):
    assert [sway.joint + sway.axis for sway in sways(frame)] == props.split()


def test_inclined_legs_turn_the_beam_the_other_way():
    (sway,) = sways(case("sway-inclined-legs"))
    assert sway.displacements == {"A": (0, 0), "B": (1, -0.2), "C": (1, 0.2), "D": (0, 0)}
    assert sway.rotations == pytest.approx({"AB": 0.2, "BC": -0.2, "CD": 0.2})


def test_settlement_turns_each_chord():
    rotations = settlement_rotations(case("settlement-three-span"))
    assert rotations == pytest.approx({"AB": 0.0005, "BC": 0.0005, "CD": -0.001})


def holding_force(frame, sway, answer):
    moments = answer.end_moments
    return -(
        sum(load_work(frame, load, sway) for load in frame.loads)
        + sum((moments[m] + moments[m[::-1]]) * turn for m, turn in sway.rotations.items())
        + spring_work(frame, answer.displacements, sway)
    )


def test_the_true_moments_leave_no_force_in_any_prop():
    for frame in random_structures():
        answer = analyse(frame)
        for sway in sways(frame):
            assert holding_force(frame, sway, answer) == pytest.approx(0, abs=1e-6)


def test_holding_forces_are_the_reactions_of_real_props():
    checked = 0
    for frame in random_structures():
        found = sways(frame)
        props = {
            sway.joint: Support.ROLLER if sway.axis == "y" else Support.WALL_ROLLER
            for sway in found
        }
        if (
            frame.slide
            or len(props) < len(found)
            or any(frame.joints[name].support for name in props)
        ):
            continue
        propped = {name: replace(frame.joints[name], support=props[name]) for name in props}
        answer = analyse(replace(frame, joints={**frame.joints, **propped}))
        for sway in found:
            reaction = getattr(answer.reactions[sway.joint], sway.axis)
            assert holding_force(frame, sway, answer) == pytest.approx(reaction, abs=1e-6)
            checked += 1
    assert checked > 100


def test_settlement_and_the_sways_together_make_up_the_true_movement():
    for frame in random_structures():
        true = analyse(frame).displacements
        moved = {name: np.array(xy) for name, xy in settlement_displacements(frame).items()}
        for sway in sways(frame):
            size = true[sway.joint]["xy".index(sway.axis)]
            moved = {
                name: moved[name] + size * np.array(sway.displacements[name]) for name in moved
            }
        for name in frame.joints.keys() - overhang_joints(frame):
            assert moved[name] == pytest.approx(true[name], abs=1e-8)
