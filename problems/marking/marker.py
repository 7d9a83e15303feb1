"""The general marker: it judges checkpoints one by one, from the student's own earlier values."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from problems.marking.checkpoints import Checkpoint
from problems.marking.findings import (
    FOLLOWS,
    RIGHT,
    UNRELATED,
    Finding,
    Marking,
    Place,
    Role,
    Step,
    Tags,
    Verdict,
)
from problems.marking.foothold import has_foothold
from problems.marking.tolerance import NOISE, ON_THE_LIMIT, ROUNDING_LIMIT, Tolerance
from problems.marking.trial import Trial, wrong_finding
from problems.marking.values import (
    Value,
    attempt,
    combinations,
    derive,
    written_value,
)
from problems.sheets.sheet import Cell, Entry
from problems.sheets.tuples import packed

_NO_NEEDS: tuple[tuple[Any, ...], ...] = ((),) * len(Value._fields)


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
        self._on_a_slip: set[tuple[str, Cell]] = set()  # even where they match the key by luck
        self._blank: set[int] = set()
        self._roughly_named: set[Finding] = set()
        self._notes: dict[str, None] = {}

    def asks(self, step: str) -> bool:
        return step not in self._unasked

    def branch(self) -> "Marker":
        """An empty marker, on which to try one reading of some work. `merge` keeps the result."""
        return Marker(self.steps, self.tolerance, self._unasked)

    def merge(self, branch: "Marker") -> None:
        self._trivial.update(len(self.findings) + index for index in branch._trivial)
        self._blank.update(len(self.findings) + index for index in branch._blank)
        self._on_a_slip |= branch._on_a_slip
        self._roughly_named |= branch._roughly_named
        self._notes |= branch._notes
        self.findings += branch.findings
        self.faultless = self.faultless and branch.faultless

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
        return self._follows_as_written(point) or self._try_every_version(point)

    def confirm(
        self,
        step: str,
        entry: Entry,
        tags: Tags,
        share: float,
        expected: Value,
        scale: float,
        band: float | None = None,
    ) -> Value | None:
        """The first half of `check`: passes a number that its inputs give as they are written.

        None where that does not settle it, and nothing is recorded. A method with many cells may
        call this first, and build a Checkpoint only for those that are left.
        """
        cell, _, number, half, _ = entry
        own, hidden, key, tainted, others, _, _ = expected
        if number is None or (tainted and others):
            return None
        slack = half if half < ROUNDING_LIMIT * scale else ROUNDING_LIMIT * scale
        gap = abs(number - own) - slack
        if gap > 0 and not gap <= (self.tolerance.band(own, scale) if band is None else band):
            return None
        verdict = RIGHT
        if tainted:
            near_key = slack + (self.tolerance.band(key, scale) if band is None else band)
            if abs(number - key) > near_key * ON_THE_LIMIT + NOISE:
                verdict = FOLLOWS
            self._on_a_slip.add((step, cell))
        if step not in self._unasked:
            places = (packed(Place, (cell, tags)),)
            self.findings.append(packed(Finding, (step, places, verdict, share, None, "", "", "")))
            if verdict is FOLLOWS:
                self.faultless = False
        return written_value(half, number, hidden, own, key, tainted)

    def _follows_as_written(self, point: Checkpoint) -> Value | None:
        """Settles the usual case, in which no slip needs putting right."""
        step, entry, _, rule, needs, scale, tags, share = point[:8]
        if entry.value is None:
            return None
        written, unrounded, true, taints, others, _, _ = (
            zip(*needs, strict=True) if needs else _NO_NEEDS
        )
        tainted = True in taints
        if tainted and (any(others) or point.latitude != (0.0, 0.0)):
            return None
        try:
            own = rule(*written)
            hidden = own if unrounded == written else rule(*unrounded)
            key = point.key
            if key is None:
                key = hidden if true == unrounded else rule(*true)
        except (ArithmeticError, ValueError):
            return None
        if not math.isfinite(own + hidden + key):
            return None
        if point.either_sign:
            if tainted or any(others) or abs(own) < abs(entry.value) / 2:
                return None
            entry = entry._replace(value=math.copysign(entry.value, own))
        expected = packed(Value, (own, hidden, key, tainted, (), 0.0, 0.0))
        share = 0.0 if point.trivial else share
        return self.confirm(step, entry, tags, share, expected, scale or abs(key), point.band)

    def _try_every_version(self, point: Checkpoint) -> Value:
        trial = Trial(point, self.tolerance)
        if trial.stuck and point.step not in self._unasked:
            self.note(
                f"Your own numbers give no result for {point.name} (they divide by zero), "
                "so it was marked against the true values."
            )
        entry = point.entry
        zero = point.blank_is_zero and entry.blank and point.step not in self._unasked
        number = 0.0 if zero else entry.value
        verdict = Verdict.WRONG if number is None else trial.verdict(number)
        if number is not None and verdict is not Verdict.WRONG:
            self._passed(point, verdict)
            value = trial.accepted(number)
            if value.tainted:
                self._on_a_slip.add((point.step, entry.cell))
            return value
        if point.step in self._unasked:
            return derive(point.rule, *point.needs)._replace(true=trial.true)
        diagnosis = None if number is None else trial.diagnose(number)
        if entry.blank:
            self._blank.add(len(self.findings))
        finding = wrong_finding(point, trial, diagnosis)
        if diagnosis and number is not None and not trial.to_the_digit(number, diagnosis):
            self._roughly_named.add(finding)
        self.record(finding, trivial=point.trivial)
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
        if not self.faultless and not has_foothold(self._openings(), self._roughly_named):
            findings = [
                f._replace(verdict=Verdict.FORFEIT) if self._follows(f) else f for f in findings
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

    def _follows(self, finding: Finding) -> bool:
        """A final answer that matches the key stands by itself. Working does not."""
        if finding.verdict is not Verdict.RIGHT:
            return finding.verdict is Verdict.FOLLOWS
        final = any(step.id == finding.step and step.role is Role.FINAL for step in self.steps)
        return not final and any((finding.step, p.cell) in self._on_a_slip for p in finding.places)

    def _openings(self) -> list[list[Finding]]:
        found: dict[str, list[Finding]] = {s.id: [] for s in self.steps if s.role is Role.OPENING}
        for index, finding in enumerate(self.findings):
            if finding.step in found and finding.share and index not in self._trivial:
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
