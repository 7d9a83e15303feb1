import pytest

from problems.analysis.stiffness import analyse
from problems.drawing.diagrams import draw_moments, draw_shears
from problems.drawing.shapes import Ink, Path
from tests.problems.drawing.figures import FRAMES, collisions, labels, structure_from

# wL²/12 = 36 at the ends, wL²/24 = 18 in the middle, and wL/2 = 36 of shear.
TRUE = {"AB": -36.0, "BA": 36.0}


def fixed_beam(name="AB"):
    return structure_from(
        "joints: {A: {at: [0, 0], support: fixed}, B: {at: [6, 0], support: fixed}}\n"
        f"members: {{{name}: {{}}}}\nloads: [{{member: AB, uniform: 12}}]"
    )


def values(figure, ink):
    return sorted(label.text for label in labels(figure) if label.ink is ink)


def outline(figure, ink):
    return next(s for s in figure.shapes if isinstance(s, Path) and s.stroke is ink)


@pytest.mark.parametrize("path", FRAMES, ids=lambda path: path.stem)
def test_no_label_overlaps_in_the_diagrams_of_any_case(path):
    structure = structure_from(path.read_text())
    true = analyse(structure).end_moments
    student = {end: 0.8 * moment + 2 for end, moment in true.items()}
    assert collisions(draw_moments(structure, true, student)) == []
    assert collisions(draw_shears(structure, true, student)) == []


@pytest.mark.parametrize("name", ["AB", "BA"])
@pytest.mark.parametrize(("side", "sign"), [("tension", 1), ("compression", -1)])
def test_sagging_is_drawn_on_the_chosen_side_however_the_member_is_named(name, side, sign):
    figure = draw_moments(fixed_beam(name), TRUE, None, side=side)
    points = outline(figure, Ink.TRUE).points
    assert sign * (points[len(points) // 2][1] - points[0][1]) > 0
    assert values(figure, Ink.TRUE) == ["18", "36", "36"]


@pytest.mark.parametrize("name", ["AB", "BA"])
def test_shear_is_positive_at_the_left_however_the_member_is_named(name):
    figure = draw_shears(fixed_beam(name), TRUE, None)
    across = {label.text: label.at[0] for label in labels(figure)}
    assert across["36"] < across["−36"]


def test_the_students_diagram_is_dashed_and_labelled_only_where_it_differs():
    figure = draw_moments(fixed_beam(), TRUE, {"AB": -36.0, "BA": 0.0})
    assert outline(figure, Ink.STUDENT).dashed
    assert values(figure, Ink.STUDENT) == ["37.5"]


def test_without_the_true_moments_nothing_of_them_shows():
    figure = draw_moments(fixed_beam(), None, {"AB": -10.0, "BA": 10.0})
    assert values(figure, Ink.STUDENT) == ["10", "10", "44"]
    assert "36" not in figure.description
    assert not any(getattr(shape, "stroke", None) is Ink.TRUE for shape in figure.shapes)


@pytest.mark.parametrize(
    "student", [None, {}, {"AB": 0.0}, {"AB": 1e300}, {"AB": 1.7e308, "BA": 1.7e308}]
)
def test_missing_or_wild_answers_still_give_a_figure_of_ordinary_size(student):
    for true in (TRUE, None):
        figure = draw_moments(fixed_beam(), true, student)
        assert figure.width < 600
        assert figure.height < 300
