"""Students' queries of their marks, and the answers."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from grader.accounts.models import User
from grader.gradebook.models import Query
from grader.submissions.models import Marking, Submission
from problems.marking import findings
from problems.sheets.sheet import NOWHERE, Cell

WHOLE_SHEET = "The sheet as a whole"
MOST_OPEN = 10  # on one sheet


class CannotAsk(Exception):
    """The message tells the student why."""


def error_at(found: findings.Marking, cell: Cell) -> findings.Error | None:
    if cell == NOWHERE:
        return None
    return next((e for e in found.errors if any(p.cell == cell for p in e.places)), None)


def _topic(found: findings.Marking, cell: Cell) -> tuple[str, str]:
    """Its title, and the name of its mistake if it has one."""
    if cell == NOWHERE:
        return WHOLE_SHEET, ""
    if (error := error_at(found, cell)) and error.mistake:
        return error.mistake.title, error.mistake.name
    steps = (f.step for f in found.findings if any(place.cell == cell for place in f.places))
    titles = {step.id: step.title for step in found.steps}
    return titles.get(next(steps, ""), "A cell that carries no marks"), ""


@transaction.atomic
def ask(marking: Marking, cell: Cell, place: str, question: str) -> Query:
    submission = Submission.objects.select_for_update().get(pk=marking.submission_id)
    waiting = submission.queries.filter(answered_at=None)
    if waiting.filter(line=cell.line, column=cell.column).exists():
        raise CannotAsk("You have already asked about this, and it is waiting for an answer.")
    if waiting.count() >= MOST_OPEN:
        raise CannotAsk(f"{MOST_OPEN} queries on this sheet are waiting. Ask more after those.")
    topic, mistake = _topic(marking.found, cell)
    return submission.queries.create(
        **cell._asdict(), place=place, topic=topic[:500], mistake=mistake, question=question
    )


def answer(queries: QuerySet[Query], text: str, by: User) -> int:
    """How many were answered. One that a colleague answered first keeps their answer."""
    waiting = queries.filter(answered_at=None)
    return waiting.update(answer=text, answered_at=timezone.now(), answered_by=by)
