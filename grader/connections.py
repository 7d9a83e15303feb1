"""Keeping a connection to the database from one request or task to the next."""

import select
import time
from typing import Any

from django.db import DEFAULT_DB_ALIAS, close_old_connections, connections

TRUSTED_SECONDS = 5  # a connection that has been idle for longer may have been dropped in silence


def look_over(**_: object) -> None:
    """Before a request or task. Django would spend a query on asking whether the server is there.

    A server that stops says so, or hangs up, and either leaves something to read.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    if database.vendor != "postgresql" or not hasattr(select, "poll"):
        return
    now = time.monotonic()
    before, database.looked_over_at = getattr(database, "looked_over_at", 0), now
    if database.connection and not database.connection.closed and now < before + TRUSTED_SECONDS:
        news = select.poll()
        news.register(database.connection.fileno(), select.POLLIN)
        database.health_check_done = not news.poll(0)


def between_tasks(task: Any, **_: object) -> None:
    """What Django does between requests. Celery by itself would connect afresh for each task."""
    if not task.request.is_eager:
        close_old_connections()
        look_over()
