"""Solving a student's own equilibrium equations, filled out with those that they did not need."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.methods.slope_deflection.members import Members, World

INDEPENDENT = 0.03  # the least part of a mix that must be new


class Kind(IntEnum):
    """What a line is, with those most likely to have been solved first."""

    FAULTY = 0
    IN_UNKNOWNS = 1
    IN_MOMENTS = 2
    DERIVED = 3


class Line(NamedTuple):
    vector: Array
    mix: Array
    kind: Kind
    tainted: bool = False


class Outcome(NamedTuple):
    values: Array  # of every column but the end moments
    tainted: bool
    rows: Array  # the equations that were solved


class Coverage:
    """How many independent equilibrium equations have been met so far."""

    def __init__(self, mixes: Iterable[Array] = ()) -> None:
        self.basis: list[Array] = []
        for mix in mixes:
            self.add(mix)

    def add(self, mix: Array) -> bool:
        """Whether it is a new one."""
        left = mix / (np.linalg.norm(mix) or 1.0)
        for known in self.basis:
            left = left - (left @ known) * known
        if np.linalg.norm(left) <= INDEPENDENT:
            return False
        self.basis.append(left / np.linalg.norm(left))
        return True


class Solver:
    def __init__(self, members: Members, worlds: Sequence[World], *, still: bool) -> None:
        """`still` is for a student who took the frame not to sway."""
        self.members = members
        self.system = system = members.system
        self.worlds = worlds
        self.symmetry = members.reading.symmetry
        self.needless = self._needless()
        held = range(len(system.frame.nodes), system.count) if still else ()
        self.held = [
            Line(system.unit(system.first + n), np.identity(system.count)[n], Kind.FAULTY, True)
            for n in held
        ]

    def _needless(self) -> list[Array]:
        """The mixes that say nothing once symmetry is assumed."""
        system = self.system
        if not self.symmetry.sign or not system.count:
            return []
        rows = system.substituted(system.balances, system.equations) @ self.symmetry.folding
        left, *_ = np.linalg.svd((rows * system.sizes)[:, system.unknowns])
        return list(left.T[system.count - len(self.symmetry.relations) :])

    def excused(self) -> Coverage:
        return Coverage([*self.needless, *(cut.mix for cut in self.members.taken)])

    def outcomes(self, lines: Sequence[Line]) -> list[Outcome]:
        """From the equations as they are written; then with slips put right."""
        ordered = [line for kind in Kind for line in reversed(lines) if line.kind is kind]
        sound = [line for line in ordered if line.kind is not Kind.FAULTY]
        faulty = ordered[: len(ordered) - len(sound)]
        choices = [(ordered, ()), *([(sound, faulty), (sound, ())] if faulty else []), ([], ())]
        found = [
            self._solve(chosen, spare, world)
            for chosen, spare in choices[: 4 if lines else 1]
            for world in self.worlds
        ]
        distinct = {(o.values.round(9).tobytes(), o.tainted): o for o in found if o}
        return list(distinct.values())

    def _solve(self, lines: Sequence[Line], spare: Sequence[Line], world: World) -> Outcome | None:
        """`spare` lines stand in for whichever equations the others leave out."""
        system, members = self.system, self.members
        own = world is self.worlds[0] or bool(world.tainted.any())
        standard = members.standard() if own else system.equations
        released = [
            Line(system.substituted(cut.mix @ system.balances, standard), cut.mix, Kind.DERIVED)
            for cut in members.taken
        ]
        faulty = [line for line in lines if line.kind is Kind.FAULTY]
        covered = Coverage(self.needless)
        kept = [
            line
            for line in (*faulty, *released, *self.held, *lines[len(faulty) :])
            if covered.add(line.mix)
        ]
        missing = [mix for mix in np.identity(system.count) if covered.add(mix)]
        kept += spare[: len(missing)]
        kept += [Line(mix @ system.balances, mix, Kind.IN_MOMENTS) for mix in missing[len(spare) :]]
        rows = np.reshape([line.vector for line in kept], (-1, system.size))
        rows = np.vstack((system.substituted(rows, world.equations), self.symmetry.relations))
        tainted = any(line.tainted or world.spoils(line.vector) for line in kept)
        tainted |= bool(released) and own and any(v.tainted for v in members.fixed_end.values())
        values = self._values(rows)
        return None if values is None else Outcome(values, tainted, rows)

    def _values(self, rows: Array) -> Array | None:
        system = self.system
        weighed = (rows * system.sizes)[:, system.first :]
        largest = np.abs(weighed[:, :-1]).max(axis=1, keepdims=True, initial=0.0)
        if not (np.isfinite(weighed).all() and largest.all()):
            return None
        weighed /= largest
        found, _, rank, _ = np.linalg.lstsq(weighed[:, :-1], -weighed[:, -1], rcond=1e-11)
        values = system.unit(-1)
        values[system.unknowns] = found * system.sizes[system.unknowns]
        return values if rank == system.count and np.isfinite(values).all() else None
