"""Whether the service can take work, and whether that work is being marked."""

from datetime import datetime

import redis
from django.conf import settings
from django.db import Error
from django.db.models import Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from redis.backoff import NoBackoff
from redis.retry import Retry

from grader.jobs import sweep
from grader.submissions.models import PendingMarking

LONGEST_WAIT = 120  # seconds, for a mark or for the sweep
BROKER_SECONDS = 0.5


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Students can submit with the database alone, so only `?strict` fails on anything else."""
    broker = _broker_answers()
    try:
        waiting = PendingMarking.objects.filter(failure="")
        oldest = _age(waiting.aggregate(at=Min("submission__attempt__created_at"))["at"]) or 0
        failed = PendingMarking.objects.exclude(failure="").count()
        swept = _age(sweep.last_run())
    except Error:
        report = {"status": "unavailable", "database": False, "broker": broker}
        return JsonResponse(report, status=503)
    well = broker and swept is not None and max(oldest, swept) <= LONGEST_WAIT
    report = {
        "status": "ok" if well else "degraded",
        "database": True,
        "broker": broker,
        "oldest_unmarked_seconds": oldest,
        "last_sweep_seconds": swept,
        "unmarkable": failed,
    }
    return JsonResponse(report, status=200 if well or "strict" not in request.GET else 503)


def _age(moment: datetime | None) -> int | None:
    return None if moment is None else max(0, round((timezone.now() - moment).total_seconds()))


def _broker_answers() -> bool:
    if settings.EMBEDDED:
        return True
    quick = {"socket_timeout": BROKER_SECONDS, "socket_connect_timeout": BROKER_SECONDS}
    try:
        with redis.Redis.from_url(settings.REDIS_URL, retry=Retry(NoBackoff(), 0), **quick) as link:
            return bool(link.ping())
    except redis.RedisError:
        return False
