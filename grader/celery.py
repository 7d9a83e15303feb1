"""The Celery app. A worker takes from every queue unless `--queues` names some."""

import os

from celery import Celery
from django.conf import settings
from kombu import Queue

MARKING = "marking"
JOBS = "jobs"  # long jobs, which must never hold up marking
LMS = "lms"  # calls to other systems, which may hang
QUEUES = (MARKING, JOBS, LMS)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grader.settings")

app = Celery("carryover")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.conf.task_queues = [Queue(name, routing_key=name) for name in QUEUES]
app.conf.task_default_queue = JOBS
app.conf.beat_schedule = {
    "sweep": {
        "task": "jobs.sweep",
        "schedule": settings.SWEEP_SECONDS,
        "options": {"expires": settings.SWEEP_SECONDS * 6},
    }
}
app.autodiscover_tasks()
