"""Marking a chain of statics, each value by whichever of its ways the student took."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Mistake, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, attempt
from problems.methods.approximate.plan import (
    AXIAL_FORCES,
    BEAM_MOMENTS,
    COLUMN_MOMENTS,
    MOMENT_SIGN,
    Key,
    Plan,
    Quantity,
    Stage,
    Way,
)
from problems.methods.frames.convention import undeclared
from problems.sheets.blocks import Tables
from problems.sheets.sheet import NOWHERE, Entry

AXIAL_SIGN = Mistake("axial-sign", "Tension and compression confused")

_MISSING = Entry(NOWHERE, "")
_MOMENTS = (COLUMN_MOMENTS, BEAM_MOMENTS)
_TURNING = "The end moments at a joint add up to zero, so beams and columns turn opposite ways."
_PULLING = "The columns on the side from which the loads push are in tension, which is positive."


class Reading(NamedTuple):
    tables: Tables
    plan: Plan
    undeclared: bool  # the plan's sign convention is not the one that the sheet declares


class Examination:
    def __init__(self, stages: Sequence[Stage], reading: Reading, marker: Marker) -> None:
        self.stages = {stage.id: stage for stage in stages}
        self.tables, self.plan, self.undeclared = reading
        self.marker = marker
        self.scales = {step: self.plan.scale(step) for step in self.stages}
        self.values: dict[Key, Value] = {}

    def run(self) -> dict[str, Value]:
        """The student's end moments, in their own convention."""
        if self.undeclared:
            self.marker.record(undeclared(COLUMN_MOMENTS, self.plan.sign))
        for key, quantity in self.plan.quantities.items():
            point = self._checkpoint(quantity)
            self.values[key] = self.marker.check(point)
            if point.step in _MOMENTS and self.marker.asks(point.step):
                self._keep_for_diagrams(key[1], point.entry)
        return {end: value for (step, end), value in self.values.items() if step in _MOMENTS}

    def entry(self, key: Key) -> Entry:
        step, heading = key
        return self.tables[step].rows[0].entry(heading) if step in self.tables else _MISSING

    def _keep_for_diagrams(self, end: str, entry: Entry) -> None:
        if entry.value is not None:
            self.marker.answers[end] = self.plan.sign * entry.value

    def _checkpoint(self, quantity: Quantity) -> Checkpoint:
        stage, entry = self.stages[quantity.key[0]], self.entry(quantity.key)
        usual = Checkpoint(
            stage.id,
            entry,
            stage.noun(quantity.key[1]),
            quantity.ways[0].rule,
            self._needs(quantity.ways[0]),
            self.scales[stage.id] or max(self.scales.values()),
            ((stage.corner.lower(), quantity.key[1]),),
            slip="missing" if entry.blank else "",
            advice=stage.lesson,
            diagnoses=partial(self._nearest_first, quantity, entry),
            key=quantity.true,
            trivial=not quantity.true,
            blank_is_zero=not quantity.true,
            either_sign=not stage.signs,
        )
        if entry.value is None or len(quantity.ways) == 1:
            return usual
        tries = (usual._replace(rule=way.rule, needs=self._needs(way)) for way in quantity.ways)
        return next(filter(self._passes, tries), usual)

    def _needs(self, way: Way) -> tuple[Value, ...]:
        return tuple(self.values[need] for need in way.needs)

    def _passes(self, point: Checkpoint) -> bool:
        trial = Marker((), self.marker.tolerance)
        trial.check(point._replace(diagnoses=None))
        return trial.findings[0].verdict is not Verdict.WRONG

    def _nearest_first(self, quantity: Quantity, entry: Entry) -> list[Diagnosis]:
        """Of two mistakes that fit the number, one made already is named, or else the nearer."""
        numbers = [need.written for need in self._needs(quantity.ways[0])]

        made = {finding.mistake for finding in self.marker.findings}

        def gap(diagnosis: Diagnosis) -> tuple[bool, float]:
            size = abs(attempt(diagnosis.rule, numbers))
            return diagnosis.mistake not in made, abs(size - abs(entry.value or 0.0))

        return sorted(self._diagnoses(quantity, entry), key=gap)

    def _diagnoses(self, quantity: Quantity, entry: Entry) -> Iterator[Diagnosis]:
        step, heading = quantity.key
        yours = f"You wrote {entry.text.strip()} for {self.stages[step].noun(heading)}."
        if step in (*_MOMENTS, AXIAL_FORCES):
            mistake, lesson = (
                (MOMENT_SIGN, _TURNING) if step in _MOMENTS else (AXIAL_SIGN, _PULLING)
            )
            hint = f"{yours} The size is right but not the sign. {lesson}"
            yield Diagnosis(mistake, lambda *needs: -quantity.ways[0].rule(*needs), hint)
        for mistake, rule, lesson in quantity.lapses:
            yield Diagnosis(mistake, rule, f"{yours} {lesson}")
