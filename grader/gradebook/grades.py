"""Keeping each grade true to the markings."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from grader.assignments.models import Assignment, Sitting
from grader.gradebook.models import Grade
from grader.gradebook.signals import grade_changed
from grader.submissions.models import Marking, Submission


@dataclass(frozen=True)
class Counted:
    """The attempt that counts at one item."""

    submission_id: UUID
    variant_id: UUID
    points: Decimal
    submitted_at: datetime


def counted_attempts(
    assignment: Assignment, enrolment_id: UUID | None = None
) -> dict[UUID, dict[UUID, Counted]]:
    """By enrolment, then by item, in one query. Of equally good attempts, the first counts."""
    markings = Marking.objects.filter(
        is_current=True,
        submission__attempt__isnull=False,
        submission__variant__sitting__assignment=assignment,
        submission__variant__sitting__kind=Sitting.Kind.GRADED,
    )
    if enrolment_id:
        markings = markings.filter(submission__variant__sitting__enrolment=enrolment_id)
    rows = markings.order_by("submission__created_at").values_list(
        "submission__variant__sitting__enrolment",
        "submission__variant__item",
        "submission",
        "submission__variant",
        "points",
        "submission__created_at",
    )
    takes_last = assignment.counting == Assignment.Counting.LAST
    counted: dict[UUID, dict[UUID, Counted]] = {}
    for student, item, submission, variant, points, submitted_at in rows:
        items = counted.setdefault(student, {})
        if takes_last or item not in items or points > items[item].points:
            items[item] = Counted(submission, variant, points, submitted_at)
    return counted


@transaction.atomic
def update_grade(assignment: Assignment, enrolment_id: UUID) -> Grade:
    """The row is locked before the markings are read, so two workers cannot undo each other."""
    locking = Grade.objects.select_for_update()
    grade, _ = locking.get_or_create(assignment=assignment, enrolment_id=enrolment_id)
    assignment.refresh_from_db(fields=["counting"])
    counted = counted_attempts(assignment, enrolment_id).get(enrolment_id, {})
    points, submitted_at = _total(counted.values())
    if (points, submitted_at) != (grade.points, grade.submitted_at):
        grade.points, grade.submitted_at = points, submitted_at
        grade.revision += 1
        grade.updated_at = timezone.now()
        grade.save()
        grade_changed.send(Grade, grade=grade)
    return grade


def on_marked(submission: Submission, **_: object) -> None:
    sitting = submission.variant.sitting
    if sitting and sitting.is_graded:
        update_grade(submission.variant.item.assignment, sitting.enrolment_id)


def on_settings_changed(assignment: Assignment, **_: object) -> None:
    counted = counted_attempts(assignment)
    for grade in assignment.grades.order_by("pk"):
        if _total(counted.get(grade.enrolment_id, {}).values()) != (
            grade.points,
            grade.submitted_at,
        ):
            update_grade(assignment, grade.enrolment_id)


def _total(attempts: Iterable[Counted]) -> tuple[Decimal | None, datetime | None]:
    """A student with nothing marked has no grade, which is not a grade of 0."""
    if not (counted := list(attempts)):
        return None, None
    return sum((c.points for c in counted), Decimal(0)), max(c.submitted_at for c in counted)
