"""The dimensions of a structure: its spans and heights, and where its loads stand."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from problems.drawing import wording
from problems.drawing.dimensions import chain, outer_chain
from problems.drawing.geometry import DOWN, LEFT, RIGHT, Vector, dot
from problems.drawing.skeleton import Skeleton
from problems.drawing.supports import Footing
from problems.drawing.viewport import distinct
from problems.structures.loads import DistributedLoad, PointLoad
from problems.structures.structure import Member

_OFFSET = 15
_WIDE_OFFSET = 28  # clears a couple, or the member's label where a load has taken the other side


def measure_loads(skeleton: Skeleton, footings: Mapping[str, Footing]) -> None:
    """In a frame, a chain inside each member that has a load along it. A beam needs none."""
    if skeleton.is_beam:
        return
    for member in skeleton.structure.members.values():
        stations = _stations(skeleton, member)
        if len(stations) < 3:
            continue
        inside = -skeleton.outside(member)
        depths = [
            dot(footings[joint.name].at - skeleton.at(joint), inside) + 9
            for joint in (member.start, member.end)
            if joint.name in footings
        ]
        loads = skeleton.structure.loads_on(member.name)
        sparse = all(isinstance(load, PointLoad) for load in loads)
        offset = max([_OFFSET if sparse else _WIDE_OFFSET, *depths])
        ticks = [skeleton.along(member, station) + inside * offset for station in stations]
        chain(skeleton.canvas, ticks, _lengths(skeleton, stations), inside)


def measure_joints(skeleton: Skeleton) -> None:
    """Chains outside everything drawn so far, labels included."""
    canvas, viewport = skeleton.canvas, skeleton.viewport
    canvas.place_labels()
    bounds = canvas.bounds
    xs, ys = viewport.x.stations, viewport.y.stations
    if len(ys) > 1:
        side = LEFT if -bounds.left + 20 < bounds.right - viewport.x.offsets[-1] else RIGHT
        points = [_outermost(skeleton, viewport.at(0, y), side) for y in ys]
        outer_chain(canvas, points, _lengths(skeleton, ys), side, bounds)
    if skeleton.is_beam:
        with_loads = distinct(
            [
                member.start.x + member.axis[0] * station
                for member in skeleton.structure.members.values()
                for station in _stations(skeleton, member)
            ]
        )
        if len(with_loads) > len(xs):
            points = [viewport.at(x, 0) for x in with_loads]
            outer_chain(canvas, points, _lengths(skeleton, with_loads), DOWN, bounds)
    if len(xs) > 1:
        points = [_outermost(skeleton, viewport.at(x, 0), DOWN) for x in xs]
        outer_chain(canvas, points, _lengths(skeleton, xs), DOWN, canvas.bounds)


def _stations(skeleton: Skeleton, member: Member) -> tuple[float, ...]:
    stations = [0.0, member.length]
    for load in skeleton.structure.loads_on(member.name):
        stations += (load.start, load.stop) if isinstance(load, DistributedLoad) else (load.at,)
    return distinct(stations)


def _lengths(skeleton: Skeleton, stations: Sequence[float]) -> list[str]:
    return [wording.length(skeleton.structure, b - a) for a, b in pairwise(stations)]


def _outermost(skeleton: Skeleton, point: Vector, side: Vector) -> Vector:
    """Of the joints in line with a point, the farthest to one side."""
    joints = map(skeleton.at, skeleton.structure.joints.values())
    return min(joints, key=lambda at: (round(abs(dot(at - point, side * 1j)), 2), -dot(at, side)))
