"""A cross-section with its sizes, and the stresses in it at first yield and when fully plastic."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from problems.analysis.sections import Properties
from problems.drawing.canvas import Canvas, Rank
from problems.drawing.dimensions import chain
from problems.drawing.geometry import DOWN, LEFT, RIGHT, UP, Vector
from problems.drawing.legend import Note, footnotes
from problems.drawing.placement import Spot
from problems.drawing.shapes import Figure, Ink
from problems.drawing.text import Lettering, number
from problems.structures.sections import Section, Shape

_SMALL = Lettering(size=12)
_STRESS = 36  # the width of the yield stress
_NAMES = {Shape.I: "I section", Shape.T: "T section", Shape.BOX: "Box section"}


@dataclass(frozen=True)
class _Outline:
    """A section with its top face at 0, centred on x = 0."""

    section: Section
    canvas: Canvas
    scale: float

    @classmethod
    def fit(cls, section: Section, width: float, height: float) -> "_Outline":
        return cls(section, Canvas(), min(width / _breadth(section), height / section.depth))

    @property
    def half(self) -> float:
        return self.scale * _breadth(self.section) / 2

    @property
    def height(self) -> float:
        return self.scale * self.section.depth

    def draw(self) -> None:
        section, canvas, scale = self.section, self.canvas, self.scale
        if ring := section.ring:
            for radius, fill in zip(ring, (Ink.SHADE, Ink.PAPER), strict=True):
                if radius:
                    canvas.circle(scale * ring.outer * DOWN, scale * radius, fill=fill, width=1.5)
            return
        for corners, fill in zip(_boundaries(section), (Ink.SHADE, Ink.PAPER), strict=False):
            canvas.polygon([scale * corner for corner in corners], Ink.STRUCTURE, fill, 1.5)


def draw_section(section: Section, unit: str) -> Figure:
    outline = _Outline.fit(section, 220, 190)
    outline.draw()
    canvas, half, scale = outline.canvas, outline.half, outline.scale
    ticks = [complex(-half - 22, 0), complex(-half - 22, outline.height)]
    chain(canvas, ticks, [number(section.depth)], LEFT)
    widths = [layer.top_width for layer in section.layers[:1]] or [0.0]
    lower = section.sizes.get("bottom_width")
    if not section.ring:
        top = widths[0] if lower else _breadth(section)
        _across(canvas, -18, scale * top, number(top), UP)
    if lower:
        _across(canvas, outline.height + 18, scale * lower, number(lower), DOWN)
    sizes = [f"{_size_name(key)} {number(size)}" for key, size in section.sizes.items()]
    thicknesses = [size for size in sizes if "thickness" in size]
    spot = Spot(complex(half + 14, outline.height / 2), RIGHT)
    canvas.label("\n".join(thicknesses), [spot], Lettering(Ink.DIMENSION, 12))
    note = f"Sizes are in {unit}. Bending is about a horizontal axis"
    footnotes(canvas, [Note(note)])
    name = _name(section)
    return canvas.figure(name, f"{name}: {', '.join(sizes)}. {note}.")


def draw_stress_blocks(section: Section, found: Properties, unit: str) -> Figure:
    outline = _Outline.fit(section, 120, 140)
    outline.draw()
    canvas, height = outline.canvas, outline.height
    elastic, plastic = outline.half + 30 + _STRESS, outline.half + 75 + 3 * _STRESS
    centroid, axis = outline.scale * found.centroid, outline.scale * found.equal_area_axis
    slope = _STRESS / max(centroid, height - centroid)
    stresses = [(-slope * centroid, 0.0), (slope * (height - centroid), height)]
    _block(canvas, elastic, stresses, "First yield")
    stresses = [(-_STRESS, 0), (-_STRESS, axis), (_STRESS, axis), (_STRESS, height)]
    _block(canvas, plastic, stresses, "Fully plastic")
    notes = []
    for name, depth, reach, ink in (
        ("Centroid", found.centroid, elastic, Ink.STRUCTURE),
        ("Equal-area axis", found.equal_area_axis, plastic, Ink.LOAD),
    ):
        level = outline.scale * depth * DOWN
        canvas.line([level - outline.half - 10, level + reach + 10], ink, 0.8, dashed=True)
        notes.append(_key(canvas, f"{name}, {number(depth, 4)} {unit} from the top", ink))
    notes.append(Note("Compression is drawn to the left, in sagging"))
    footnotes(canvas, notes)
    description = (
        "At first yield the stress varies evenly from zero at the centroid. When fully plastic, "
        "it is the yield stress on each side of the equal-area axis. "
    )
    return canvas.figure("Stress blocks", description + " ".join(f"{n.text}." for n in notes))


def _key(canvas: Canvas, text: str, ink: Ink) -> Note:
    return Note(text, lambda at: canvas.line([at - 12, at + 12], ink, 0.8, dashed=True))


def _block(canvas: Canvas, x: float, stresses: Sequence[tuple[float, float]], title: str) -> None:
    top, bottom = complex(x, 0), complex(x, stresses[-1][1])
    points = [top, *(complex(x + stress, y) for stress, y in stresses), bottom]
    canvas.polygon(points, Ink.TRUE, Ink.SHADE, 1.4)
    for (stress, y), side in ((stresses[0], UP), (stresses[-1], DOWN)):
        share = abs(stress) / _STRESS
        text = "fy" if share > 0.995 else f"{number(share, 2)} fy"
        canvas.label(text, [Spot(complex(x + stress / 2, y), side)], Lettering(Ink.TRUE, 12))
    canvas.label(title, [Spot(top + 22 * UP, UP)], _SMALL, Rank.DETAIL)


def _across(canvas: Canvas, y: float, width: float, text: str, side: Vector) -> None:
    chain(canvas, [complex(-width / 2, y), complex(width / 2, y)], [text], side)


def _name(section: Section) -> str:
    name = _NAMES.get(section.shape, section.shape.capitalize())
    return f"{name}, with its web level" if section.on_its_side else name


def _size_name(key: str) -> str:
    name = key.replace("_", " ")
    return f"{name} thickness" if key.endswith(("flange", "web")) else name


def _breadth(section: Section) -> float:
    return max((max(layer[2:]) for layer in section.layers), default=section.depth)


def _boundaries(section: Section) -> list[list[Vector]]:
    """The corners of the outline, and of the hole if it has one."""
    half, depth, layers = _breadth(section) / 2, section.depth, section.layers
    if section.shape is Shape.BOX:
        wall = section.sizes["thickness"]
        return [
            _mirrored([complex(half - inset, inset), complex(half - inset, depth - inset)])
            for inset in (0, wall)
        ]
    if section.on_its_side:
        return [_mirrored(_side_with_legs(section, half))]
    edge = [
        complex(width, y) for layer in layers for y, width in zip(layer[:2], layer[2:], strict=True)
    ]
    if section.shape is Shape.CHANNEL:
        return [[corner - half for corner in (0j, *edge, depth * DOWN)]]
    return [_mirrored([complex(corner.real / 2, corner.imag) for corner in edge])]


def _side_with_legs(section: Section, half: float) -> list[Vector]:
    """The right-hand side of a section whose flanges stand upright."""
    inner, depth = half - section.sizes["flange"], section.depth
    web = max(section.layers, key=lambda layer: layer.top_width)
    levels = [(inner, web.top), (inner, 0), (half, 0), (half, depth), (inner, depth)]
    corners = [complex(*level) for level in (*levels, (inner, web.bottom))]
    return [corners[0], *(after for before, after in pairwise(corners) if after != before)]


def _mirrored(side: Sequence[Vector]) -> list[Vector]:
    return [*side, *(-corner.conjugate() for corner in reversed(side))]
