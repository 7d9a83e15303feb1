"""PyNiteFEA is given each file's own data, so the reader is checked along with the solver."""

import math

import numpy as np
import pytest
from Pynite import FEModel3D

from problems.analysis.stiffness import analyse
from tests.problems.analysis.examples import random_data, random_structures

HOLDS = {
    "fixed": "xyr",
    "pin": "xy",
    "roller": "y",
    "wall-roller": "x",
    "guided": "xr",
    "sliding": "yr",
}
AXES = {
    "down": ("FY", -1),
    "up": ("FY", 1),
    "left": ("FX", -1),
    "right": ("FX", 1),
    "clockwise": ("MZ", -1),
    "counterclockwise": ("MZ", 1),
}
AREA = 1e7  # beside I of 1 to 3, so that members hardly stretch
COMBO = "Combo 1"


def build(data):
    model = FEModel3D()
    model.add_material("material", data["EI"], data["EI"], 0.3, 0)
    for name in data["joints"]:
        add_joint(model, data, name)
    for name, member in data["members"].items():
        model.add_section(name, AREA, member["I"], member["I"], 1)
        model.add_member(name, *name, "material", name)
        start, end = (joint in member.get("hinged", ()) for joint in name)
        model.def_releases(name, Rzi=start, Rzj=end)
    for load in data["loads"]:
        add_load(model, data, load)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def add_joint(model, data, name):
    joint = data["joints"][name]
    model.add_node(name, *joint["at"], 0)
    holds = HOLDS.get(joint.get("support"), "")
    if not any("x" in HOLDS.get(j.get("support"), "") for j in data["joints"].values()):
        holds += "x" if name == next(iter(data["joints"])) else ""
    if all(name in m.get("hinged", ()) for key, m in data["members"].items() if name in key):
        holds += "r"
    model.def_support(name, "x" in holds, "y" in holds, True, True, True, "r" in holds)
    if "stiffness" in joint:
        model.def_support_spring(name, "DY", joint["stiffness"])
    for key, freedom in (("settles", "DY"), ("rotates", "RZ")):
        if key in joint:
            model.def_node_disp(name, freedom, -joint[key])


def add_load(model, data, load):
    axis, sign = AXES[load["direction"]]
    if "joint" in load:
        model.add_node_load(load["joint"], axis, sign * load.get("force", load.get("couple")))
        return
    forwards = load["member"] in data["members"]
    name = load["member"] if forwards else load["member"][::-1]
    length = math.dist(*(data["joints"][joint]["at"] for joint in name))
    if "at" in load:
        at = load["at"] if forwards else length - load["at"]
        model.add_member_pt_load(name, axis, sign * load.get("point", load.get("couple")), at)
        return
    sizes = [sign * size for size in load.get("linear", [load.get("uniform")] * 2)]
    reach = [load.get("from", 0), load.get("to", length)]
    if not forwards:
        sizes, reach = sizes[::-1], [length - x for x in reach[::-1]]
    model.add_member_dist_load(name, axis, *sizes, *reach)


@pytest.mark.parametrize("seed", range(150))
def test_a_random_frame_agrees_with_pynite(seed):
    model, ours = build(random_data()[seed]), analyse(random_structures()[seed])
    moments = {}
    for name, member in model.members.items():
        (whole,) = member.sub_members.values()
        forces = whole.F(COMBO).ravel()
        moments |= {name: -forces[5], name[::-1]: -forces[11]}
    near = 1e-4 * max(10, *map(abs, moments.values()))
    assert ours.end_moments == pytest.approx(moments, abs=near)
    for name, reaction in ours.reactions.items():
        node = model.nodes[name]
        theirs = node.RxnFX[COMBO], node.RxnFY[COMBO], -node.RxnMZ[COMBO]
        assert reaction == pytest.approx(theirs, abs=near)
    moved = np.array([(n.DX[COMBO], n.DY[COMBO], -n.RZ[COMBO]) for n in model.nodes.values()])
    found = np.array([(*ours.displacements[n], ours.rotations[n]) for n in model.nodes])
    assert found == pytest.approx(moved, abs=1e-4 * np.abs(moved).max() + 1e-7)
