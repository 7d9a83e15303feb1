"""Marking the equations of compatibility, and the redundants that solve them.

An equation is a row of numbers: a coefficient for each redundant, and then a constant. They add up
to zero.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from problems.analysis.flexibility import Release
from problems.analysis.linear import Array
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Mistake, Place, Verdict
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.marking.values import ZERO, Value, derive_all, either, exact, same, total
from problems.methods.force import mistakes, steps
from problems.methods.force.cells import Cells
from problems.methods.force.deflections import Deflection, small_unit
from problems.methods.force.judge import BLANK, Judge, Scaled, giving
from problems.methods.force.propagation import Equations
from problems.methods.force.task import (
    CONSTANT,
    EQUALS,
    EXTENSIONS,
    LOADS,
    Task,
    Term,
    equation_row,
)
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import Entry

MOST_DRIFT = 0.1  # of its scale: how far rounding may take a redundant in an elimination
_SIGN = "Each term must be positive when it moves the structure the way that the redundant acts."


class Written(NamedTuple):
    entries: tuple[Entry, ...]
    numbers: Array
    rounding: Array

    @property
    def usable(self) -> bool:
        return bool(self.numbers[:-1].any()) and not any(entry.fault for entry in self.entries)


class Compatibility:
    def __init__(
        self,
        task: Task,
        cells: Cells,
        release: Release,
        judge: Judge,
        deflections: Mapping[Term, Deflection],
    ) -> None:
        self.task, self.cells, self.release, self.judge = task, cells, release, judge
        self.marker, self.count = judge.marker, task.degree
        self.terms = deflections
        self.moved = release.work(task.model.supports.initial)
        self.rows = [self._expected(index) for index in range(self.count)]
        self.own = np.array([[value.written for value in row] for row in self.rows])
        # The size of each redundant that would store as much energy as the greatest of them.
        stiffness = np.sqrt(release.coefficients(task.model.flexibility).diagonal())
        self.sizes = np.append((np.abs(release.values * stiffness).max() or 1.0) / stiffness, 1.0)

    def _term(self, at: int, cause: int | str) -> Deflection:
        term = Term(*sorted((at, cause))) if isinstance(cause, int) else Term(at, cause)
        return self.terms.get(term, Deflection(ZERO, 0.0))

    def _expected(self, at: int) -> list[Value]:
        constants = [self._term(at, cause).whole for cause in (LOADS, EXTENSIONS)]
        coefficients = [self._term(at, cause).whole for cause in range(self.count)]
        return [*coefficients, total(*constants, exact(float(self.moved[at])))]

    def _written(self, index: int) -> Written:
        headings = (*self.task.unknowns, CONSTANT, EQUALS)
        entries = tuple(self.cells.entry((equation_row(index), heading)) for heading in headings)
        *numbers, constant, equals = (entry.value or 0.0 for entry in entries)
        *rounding, first, second = (entry.rounding for entry in entries)
        return Written(
            entries, np.array([*numbers, constant - equals]), np.array([*rounding, first + second])
        )

    def _agrees(self, written: Written, at: int, *numbers: float) -> bool:
        """Whether the written equation is a multiple of these numbers."""
        expected, tolerance = np.array(numbers), self.marker.tolerance
        scales = np.abs(expected * self.sizes).max() / self.sizes
        bands = np.maximum(tolerance.of_value * np.abs(expected), tolerance.of_scale * scales)
        doubts = np.array([value.doubt for value in self.rows[at]])
        slack = np.minimum(written.rounding, ROUNDING_LIMIT * np.abs(written.numbers))
        for number, wanted, spare in zip(written.numbers, expected, slack, strict=True):
            for reach in (0, spare, -spare) if abs(number) > 1e-100 and wanted else ():
                back = wanted / (number + reach)
                rounding = np.minimum(
                    written.rounding * abs(back) + doubts, ROUNDING_LIMIT * scales
                )
                if np.all(np.abs(written.numbers * back - expected) <= bands + rounding):
                    return True
        return False

    def _verdict(self, written: Written, at: int) -> Verdict:
        if not written.usable:
            return Verdict.WRONG
        return self.marker.verdict(partial(self._agrees, written, at), *self.rows[at])

    def _slips(self) -> Iterator[tuple[Mistake, Array, str]]:
        """Each named mistake, with what it adds to the equations."""
        causes: list[int | str] = [*range(self.count), LOADS]
        table = [[self._term(at, cause) for cause in causes] for at in range(self.count)]
        springs = np.array([[term.springs for term in row] for row in table])
        moved = np.zeros_like(springs)
        moved[:, -1] = self.moved
        if springs.any():
            hint = "A flexible support gives way by its reaction over its stiffness."
            yield mistakes.SPRING_OMITTED, -springs, f"{hint} Include that movement."
            yield mistakes.SPRING_SIGN, -2 * springs, f"{hint} It moves against that reaction."
        if moved.any():
            hint = "A support that settles moves against an upward reaction."
            yield (
                mistakes.SETTLEMENT_OMITTED,
                -moved,
                "Your equation leaves out a support's movement.",
            )
            yield mistakes.SETTLEMENT_SIGN, -2 * moved, f"{hint} Check the sign of that term."
            hint = "Put the support's movement in the same unit and scale as the deflections."
            for factor in (small_unit(self.task), 1 / self.task.rigidity):
                yield mistakes.SETTLEMENT_UNITS, (factor - 1) * moved, hint
        flipped = np.zeros_like(springs)
        flipped[:, -1] = -2 * self.own[:, -1]
        yield mistakes.COMPATIBILITY_SIGN, flipped, _SIGN
        for term, deflection in self.terms.items():
            flipped = np.zeros_like(springs)
            column = term.cause if isinstance(term.cause, int) else -1
            flipped[term.at, column] = -2 * deflection.members.written
            if column > term.at:
                flipped[column, term.at] = flipped[term.at, column]
            yield mistakes.COMPATIBILITY_SIGN, flipped, _SIGN

    def _wrong(self, written: Written, at: int, found: Finding) -> Finding:
        hint = f"The equation at X{at + 1} does not follow from your deflections. {_SIGN}"
        if faults := [entry.fault for entry in written.entries if entry.fault]:
            hint = f"The equation at X{at + 1} could not be read. {faults[0]}"
        elif not written.usable:
            hint, found = f"The equation at X{at + 1} is missing.", found._replace(slip=BLANK)
        for mistake, change, teaching in self._slips() if written.usable else ():
            if self._agrees(written, at, *(self.own + change)[at]):
                hint, found = teaching, found._replace(mistake=mistake)
                break
        *sizes, constant = (format_figures(n * self.task.rigidity) for n in self.own[at])
        terms = " + ".join(f"{n} {x}" for n, x in zip(sizes, self.task.unknowns, strict=True))
        shown = f"{constant} + {terms}".replace("+ -", "- ")
        return found._replace(hint=hint, explanation=f"Your deflections give {shown} = 0.")

    def check_equations(self) -> tuple[Array, bool]:
        """In any order. Returns those that the student went on to solve, and if any has a slip."""
        waiting = [self._written(index) for index in range(self.count)]
        taken: dict[int, tuple[Written, Verdict]] = {}
        for at in range(self.count):
            verdicts = ((n, self._verdict(written, at)) for n, written in enumerate(waiting))
            if passed := next((pair for pair in verdicts if pair[1] is not Verdict.WRONG), None):
                taken[at] = waiting.pop(passed[0]), passed[1]
        system, tainted = self.own.copy(), False
        for at in range(self.count):
            written, verdict = taken.get(at) or (waiting.pop(0), Verdict.WRONG)
            filled = [entry for entry in written.entries if not entry.blank] or written.entries[:1]
            places = tuple(Place(entry.cell, (("equation", str(at + 1)),)) for entry in filled)
            found = Finding(steps.COMPATIBILITY, places, verdict, slip="equations")
            if verdict is Verdict.FOLLOWS and not written.numbers[-1]:
                found = found._replace(verdict=Verdict.FORFEIT)
            self.marker.record(
                self._wrong(written, at, found) if verdict is Verdict.WRONG else found
            )
            if written.usable and self.marker.asks(steps.COMPATIBILITY):
                system[at], tainted = written.numbers, tainted or verdict is not Verdict.RIGHT
            else:
                tainted = tainted or any(value.tainted for value in self.rows[at])
        return system, tainted

    def check_values(self, system: Array, tainted: bool, scales: Sequence[float]) -> list[Value]:
        true = self.release.values.tolist()
        if steps.COMPATIBILITY in self.task.given:
            system, tainted = np.array([[value.true for value in row] for row in self.rows]), False
        derived = self._from_deflections()
        entries = [self.cells.entry((x, "")) for x in self.task.unknowns]
        try:
            found = _solved(system)
        except ValueError:
            found, tainted = true, False
        written = [entry.value or 0.0 for entry in entries]
        grown = max(1.0, *np.abs(found) / scales)
        near = np.all(np.abs(np.subtract(written, found)) <= MOST_DRIFT * grown * np.array(scales))
        if near and self._satisfy(system, entries, scales):
            found = written
        points = {}
        for index, x in enumerate(self.task.unknowns):
            own = Value(found[index], found[index], true[index], tainted)
            point = Checkpoint(
                steps.VALUES,
                entries[index],
                f"the redundant {x}",
                same,
                (either(own, derived[index]),),
                scale=scales[index],
                tags=(("redundant", self.release.redundants[index]),),
                slip="solution",
                advice="Put it back into the equations to check it.",
                diagnoses=partial(self._value_mistakes, index, found[index], written),
            )
            points[x] = Scaled(point)
        rows = (zip(points, row[:-1].tolist(), strict=True) for row in system)
        relations = [{x: size for x, size in row if size} for row in rows]
        return list(self.judge.together(points, Equations(relations)).values())

    def _from_deflections(self) -> list[Value]:
        """A coefficient that stands in two equations is the same number in both."""
        upper = np.triu_indices(self.count, m=self.count + 1)

        def solve(*numbers: float) -> list[float]:
            system = np.zeros_like(self.own)
            system[upper] = numbers
            system[:, :-1] += np.triu(system[:, :-1], 1).T
            return _solved(system)

        return derive_all(solve, [self.rows[at][cause] for at, cause in zip(*upper, strict=True)])

    def _satisfy(self, system: Array, entries: Sequence[Entry], scales: Sequence[float]) -> bool:
        """Equations that are nearly alike magnify rounding, so a solution is judged in them."""
        if self.count == 1 or any(entry.value is None for entry in entries):
            return False
        terms = system * [*(entry.value or 0.0 for entry in entries), 1.0]
        rounding = np.minimum([e.rounding for e in entries], ROUNDING_LIMIT * np.array(scales))
        limits = self.marker.tolerance.of_scale * np.abs(terms).max(axis=1)
        return bool(np.all(abs(terms.sum(axis=1)) <= limits + abs(system[:, :-1]) @ rounding))

    def _value_mistakes(
        self, index: int, expected: float, written: Sequence[float]
    ) -> Iterator[Diagnosis]:
        """A mistake in the equations is named only if it reproduces every redundant."""
        hint = f"X{index + 1} has the right size. Check its sign against the sense that you chose."
        yield giving(mistakes.COMPATIBILITY_SIGN, -expected, hint)
        for mistake, change, teaching in self._slips():
            with suppress(ValueError):
                found = _solved(self.own + change)
                if np.allclose(found, written, rtol=MOST_DRIFT):
                    yield giving(mistake, found[index], teaching)


def _solved(system: Array) -> list[float]:
    """Raises ValueError where there is no solution."""
    with np.errstate(all="ignore"):
        found: list[float] = np.linalg.solve(system[:, :-1], -system[:, -1]).tolist()
    if not all(math.isfinite(number) and abs(number) < 1e100 for number in found):
        raise ValueError("The equations have no solution.")
    return found
