"""The task that marks a submission."""

import logging
from datetime import timedelta
from uuid import UUID

from celery import shared_task
from django.db import transaction

from grader.jobs import claims
from grader.submissions.marking import make_current, new_marking
from grader.submissions.models import PendingMarking, Submission

LONGEST_MARKING = timedelta(seconds=60)

log = logging.getLogger(__name__)


@shared_task(name="submissions.mark")
def mark_submission(submission_id: str) -> None:
    """However often it runs, and however many run at once, the submission is marked once."""
    pending = PendingMarking.objects.filter(pk=UUID(submission_id))
    if not claims.claim(pending, LONGEST_MARKING):
        return
    try:
        submissions = Submission.objects.select_related(
            "variant__item__assignment", "variant__sitting"
        )
        marking = new_marking(submissions.get(pk=submission_id))
        with transaction.atomic():
            removed, _ = pending.delete()
            if removed:
                make_current(marking)
    except Exception as error:
        log.exception("Submission %s could not be marked", submission_id)
        claims.fail(pending, error)
