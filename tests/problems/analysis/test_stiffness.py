from copy import deepcopy

import numpy as np
import pytest

from problems.analysis.stiffness import analyse
from problems.structures.document import read_document
from problems.structures.loads import DistributedLoad, JointCouple, JointForce, MemberCouple
from problems.structures.structure import Support
from tests.problems.analysis.examples import CASES, random_data, random_structures, span, structure
from tests.problems.random_frames import structure_of


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_each_case_is_within_a_thousandth_of_its_largest_moment(path):
    data = read_document(path.read_bytes()).data
    frame, expected = structure_of(data), data["meta"]["expect"]["end_moments"]
    found = {end: frame.positive.sign * m for end, m in analyse(frame).end_moments.items()}
    assert found == pytest.approx(expected, abs=1e-3 * max(map(abs, expected.values())))


def test_the_random_frames_have_every_feature():
    joints = [joint for frame in random_structures()[:150] for joint in frame.joints.values()]
    members = [member for frame in random_structures()[:150] for member in frame.members.values()]
    assert {joint.support for joint in joints} == {*Support, None}
    assert any(joint.settles for joint in joints)
    assert any(joint.rotates for joint in joints)
    assert {len(member.hinged) for member in members} == {0, 1, 2}
    assert any(all(member.axis) for member in members)
    assert any(frame.slide for frame in random_structures()[:150])
    assert len({type(load) for frame in random_structures() for load in frame.loads}) == 5


def about_origin(x, y, fx, fy):
    return np.array([fx, fy, fx * y - fy * x])


def resultant(frame, load):
    if isinstance(load, JointCouple | MemberCouple):
        return np.array([0, 0, load.moment])
    way = np.array(load.direction.value)
    if isinstance(load, JointForce):
        joint = frame.joints[load.joint]
        return about_origin(joint.x, joint.y, *load.force * way)
    if isinstance(load, DistributedLoad):
        extent = load.stop - load.start
        triangles = enumerate(load.intensities, 1)
        forces = [(w * extent / 2, load.start + n * extent / 3) for n, w in triangles]
    else:
        forces = [(load.force, load.at)]
    member = frame.members[load.member]
    start, axis = np.array([member.start.x, member.start.y]), np.array(member.axis)
    return sum(about_origin(*start + a * axis, *P * way) for P, a in forces)


def test_reactions_balance_the_loads_of_random_frames():
    for frame in random_structures():
        total = sum(resultant(frame, load) for load in frame.loads)
        for name, (x, y, moment) in analyse(frame).reactions.items():
            joint = frame.joints[name]
            total = total + about_origin(joint.x, joint.y, x, y) + np.array([0, 0, moment])
        assert total == pytest.approx([0, 0, 0], abs=1e-6)


def test_every_joint_of_a_random_frame_is_in_balance():
    for frame in random_structures():
        answer = analyse(frame)
        applied = [load for load in frame.loads if isinstance(load, JointCouple)]
        for name in frame.joints:
            couples = [c.moment for c in applied if c.joint == name]
            support = answer.reactions[name].moment if name in answer.reactions else 0
            ends = sum(moment for end, moment in answer.end_moments.items() if end[0] == name)
            assert ends == pytest.approx(sum(couples) + support, abs=1e-6)


def in_newtons_and_millimetres(data):
    """Every quantity keeps its size by carrying its old unit."""
    data = deepcopy(data) | {"units": "N-mm", "EI": f"{data['EI']} kN·m2"}
    units = dict.fromkeys(("at", "from", "to", "settles"), "m") | {"couple": "kNm"}
    units |= dict.fromkeys(("uniform", "linear", "stiffness"), "kN/m")
    units |= dict.fromkeys(("point", "force"), "kN")
    for entry in (*data["joints"].values(), *data["loads"]):
        for key in entry.keys() & units.keys():
            old, unit = entry[key], units[key]
            entry[key] = [f"{n} {unit}" for n in old] if isinstance(old, list) else f"{old} {unit}"
    return data


def test_newtons_and_millimetres_give_the_same_answers():
    for data, frame in zip(random_data()[:100], random_structures(), strict=False):
        metres, small = analyse(frame), analyse(structure_of(in_newtons_and_millimetres(data)))
        scaled = {end: moment / 1e6 for end, moment in small.end_moments.items()}
        assert scaled == pytest.approx(metres.end_moments, abs=1e-7)
        assert small.rotations == pytest.approx(metres.rotations, abs=1e-10)


def test_a_propped_cantilever_has_the_textbook_reactions():
    answer = analyse(span("{member: AB, uniform: 10}", end="roller"))
    assert answer.reactions["A"] == pytest.approx((0, 5 * 60 / 8, -10 * 36 / 8))
    assert answer.reactions["B"] == pytest.approx((0, 3 * 60 / 8, 0))
    assert answer.rotations["B"] == pytest.approx(-10 * 6**3 / 48 / 1000)
    assert answer.end_moments["BA"] == 0


def test_a_cantilever_deflects_by_pl_cubed_over_3ei():
    answer = analyse(span("{joint: B, force: 5}", end="free"))
    assert answer.displacements["B"] == pytest.approx((0, -5 * 6**3 / 3 / 1000))


def test_an_axial_load_between_two_pins_is_shared_as_equal_members_would_share_it():
    answer = analyse(span("{member: AB, point: 12, at: 2, direction: right}", "pin", "pin"))
    assert [reaction.x for reaction in answer.reactions.values()] == pytest.approx([-8, -4])


def test_a_determinate_beam_that_settles_takes_no_moment_at_all():
    answer = analyse(span("", "pin", "roller", "settles: 7 mm"))
    assert answer.end_moments == {"AB": 0, "BA": 0}
    assert set(answer.reactions.values()) == {(0, 0, 0)}


def test_a_nearly_rigid_beam_gives_the_moments_of_a_shear_building():
    portal = structure("""
        joints:
          A: {at: [0, 0], support: fixed}
          B: {at: [0, 3]}
          C: {at: [4, 3]}
          D: {at: [4, 0], support: fixed}
        members: {AB: {}, BC: {I: 1e9}, CD: {}}
        loads: [{joint: B, force: 20, direction: right}]
    """)
    assert list(map(abs, analyse(portal).end_moments.values())) == pytest.approx([15] * 6)
