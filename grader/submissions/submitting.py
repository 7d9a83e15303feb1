"""Taking in a student's work."""

from django.db import transaction
from django.db.models import Max

from grader.accounts.models import User
from grader.assignments.issuing import start
from grader.assignments.lookup import Work
from grader.assignments.models import Variant
from grader.jobs.claims import next_offer
from grader.jobs.queue import enqueue
from grader.submissions.documents import sheet_to_json
from grader.submissions.models import Attempt, PendingMarking, Submission
from grader.submissions.tasks import mark_submission
from problems.sheets.sheet import Sheet

NO_ATTEMPTS = "You have used all your attempts."


class Locked(Exception):
    """No more work is taken. The message tells the student why."""


def attempts_left(work: Work) -> int | None:
    allowed = work.may.attempts
    return None if allowed is None else max(0, allowed - work.variant.attempts.count())


def why_locked(work: Work) -> str:
    return work.may.closed or (NO_ATTEMPTS if attempts_left(work) == 0 else "")


@transaction.atomic
def submit(work: Work, sheet: Sheet, key: str, by: User) -> Submission:
    """Raises Locked. Submissions to one variant take turns, so two tabs cannot share an attempt."""
    lock(work.variant)
    if repeated := work.variant.submissions.filter(key=key).first():
        return repeated
    if reason := why_locked(work):
        raise Locked(reason)
    start(work.sitting)
    submission = receive(work.variant, sheet, key, by)
    count(submission)
    return submission


def lock(variant: Variant) -> None:
    """Hold this, inside a transaction, around `receive` and `count`."""
    Variant.objects.select_for_update().values("pk").get(pk=variant.pk)


def receive(
    variant: Variant, sheet: Sheet, key: str, by: User | None, route: str = Submission.Route.FORM
) -> Submission:
    """Store a sheet, whatever the rules say, without counting or marking it."""
    return variant.submissions.create(
        key=key, content=sheet_to_json(sheet), entered_by=by, route=route
    )


def count(submission: Submission, accepted_by: User | None = None) -> None:
    """Make a submission the next attempt, and have it marked."""
    variant = submission.variant
    last = variant.attempts.aggregate(last=Max("number"))["last"] or 0
    Attempt.objects.create(
        submission=submission, variant=variant, number=last + 1, accepted_by=accepted_by
    )
    PendingMarking.objects.create(submission=submission, offer_at=next_offer())
    enqueue(mark_submission, submission.pk)
