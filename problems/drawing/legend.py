"""Notes set under a finished drawing, each with an optional symbol before it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from problems.drawing.canvas import Canvas
from problems.drawing.geometry import DOWN, Vector
from problems.drawing.placement import Spot
from problems.drawing.text import Lettering, wrap

_LETTERING = Lettering(size=12)
_INDENT = 32
_LEAST_WIDTH = 380


class Note(NamedTuple):
    """`symbol` draws about the point it is given, within 12 points each side and 7 above."""

    text: str
    symbol: Callable[[Vector], object] | None = None


def footnotes(canvas: Canvas, notes: Sequence[Note]) -> None:
    """One block, centred under the drawing, whose lines start together."""
    canvas.place_labels()
    bounds = canvas.bounds
    room = max(bounds.right - bounds.left, _LEAST_WIDTH)
    lines = [
        (text, indent, None if index else note.symbol)
        for note in notes
        for indent in [_INDENT if note.symbol else 0]
        for index, text in enumerate(wrap(note.text, _LETTERING.size, room - indent))
    ]
    width = max((indent + _LETTERING.width(text) for text, indent, _ in lines), default=0)
    corner = complex(bounds.centre.real - width / 2, bounds.bottom + 6)
    for text, indent, symbol in lines:
        top = corner + indent + _LETTERING.width(text) / 2
        canvas.label(text, [Spot(top, DOWN)], _LETTERING)
        if symbol:
            symbol(corner + 13 + 11 * DOWN)
        corner += 18 * DOWN
    canvas.place_labels()
