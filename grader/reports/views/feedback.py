"""The feedback PDF of one marked sheet."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from grader.assignments.access import access
from grader.assignments.lookup import readable_work
from grader.courses.models import Enrolment
from grader.courses.permissions import MEMBERS, course_view
from grader.courses.templatetags.course_formats import when
from grader.downloads import download
from grader.records import points_text
from grader.reports.pdf.feedback import Heading, MarkedProblem, feedback_pdf


@course_view(MEMBERS)
def feedback(
    request: HttpRequest, viewer: Enrolment, variant_id: UUID, submission_id: UUID
) -> HttpResponse:
    """Staff get the very PDF that the student would, so it is safe to pass on."""
    work = readable_work(viewer, variant_id)
    submission = get_object_or_404(work.variant.submissions, pk=submission_id)
    marking = submission.marking
    if marking is None or not work.may.marks:
        raise Http404
    student, item = work.sitting.enrolment, work.variant.item
    heading = Heading(
        work.assignment.title,
        [
            viewer.course.title,
            " · ".join(filter(None, [student.user.name, student.student_id])),
            f"Variant {work.variant.code} · received {when(submission.created_at)}",
        ],
        f"{points_text(marking.points)} / {points_text(item.points)}",
    )
    problem = MarkedProblem(
        work.variant.problem, submission.sheet, marking.found, marking.score, item.points
    )
    released = access(work.assignment, student, work.sitting).solution
    pdf = feedback_pdf(heading, [problem], released=released)
    return download(pdf, f"{work.assignment} {student} {work.variant.code}", "pdf")
