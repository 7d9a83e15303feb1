"""Long jobs, done a slice at a time so that they show progress and survive a dead worker."""

import logging
from collections.abc import Callable, Mapping
from datetime import timedelta
from typing import Any

from celery import shared_task
from django.utils import timezone

from grader.accounts.models import User
from grader.jobs import claims
from grader.jobs.models import Job
from grader.jobs.queue import enqueue
from grader.records import document

# Does some of the job, sets its `state`, `done`, `total` and `file`, and says whether it is
# finished. A slice may be run again after a crash, so it must be safe to repeat.
Slice = Callable[[Job], bool]

SLICE_SECONDS = 1.0  # after which a slice should give way to other jobs
LONGEST_SLICE = timedelta(minutes=5)

log = logging.getLogger(__name__)
_kinds: dict[str, Slice] = {}


def register(kind: str) -> Callable[[Slice], Slice]:
    """Decorates a slice, in an app's `tasks` module. The kind is stored: never rename it."""
    return lambda work: _kinds.setdefault(kind, work)


def start(kind: str, owner: User, title: str, state: Mapping[str, Any], return_url: str) -> Job:
    """Send the owner on to `jobs:job` to watch it."""
    job = Job.objects.create(
        kind=kind,
        owner=owner,
        title=title[:300],
        state=document(**state),
        return_url=return_url,
        offer_at=claims.next_offer(),
    )
    enqueue(advance, job.pk)
    return job


def retry(job: Job) -> None:
    """Take up a job that was given up, from its last finished slice."""
    failed = Job.objects.filter(pk=job.pk).exclude(failure="")
    if failed.update(failure="", tries=0, claimed=False, offer_at=claims.next_offer()):
        enqueue(advance, job.pk)


@shared_task(name="jobs.advance")
def advance(job_id: str) -> None:
    row = Job.objects.filter(pk=job_id, finished_at=None)
    if not claims.claim(row, LONGEST_SLICE):
        return
    job = row.get()
    try:
        finished = _kinds[job.kind](job)
    except Exception as error:
        log.exception("A job failed", extra={"job": job_id})
        claims.fail(row, error)
        return
    job.claimed, job.tries, job.offer_at = False, 0, claims.next_offer()
    job.finished_at = timezone.now() if finished else None
    job.save()
    if not finished:
        enqueue(advance, job_id)
