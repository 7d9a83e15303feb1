"""The long job that prints an exam's papers, and their keys in the same order."""

import time
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from tempfile import TemporaryFile

from django.utils import timezone

from grader.assignments.issuing import issue_to_class
from grader.assignments.models import Assignment
from grader.downloads import CONTENT_TYPES, file_name
from grader.exams.paper.binding import Booklet, bind
from grader.exams.paper.papers import Paper, add_spares, class_papers, spare_papers
from grader.exams.paper.printing import Press
from grader.jobs import files, long_jobs
from grader.jobs.models import Job, StoredFile
from grader.reports.pdf.document import PAGE_SIZES, text_width
from problems.structures.faults import ProblemError

PRINT = "paper.print"
KEPT_FOR = timedelta(days=14)


@long_jobs.register(PRINT)
def print_exam(job: Job) -> bool:
    """A PDF cannot be taken up part way, so one slice makes both, and reports as it goes.

    The job's state is left with the ids of the files `papers` and `keys`, or with a `refusal`.
    """
    state = job.state
    exam = Assignment.objects.select_related("course").filter(pk=state["assignment"]).first()
    if exam is None:
        return True
    try:
        issue_to_class(exam)
        add_spares(exam, state["spares"])
    except ProblemError as error:
        state["refusal"] = f"The variants could not be made. {error}"
        return True
    students = exam.course.enrolments.students()
    if state["section"]:
        students = students.filter(section=state["section"])
    papers = class_papers(exam, students) + spare_papers(exam)[: state["spares"]]
    if not papers:
        state["refusal"] = "There is nothing to print: no students, and no spare papers."
        return True
    job.done, job.total, state["count"] = 0, 2 * len(papers), len(papers)
    press = Press(exam, text_width(PAGE_SIZES[state["size"]]))
    for kind, make in (("papers", press.paper), ("keys", press.key)):
        state[kind] = str(_store(job, f"{exam.title[:70]} {kind}", papers, make, kind).pk)
    return True


def _store(
    job: Job, title: str, papers: Sequence[Paper], make: Callable[[Paper], Booklet], kind: str
) -> StoredFile:
    booklets, size = map(make, _reporting(job, papers)), PAGE_SIZES[job.state["size"]]
    with TemporaryFile() as output:
        bind(booklets, output, title, size, duplex=kind == "papers")
        output.seek(0)
        return files.store(output, file_name(title, "pdf"), CONTENT_TYPES["pdf"], KEPT_FOR)


def _reporting(job: Job, papers: Sequence[Paper]) -> Iterator[Paper]:
    """Each report also renews the worker's claim on the job."""
    due = 0.0
    for paper in papers:
        if time.monotonic() >= due:
            held = timezone.now() + long_jobs.LONGEST_SLICE
            Job.objects.filter(pk=job.pk).update(done=job.done, total=job.total, offer_at=held)
            due = time.monotonic() + long_jobs.SLICE_SECONDS
        yield paper
        job.done += 1
