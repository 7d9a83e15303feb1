"""Every mechanism with one degree of freedom, and the few that a hand calculation must try."""

import math
from collections.abc import Hashable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from problems.analysis.curves import summit
from problems.analysis.linear import Array
from problems.analysis.plastic.linkage import Hinge, Linkage, Mechanism
from problems.analysis.plastic.sites import Sites, Stretch
from problems.structures.loads import Direction, DistributedLoad, JointForce, PointLoad

TIE = 1e-6  # load factors that differ by less than this share are the same
_IN_A_SPAN = 3  # the most hinges in a beam mechanism
_SWEEPS = 12
_AT_AN_END = 1e-4  # of a stretch


class Kind(StrEnum):
    BEAM = "beam"
    SWAY = "sway"
    COMBINED = "combined"


class Family(NamedTuple):
    """Mechanisms that differ only in where their hinges settle."""

    kind: Kind
    place: frozenset[Hashable] = frozenset()  # of a beam mechanism: its loads, or else its spans


def family_of(sites: Sites, mechanism: Mechanism) -> Family:
    zones = frozenset(filter(None, (sites.zone(*hinge) for hinge in mechanism.rotations.items())))
    members, least = sites.structure.members, mechanism.least_turn
    reach = least * min(member.length for member in members.values())
    sways = not sites.is_beam and any(
        math.hypot(*mechanism.movements[joint]) > reach for joint in sites.outer_joints
    )
    if sways:
        return Family(Kind.COMBINED if zones else Kind.SWAY)
    moving = (name for name, turns in mechanism.turns.items() if max(map(abs, turns)) > least)
    return Family(Kind.BEAM, zones or frozenset(sites.spans[name] for name in moving))


def trials(linkage: Linkage, sites: Sites) -> dict[Family, Mechanism]:
    """The weakest of each beam mechanism, of the sways and of their combinations.

    Combinations count only where loads drive a sway, but the weakest of all is always here.
    """
    weakest: dict[Family, Mechanism] = {}
    found = list(_every_mechanism(linkage, sites, _sizes(linkage, sites)))
    if not sites.is_beam:
        # On pinned bases, a beam mechanism's hinges would let the frame sway as well.
        braced = linkage.holding(in_place=sites.outer_joints)
        found += _every_mechanism(braced, sites, range(2, _IN_A_SPAN + 1))
    for mechanism in found:
        family = family_of(sites, mechanism)
        if family not in weakest or mechanism.factor < weakest[family].factor * (1 - TIE):
            weakest[family] = mechanism
    sways = Family(Kind.SWAY) in weakest
    kept = {
        family: mechanism
        for family, mechanism in weakest.items()
        if len(family.place) == 1 or (sways and family.kind is not Kind.BEAM)
    }
    for family, mechanism in sorted(weakest.items(), key=lambda pair: pair[1].factor)[:1]:
        if all(mechanism.factor < other.factor * (1 - TIE) for other in kept.values()):
            kept[family] = mechanism

    def order(family: Family) -> tuple[int, list[tuple[float, float]]]:
        return list(Kind).index(family.kind), sorted(map(sites.point, kept[family].rotations))

    return {family: kept[family] for family in sorted(kept, key=order)}


def search_size(linkage: Linkage, sites: Sites) -> int:
    """How many sets of hinges `trials` must look through."""
    count = len(sites.fixed) + len(sites.stretches)
    return sum(math.comb(count, size) for size in _sizes(linkage, sites))


def _sizes(linkage: Linkage, sites: Sites) -> range:
    """A continuous beam under downward loads collapses in one span, with three hinges at most."""
    structure = sites.structure
    downward = all(
        isinstance(load, JointForce | PointLoad | DistributedLoad)
        and load.direction is Direction.DOWN
        and min(load.intensities if isinstance(load, DistributedLoad) else [load.force]) >= 0
        for load in structure.loads
    )
    plain = all(joint.holds_y for joint in structure.joints.values() if joint.support) and not any(
        member.hinged for member in structure.members.values()
    )
    most = linkage.redundancy + 1
    return range(1, (min(most, _IN_A_SPAN) if sites.is_beam and downward and plain else most) + 1)


def _every_mechanism(linkage: Linkage, sites: Sites, sizes: Sequence[int]) -> Iterator[Mechanism]:
    sliding = {stretch.trial: stretch for stretch in sites.stretches}
    places = [*sites.fixed, *(hinge for hinge in sliding if hinge not in sites.fixed)]
    if not places:
        return
    misfits = np.array([linkage.misfit(hinge) for hinge in places])
    for size in sizes:
        for chosen, rotations in _circuits(misfits, size):
            hinges = [places[index] for index in chosen]
            stretches = {n: sliding[hinge] for n, hinge in enumerate(hinges) if hinge in sliding}
            if len({np.sign(rotations[n]) * s.sense for n, s in stretches.items()}) > 1:
                continue  # one of them would hog under its own load, where no moment peaks
            if stretches:
                if not _slide(linkage, hinges, stretches):
                    continue
                rotations = _rotations(np.array([linkage.misfit(hinge) for hinge in hinges]))
            if mechanism := linkage.mechanism(hinges, rotations):
                yield mechanism


def _circuits(misfits: Array, size: int) -> Iterator[tuple[Sequence[int], Array]]:
    """The sets of so many hinges that can move in just one way, with every one of them turning."""
    sets = np.array(list(combinations(range(len(misfits)), size)))
    if not len(sets):
        return
    values, vectors = np.linalg.eigh((misfits @ misfits.T)[sets[:, :, None], sets[:, None, :]])
    free = (values < 1e-13).sum(axis=1) == 1
    turning = np.abs(vectors[:, :, 0]).min(axis=1) > 1e-6
    for index in np.flatnonzero(free & turning):
        yield sets[index].tolist(), vectors[index, :, 0]


def _rotations(misfits: Array) -> Array:
    found: Array = np.linalg.eigh(misfits @ misfits.T)[1][:, 0]
    return found


def _slide(linkage: Linkage, hinges: list[Hinge], stretches: dict[int, Stretch]) -> bool:
    """Moves each sliding hinge to its weakest place. False where a fixed site does as well."""
    misfits = np.array([linkage.misfit(hinge) for hinge in hinges])
    works = np.array([linkage.works(hinge).sum() for hinge in hinges])
    strengths = np.array([linkage.strengths[hinge.member] for hinge in hinges])

    def weakness(index: int, at: float) -> float:
        hinge = hinges[index] = Hinge(hinges[index].member, at)
        misfits[index], works[index] = linkage.misfit(hinge), linkage.works(hinge).sum()
        rotations = _rotations(misfits)
        rotations *= math.copysign(1, rotations[index] * stretches[index].sense)
        return float(works @ rotations / (strengths @ np.abs(rotations)))

    reached = -math.inf
    for _ in range(_SWEEPS if len(stretches) > 1 else 1):
        before = reached
        for index, stretch in stretches.items():
            best = summit(partial(weakness, index), stretch.start, stretch.stop)
            reached = weakness(index, best)
        if reached - before <= 1e-9 * abs(reached):
            break
    shares = ((hinges[n].at - s.start) / (s.stop - s.start) for n, s in stretches.items())
    return reached > 0 and all(_AT_AN_END < share < 1 - _AT_AN_END for share in shares)
