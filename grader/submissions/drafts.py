"""Saving a table as it is typed."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet
from django.utils import timezone

from grader import prepared
from grader.assignments.models import Variant
from grader.records import document
from grader.submissions.models import Draft
from problems.sheets.blocks import blank, filled_from_json, filled_to_json
from problems.sheets.form import Filled

MOST_REVISIONS = 2**31 - 1  # that the column holds


def load_draft(variant: Variant) -> tuple[int, Filled]:
    """The revision and the table; 0 and a blank form before the first save."""
    form, draft = variant.form, prepared.first(_draft(variant.pk))
    if draft is None:
        return 0, blank(form)
    return draft.revision, filled_from_json(form, draft.content["filled"])


def save_draft(variant: Variant, replaces: int, filled: Filled) -> bool:
    """Store revision `replaces + 1`. False, with nothing stored, if another tab got there first."""
    now = timezone.now()
    content = document(filled=filled_to_json(filled))
    review_at = now if variant.sitting and variant.sitting.is_graded else None
    if replaces == 0:
        draft = Draft(variant_id=variant.pk, content=content, saved_at=now, review_at=review_at)
        return prepared.insert_unless_present(draft)
    if not 0 < replaces < MOST_REVISIONS:
        return False
    return _replace(variant.pk, replaces, content, now, review_at) == 1


@prepared.select
def _draft(variant_id: UUID) -> QuerySet[Draft]:
    return Draft.objects.filter(variant=variant_id)


@prepared.update
def _replace(
    variant_id: UUID,
    revision: int,
    content: dict[str, Any],
    saved_at: datetime,
    review_at: datetime | None,
) -> prepared.Change:
    values = {"content": content, "saved_at": saved_at, "review_at": review_at}
    current = Draft.objects.filter(variant=variant_id, revision=revision)
    return current, {"revision": F("revision") + 1, **values}
