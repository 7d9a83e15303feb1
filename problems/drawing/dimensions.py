"""Chains of dimensions."""

from collections.abc import Sequence
from itertools import pairwise

from problems.drawing.canvas import Canvas, Rank
from problems.drawing.geometry import DOWN, UP, Box, Vector, dot, unit
from problems.drawing.placement import Spot
from problems.drawing.shapes import Ink
from problems.drawing.text import Lettering

LETTERING = Lettering(Ink.DIMENSION, 12)
_WITNESS = 6
_STRIDE = 4


def chain(canvas: Canvas, ticks: Sequence[Vector], texts: Sequence[str], side: Vector) -> None:
    """A line through the ticks, with a text on the given side of each stretch between them."""
    canvas.line([ticks[0], ticks[-1]], Ink.DIMENSION, 0.7)
    slash = 4 * unit(ticks[-1] - ticks[0]) * unit(1 - 1j)
    for tick in ticks:
        canvas.line([tick - _WITNESS * side, tick + _WITNESS * side], Ink.DIMENSION, 0.6)
        canvas.line([tick - slash, tick + slash], Ink.DIMENSION, 1.2)
    for (start, end), text in zip(pairwise(ticks), texts, strict=True):
        middle = (start + end) / 2
        spots = [Spot(middle - side, side), Spot(middle + side, -side)]
        if abs(end - start) > 2 * LETTERING.width(text):
            spots += [Spot(start + (end - start) * share, side) for share in (0.3, 0.7)]
        canvas.label(text, spots, LETTERING, Rank.VALUE)


def outer_chain(
    canvas: Canvas, points: Sequence[Vector], texts: Sequence[str], side: Vector, beyond: Box
) -> None:
    """A chain clear of a box, with a witness line back towards each point while there is room."""
    under = side == DOWN  # its figures then stand on the line, as a draughtsman writes them
    level = beyond.reach(side) + _WITNESS + (14 if under else 4)
    ticks = [point + side * (level - dot(point, side)) for point in points]
    for point, tick in zip(points, ticks, strict=True):
        length = _WITNESS
        while length < abs(tick - point) - 3 * _STRIDE and canvas.room.is_free(
            Box.around([tick - side * (length + _STRIDE)]).grown(_STRIDE)
        ):
            length += _STRIDE
        if length > _WITNESS:
            canvas.line([tick - side * _WITNESS, tick - side * length], Ink.DIMENSION, 0.35)
    chain(canvas, ticks, texts, UP if under else side)
    canvas.place_labels()
