"""The general marker: it judges checkpoints one by one, from the student's own earlier values."""

import math
from collections.abc import Callable, Sequence

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import UNRELATED, Finding, Marking, Place, Role, Step, Verdict
from problems.marking.foothold import has_foothold
from problems.marking.tolerance import ROUNDING_LIMIT, Tolerance
from problems.marking.values import (
    Rule,
    Value,
    Version,
    attempt,
    combinations,
    derive,
    outcomes,
    spread,
)
from problems.sheets.numbers import format_figures

ON_THE_LIMIT = 1 + 1e-9  # so that binary fractions do not fail a value exactly on the limit
NOISE = 1e-12


class Marker:
    """Marks one reading of one sheet.

    `check` judges a number and returns it as a Value for later checkpoints to need. For anything
    else (a choice, an equation, a set of numbers judged together) use `verdict` and `record`.
    """

    def __init__(
        self, steps: Sequence[Step], tolerance: Tolerance, unasked: frozenset[str] = frozenset()
    ) -> None:
        self.steps = tuple(steps)
        self.scheme = ""
        self.tolerance = tolerance
        self.findings: list[Finding] = []
        self.answers: dict[str, float] = {}
        self.faultless = True
        self._unasked = unasked
        self._trivial: set[int] = set()
        self._blank: set[int] = set()
        self._notes: dict[str, None] = {}

    def asks(self, step: str) -> bool:
        return step not in self._unasked

    def note(self, text: str) -> None:
        """Tell the student how the sheet was read. A note holds no value of the key."""
        self._notes[text] = None

    def record(self, finding: Finding, *, trivial: bool = False) -> None:
        if finding.step in self._unasked:
            return
        if trivial:
            self._trivial.add(len(self.findings))
            if finding.verdict is not Verdict.WRONG:
                finding = finding._replace(share=0.0)
        if finding.verdict is not Verdict.RIGHT:
            self.faultless = False
        self.findings.append(finding)

    def verdict(self, passes: Callable[..., bool], *needs: Value) -> Verdict:
        """Whether a test passes on sound values, only on ones that rest on a slip, or on none."""
        sets = [*combinations(needs), ([need.true for need in needs], False)]
        taints = {tainted for numbers, tainted in sets if attempt(passes, numbers) == 1}
        if not taints:
            return Verdict.WRONG
        return Verdict.RIGHT if False in taints else Verdict.FOLLOWS

    def check(self, point: Checkpoint) -> Value:
        trial = _Trial(point, self.tolerance)
        if trial.stuck and point.step not in self._unasked:
            self.note(
                f"Your own numbers give no result for {point.name} (they divide by zero), "
                "so it was marked against the true values."
            )
        entry = point.entry
        number = 0.0 if point.blank_is_zero and entry.blank else entry.value
        verdict = Verdict.WRONG if number is None else trial.verdict(number)
        if number is not None and verdict is not Verdict.WRONG:
            self._passed(point, verdict)
            return trial.accepted(number)
        if point.step in self._unasked:
            return derive(point.rule, *point.needs)._replace(true=trial.true)
        diagnosis = None if number is None else trial.diagnose(number)
        if entry.blank:
            self._blank.add(len(self.findings))
        self.record(_wrong(point, trial, diagnosis), trivial=point.trivial)
        return trial.rejected(number, diagnosis)

    def _passed(self, point: Checkpoint, verdict: Verdict) -> None:
        """A blank may stand for zero, but never earns marks."""
        if not point.entry.blank:
            found = Finding(
                point.step, (Place(point.entry.cell, point.tags),), verdict, point.share
            )
            self.record(found, trivial=point.trivial)
        elif verdict is Verdict.FOLLOWS and not point.trivial:
            self.record(Finding(point.step, (), Verdict.FORFEIT, point.share))

    def finish(self) -> Marking:
        findings, flags = self.findings, []
        if not self.faultless and not has_foothold(self._openings()):
            findings = [
                f._replace(verdict=Verdict.FORFEIT) if f.verdict is Verdict.FOLLOWS else f
                for f in findings
            ]
            if self._opened():
                flags.append(UNRELATED)
                self.note(
                    "The opening steps do not match this problem, so later working earns no "
                    "follow-through. Check that you worked your own variant."
                )
        steps = tuple(step for step in self.steps if step.id not in self._unasked)
        return Marking(
            steps, tuple(findings), tuple(flags), tuple(self._notes), self.answers, self.scheme
        )

    def _openings(self) -> list[list[Finding]]:
        found: dict[str, list[Finding]] = {s.id: [] for s in self.steps if s.role is Role.OPENING}
        for index, finding in enumerate(self.findings):
            if finding.step in found and index not in self._trivial and finding.share:
                found[finding.step].append(finding)
        return [findings for findings in found.values() if findings]

    def _opened(self) -> bool:
        """Whether any opening value was written. Bare answers and blank sheets have none."""
        openings = {step.id for step in self.steps if step.role is Role.OPENING}
        return any(
            place.cell.line
            for index, finding in enumerate(self.findings)
            if finding.step in openings and index not in self._blank
            for place in finding.places
        )


class _Trial:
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
        if self.stuck or any([need.others for need in needs]):  # noqa: C419 (faster, and hot)
            self.versions = outcomes(rule, needs) or [Version(true, False)]
        else:
            self.versions = [Version(own, any([need.tainted for need in needs]))]  # noqa: C419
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
        return self._value(number, self.unrounded, nearest.number, nearest.tainted, others)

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
        return self._value(number, unrounded, local, True, corrections)

    def _value(
        self,
        number: float,
        unrounded: float,
        local: float,
        tainted: bool,
        others: tuple[Version, ...],
    ) -> Value:
        """`unrounded` comes of unrounded inputs, and `local` of the inputs as written."""
        half = self.point.entry.rounding
        reach = half * ON_THE_LIMIT + NOISE * self.scale
        if abs(unrounded - number) <= reach:
            doubt = min(half, max(abs(unrounded - number), abs(local - number)))
        else:
            unrounded = local if abs(local - number) <= reach else number
            doubt = half
        return Value(number, unrounded, self.true, tainted, others, half, doubt)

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


def _wrong(point: Checkpoint, trial: _Trial, diagnosis: Diagnosis | None) -> Finding:
    entry = point.entry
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
