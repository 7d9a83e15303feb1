"""Students by assignments, for the gradebook page and its exports."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from grader.assignments.models import Assignment
from grader.courses.models import Course, Enrolment
from grader.gradebook.models import Grade


@dataclass(frozen=True)
class Line:
    student: Enrolment
    marks: list[tuple[Assignment, Decimal | None]]

    @property
    def total(self) -> Decimal | None:
        earned = [points for _, points in self.marks if points is not None]
        return sum(earned, Decimal(0)) if earned else None


def published(course: Course) -> list[Assignment]:
    return list(course.assignments.exclude(published_at=None).prefetch_related("items"))


def grade_lines(course: Course, assignments: Sequence[Assignment]) -> list[Line]:
    grades = Grade.objects.filter(assignment__in=assignments)
    points = {(e, a): p for e, a, p in grades.values_list("enrolment", "assignment", "points")}
    return [
        Line(student, [(each, points.get((student.pk, each.pk))) for each in assignments])
        for student in course.enrolments.students()
    ]
