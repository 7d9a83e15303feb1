"""What a class's sheets have in common: named mistakes, and the steps at which marks are lost."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from django.db.models import QuerySet

from grader.submissions.documents import score_from_json
from grader.submissions.models import Marking
from problems.marking.documents import marking_from_json
from problems.marking.findings import Mistake
from problems.marking.rubric import StepScore


@dataclass(frozen=True)
class Digest:
    """The little of a marking that a tally needs."""

    submission_id: UUID
    points: Decimal
    mistakes: frozenset[Mistake]
    steps: tuple[StepScore, ...]


def digests(markings: QuerySet[Marking]) -> Iterator[Digest]:
    """In one query, with few findings in memory at a time."""
    rows = markings.order_by().values_list("submission", "points", "findings", "scores")
    for submission, points, findings, scores in rows.iterator(200):
        named = [finding for finding in findings["findings"] if "mistake" in finding]
        found = marking_from_json({**findings, "findings": named})
        mistakes = frozenset(error.mistake for error in found.errors if error.mistake)
        yield Digest(submission, points, mistakes, score_from_json(scores, found).steps)
