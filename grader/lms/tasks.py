from datetime import timedelta
from uuid import UUID

from celery import shared_task
from django.utils import timezone

from grader.courses.models import Enrolment
from grader.jobs import claims, queue, sweep
from grader.lms import outbox, rosters
from grader.lms.models import PendingSync, SpentNonce

NONCES_KEPT = timedelta(days=1)
LONGEST_SYNC = timedelta(minutes=10)


def sync_later(context_id: UUID, by: Enrolment) -> None:
    fresh = {"by": by, "offer_at": claims.next_offer()}
    PendingSync.objects.filter(pk=context_id).exclude(failure="").delete()
    PendingSync.objects.get_or_create(context_id=context_id, defaults=fresh)
    queue.enqueue(sync_roster, context_id)


@shared_task(name="lms.sync_roster")
def sync_roster(context_id: str) -> None:
    row = PendingSync.objects.filter(pk=UUID(context_id))
    if not claims.claim(row, LONGEST_SYNC):
        return
    pending = row.get()
    try:
        rosters.sync(pending.context, pending.by)
    except Exception as error:
        claims.fail(row, error)
        raise
    row.delete()


@sweep.register
def offer_lms_work() -> None:
    owed = outbox.due().values("column__context__platform")
    for pk in outbox.free_platforms().filter(pk__in=owed).values_list("pk", flat=True):
        queue.send(outbox.deliver, pk)
    claims.offer_again(PendingSync.objects.all(), sync_roster)
    SpentNonce.objects.filter(spent_at__lt=timezone.now() - NONCES_KEPT).delete()
