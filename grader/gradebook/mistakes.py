"""What a class's sheets have in common: named mistakes, and the steps at which marks are lost."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from grader.submissions.documents import score_from_json
from grader.submissions.models import Marking
from problems.marking.documents import marking_from_json
from problems.marking.findings import Mistake
from problems.marking.rubric import StepScore


@dataclass(frozen=True)
class Digest:
    """The little of a marking that a tally needs."""

    submission_id: UUID
    mistakes: frozenset[Mistake]
    steps: tuple[StepScore, ...]


def digests(markings: QuerySet[Marking]) -> Iterator[Digest]:
    """In one query, with few findings in memory at a time."""
    rows = markings.order_by().values_list("submission", "findings", "scores")
    for submission, findings, scores in rows.iterator(50):
        named = [finding for finding in findings["findings"] if "mistake" in finding]
        found = marking_from_json({**findings, "findings": named})
        mistakes = frozenset(error.mistake for error in found.errors if error.mistake)
        yield Digest(submission, mistakes, score_from_json(scores, found).steps)


def mistakes_made(markings: QuerySet[Marking]) -> Counter[tuple[str, str]]:
    """How many sheets show each mistake, by its name and title. The rest are never parsed."""
    named = markings.alias(text=Cast("findings", TextField())).filter(text__contains='"mistake"')
    return Counter((m.name, m.title) for sheet in digests(named) for m in sheet.mistakes)
