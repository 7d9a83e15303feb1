"""Marking the rotations and sways, as the solution of the student's own equations."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from problems.analysis.linear import Array
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Verdict
from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.marking.values import Value, Version, exact, same, scaled, total
from problems.methods.slope_deflection.members import Members
from problems.methods.slope_deflection.notation import Written, chord_measures
from problems.methods.slope_deflection.solving import Outcome
from problems.methods.slope_deflection.steps import ROTATION_SIGN, ROTATIONS, SWAY_IGNORED
from problems.methods.slope_deflection.system import NOISE
from problems.methods.slope_deflection.tokens import CHORD
from problems.sheets.sheet import Entry

MOST_VERSIONS = 10
UNSEEN_ROUNDING = 0.0015  # of each coefficient, in working that the sheet does not show
_SMALL_UNITS = {"m": 1000.0, "ft": 12.0}  # millimetres or inches


def weighed(shares: Array, values: Sequence[Value]) -> Value:
    pairs = zip(shares.tolist(), values, strict=True)
    return total(*(scaled(value, share) for share, value in pairs if share))


class Unknowns:
    """Everything here is multiplied by EI, and in the student's own measure of the sways."""

    def __init__(self, marker: Marker, members: Members, outcomes: Sequence[Outcome]) -> None:
        self.marker = marker
        self.members = members
        self.reading = members.reading
        self.system = system = members.system
        self.outcomes = outcomes
        self.joints = len(system.frame.nodes)
        self.raw = [self.reading.layout.entry(ROTATIONS, str(s)) for s in system.symbols]
        self.measure = min(self._measures(), key=self._distance)
        self.inverse = np.linalg.inv(self.measure)
        self.true = self.measure @ system.solution[system.unknowns]
        self.scales = np.abs(self.measure).max(axis=1, initial=0.0) * system.sizes[system.unknowns]
        self.true[np.abs(self.true) < NOISE * self.scales] = 0.0
        self.entries = [self._entry(n, self.measure) for n in range(system.count)]

    def _measures(self) -> Iterator[Array]:
        system, layout = self.system, self.reading.layout
        texts = "".join(t.label + t.text for t in layout.cells[ROTATIONS].values())
        turning = (
            CHORD in self.reading.equations.letters or CHORD in texts or "psi" in texts.lower()
        )
        for sways in (self.reading.notation.sways, *(chord_measures(system) if turning else ())):
            measure = np.identity(system.count)
            measure[self.joints :, self.joints :] = sways
            yield measure

    def _own(self, n: int, measure: Array) -> float:
        values = self.outcomes[0].values if self.outcomes else self.system.solution
        return float(measure[n] @ values[self.system.unknowns])

    def _distance(self, measure: Array) -> float:
        """How far the sways that are written lie from the student's own, so measured."""
        pairs = [
            (self._entry(n, measure).value, self._own(n, measure))
            for n in range(self.joints, self.system.count)
        ]
        return round(sum(_ratio(value, own) for value, own in pairs if value), 6)

    def _entry(self, n: int, measure: Array) -> Entry:
        """Where EI has a value, a rotation may be in radians and a sway in a length."""
        entry, system = self.raw[n], self.system
        value = entry.value
        if not value or system.frame.structure.rigidity is None or "EI" in entry.text.upper():
            return entry
        small = 1000.0 if n < self.joints else _SMALL_UNITS.get(system.frame.structure.units.length)
        aims = (self._own(n, measure), float(measure[n] @ system.solution[system.unknowns]))
        factor = min(
            (1.0, system.EI, system.EI / (small or 1.0)),
            key=lambda factor: min(_ratio(factor * value, aim) for aim in aims),
        )
        return entry._replace(value=value * factor, rounding=entry.rounding * factor)

    def examine(self) -> list[Value]:
        """Returns them in the frame's own measure."""
        system = self.system
        if ROTATIONS in self.reading.given:
            return [exact(value) for value in system.solution[system.unknowns].tolist()]
        values = [self._solved(n) for n in range(system.count)]
        latitudes, substituted, first = (
            self._latitudes(),
            self._substituted(),
            len(self.marker.findings),
        )
        for n, entry in enumerate(self.entries):
            if entry.blank and self._optional(n):
                continue
            own, slipped = values[n], self.marker.findings[first:]
            if substituted and entry.value and any(f.verdict is Verdict.WRONG for f in slipped):
                own = own._replace(others=(*own.others, Version(entry.value, True)))
            values[n] = self._check(n, own, latitudes[n])
        for n, entry in enumerate(self.entries):
            if entry.blank and (image := self._image(n)) is not None:
                values[n] = scaled(values[image], self.reading.symmetry.sign)
        if any(finding.mistake is SWAY_IGNORED for finding in self.marker.findings):
            skipped = sum(entry.blank for entry in self.entries[self.joints :])
            self.marker.record(Finding(ROTATIONS, (), Verdict.FORFEIT, skipped))
        return [weighed(row, values) for row in self.inverse]

    def _check(self, n: int, own: Value, latitude: float) -> Value:
        entry, name = self.entries[n], f"EI{self.system.symbols[n]}"
        hint = (
            f"{name} has the right size but the wrong sign. A constant changes sign when it "
            "crosses to the other side of an equation."
        )
        return self.marker.check(
            Checkpoint(
                ROTATIONS,
                entry,
                name,
                same,
                (own,),
                float(self.scales[n]),
                (("unknown", str(self.system.symbols[n])),),
                slip="missing" if entry.blank else "solving",
                advice="Put your values back into each equilibrium equation to check them.",
                diagnoses=partial(list, [Diagnosis(ROTATION_SIGN, lambda value: -value, hint)]),
                latitude=(latitude, latitude),
                trivial=not self.true[n],
            )
        )

    def _solved(self, n: int) -> Value:
        true = float(self.true[n])
        versions = [
            Version(float(self.measure[n] @ outcome.values[self.system.unknowns]), outcome.tainted)
            for outcome in self.outcomes
        ]
        first, *others = list(dict.fromkeys(versions)) or [Version(true, False)]
        return Value(first.number, first.number, true, first.tainted, tuple(others[:MOST_VERSIONS]))

    def _image(self, n: int) -> int | None:
        """The rotation that mirrors this one, if symmetry is assumed and that one is written."""
        system = self.system
        end = (
            self.reading.symmetry.images.get(system.frame.nodes[n].ends[0])
            if n < self.joints
            else ""
        )
        image = system.turning[end] - system.first if end else None
        return image if image is not None and not self.entries[image].blank else None

    def _optional(self, n: int) -> bool:
        """It is zero, or mirrors another, or a shortcut took it out of the equations."""
        system, members = self.system, self.members
        pins = {cut.pin for cut in members.taken}
        rows = [members.forms[end][0].vector for end in system.ends if end not in pins]
        shares = np.reshape(rows, (-1, system.size))[:, system.unknowns] @ self.inverse[:, n]
        used = np.abs(shares).max(initial=0.0) * self.scales[n] > 1e-6 * system.sizes[0]
        mirrored = self._image(n) is not None
        released = n < self.joints and not pins.isdisjoint(system.frame.nodes[n].ends)
        return not self.true[n] or mirrored or released or not used

    def _latitudes(self) -> list[float]:
        """How far the rounding of coefficients, while solving, could move each."""
        if not self.outcomes:
            return [0.0] * self.system.count
        values, _, rows = self.outcomes[0]
        errors = UNSEEN_ROUNDING * np.abs(rows) @ np.abs(values)
        moves = np.abs(self.measure @ np.linalg.pinv(rows[:, self.system.unknowns])) @ errors
        return [float(move) for move in np.minimum(moves, ROUNDING_LIMIT * self.scales)]

    def _substituted(self) -> bool:
        """Whether the written values satisfy all the equations but one, as after a single slip."""
        if not self.outcomes:
            return False
        system = self.system
        values, _, rows = self.outcomes[0]
        own = self.measure @ values[system.unknowns]
        written = [own[n] if e.value is None else e.value for n, e in enumerate(self.entries)]
        values = system.unit(-1)
        values[system.unknowns] = self.inverse @ written
        blank = np.abs(self.inverse) @ [float(entry.value is None) for entry in self.entries]
        complete = [row for row in rows if not np.abs(row[system.unknowns]) @ blank]
        holds = self.members.comparer.holds
        failing = sum(not holds(Written(row, 0.005 * np.abs(row)), values) for row in complete)
        return failing == 1 < len(complete)


def _ratio(first: float, second: float) -> float:
    """How many times larger one is than the other, as a logarithm."""
    return abs(math.log(abs(first) + 1e-30) - math.log(abs(second) + 1e-30))
