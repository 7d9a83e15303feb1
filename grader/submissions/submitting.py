"""Taking in a student's work."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from grader.accounts.models import User
from grader.assignments.issuing import start
from grader.assignments.lookup import Work
from grader.assignments.models import Sitting, Variant
from grader.jobs.claims import next_offer
from grader.jobs.queue import enqueue
from grader.submissions.documents import sheet_to_json
from grader.submissions.marking_task import mark_submission
from grader.submissions.models import Attempt, PendingMarking, Submission
from problems.sheets.sheet import Sheet

NO_ATTEMPTS = "You have used all your attempts."
SPENT = "You have submitted this variant. Your next attempt has a fresh one."


class Locked(Exception):
    """No more work is taken. The message tells the student why."""


def attempts_at(variant: Variant) -> QuerySet[Attempt]:
    """At its item, over all the variants that the sitting has had."""
    if variant.sitting is None or variant.sitting.is_practice:
        return variant.attempts.all()
    return Attempt.objects.filter(variant__sitting=variant.sitting, variant__item=variant.item_id)


def attempts_left(work: Work) -> int | None:
    allowed = work.may.attempts
    return None if allowed is None else max(0, allowed - _chosen(attempts_at(work.variant)).count())


def is_spent(work: Work) -> bool:
    """Whether any further attempt must be at another variant."""
    variant = work.variant
    if work.sitting.is_practice:
        return False
    if work.assignment.fresh_variants and _chosen(variant.attempts.all()).exists():
        return True
    return work.sitting.variants.filter(item=variant.item_id, turn__gt=variant.turn).exists()


def why_locked(work: Work) -> str:
    return work.may.closed or why_no_attempt(work)


def why_no_attempt(work: Work) -> str:
    if attempts_left(work) == 0:
        return NO_ATTEMPTS
    return SPENT if is_spent(work) else ""


@transaction.atomic
def submit(work: Work, sheet: Sheet, key: str, by: User) -> Submission:
    """Raises Locked. Submissions in one sitting take turns, so two tabs cannot share an attempt."""
    arrived_at = timezone.now()
    lock(work.variant)
    if repeated := work.variant.submissions.filter(key=key).first():
        return repeated
    if reason := why_locked(work):
        raise Locked(reason)
    start(work.sitting)
    submission = receive(work.variant, sheet, key, by, at=arrived_at)
    count(submission)
    return submission


def lock(variant: Variant) -> None:
    """Hold this, inside a transaction, around `receive` and `count`."""
    if variant.sitting_id:
        Sitting.objects.select_for_update().values("pk").get(pk=variant.sitting_id)
    else:
        Variant.objects.select_for_update().values("pk").get(pk=variant.pk)


def receive(
    variant: Variant,
    sheet: Sheet,
    key: str,
    by: User | None,
    route: str = Submission.Route.FORM,
    at: datetime | None = None,
) -> Submission:
    """Store a sheet, whatever the rules say, without counting or marking it."""
    return variant.submissions.create(
        key=key,
        content=sheet_to_json(sheet),
        entered_by=by,
        route=route,
        created_at=at or timezone.now(),
    )


def count(submission: Submission, accepted_by: User | None = None) -> None:
    """Make a submission the next attempt, and have it marked."""
    variant = submission.variant
    last = attempts_at(variant).aggregate(last=Max("number"))["last"] or 0
    Attempt.objects.create(
        submission=submission, variant=variant, number=last + 1, accepted_by=accepted_by
    )
    PendingMarking.objects.create(submission=submission, offer_at=next_offer())
    enqueue(mark_submission, submission.pk)


def _chosen(attempts: QuerySet[Attempt]) -> QuerySet[Attempt]:
    """A draft taken at closing uses up no attempt, so that more time lets the student go on."""
    return attempts.exclude(submission__route=Submission.Route.DEADLINE)
