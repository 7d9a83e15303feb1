"""Marks that staff give by hand."""

from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.db.models import Max

from grader.accounts.models import User
from grader.assignments.models import Assignment, Item, Sitting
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
