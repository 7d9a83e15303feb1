"""Times the gradebook, a regrade and the charts, for a course of simulated students.

    python -m benchmarks.gradebook [--students N] [--assignments N] [--sheets N] [--remark] [--zip]

It works in a test database of its own: SQLite in a temporary folder, or beside DATABASE_URL's.
Pages are timed through Django's test client, and jobs run in this process. Each page's figure is
the median of five requests. The processor's time is this process's, so it leaves out PostgreSQL's.
"""

import resource
import statistics
import sys
import time
from argparse import ArgumentParser

from benchmarks.database import test_database

PAGE_SECONDS = 1
REGRADE_SECONDS = 60


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--assignments", type=int, default=20)
    parser.add_argument("--sheets", type=int, default=10, help="for each student, to regrade")
    parser.add_argument("--template", default="sway-portal")
    parser.add_argument("--remark", action="store_true", help="also regrade by a new tolerance")
    parser.add_argument("--zip", action="store_true", help="also make every feedback PDF")
    options = parser.parse_args()
    with test_database():
        return 0 if measure(options) else 1


def measure(options) -> bool:
    from django.db import connection

    from benchmarks import simulated_course
    from grader.jobs import long_jobs
    from tests.grader.cast import change, signed_in, url

    long_jobs.enqueue = lambda task, job_id: None  # `finish` stands in for the worker
    instructor = simulated_course.with_grades(options.students, options.assignments - 1)
    course, staff = instructor.course, signed_in(instructor)
    staff.defaults["HTTP_HOST"] = "localhost"
    assignment = simulated_course.with_sheets(course, options.template, options.sheets)
    small = simulated_course.with_grades(10, 2)
    print(f"{connection.vendor}, {options.students} students, {options.assignments} assignments")
    print(f"{'':38}{'seconds':>9}{'CPU':>9}{'queries':>9}")
    few = signed_in(small)
    few.defaults["HTTP_HOST"] = "localhost"
    _, least = page("gradebook of 10 by 2", few, url("gradebook:course", small.course))
    seconds, queries = page("gradebook", staff, url("gradebook:course", course))
    for name in ("course_csv", "course_xlsx"):
        page(name, staff, url(f"reports:{name}", course))
    for name in ("gradebook:assignment", "reports:insight", "gradebook:regrade"):
        page(name, staff, url(name, course, assignment))

    sheets = options.students * options.sheets
    change(assignment, rubric={**assignment.rubric, "final_follows": 0.25})
    regrading = regrade(f"new rubric, {sheets} sheets", staff, assignment)
    if options.remark:
        change(assignment, tolerance={**assignment.tolerance, "of_value": 0.02})
        regrade(f"new tolerance, {sheets} sheets", staff, assignment)
    if options.zip:
        timed(
            "feedback ZIP", lambda: finish(staff, url("reports:all_feedback", course, assignment))
        )
    print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
    return seconds < PAGE_SECONDS and queries == least and regrading < REGRADE_SECONDS


def clocks(work) -> tuple[float, float]:
    wall, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - processor


def timed(name: str, work) -> float:
    wall, processor = clocks(work)
    print(f"{name:38}{wall:9.2f}{processor:9.2f}", flush=True)
    return wall


def page(name: str, client, address: str) -> tuple[float, int]:
    from django.db import connection

    queries = []

    def count(execute, *statement):
        queries.append(None)
        return execute(*statement)

    with connection.execute_wrapper(count):
        assert client.get(address).status_code == 200
    runs = [clocks(lambda: client.get(address)) for _ in range(5)]
    wall, processor = map(statistics.median, zip(*runs, strict=True))
    print(f"{name:38}{wall:9.2f}{processor:9.2f}{len(queries):9}", flush=True)
    return wall, len(queries)


def regrade(name: str, staff, assignment) -> float:
    from grader.gradebook.regrading.rules import outdated_sheets
    from tests.grader.cast import url

    start = url("gradebook:regrade", assignment.course, assignment)
    seconds = timed(f"{name}: preview", lambda: finish(staff, start))
    preview = assignment.regrades.first().get_absolute_url()
    seconds += timed(f"{name}: apply", lambda: finish(staff, preview))
    assert outdated_sheets(assignment) == 0
    return seconds


def finish(staff, address: str) -> None:
    from grader.jobs import long_jobs
    from grader.jobs.models import Job

    assert staff.post(address).status_code == 302
    while job := Job.objects.filter(finished_at=None).first():
        assert not job.failure, job.failure
        long_jobs.advance(str(job.pk))


if __name__ == "__main__":
    sys.exit(main())
