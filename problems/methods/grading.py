"""Marking a sheet by its problem's method."""

from dataclasses import replace
from typing import Any

from problems.marking import effort
from problems.marking.findings import Finding, Marking, Verdict
from problems.marking.marker import Marker
from problems.marking.rubric import score
from problems.marking.tolerance import Tolerance
from problems.methods.method import Problem
from problems.sheets.sheet import Sheet

FAR_FEWER = 3
UNFINISHED = "unfinished"  # a flag
_GAVE_UP = "This sheet has too many wrong numbers to follow, so it is flagged for staff to look at."


def mark(problem: Problem[Any], sheet: Sheet, tolerance: Tolerance | None = None) -> Marking:
    """Mark the sheet under each reading, and keep the one that does the student most justice.

    Raises SheetError for a sheet that is ambiguous or holds no table. A form never gives one.
    """
    method = problem.method
    steps = method.steps(problem)
    unasked = frozenset(step.id for step in steps if not problem.asks(step.id))
    markings: list[Marking] = []
    with effort.bounded():
        for reading in method.read(problem, sheet):
            marker = Marker(steps, tolerance or Tolerance(), unasked)
            try:
                method.examine(problem, reading, marker)
            except effort.Exhausted:
                best = min(markings, key=_demerit) if markings else _cut_short(marker)
                return replace(best, flags=(*best.flags, UNFINISHED), notes=(*best.notes, _GAVE_UP))
            marking = marker.finish()
            if marker.faultless:
                return marking
            markings.append(marking)
    return min(markings, key=_demerit) if len(markings) > 1 else markings[0]


def _cut_short(marker: Marker) -> Marking:
    """A step that was never reached would otherwise drop out, and its weight go to the others."""
    reached = {finding.step for finding in marker.findings if finding.share}
    for step in marker.steps:
        if step.id not in reached:
            marker.record(Finding(step.id, (), Verdict.WRONG, hint="This step was not marked."))
    return marker.finish()


def _demerit(marking: Marking) -> tuple[int, int, int, float]:
    """The fewest errors; then those best explained; then far fewer wrong cells; then marks."""
    errors = marking.errors
    unexplained = sum(error.mistake is None for error in errors)
    cells = sum(len(error.findings) for error in errors)
    return len(errors), unexplained, cells // FAR_FEWER, -score(marking).total
