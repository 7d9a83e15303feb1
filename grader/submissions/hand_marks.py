"""Marks that staff give by hand."""

from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.db.models import Count, Max

from grader.accounts.models import User
from grader.assignments.models import Assignment, Item, Sitting
from grader.courses.models import Enrolment
from grader.records import to_points
from grader.submissions.models import HandMark
from grader.submissions.signals import hand_marked


def hand_marks(
    assignment: Assignment, enrolment_id: UUID | None = None
) -> dict[UUID, dict[UUID, HandMark]]:
    """The marks that count, by enrolment and then by item, in one query."""
    marks = HandMark.objects.filter(
        sitting__assignment=assignment, sitting__kind=Sitting.Kind.GRADED
    )
    if enrolment_id:
        marks = marks.filter(sitting__enrolment=enrolment_id)
    current: dict[UUID, dict[UUID, HandMark]] = {}
    for mark in marks.select_related("sitting"):
        current.setdefault(mark.sitting.enrolment_id, {})[mark.item_id] = mark
    return current


@transaction.atomic
def give_mark(sitting: Sitting, item: Item, points: Decimal, comment: str, by: User) -> HandMark:
    photos = sitting.photos.filter(item=item, counts=True)
    mark = HandMark.objects.create(
        sitting=sitting,
        item=item,
        points=to_points(points),
        comment=comment,
        submitted_at=photos.aggregate(last=Max("created_at"))["last"],
        marked_by=by,
    )
    hand_marked.send(HandMark, mark=mark)
    return mark


@dataclass(frozen=True)
class Script:
    """One student's place in the pile for an item marked by hand."""

    student: Enrolment
    photos: int
    mark: HandMark | None
    waiting: bool  # it has a photo that no mark has taken into account


def pile(item: Item) -> list[Script]:
    """The whole class, by name, in three queries."""
    counted = item.photos.filter(counts=True, sitting__kind=Sitting.Kind.GRADED).order_by()
    sent = counted.values_list("sitting__enrolment").annotate(Count("pk"), Max("created_at"))
    photos = {student: (number, last) for student, number, last in sent}
    marks = hand_marks(item.assignment)
    scripts = []
    for student in item.assignment.course.enrolments.students():
        number, last = photos.get(student.pk, (0, None))
        mark = marks.get(student.pk, {}).get(item.pk)
        seen = mark.submitted_at if mark else None
        scripts.append(Script(student, number, mark, bool(last and not (seen and seen >= last))))
    return scripts
