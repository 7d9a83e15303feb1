"""The task that marks a submission."""

import logging
from datetime import timedelta
from uuid import UUID

from celery import shared_task
from django.db import transaction
from django.db.models import QuerySet

from grader import prepared
from grader.jobs import claims
from grader.submissions.marking import make_current, new_marking
from grader.submissions.models import PendingMarking, Submission

LONGEST_MARKING = timedelta(seconds=30)  # then its process is ended, and the sheet is tried again

log = logging.getLogger(__name__)


@shared_task(name="submissions.mark", time_limit=LONGEST_MARKING.seconds)
def mark_submission(*submission_ids: str) -> None:
    """However often it runs, and however many run at once, a submission is marked once."""
    for submission_id in submission_ids:
        _mark(submission_id)


def _mark(submission_id: str) -> None:
    pending = PendingMarking.objects.filter(pk=UUID(submission_id))
    if not claims.claim(pending, LONGEST_MARKING):
        return
    try:
        [submission] = _submission(UUID(submission_id))
        marking = new_marking(submission)
        with transaction.atomic():
            removed, _ = pending.delete()
            if removed:
                make_current(marking)
        log.info("Marked", extra={"submission": submission_id})
    except Exception as error:
        log.exception("A submission could not be marked", extra={"submission": submission_id})
        claims.fail(pending, error)


@prepared.select
def _submission(pk: UUID) -> QuerySet[Submission]:
    related = ("attempt", "variant__item__assignment", "variant__sitting")
    return Submission.objects.select_related(*related).filter(pk=pk)
