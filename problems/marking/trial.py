"""Trying one number against every version of its checkpoint's inputs."""

import math

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.effort import spend
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.tolerance import NOISE, ON_THE_LIMIT, ROUNDING_LIMIT, Tolerance
from problems.marking.values import Rule, Value, Version, attempt, outcomes, spread, written_value
from problems.sheets.numbers import format_figures

BY_HAND = 0.002  # of a value: what working to three or four figures loses


class Trial:
    """Everything that one checkpoint's number could fairly be."""

    __slots__ = ("point", "scale", "stuck", "tolerance", "true", "unrounded", "versions")

    def __init__(self, point: Checkpoint, tolerance: Tolerance) -> None:
        self.point = point
        self.tolerance = tolerance
        rule, needs = point.rule, point.needs
        own = attempt(rule, [need.written for need in needs])
        true = attempt(rule, [need.true for need in needs]) if point.key is None else point.key
        unrounded = attempt(rule, [need.unrounded for need in needs])
        self.stuck = math.isnan(own)
        if math.isnan(true):
            true = 0.0 if self.stuck else own
        self.true = true
        if self.stuck or any(need.others for need in needs):
            self.versions = outcomes(rule, needs) or [Version(true, False)]
        else:
            self.versions = [Version(own, any(need.tainted for need in needs))]
        self.unrounded = self.versions[0].number if math.isnan(unrounded) else unrounded
        self.scale = point.scale or abs(true)

    def verdict(self, number: float) -> Verdict:
        first = self.versions[0]
        own = self._near(number, first.number)
        if own and not first.tainted:
            return Verdict.RIGHT
        if self._near(number, self.true):
            return Verdict.RIGHT
        carried = self._carried(self.point.rule)
        taints = {v.tainted for v in self.versions if self._near(number, v.number, carried)}
        if self._near(number, self.unrounded, carried):
            taints.add(first.tainted)
        if not taints:
            return Verdict.WRONG
        return Verdict.RIGHT if False in taints else Verdict.FOLLOWS

    def diagnose(self, number: float) -> Diagnosis | None:
        """The first named mistake that reproduces the number."""
        point = self.point
        for diagnosis in point.diagnoses() if point.diagnoses else ():
            carried = self._carried(diagnosis.rule)
            results = [version.number for version in outcomes(diagnosis.rule, point.needs)]
            results.append(attempt(diagnosis.rule, [need.unrounded for need in point.needs]))
            if any(self._near(number, result, carried) for result in results):
                return diagnosis
        return None

    def to_the_digit(self, number: float, diagnosis: Diagnosis) -> bool:
        """Whether the mistake gives the very number, as nearly as one works by hand."""
        result = attempt(diagnosis.rule, [need.written for need in self.point.needs])
        return self._gap(number, result) <= self.point.entry.rounding + BY_HAND * abs(result)

    def accepted(self, number: float) -> Value:
        nearest = self.versions[0]
        if len(self.versions) > 1 or nearest.tainted:
            # The true value explains it only where it is clearly nearer than the student's own.
            nearest = min(self.versions, key=lambda version: self._gap(number, version.number))
            if self._near(number, self.true) and not self._near(number, nearest.number):
                nearest = Version(self.true, False)
        others: tuple[Version, ...] = ()
        if self.point.either_sign:
            number = math.copysign(number, nearest.number)
            if abs(nearest.number) < abs(number) / 2:
                others = (Version(-number, nearest.tainted),)
        numbers = number, self.unrounded, nearest.number, self.true
        return written_value(self.point.entry.rounding, *numbers, nearest.tainted, others)

    def rejected(self, number: float | None, diagnosis: Diagnosis | None) -> Value:
        """The written number stands, tainted, beside its correction."""
        first = self.versions[0]
        corrections = tuple(self.versions[:2])
        if number is None:
            return Value(first.number, self.unrounded, self.true, first.tainted, corrections[1:])
        unrounded = local = math.nan
        if diagnosis:
            unrounded = attempt(diagnosis.rule, [need.unrounded for need in self.point.needs])
            local = attempt(diagnosis.rule, [need.written for need in self.point.needs])
        if self.point.either_sign:
            number = math.copysign(number, first.number if math.isnan(local) else local)
            corrections = (Version(-number, True), *corrections)
        numbers = number, unrounded, local, self.true
        return written_value(self.point.entry.rounding, *numbers, True, corrections)

    def _carried(self, rule: Rule) -> float:
        """How far the rounding of the inputs could have moved the result."""
        needs = self.point.needs
        errors = [need.rounding if self.point.is_sum else need.doubt for need in needs]
        return spread(rule, needs, errors)

    def _gap(self, number: float, expected: float) -> float:
        return abs(abs(number) - abs(expected) if self.point.either_sign else number - expected)

    def _near(self, number: float, expected: float, carried: float = 0.0) -> bool:
        point = self.point
        band = self.tolerance.band(expected, self.scale) if point.band is None else point.band
        rounding = min(point.entry.rounding + carried, ROUNDING_LIMIT * self.scale)
        if point.either_sign:
            number = math.copysign(number, expected)
        latitude = point.latitude[number > expected]
        return abs(number - expected) <= (band + rounding + latitude) * ON_THE_LIMIT + NOISE


def wrong_finding(point: Checkpoint, trial: Trial, diagnosis: Diagnosis | None) -> Finding:
    entry = point.entry
    spend(0 if entry.value is None else 1)
    name = point.name[:1].upper() + point.name[1:]
    expected = trial.versions[0]
    if diagnosis:
        hint = diagnosis.hint
    elif entry.fault:
        hint = f"{name} could not be read. {entry.fault}"
    elif entry.blank:
        hint = f"{name} is missing. {point.advice}"
    else:
        fault = "does not follow from your earlier values" if point.needs else "is not right"
        hint = f"{name}, {entry.text.strip()}, {fault}. {point.advice}"
    shown = format_figures(0.0 if abs(expected.number) < 1e-9 * trial.scale else expected.number)
    source = "From your own earlier values, " + point.name if expected.tainted else name
    return Finding(
        point.step,
        (Place(entry.cell, point.tags),),
        Verdict.WRONG,
        point.share,
        diagnosis.mistake if diagnosis else None,
        point.slip,
        hint.strip(),
        f"{source} should be {shown}.",
    )
