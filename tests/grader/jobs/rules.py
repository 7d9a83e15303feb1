from io import BytesIO

from django.utils import timezone

from grader.jobs.files import store
from grader.jobs.models import Job
from tests.grader.access_rules import (
    INSTRUCTOR,
    Rule,
)


def finished_job(scene):
    now, file = timezone.now(), store(BytesIO(b"marks"), "marks.txt", "text/plain")
    job = Job.objects.create(
        owner=scene.instructor.user, state={}, offer_at=now, finished_at=now, file=file
    )
    return {"job_id": job.pk}


RULES = {
    "job": Rule(INSTRUCTOR, ids=finished_job),
    "file": Rule(INSTRUCTOR, ids=finished_job),
}
