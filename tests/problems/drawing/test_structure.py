import random

import pytest

from problems.analysis.sway import sways
from problems.drawing.shapes import Circle, Ink, Path
from problems.drawing.structure import draw_structure
from problems.structures.structure import Support
from tests.problems.drawing.figures import (
    FRAMES,
    collisions,
    crowded_structure,
    labels,
    structure_from,
    texts,
)
from tests.problems.random_frames import random_frame, structure_of


def beam(load="{member: AB, uniform: 3}", far="support: roller", member="{}", extra=""):
    return structure_from(
        f"joints:\n  A: {{at: [0, 0], support: fixed}}\n  B: {{at: [6, 0], {far}}}\n"
        f"members:\n  AB: {member}\nloads: [{load}]\n{extra}"
    )


def frame(name):
    return structure_from(next(path for path in FRAMES if path.stem == name).read_text())


def heads(figure):
    """The tip of each load's arrowhead, and the way it points on the page."""
    found = []
    for shape in figure.shapes:
        if isinstance(shape, Path) and shape.closed and shape.fill is Ink.LOAD:
            tip, left, right = (complex(*point) for point in shape.points)
            way = tip - (left + right) / 2
            found.append((tip, way / abs(way)))
    return found


def members(figure):
    lines = (s for s in figure.shapes if isinstance(s, Path) and s.width == 3)
    return [[complex(*point) for point in line.points] for line in lines]


@pytest.mark.parametrize("path", FRAMES, ids=lambda path: path.stem)
def test_each_case_is_compact_and_has_no_overlap(path):
    structure = structure_from(path.read_text())
    figure = draw_structure(structure, props=sways(structure))
    assert collisions(figure) == []
    assert figure.width <= 520
    assert min(label.size for label in labels(figure)) >= 12
    assert set(structure.joints) <= set(texts(figure))


@pytest.mark.parametrize("seed", range(30))
def test_labels_keep_clear_on_a_random_frame(seed):
    structure = structure_of(random_frame(random.Random(seed)))
    assert collisions(draw_structure(structure, props=sways(structure))) == []


@pytest.mark.parametrize("seed", range(40))
def test_labels_keep_clear_on_a_crowded_structure(seed):
    assert collisions(draw_structure(crowded_structure(seed))) == []


@pytest.mark.parametrize(
    ("direction", "way"), [("down", 1j), ("up", -1j), ("left", -1), ("right", 1)]
)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "load", ["member: AB, at: 2, point", "member: AB, uniform", "joint: B, force"]
)
def test_arrows_point_the_way_the_load_acts(load, sign, direction, way):
    figure = draw_structure(beam(f"{{{load}: {7 * sign}, direction: {direction}}}"))
    assert {complex(round(w.real), round(w.imag)) for _, w in heads(figure)} == {way * sign}
    assert {"7 kN", "7 kN/m"} & set(texts(figure))


def test_a_load_that_changes_sign_has_arrows_both_ways():
    figure = draw_structure(beam("{member: AB, linear: [4, -2]}"))
    arrows = sorted(heads(figure), key=lambda head: head[0].real)
    assert [round(way.imag) for _, way in (arrows[0], arrows[-1])] == [1, -1]
    assert "from 4 kN/m downwards at 0 m from A to 2 kN/m upwards at 6 m" in figure.description


@pytest.mark.parametrize(("direction", "sign"), [("clockwise", 1), ("counterclockwise", -1)])
def test_a_couple_turns_the_way_it_acts(direction, sign):
    figure = draw_structure(beam(f"{{member: AB, couple: 9, at: 3, direction: {direction}}}"))
    [(tip, way)], [(start, end)] = heads(figure), members(figure)
    assert sign * (way / (tip - (start + end) / 2)).imag > 0


def test_a_load_stands_and_is_dimensioned_where_it_acts():
    figure = draw_structure(beam("{member: BA, point: 9, at: 1.5}"))
    [(tip, _)], [(start, end)] = heads(figure), members(figure)
    assert (tip - start).real / (end - start).real == pytest.approx(0.75, abs=1e-3)
    assert {"4.5 m", "1.5 m", "6 m"} <= set(texts(figure))
    assert "9 kN acts downwards on AB, 4.5 m from A" in figure.description


def test_every_support_has_its_own_symbol_and_words():
    extras = {Support.SPRING: ", stiffness: 500"}
    figures = [
        draw_structure(beam(far=f"support: {kind}{extras.get(kind, '')}", extra="EI: 900"))
        for kind in Support
    ]
    drawn = {tuple(s for s in figure.shapes if isinstance(s, Path | Circle)) for figure in figures}
    assert len(drawn) == len({figure.description for figure in figures}) == len(Support)


def test_a_hinge_is_drawn_and_described():
    figure = draw_structure(frame("sway-internal-hinge"))
    assert sum(isinstance(shape, Circle) for shape in figure.shapes) == 1
    assert "hinged at C" in figure.description


@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({"far": "support: pin, settles: 5 mm", "extra": "EI: 900"}, "settles 5 mm"),
        ({"far": "support: pin, settles: -0.01", "extra": "EI: 900"}, "rises 0.01 m"),
        ({"far": "support: fixed, rotates: -0.002", "extra": "EI: 900"}, "counterclockwise"),
        ({"far": "support: spring, stiffness: 2 kN/mm", "extra": "EI: 900"}, "k = 2 kN/mm"),
        ({"load": "{member: AB, uniform: 500 N/m}"}, "500 N/m"),
        ({"load": "{member: AB, linear: [1, -500 N/m]}"}, "500 N/m"),
        ({"load": "{member: AB, point: 1, at: 1500 mm}"}, "1500 mm"),
        ({"member": "{I: 1.5}"}, "1.5I"),
        ({"member": "{I: 8e6 mm4}", "extra": "E: 200 GPa"}, "I = 8e6 mm⁴"),
        ({"member": "{I: 8e6 mm4}", "extra": "E: 2e8"}, "E = 2×10⁸ kN/m²"),
        ({"extra": "E: 200 GPa\nI: 8e6 mm4"}, "E = 200 GPa, I = 8e6 mm⁴"),
        ({"extra": "E: 200 GPa\nI: 0.0004"}, "E = 200 GPa, I = 0.0004 m⁴"),
        ({"extra": "EI: 80000"}, "EI = 80000 kN·m²"),
        ({"extra": "positive: counterclockwise"}, "End moments are positive counterclockwise"),
    ],
)
def test_what_the_file_gives_is_shown_and_described(changes, shown):
    figure = draw_structure(beam(**changes))
    assert shown in texts(figure)
    assert shown in figure.description


def test_props_are_numbered_in_order():
    structure = frame("sway-two-storey")
    figure = draw_structure(structure, props=sways(structure))
    heights = {label.text: label.at[1] for label in labels(figure)}
    assert heights["prop 1"] > heights["prop 2"]
    assert "Prop 2 holds C horizontally" in figure.description


def test_another_method_can_label_members_and_drop_the_convention():
    figure = draw_structure(beam(extra="EI: 900"), member_labels={"AB": "2Mp"}, convention=False)
    assert sorted(texts(figure)) == ["2Mp", "3 kN/m", "6 m", "A", "B"]
