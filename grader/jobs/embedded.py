"""Celery's workers and the sweep, as threads of the web process."""

import sys
import threading
import time

from django.conf import settings
from django.db import close_old_connections

from grader.celery import QUEUES, make_app
from grader.jobs import sweep

# Python's own 5 ms lets a busy worker hold up every query of a request.
SWITCH_SECONDS = 0.0005


def start() -> None:
    """The threads end with the process. Whatever they were doing is still pending afterwards."""
    sys.setswitchinterval(SWITCH_SECONDS)
    for queue in QUEUES:
        # The choice of queues belongs to an app, so each worker needs an app of its own.
        worker = make_app().WorkController(
            hostname=f"{queue}@embedded",
            queues=[queue],
            pool="solo",
            without_heartbeat=True,
            without_gossip=True,
            without_mingle=True,
        )
        threading.Thread(target=worker.start, name=queue, daemon=True).start()
    sweep.note_the_time()  # or a request that beats the first sweep finds the service degraded
    threading.Thread(target=_sweep_for_ever, name="sweep", daemon=True).start()


def _sweep_for_ever() -> None:
    while True:
        sweep.run()
        close_old_connections()
        time.sleep(settings.SWEEP_SECONDS)
