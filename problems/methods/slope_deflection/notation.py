"""What a student's symbols stand for: there are many good ways to measure a sway."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.methods.slope_deflection.expressions import Terms
from problems.methods.slope_deflection.system import System
from problems.methods.slope_deflection.tokens import (
    CHORD,
    MOMENT,
    ROTATION,
    SWAY,
    EquationError,
    Symbol,
)


class Written(NamedTuple):
    vector: Array
    rounding: Array


@dataclass(frozen=True, eq=False)
class Notation:
    system: System
    sways: Array  # each of the student's Δs, in the movements of the props
    chord: str = ""  # the member that a bare ψ belongs to; otherwise the one in hand

    def vectors(self, terms: Terms, end: str = "") -> list[Written]:
        """As written; then, where EI has a value, as if θ stood for EIθ. Raises EquationError."""
        bare = any(key.symbol and key.symbol.letter != MOMENT and not key.power for key in terms)
        if bare and self.system.EI != 1:
            return [self._vector(terms, end, least) for least in (0, 1)]
        return [self._vector(terms, end, 0)]

    def _vector(self, terms: Terms, end: str, least: int) -> Written:
        system = self.system
        vector, rounding = np.zeros(system.size), np.zeros(system.size)
        for key, (value, half) in terms.items():
            meaning = system.unit(-1) if key.symbol is None else self.meaning(key.symbol, end)
            moves = key.symbol is not None and key.symbol.letter != MOMENT
            power = (key.power or least) - 1 if moves else key.power
            if value and not half and not value % 1 and (not key.symbol or abs(value) > 10):
                half = 0.5
            vector += meaning * value * system.EI**power
            rounding += np.abs(meaning) * half * system.EI**power
        return Written(vector, rounding)

    def meaning(self, symbol: Symbol, end: str = "") -> Array:
        """`end` is the one whose equation this is. Rotations and sways come multiplied by EI."""
        letter, name = symbol
        system, found = self.system, None
        if letter == MOMENT and name in system.index:
            found = system.unit(system.index[name])
        elif letter == ROTATION:
            found = self._rotation(name, end)
        elif letter == CHORD:
            found = self._chord(name, end)
        elif letter == SWAY:
            found = self._sway(name, end)
        if found is None:
            known = ", ".join(map(str, system.symbols)) or "none"
            raise EquationError(f"This frame has no “{symbol}”. Its unknowns are: {known}.")
        return found

    def _rotation(self, name: str, end: str) -> Array | None:
        """At a hinge, a joint's letter means the end of the member in hand."""
        system, frame = self.system, self.system.frame
        if not name and len(frame.nodes) == 1:
            return system.unit(system.first)
        here = [e for e in (end, end[::-1], *system.ends) if e and name and e.startswith(name)]
        here = [each for each in here if each[0] not in frame.beyond]
        rigid = [each for each in here if each[0] not in frame.member[each].hinged]
        if here and here[0] not in (end, end[::-1]):
            here = rigid or here
        return system.rotation(here[0]) if here else None

    def _chord(self, name: str, end: str) -> Array | None:
        system = self.system
        storeys = turning_members(system)
        if name.isdecimal():
            name = storeys[int(name) - 1] if 0 < int(name) <= len(storeys) else "?"
        settling = [member for member, turn in system.settled.items() if turn]
        name = name or self.chord or end or next(iter(storeys + settling), "")
        return system.chord(name) if name in system.index else None

    def _sway(self, name: str, end: str) -> Array | None:
        system, frame = self.system, self.system.frame
        vector = np.zeros(system.size)
        if not name and len(frame.sways) != 1:
            name = end
        if name in system.index:
            return system.chord(name) * frame.sign * frame.member[name].length
        if name in frame.structure.joints:
            x, y = np.reshape([sway.displacements[name] for sway in frame.sways], (-1, 2)).T
            vector[system.sways] = (x if x.any() else y) * np.sign(self.sways.sum())
            vector[-1] = 0.0 if x.any() else system.EI * frame.structure.joints[name].settles
            return vector
        number = int(name or 1) if name.isdecimal() or not name else 0
        if not 0 < number <= len(frame.sways):
            return None
        vector[system.sways] = self.sways[number - 1]
        return vector


def turning_members(system: System) -> list[str]:
    """One member for each different chord rotation that sway causes: a column of each storey."""
    spans = system.frame.spans
    order = sorted(spans, key=lambda n: (-round(abs(spans[n].axis[1])), _lowest(system, n), n))
    found: dict[tuple[float, ...], str] = {}
    for name in order:
        turns = system.chord(name)[system.sways]
        if turns.any():
            found.setdefault(tuple(np.round(turns * system.sizes[-2], 6)), name)
    return list(found.values())


def _lowest(system: System, name: str) -> float:
    member = system.frame.member[name]
    return round(max(member.start.y, member.end.y), 6)


def usual_notation(system: System) -> Notation:
    return Notation(system, np.identity(len(system.frame.sways)))


def notations(system: System) -> Iterator[Notation]:
    """The usual one first."""
    for measure in _measures(system):
        for sign in (1, -1):
            yield Notation(system, sign * measure)
    for name in turning_members(system) if len(system.frame.sways) == 1 else ():
        yield Notation(system, np.identity(1), name)


def _measures(system: System) -> Iterator[Array]:
    """From the ground, storey by storey (from either end), or square to an inclined member."""
    frame = system.frame
    whole = np.identity(len(frame.sways))
    yield whole
    if len(frame.sways) > 1:
        drifts = whole - np.eye(len(whole), k=-1)
        yield from (drifts, drifts[::-1], whole[::-1])
    across = [
        system.chord(n)[system.sways] * frame.member[n].length for n in turning_members(system)
    ]
    if len(frame.sways) == 1:
        sizes = {round(abs(float(each[0])), 9) for each in across} - {1.0}
        yield from (whole * size for size in sorted(sizes))


def chord_measures(system: System) -> list[Array]:
    """For a student who solves for chord rotations in place of sways."""
    rows = [system.chord(name)[system.sways] for name in turning_members(system)]
    if len(system.frame.sways) == 1:
        return [row.reshape(1, 1) for row in rows]
    square = np.array(rows[: len(system.frame.sways)])
    return [square] if rows and np.linalg.matrix_rank(square) == len(system.frame.sways) else []
