"""Notes set under a finished drawing, each with an optional symbol before it."""

from collections.abc import Callable

from problems.drawing.canvas import Canvas
from problems.drawing.geometry import DOWN, LEFT, Vector
from problems.drawing.placement import Spot
from problems.drawing.text import Lettering, wrap

LETTERING = Lettering(size=12)
_SYMBOL_WIDTH = 30
_LEAST_WIDTH = 340


def footnote(canvas: Canvas, text: str, symbol: Callable[[Vector], object] | None = None) -> None:
    """`symbol` draws about the point it is given, within 13 points each side and 7 above."""
    canvas.place_labels()
    bounds = canvas.bounds
    indent = _SYMBOL_WIDTH if symbol else 0
    lines = wrap(text, LETTERING.size, max(bounds.right - bounds.left, _LEAST_WIDTH) - indent)
    top = complex(bounds.centre.real + indent / 2, bounds.bottom + 2)
    canvas.label("\n".join(lines), [Spot(top, DOWN)], LETTERING)
    if symbol:
        symbol(top + LEFT * (max(map(LETTERING.width, lines)) / 2 + 18) + 11 * DOWN)
    canvas.place_labels()
