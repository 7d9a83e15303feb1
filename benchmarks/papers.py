"""Times printing an exam for a class of simulated students: its papers, and their keys.

    python -m benchmarks.papers [--students N] [--size A4] [--keep FOLDER] [TEMPLATE...]

It works in a test database of its own. The variants are issued first, as publishing does, and are
not timed. Memory is the peak of the whole process. The limit on time is held against the
processor's, since the clock also counts whatever else the machine is doing.
"""

import resource
import sys
import time
from argparse import ArgumentParser
from io import BytesIO
from itertools import product
from pathlib import Path

from pypdf import PdfReader

from benchmarks.database import test_database

MOST_SECONDS_FOR_400 = 60
MOST_MEGABYTES = 300
PROBLEMS = ["three-span-beam", "sway-portal", "slope-deflection-frame"]


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="TEMPLATE", default=PROBLEMS)
    parser.add_argument("--students", type=int, default=400)
    parser.add_argument("--size", choices=["A4", "Letter"], default="A4")
    parser.add_argument("--keep", type=Path, help="a folder for the PDFs")
    options = parser.parse_args()
    with test_database():
        job = waiting_job(options)
        return 0 if measure(job, options) else 1


def waiting_job(options):
    from django.utils import timezone

    from benchmarks.simulated_course import with_grades
    from grader.assignments.issuing import issue_to_class
    from grader.exams.paper.tasks import PRINT
    from grader.jobs.models import Job
    from tests.grader.paper.marker import set_exam

    instructor = with_grades(options.students, 0)
    exam = set_exam(instructor.course, *options.names)
    issue_to_class(exam)
    state = {"assignment": str(exam.pk), "size": options.size, "spares": 0, "section": ""}
    return Job.objects.create(
        kind=PRINT, owner=instructor.user, state=state, offer_at=timezone.now()
    )


def measure(job, options) -> bool:
    from grader.jobs import files, long_jobs
    from grader.jobs.models import StoredFile

    clock, processor = time.perf_counter(), time.process_time()
    long_jobs.enqueue = lambda task, job_id: None  # this loop stands in for the worker
    while not (job.finished_at or job.failure):
        long_jobs.advance(str(job.pk))
        job.refresh_from_db()
    clock, processor = time.perf_counter() - clock, time.process_time() - processor
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    print(f"{job.state['count']} papers and keys of {', '.join(options.names)}")
    print(f"processor {processor:.1f} s, clock {clock:.1f} s, memory {megabytes:.0f} MB")
    for volume, kind in product(job.state["volumes"], ("papers", "keys")):
        pdf = b"".join(files.chunks(StoredFile.objects.get(pk=volume[kind])))
        print(f"{kind}: {len(PdfReader(BytesIO(pdf)).pages)} pages, {len(pdf) / 1e6:.1f} MB")
        if options.keep:
            (options.keep / f"{kind}-{volume['first']}.pdf").write_bytes(pdf)
    in_time = processor < MOST_SECONDS_FOR_400 * options.students / 400
    return job.state["count"] == options.students and in_time and megabytes < MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(main())
