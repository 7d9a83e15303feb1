"""The collapse load factor by statics: the largest for which no moment need exceed Mp."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from problems.analysis.diagrams import Station, member_diagram
from problems.analysis.linear import Array
from problems.analysis.stiffness import analyse
from problems.structures.structure import Structure

_ROUNDS = 60
_EXCESS = 1e-6
_PIVOTS = 2000
_NOISE = 1e-10


def lower_bound(structure: Structure, strengths: Mapping[str, float], stresses: Array) -> float:
    """The moments are the elastic ones times the factor, plus any self-stress.

    A linear programme limits them at a few sections. Wherever they then exceed Mp a section is
    added, until none does. `stresses` has a column of clockwise end moments for each self-stress.
    """
    elastic = analyse(structure).end_moments
    ends = [end for member in structure.members.values() for end in member.ends]
    moments, limits, safe = elastic, list[Array](), 0.0
    residual, factor, least = np.zeros(len(ends)), 0.0, min(strengths.values())
    for _ in range(_ROUNDS):
        worst = 0.0
        for index, (name, member) in enumerate(structure.members.items()):
            diagram = member_diagram(structure, name, moments)
            peaks = {diagram.greatest, diagram.least}
            worst = max(worst, *(abs(peak.moment) / strengths[name] for peak in peaks))
            for x, _, moment in sorted(peaks) if factor else _spaced(diagram.points):
                weights = np.array([1 - x / member.length, -x / member.length])
                own = slice(2 * index, 2 * index + 2)
                row = np.array([moment - weights @ residual[own], *least * weights @ stresses[own]])
                limits += [row / strengths[name], -row / strengths[name]]
        safe = max(safe, 1 / worst)
        if factor and safe >= factor * (1 - _EXCESS):
            break
        solution = _maximise_first(np.array(limits))
        factor = float(solution[0])
        residual = least * stresses @ solution[1:] / factor
        moments = {end: elastic[end] + extra for end, extra in zip(ends, residual, strict=True)}
    return safe


def _spaced(points: tuple[Station, ...]) -> list[Station]:
    """Few, but enough to bound the factor: the ends, some between, and each corner."""
    corners = (point for point, after in pairwise(points) if point.x == after.x)
    return [*points[:: 1 + len(points) // 6], points[-1], *corners]


def _maximise_first(limits: Array) -> Array:
    """The z with the largest first entry for which limits @ z <= 1, by the simplex method."""
    sizes = np.abs(limits).max(axis=0)
    rows, count = limits.shape
    # Each unknown is the difference of two that are not negative. The last row is the objective.
    table = np.zeros((rows + 1, 2 * count + 1))
    table[:-1] = np.hstack([limits / sizes, -limits / sizes, np.ones((rows, 1))])
    table[-1, [0, count]] = -1.0, 1.0
    outside, basis = np.arange(2 * count), np.arange(2 * count, 2 * count + rows)
    for _ in range(_PIVOTS):
        improving = np.flatnonzero(table[-1, :-1] < -_NOISE)
        if not len(improving):
            break
        column = improving[outside[improving].argmin()]  # Bland's rule, which cannot cycle
        blocking = np.flatnonzero(table[:-1, column] > 100 * _NOISE)
        if not len(blocking):
            table[-1, column] = 0.0  # only rounding made it look better
            continue
        ratios = table[blocking, -1] / table[blocking, column]
        tied = blocking[ratios <= ratios.min() + _NOISE]
        row = tied[basis[tied].argmin()]
        _exchange(table, row, column)
        outside[column], basis[row] = basis[row], outside[column]
    values = np.zeros(2 * count + rows)
    values[basis] = table[:-1, -1]
    solution: Array = (values[:count] - values[count : 2 * count]) / sizes
    return solution


def _exchange(table: Array, row: int, column: int) -> None:
    pivot, across, down = table[row, column], table[row].copy(), table[:, column].copy()
    table -= np.outer(down, across) / pivot
    table[row], table[:, column] = across / pivot, -down / pivot
    table[row, column] = 1 / pivot
