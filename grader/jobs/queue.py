"""Telling a worker about work that is already in the database."""

import logging
from typing import Any

from celery import Task
from django.db import transaction

import grader.celery  # noqa: F401  Tasks are sent through this app's broker.

log = logging.getLogger(__name__)


def send(task: "Task[..., Any]", row_id: object) -> bool:
    """False if the broker is down. Nothing is lost by that: the sweep offers the row again."""
    try:
        task.delay(str(row_id))
    except Exception as error:
        log.warning("Could not queue %s: %s", task.name, type(error).__name__)
        return False
    return True


def enqueue(task: "Task[..., Any]", row_id: object) -> None:
    """Send once the current transaction commits, so that the worker finds the row."""
    transaction.on_commit(lambda: send(task, row_id))
