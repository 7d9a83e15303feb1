"""The Celery app. A worker takes from every queue unless `--queues` names some."""

import os

from celery import Celery
from kombu import Queue

MARKING = "marking"
JOBS = "jobs"  # long jobs, which must never hold up marking
LMS = "lms"  # calls to other systems, which may hang
MAIL = "mail"
QUEUES = (MARKING, JOBS, LMS, MAIL)
# By the name that a task is given. Any other goes to JOBS.
ROUTES = {"submissions.*": MARKING, "jobs.sweep": MARKING, "lms.*": LMS, "mail.*": MAIL}


def make_app() -> Celery:
    """Tasks are shared among apps; `grader.jobs` imports them as Django starts."""
    made = Celery("carryover", set_as_current=False)
    made.config_from_object("django.conf:settings", namespace="CELERY")
    made.conf.task_queues = [Queue(name, routing_key=name) for name in QUEUES]
    made.conf.task_routes = {names: {"queue": queue} for names, queue in ROUTES.items()}
    made.conf.task_default_queue = JOBS
    return made


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grader.settings")
app = make_app()
app.set_default()
