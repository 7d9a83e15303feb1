"""The one function that says what a student may see and do. Pages, PDFs and exports all ask it."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q
from django.utils import timezone

from grader.assignments.deadlines import terms
from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Enrolment


@dataclass(frozen=True)
class Access:
    listed: bool  # that the assignment exists, with its title and times
    question: bool  # their variants
    marks: bool  # their points
    solution: bool  # anything that holds a value of the key
    closed: str = ""  # why no more work is taken; empty while it is
    attempts: int | None = None  # allowed at each item; None for any number
    due_at: datetime | None = None
    closes_at: datetime | None = None
    steps: bool = True  # their points for each step
    comments: bool = True  # the verdict on each cell, and hints
    practice: bool = False  # fresh variants that count for nothing


def access(
    assignment: Assignment,
    viewer: Enrolment,
    sitting: Sitting | None = None,
    now: datetime | None = None,
) -> Access:
    """Give the viewer's `sitting` wherever they have one: it may have a deadline of its own."""
    now = now or timezone.now()
    if viewer.is_staff:
        due_at, closes_at = assignment.due_at, assignment.closes_at
        return Access(True, True, True, True, due_at=due_at, closes_at=closes_at, practice=True)
    listed = assignment.published_at is not None and viewer.dropped_at is None
    question = listed and not (assignment.opens_at and now < assignment.opens_at)
    practice = question and assignment.practice
    if sitting and sitting.is_practice:
        return Access(listed, practice, practice, practice, practice=practice)
    own = terms(assignment, viewer)
    closes_at = (sitting and sitting.deadline) or own.closes_at
    extended = own.extended_until is not None and now <= own.extended_until
    released = not extended and solutions_released(assignment, now)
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
    comments = solution or (marks and assignment.feedback == Assignment.Feedback.FULL)
    steps = comments or (marks and assignment.feedback == Assignment.Feedback.STEPS)
    return Access(
        listed=listed,
        question=question,
        marks=marks,
        solution=solution,
        closed=closed,
        attempts=own.attempts,
        due_at=own.due_at,
        closes_at=closes_at,
        steps=steps,
        comments=comments,
        practice=practice,
    )


def solutions_released(assignment: Assignment, now: datetime | None = None) -> bool:
    """To the class. They wait for the last extension, unless staff choose otherwise."""
    now = now or timezone.now()
    closed = (
        assignment.solution_release == Assignment.Release.ON_CLOSING
        and assignment.closes_at is not None
        and now > assignment.closes_at
        and not assignment.sittings.filter(deadline__gte=now, finished_at=None).exists()
    )
    if not (closed or assignment.solutions_released_at):
        return False
    return not (assignment.solutions_wait and last_extension_ends(assignment, now))


def last_extension_ends(assignment: Assignment, now: datetime | None = None) -> datetime | None:
    """None if no student's extension is still running."""
    now = now or timezone.now()
    running = assignment.extensions.filter(
        Q(due_at__gte=now) | Q(closes_at__gte=now), enrolment__dropped_at=None
    )
    ends = (at for times in running.values_list("due_at", "closes_at") for at in times if at)
    return max(ends, default=None)
