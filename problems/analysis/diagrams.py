"""Shear and bending moment along a member, from its loads and any end moments.

Walking from the member's start to its end, a positive moment puts tension on the right-hand side
(sagging, on a beam that runs from left to right), and shear is the moment's slope.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from problems.analysis.fixed_end import simple_span_shears, transverse
from problems.structures.loads import DistributedLoad, MemberCouple, MemberLoad, PointLoad
from problems.structures.structure import Member, Structure

_CHORDS = 24  # to a member's length, where the diagram is curved


class Station(NamedTuple):
    x: float  # from the member's start
    shear: float
    moment: float


@dataclass(frozen=True)
class Diagram:
    """Straight lines between `points` draw it. A jump has two points at the same x."""

    points: tuple[Station, ...]

    @property
    def end_shears(self) -> tuple[float, float]:
        return self.points[0].shear, self.points[-1].shear

    @property
    def greatest(self) -> Station:
        """Where the moment is most positive, which may be at an end."""
        return max(self.points, key=lambda point: point.moment)

    @property
    def least(self) -> Station:
        return min(self.points, key=lambda point: point.moment)

    @property
    def span_moment(self) -> Station | None:
        """The largest peak of either sign between the ends; None where the moment never turns."""
        noise = 1e-9 * max(abs(point.moment) for point in self.points)
        slopes = [
            (before, after.moment > before.moment)
            for before, after in pairwise(self.points)
            if abs(after.moment - before.moment) > noise
        ]
        peaks = [point for (_, rose), (point, rises) in pairwise(slopes) if rose != rises]
        return max(peaks, key=lambda point: abs(point.moment), default=None)


def member_diagram(
    structure: Structure, member_name: str, end_moments: Mapping[str, float]
) -> Diagram:
    """`end_moments` are clockwise, and need not be the true ones. One that is missing is 0."""
    member = structure.member_at(member_name)
    loads = structure.loads_on(member.name)
    at_start, at_end = (end_moments.get(end, 0.0) for end in member.ends)
    shear = sum(simple_span_shears(member, load)[0] for load in loads)
    points = [Station(0.0, shear - (at_start + at_end) / member.length, at_start)]
    breaks = {0.0, member.length}
    for load in loads:
        breaks |= {load.start, load.stop} if isinstance(load, DistributedLoad) else {load.at}
    for x in sorted(breaks):
        if x:
            points += _stretch(member, loads, points[-1], x)
        points += _jump(member, loads, points[-1])
    points[-1] = points[-1]._replace(moment=0.0 - at_end)
    return Diagram(tuple(points))


def _jump(member: Member, loads: Sequence[MemberLoad], before: Station) -> Iterator[Station]:
    x, shear, moment = before
    for load in loads:
        if isinstance(load, PointLoad) and load.at == x:
            shear -= load.force * transverse(member, load.direction)
        elif isinstance(load, MemberCouple) and load.at == x:
            moment += load.moment
    if (x, shear, moment) != before:
        yield Station(x, shear, moment)


def _stretch(
    member: Member, loads: Sequence[MemberLoad], first: Station, stop: float
) -> Iterator[Station]:
    """The points after `first`, up to `stop`, between which the load is w + slope × s."""
    w = slope = 0.0
    for load in loads:
        if isinstance(load, DistributedLoad) and load.start <= first.x < load.stop:
            near, far = (transverse(member, load.direction) * q for q in load.intensities)
            rate = (far - near) / (load.stop - load.start)
            w, slope = w + near + rate * (first.x - load.start), slope + rate
    extent = stop - first.x
    chords = math.ceil(_CHORDS * extent / member.length) if w or slope else 1
    extremes = [s for s in _extremes(first.shear, w, slope) if 1e-9 < s / extent < 1 - 1e-9]
    between = [extent * n / chords for n in range(1, chords)]
    between = [s for s in between if all(abs(s - e) > 1e-3 * extent for e in extremes)]
    for s in [*sorted({*between, *extremes}), extent]:
        yield Station(
            stop if s == extent else first.x + s,
            first.shear - w * s - slope * s**2 / 2,
            first.moment + first.shear * s - w * s**2 / 2 - slope * s**3 / 6,
        )


def _extremes(shear: float, w: float, slope: float) -> Iterator[float]:
    """Where the load passes through zero, and where the shear does."""
    if slope:
        yield -w / slope
    discriminant = w * w + 2 * slope * shear
    # This form of the quadratic's roots stays exact as the slope vanishes.
    if discriminant >= 0 and (q := w + math.copysign(math.sqrt(discriminant), w)):
        yield 2 * shear / q
        if slope:
            yield -q / slope
