"""The elastic and plastic properties of a cross-section. Depths are from its top face."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from problems.structures.sections import Layer, Section

_STRIPS = 4000


class Piece(NamedTuple):
    area: float
    centroid: float


@dataclass(frozen=True)
class Properties:
    depth: float
    area: float
    centroid: float
    second_moment: float
    equal_area_axis: float
    plastic_modulus: float

    @property
    def extreme_fibre(self) -> float:
        return max(self.centroid, self.depth - self.centroid)

    @property
    def elastic_modulus(self) -> float:
        return self.second_moment / self.extreme_fibre

    @property
    def shape_factor(self) -> float:
        return self.plastic_modulus / self.elastic_modulus


def properties(section: Section) -> Properties:
    whole = piece_above(section, section.depth)
    if ring := section.ring:
        second_moment = math.pi * (ring.outer**4 - ring.inner**4) / 4
    else:
        second_moment = sum(
            own_second_moment(layer) + piece.area * (piece.centroid - whole.centroid) ** 2
            for layer in section.layers
            for piece in [layer_piece(layer)]
        )
    axis = _halving_depth(section, whole.area)
    return Properties(section.depth, *whole, second_moment, axis, first_moments(section, axis))


def layer_piece(layer: Layer) -> Piece:
    height, widths = layer.bottom - layer.top, layer.top_width + layer.bottom_width
    arm = height * (widths + layer.bottom_width) / (3 * widths) if widths else 0.0
    return Piece(height * widths / 2, layer.top + arm)


def own_second_moment(layer: Layer) -> float:
    """About the layer's own centroid."""
    a, b = layer.top_width, layer.bottom_width
    return (layer.bottom - layer.top) ** 3 * (a * a + 4 * a * b + b * b) / (36 * (a + b))


def layers_between(section: Section, top: float, bottom: float) -> list[Layer]:
    cut = []
    for layer in section.layers:
        start, stop = max(top, layer.top), min(bottom, layer.bottom)
        if stop - start > 1e-12 * section.depth:
            cut.append(Layer(start, stop, _width(layer, start), _width(layer, stop)))
    return cut


def piece_above(section: Section, depth: float) -> Piece:
    if ring := section.ring:
        outer, inner = (_segment(radius, ring.outer - depth) for radius in ring)
        area = outer[0] - inner[0]
        moment = area * ring.outer - (outer[1] - inner[1])
    else:
        pieces = [layer_piece(layer) for layer in layers_between(section, 0, depth)]
        area = sum(piece.area for piece in pieces)
        moment = sum(piece.area * piece.centroid for piece in pieces)
    return Piece(area, moment / area if area else 0.0)


def halves(section: Section, axis: float) -> tuple[Piece, Piece]:
    """What lies above an axis and below it, whether or not their areas are equal."""
    upper, whole = piece_above(section, axis), piece_above(section, section.depth)
    area = whole.area - upper.area
    moment = whole.area * whole.centroid - upper.area * upper.centroid
    return upper, Piece(area, moment / area if area > 1e-12 * whole.area else section.depth)


def first_moments(section: Section, axis: float) -> float:
    """Of both sides about the axis, added as sizes."""
    return sum(piece.area * abs(piece.centroid - axis) for piece in halves(section, axis))


def integrated(section: Section) -> Properties:
    """The same properties by adding up thin strips, as a check."""
    depth = section.depth
    levels = [0.0, *(layer.bottom for layer in section.layers)]
    if ring := section.ring:
        levels = sorted({0.0, ring.outer - ring.inner, ring.outer + ring.inner, depth})
    # Strips are thinnest where the outline changes most.
    spacing = (1 - np.cos(np.linspace(0, math.pi, _STRIPS + 1)[1:])) / 2
    edges = np.concatenate([[0.0], *(a + (b - a) * spacing for a, b in pairwise(levels))])
    middles = (edges[1:] + edges[:-1]) / 2
    if ring:
        outer, inner = (np.sqrt(np.maximum(r**2 - (middles - ring.outer) ** 2, 0)) for r in ring)
        widths = 2 * (outer - inner)
    else:
        widths = sum(
            np.interp(middles, layer[:2], layer[2:], left=0, right=0) for layer in section.layers
        )
    strips = widths * np.diff(edges)
    area = float(strips.sum())
    centroid = float(strips @ middles) / area
    axis = float(np.interp(area / 2, np.cumsum(strips), edges[1:]))
    second_moment = float(strips @ (middles - centroid) ** 2)
    return Properties(
        depth, area, centroid, second_moment, axis, float(strips @ abs(middles - axis))
    )


def _width(layer: Layer, depth: float) -> float:
    share = (depth - layer.top) / (layer.bottom - layer.top)
    return layer.top_width + (layer.bottom_width - layer.top_width) * share


def _segment(radius: float, height: float) -> tuple[float, float]:
    """The area of a disc above a height from its centre, and its moment about the centre."""
    if not radius:
        return 0.0, 0.0
    height = min(max(height, -radius), radius)
    half_chord = math.sqrt(radius**2 - height**2)
    return radius**2 * math.acos(height / radius) - height * half_chord, 2 * half_chord**3 / 3


def _halving_depth(section: Section, area: float) -> float:
    left = area / 2
    for layer in section.layers:
        own = layer_piece(layer).area
        if left <= own:
            taper = (layer.bottom_width - layer.top_width) / (layer.bottom - layer.top)
            width = math.sqrt(max(layer.top_width**2 + 2 * taper * left, 0.0))
            return layer.top + 2 * left / (layer.top_width + width)
        left -= own
    return section.depth / 2
