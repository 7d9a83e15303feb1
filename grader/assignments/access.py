"""The one function that says what a student may see and do. Pages, PDFs and exports all ask it."""

from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Enrolment


@dataclass(frozen=True)
class Access:
    listed: bool  # that the assignment exists, with its title and times
    question: bool  # their variants
    marks: bool  # scores, verdicts and hints
    solution: bool  # anything that holds a value of the key
    closed: str = ""  # why no more work is taken; empty while it is
    attempts: int | None = None  # allowed at each item; None for any number
    due_at: datetime | None = None
    closes_at: datetime | None = None


def access(
    assignment: Assignment,
    viewer: Enrolment,
    sitting: Sitting | None = None,
    now: datetime | None = None,
) -> Access:
    """Give the viewer's `sitting` wherever they have one: it may have a deadline of its own."""
    now = now or timezone.now()
    due_at = assignment.due_at
    if viewer.is_staff:
        return Access(True, True, True, True, due_at=due_at, closes_at=assignment.closes_at)
    listed = assignment.published_at is not None and viewer.dropped_at is None
    question = listed and not (assignment.opens_at and now < assignment.opens_at)
    closes_at = (sitting and sitting.deadline) or assignment.closes_at
    released = solutions_released(assignment, now)
    if not question:
        closed = "This assignment has not opened."
    elif sitting and sitting.finished_at:
        closed = "You have finished this assignment."
    elif closes_at and now > closes_at:
        closed = "This assignment has closed."
    else:
        closed = "The solutions are out, so no more work is taken." if released else ""
    marks = question and assignment.shows_marks
    solution = marks and released
    return Access(listed, question, marks, solution, closed, assignment.attempts, due_at, closes_at)


def solutions_released(assignment: Assignment, now: datetime | None = None) -> bool:
    """On closing, they wait for the last sitting that has a later deadline."""
    if assignment.solutions_released_at:
        return True
    now = now or timezone.now()
    return (
        assignment.solution_release == Assignment.Release.ON_CLOSING
        and assignment.closes_at is not None
        and now > assignment.closes_at
        and not assignment.sittings.filter(deadline__gte=now, finished_at=None).exists()
    )
