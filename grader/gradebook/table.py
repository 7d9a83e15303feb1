"""Students by assignments, and by one assignment's problems, for pages and their exports."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, cached_property
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Case, When

from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Course, Enrolment
from grader.gradebook.listing import Listing
from grader.gradebook.models import Grade
from grader.gradebook.reckoning import Reckoner, Reckoning


class Mark(NamedTuple):
    points: Decimal | None = None
    excused: bool = False
    overridden: bool = False


NO_MARK = Mark()


@dataclass(frozen=True)
class Line:
    student: Enrolment
    marks: list[Mark]  # one for each assignment
    possible: Decimal  # less what they are excused from

    @cached_property
    def total(self) -> Decimal | None:
        earned = [mark.points for mark in self.marks if mark.points is not None]
        return sum(earned, Decimal(0)) if earned else None

    @property
    def percentage(self) -> Decimal | None:
        if self.total is None or not self.possible:
            return None
        return (100 * self.total / self.possible).quantize(Decimal("0.1"), ROUND_HALF_UP)


@dataclass(frozen=True)
class AssignmentLine:
    student: Enrolment
    mark: Mark
    reckoning: Reckoning
    started: bool


def published(course: Course) -> list[Assignment]:
    return list(course.assignments.exclude(published_at=None).prefetch_related("items"))


def grade_lines(listing: Listing, assignments: Sequence[Assignment]) -> list[Line]:
    marks, worth = _marks(assignments), [assignment.points for assignment in assignments]
    lines = []
    for student in listing.students():
        own = marks[student.pk]
        possible = sum((w for w, m in zip(worth, own, strict=True) if not m.excused), Decimal(0))
        lines.append(Line(student, own, possible))

    def column(at: int) -> Callable[[Line], Any]:
        return lambda line: line.marks[at].points

    keys = {str(assignment.pk): column(at) for at, assignment in enumerate(assignments)}
    keys |= {"total": lambda line: line.total, "percentage": lambda line: line.percentage}
    return listing.ordered(lines, lambda line: line.student, keys)


def assignment_lines(listing: Listing, reckoner: Reckoner) -> list[AssignmentLine]:
    assignment = reckoner.assignment
    marks = _marks([assignment])
    sittings = assignment.sittings.filter(kind=Sitting.Kind.GRADED).exclude(started_at=None)
    started = set(sittings.values_list("enrolment", flat=True))
    lines = [
        AssignmentLine(each, marks[each.pk][0], reckoner.of(each), each.pk in started)
        for each in listing.students()
    ]

    def column(at: int) -> Callable[[AssignmentLine], Any]:
        return lambda line: line.reckoning.parts[at].points

    keys = {str(item.pk): column(at) for at, item in enumerate(reckoner.items)}
    keys["total"] = lambda line: line.mark.points
    keys["submitted"] = lambda line: line.reckoning.submitted_at
    return listing.ordered(lines, lambda line: line.student, keys)


def _marks(assignments: Sequence[Assignment]) -> defaultdict[UUID, list[Mark]]:
    """By enrolment, one for each assignment. Equal marks are one object."""
    marks: defaultdict[UUID, list[Mark]] = defaultdict(lambda: [NO_MARK] * len(assignments))
    places = (When(assignment=each, then=at) for at, each in enumerate(assignments))
    rows = Grade.objects.filter(assignment__in=assignments).values_list(
        Case(*places, default=0), "enrolment", "points", "excused", "overridden"
    )
    mark = cache(Mark)
    for at, student, points, excused, overridden in rows.iterator():
        marks[student][at] = mark(points, excused, overridden)
    return marks
