"""Telling a slip from what follows from it, where forces may have been found in any order.

A force that is wrong follows from others if, with them, it satisfies an equation that a student
might have used. True values satisfy every such equation, so only the errors need enter it.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from problems.analysis.flexibility import ForceModel
from problems.analysis.linear import Array

Relation = Mapping[str, float]  # the coefficient of each force in an equation


class Departure(NamedTuple):
    error: float
    slack: float  # by how much rounding may have altered it
    wrong: bool


class Equations(NamedTuple):
    relations: Sequence[Relation]
    implied: Mapping[str, Relation] = {}  # gives a force that is used but may not be written


def drifted(written: Mapping[str, Departure], equations: Equations) -> dict[str, set[str]]:
    """Values that seem wrong only because they were worked from rounded ones, with those."""
    wrong = {name for name, departure in written.items() if departure.wrong}
    found: dict[str, set[str]] = {}
    for relation in (*equations.relations, *equations.relations):
        if len(suspects := wrong.intersection(relation)) == 1:
            [name] = suspects
            if abs(_imbalance(relation, written)[0]) <= abs(relation[name]) * written[name].slack:
                found[name] = set(relation).intersection(written) - suspects
                wrong.remove(name)
    return found


def followers(written: Mapping[str, Departure], equations: Equations) -> set[str]:
    """The wrong values that follow from the fewest others, the first listed being preferred."""
    known = dict(written)
    for name, relation in equations.implied.items():
        if name not in written:
            error, slack = _imbalance(relation, known)
            size = relation[name]
            known[name] = Departure(-error / size, slack / abs(size), abs(error) > slack)
    wrong = {name for name, departure in known.items() if departure.wrong}
    links = [*_links(equations, written), *_links(equations, known)]
    explained: set[str] = set()
    slips = set()
    while left := [name for name in written if name in wrong - explained]:
        reach = {name: _spread(explained | {name}, links) for name in left}
        slip = max(left, key=lambda name: len(reach[name].intersection(written)))
        slips.add(slip)
        explained = reach[slip]
    return wrong.intersection(written) - slips


def _links(equations: Equations, known: Mapping[str, Departure]) -> Iterator[set[str]]:
    """The sets of wrong values that satisfy an equation between them."""
    wrong = {name for name, departure in known.items() if departure.wrong}
    for relation in equations.relations:
        if len(linked := wrong.intersection(relation)) > 1:
            error, slack = _imbalance(relation, known)
            if abs(error) <= slack:
                yield linked


def _imbalance(relation: Relation, known: Mapping[str, Departure]) -> tuple[float, float]:
    terms = [(size, known[name]) for name, size in relation.items() if name in known]
    return sum(size * d.error for size, d in terms), sum(abs(size) * d.slack for size, d in terms)


def _spread(explained: set[str], links: Sequence[set[str]]) -> set[str]:
    while more := [link for link in links if len(link - explained) == 1]:
        explained = explained.union(*more)
    return explained


def equilibrium(model: ForceModel, twins: Mapping[str, str]) -> Equations:
    """Of each joint, of the whole structure, and of the part beyond each end of a member."""
    joints = list(model.structure.joints)
    rows = model.equilibrium.reshape(len(joints), 3, -1)

    def relation(coefficients: Array) -> Relation:
        terms = zip(model.names, coefficients.tolist(), strict=True)
        return {name: size for name, size in terms if abs(size) > 1e-9}

    implied: dict[str, Relation] = {}
    for at, joint in enumerate(joints):
        ways = (way for way in enumerate("xym") if joint + way[1] in model.index)
        implied |= {joint + way: relation(rows[at, row]) for row, way in ways}
    moved = (np.einsum("jk,jkn->n", movement, rows) for movement in _movements(model))
    matrix = np.array([*model.equilibrium, *moved])
    merged = matrix.copy()
    for second, first in twins.items():
        merged[:, model.index[first]] -= merged[:, model.index[second]]
        merged[:, model.index[second]] = 0
        implied |= {name: {first: 1.0, second: 1.0} for name in (first, second)}
    return Equations([*map(relation, (*matrix, *(merged if twins else ())))], implied)


def _movements(model: ForceModel) -> Iterator[Array]:
    """Each equation is the virtual work of a movement of some of the joints."""
    structure = model.structure
    joints = structure.joints

    def turning(about: str, part: Iterable[str]) -> Array:
        centre, moving = joints[about], set(part)
        swings = [(j.y - centre.y, centre.x - j.x, 1.0) for j in joints.values()]
        return np.where([[name in moving] for name in joints], swings, 0.0)

    yield from (np.tile(way, (len(joints), 1)) for way in ((1.0, 0, 0), (0, 1.0, 0)))
    yield from (turning(name, joints) for name in joints)
    for end in structure.ends:
        if model.truss:
            cos, sin = structure.member_at(end).axis
            here = np.array([[name == end[0]] for name in joints])
            yield from (here * way for way in ((cos, sin, 0.0), (-sin, cos, 0.0)))
            continue
        beyond = {end[1]}
        for _ in joints:
            beyond |= {e[1] for e in structure.ends if e[0] in beyond and e[1] != end[0]}
        yield turning(end[0], beyond)
