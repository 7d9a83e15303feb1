"""The shear and moment diagrams in feedback and worked solutions."""

from collections.abc import Mapping
from dataclasses import replace

from problems.drawing.diagrams import draw_moments, draw_shears
from problems.drawing.shapes import Figure, Ink, Label
from problems.methods.frames.statics.steps import options_of
from problems.methods.method import Problem
from problems.structures.structure import Structure

Moments = Mapping[str, float]


def diagrams(
    problem: Problem[Structure], true: Moments | None, student: Moments | None, bare: bool = False
) -> list[Figure]:
    """`bare` leaves the values off the student's diagrams, and keeps their shapes."""
    if not (true or student):
        return []
    figures = [
        draw_shears(problem.subject, true, student or None),
        draw_moments(problem.subject, true, student or None, side=options_of(problem).moment_side),
    ]
    return [_without_values(figure) for figure in figures] if bare else figures


def _without_values(figure: Figure) -> Figure:
    shapes = tuple(
        shape
        for shape in figure.shapes
        if not (isinstance(shape, Label) and shape.ink is Ink.STUDENT)
    )
    description = "Drawn from your end moments. Its values are shown with the solution."
    return replace(figure, shapes=shapes, description=description)
