"""Loads, in the problem's units. Distances run along a member from its first-named joint."""

from dataclasses import dataclass
from enum import Enum


class Direction(Enum):
    DOWN = (0.0, -1.0)
    UP = (0.0, 1.0)
    LEFT = (-1.0, 0.0)
    RIGHT = (1.0, 0.0)


@dataclass(frozen=True)
class PointLoad:
    member: str
    force: float
    at: float
    direction: Direction = Direction.DOWN


@dataclass(frozen=True)
class DistributedLoad:
    """Force per unit of member length, varying linearly from `start` to `stop`."""

    member: str
    intensities: tuple[float, float]
    start: float
    stop: float
    direction: Direction = Direction.DOWN


@dataclass(frozen=True)
class MemberCouple:
    member: str
    moment: float  # clockwise
    at: float


@dataclass(frozen=True)
class JointForce:
    joint: str
    force: float
    direction: Direction = Direction.DOWN


@dataclass(frozen=True)
class JointCouple:
    joint: str
    moment: float  # clockwise


MemberLoad = PointLoad | DistributedLoad | MemberCouple
Load = MemberLoad | JointForce | JointCouple
