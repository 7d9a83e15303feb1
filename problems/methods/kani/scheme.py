"""One route through Kani's method, as equations.

An end moment is its starting moment, twice its own rotation contribution, the far end's, and the
member's displacement contribution. A rotation contribution is named by its end, and a displacement
contribution by `sway_cell`.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from problems.methods.frames.frame import Frame, Moments, Node, cleaned, largest
from problems.methods.kani.linear import Linear, combined
from problems.methods.kani.storeys import Storey, storeys_of

PINNED = 0.75  # the stiffness of a member whose far end is free to turn
_SWAY = "Sway "


class Half(NamedTuple):
    side: int  # -1 keeps the left half
    parity: int  # what a moment is multiplied by in the mirror: -1 under symmetric loads
    modified: bool  # a beam across the axis has its stiffness changed, not its far end mirrored


class Route(NamedTuple):
    released: frozenset[str] = frozenset()  # pinned ends that are allowed for by 3/4 stiffness
    steady: frozenset[str] = frozenset()  # those of them that show a constant contribution
    sways: bool = True
    half: Half | None = None


class Group(NamedTuple):
    """A joint or a storey. Each contribution is its factor times (`start` + `inputs`)."""

    name: str
    factors: Mapping[str, float]  # by contribution
    start: Linear  # of starting moments: the restraint or storey moment
    inputs: Linear  # of contributions
    storey: Storey | None = None

    def rescaled(self, ratio: float) -> "Group":
        """With a reference height so many times as great."""
        return self._replace(
            factors={cell: factor / ratio for cell, factor in self.factors.items()},
            start=self.start.times(ratio),
            inputs=self.inputs.times(ratio),
        )


def sway_cell(column: str) -> str:
    return _SWAY + column


def column_of(cell: str) -> str:
    return cell.removeprefix(_SWAY)


def is_sway(cell: str) -> bool:
    return cell.startswith(_SWAY)


class Scheme:
    def __init__(self, frame: Frame, route: Route) -> None:
        self.frame, self.route = frame, route
        self.shares = {end: share for end in frame.ends if (share := self._share(end))}
        self.ends = tuple(self.shares)
        self.nodes = tuple(self._nodes())
        self.storeys = storeys_of(frame) if route.sways else ()
        self.pins = {
            stiff[0]: node
            for node in self.nodes
            if len(stiff := list(filter(frame.stiff, node.ends))) == 1
            and stiff[0][::-1] in self.shares
        }

    def _side(self, joint: str) -> int:
        joints = self.frame.structure.joints
        places = [each.x for each in joints.values()]
        return int(np.sign(round(2 * joints[joint].x - min(places) - max(places), 6)))

    def _share(self, end: str) -> float:
        """How much of this end is in the part that is analysed."""
        half = self.route.half
        if not half:
            return 1.0
        side = self._side(end[0]) or self._side(end[1])
        return float(side == half.side) if side else 0.5 * (half.parity > 0)

    def _nodes(self) -> Iterator[Node]:
        half = self.route.half
        for node in self.frame.nodes:
            joint, ends, couple = node.joint, node.ends, node.couple
            kept = tuple(end for end in ends if end in self.shares)
            on_axis = half is not None and not self._side(joint) and len(ends) > 1
            if any(map(self.frame.stiff, kept)) and not (half and on_axis and half.parity < 0):
                yield Node(joint, kept, couple / 2 if on_axis else couple)

    def stiffness(self, end: str, basic: float | None = None) -> float:
        """I/L, or `basic`, as the route modifies it."""
        member, half = self.frame.member[end], self.route.half
        k = self.shares[end] * (member.inertia / member.length if basic is None else basic)
        if end[::-1] not in self.shares:
            return k * (1 + half.parity / 2) if half and half.modified else k
        return k * PINNED if end[::-1] in self.route.released else k

    @cached_property
    def stiffnesses(self) -> dict[str, float]:
        return {end: self.stiffness(end) for end in self.ends if self.frame.stiff(end)}

    def release(self, end: str, pins: Collection[str]) -> Linear:
        """An end's moment, from the fixed-end moments, once these pins have been let go."""
        far = end[::-1]
        if end in pins:
            node = self.pins[end]
            others = {other: -self.shares[other] for other in node.ends if other != end}
            return Linear(others, node.couple).times(1 / self.shares[end])
        if far not in pins:
            return Linear({end: 1.0})
        return combined((Linear({end: 1.0, far: -0.5}), 1.0), (self.release(far, pins), 0.5))

    def start(self, end: str) -> Linear:
        return self.release(end, self.route.released - self.route.steady)

    @cached_property
    def starts(self) -> Moments:
        starts = {end: self.start(end).of(self.frame.fixed_end) for end in self.ends}
        return cleaned(starts, self.frame.scale)

    def beyond(self, end: str) -> Linear:
        """What the far end and the sway add to an end's moment."""
        far, half, name = end[::-1], self.route.half, self.frame.member[end].name
        weights = {sway_cell(s.columns[name]): 1.0 for s in self.storeys if name in s.chords}
        if far in self.shares:
            return Linear({far: 1.0, **weights})
        return Linear({end: half.parity, **weights} if half and not half.modified else weights)

    def change(self, end: str) -> Linear:
        """What the contributions add to an end's starting moment."""
        if end in self.route.steady:
            return Linear({end: 2.0})
        if end in self.route.released or not self.frame.stiff(end):
            return Linear({})
        both = combined((Linear({end: 2.0}), 1.0), (self.beyond(end), 1.0))
        return both.times(1 / self.shares[end])

    def groups_with(self, stiffnesses: Mapping[str, float]) -> list[Group]:
        """In the order in which the worked solution visits them."""
        groups = [self._joint(node, stiffnesses) for node in self.nodes]
        groups += [self._storey(storey, stiffnesses) for storey in self.storeys]
        return [group for group in groups if group.factors]

    @cached_property
    def groups(self) -> list[Group]:
        return self.groups_with(self.stiffnesses)

    def _joint(self, node: Node, stiffnesses: Mapping[str, float]) -> Group:
        free = self.route.released - self.route.steady
        turning = [end for end in node.ends if end in stiffnesses and end not in free]
        whole = sum(stiffnesses[end] for end in turning)
        live = [end for end in turning if self.frame.stiff(end) and end not in self.route.steady]
        hinged = node.joint in self.frame.member[node.ends[0]].hinged
        return Group(
            node.ends[0] if hinged else node.joint,
            {end: -0.5 * stiffnesses[end] / whole for end in turning},
            Linear({end: self.shares[end] for end in node.ends}, -node.couple),
            combined(*((self.beyond(end), 1.0) for end in live)),
        )

    def _storey(self, storey: Storey, stiffnesses: Mapping[str, float]) -> Group:
        """Its shear equation, times a third of its height."""
        share = 0.5 if self.route.half else 1.0
        moments: dict[str, float] = {}
        terms: list[tuple[Linear, float]] = []
        resistance: dict[str, float] = {}
        for name, chord in storey.chords.items():
            ends = [end for end in (name, name[::-1]) if end in self.shares]
            lever = chord * storey.height / 3
            moments |= {end: lever * self.shares[end] for end in ends}
            terms += [(self.change(end), lever * self.shares[end]) for end in ends]
            if rigid := [end for end in ends if end not in self.route.released]:
                reduced = 1.0 if len(rigid) == 2 else 2 / 3  # as if half as high again
                cell = sway_cell(storey.columns[name])
                resistance[cell] = reduced * lever * stiffnesses[rigid[0]]
        weights = dict(combined(*terms).weights)
        whole = sum(weights.pop(cell, 0.0) * size for cell, size in resistance.items())
        shear = share * self.frame.sign * storey.shear
        return Group(
            storey.name,
            {cell: -size / whole for cell, size in resistance.items()},
            Linear(moments, shear * storey.height / 3),
            Linear(weights),
            storey,
        )

    @cached_property
    def scale(self) -> float:
        """The largest fixed-end, restraint or storey moment."""
        sizes = [largest(self.frame.fixed_end), largest(self.starts)]
        sizes += [abs(group.start.of(self.starts)) for group in self.groups]
        return max(sizes) if max(sizes) > 1e-9 * self.frame.scale else self.frame.scale

    @cached_property
    def contributions(self) -> Moments:
        """Where the iteration is heading."""
        sums = {group.name: group.start.of(self.starts) for group in self.groups}
        factors = {cell: f for group in self.groups for cell, f in group.factors.items()}
        return converged(self.groups, factors, sums)

    def finals_from(self, contributions: Moments) -> Moments:
        kept = {end: self.starts[end] + self.change(end).of(contributions) for end in self.ends}
        parity = self.route.half.parity if self.route.half else 0
        return {
            end: kept[end] if end in kept else parity * kept.get(self.frame.reflection[end], 0.0)
            for end in self.frame.ends
        }

    @cached_property
    def finals(self) -> Moments:
        return cleaned(self.finals_from(self.contributions), self.frame.scale)

    @cached_property
    def error(self) -> float:
        """How far this route ends from the stiffness solver, as a share of the largest moment."""
        true = self.frame.finals
        gaps = {end: moment - true[end] for end, moment in self.finals.items()}
        return largest(gaps) / (largest(true) or self.frame.scale)


def converged(
    groups: Collection[Group], factors: Mapping[str, float], starts: Mapping[str, float]
) -> Moments:
    """The contributions that another cycle would not change. `starts` is by group."""
    homes = [(cell, group) for group in groups for cell in group.factors]
    if not homes:
        return {}
    feedback = [
        [factors[cell] * group.inputs.weights.get(other, 0.0) for other, _ in homes]
        for cell, group in homes
    ]
    first = [factors[cell] * starts[group.name] for cell, group in homes]
    solved = np.linalg.solve(np.identity(len(homes)) - np.array(feedback), np.array(first))
    return {cell: number for (cell, _), number in zip(homes, solved.tolist(), strict=True)}


def scheme_of(frame: Frame, route: Route) -> Scheme:
    return frame.remember(Scheme, frame, route)


def usual_scheme(frame: Frame) -> Scheme:
    """The whole frame, with every pinned end released."""
    return scheme_of(frame, Route(frozenset(scheme_of(frame, Route()).pins)))
