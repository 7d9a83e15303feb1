"""The attempts made at one variant."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from uuid import UUID

from grader.assignments.access import Access
from grader.assignments.models import Variant
from grader.submissions.models import Marking


@dataclass(frozen=True)
class Entry:
    submission_id: UUID
    variant_id: UUID
    number: int
    received_at: datetime
    late: bool
    points: Decimal | None  # None until it is marked, and while marks are held back


def history(variant: Variant, may: Access) -> list[Entry]:
    markings = Marking.objects.filter(submission__variant=variant, is_current=True)
    points = dict(markings.values_list("submission", "points")) if may.marks else {}
    attempts = variant.attempts.order_by("number")
    return [
        Entry(pk, variant.pk, number, at, bool(may.due_at and at > may.due_at), points.get(pk))
        for pk, number, at in attempts.values_list("submission", "number", "submission__created_at")
    ]
