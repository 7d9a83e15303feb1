"""The periodic sweep. Each app registers, in its `tasks` module, how to find its pending work."""

import logging
from collections.abc import Callable
from datetime import datetime

from django.utils import timezone

from grader.jobs.models import LastSweep

Sweeper = Callable[[], None]

log = logging.getLogger(__name__)
_sweepers: list[Sweeper] = []


def register(sweeper: Sweeper) -> Sweeper:
    """A sweeper must be quick, and safe to run twice at once: it queues work, and does none."""
    _sweepers.append(sweeper)
    return sweeper


def run() -> None:
    for sweeper in _sweepers:
        try:
            sweeper()
        except Exception:
            log.exception("The sweep failed in %s", sweeper.__name__)


def last_run() -> datetime | None:
    return LastSweep.objects.values_list("at", flat=True).first()


@register
def note_the_time() -> None:
    LastSweep.objects.bulk_create(
        [LastSweep(at=timezone.now())],
        update_conflicts=True,
        update_fields=["at"],
        unique_fields=["id"],
    )
