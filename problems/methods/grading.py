"""Marking a sheet by its problem's method."""

from typing import Any

from problems.marking.findings import Marking
from problems.marking.marker import Marker
from problems.marking.rubric import score
from problems.marking.tolerance import Tolerance
from problems.methods.method import Problem
from problems.sheets.sheet import Sheet

FAR_FEWER = 3


def mark(problem: Problem[Any], sheet: Sheet, tolerance: Tolerance | None = None) -> Marking:
    """Mark the sheet under each reading, and keep the one that does the student most justice.

    Raises SheetError for a sheet that is ambiguous or holds no table. A form never gives one.
    """
    method = problem.method
    steps = method.steps(problem)
    unasked = frozenset(step.id for step in steps if not problem.asks(step.id))
    markings = []
    for reading in method.read(problem, sheet):
        marker = Marker(steps, tolerance or Tolerance(), unasked)
        method.examine(problem, reading, marker)
        marking = marker.finish()
        if marker.faultless:
            return marking
        markings.append(marking)
    return min(markings, key=_demerit)


def _demerit(marking: Marking) -> tuple[int, int, int, float]:
    """The fewest errors; then those best explained; then far fewer wrong cells; then marks."""
    errors = marking.errors
    unexplained = sum(error.mistake is None for error in errors)
    cells = sum(len(error.findings) for error in errors)
    return len(errors), unexplained, cells // FAR_FEWER, -score(marking).total
