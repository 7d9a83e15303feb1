"""Handing out an assignment, and its solutions."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from grader.assignments import building, publishing
from grader.assignments.access import last_extension_ends
from grader.assignments.lookup import find_assignment
from grader.assignments.models import Assignment
from grader.assignments.views.reporting import reporting
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, course_view
from grader.jobs import long_jobs


@course_view(INSTRUCTORS)
@require_POST
def publish(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    anyway = "anyway" in request.POST
    building.follow_edits(assignment)
    if publishing.is_slow(assignment):
        state = {"assignment": str(assignment.pk), "anyway": anyway, "warnings": [], "refusal": ""}
        back = reverse("assignments:published", args=[viewer.course_id, assignment.pk])
        job = long_jobs.start(publishing.JOB, viewer.user, f"Publishing {assignment}", state, back)
        return redirect("jobs:job", job.pk)
    try:
        return _outcome(request, assignment, publishing.publish_fairly(assignment, anyway=anyway))
    except building.NotPossible as error:
        return _outcome(request, assignment, [], str(error))


@course_view(INSTRUCTORS)
def published(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    """How the long job that was to publish it ended."""
    assignment = find_assignment(viewer, assignment_id)
    jobs = viewer.user.jobs.filter(kind=publishing.JOB, return_url=request.path)
    job = jobs.order_by("created_at").last()
    if job is None or job.finished_at is None:
        return redirect(assignment)
    return _outcome(request, assignment, job.state["warnings"], job.state["refusal"])


def _outcome(
    request: HttpRequest, assignment: Assignment, warnings: list[str], refusal: str = ""
) -> HttpResponse:
    if assignment.published_at:
        messages.success(request, "Published. Each student has their own variants.")
    elif refusal:
        messages.error(request, refusal)
    elif warnings:
        context = {"assignment": assignment, "warnings": warnings}
        return render(request, "assignments/too_few_variants.html", context)
    return redirect(assignment)


@course_view(INSTRUCTORS)
@require_POST
def withdraw(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    with reporting(request, "Students can no longer see this assignment."):
        building.withdraw(assignment)
    return redirect(assignment)


@course_view(INSTRUCTORS)
@require_POST
def release_solutions(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    assignment.solutions_released_at = assignment.solutions_released_at or timezone.now()
    assignment.shows_marks = True
    assignment.solutions_wait = "at_once" not in request.POST
    assignment.save(update_fields=["solutions_released_at", "shows_marks", "solutions_wait"])
    if assignment.solutions_wait and last_extension_ends(assignment):
        last = "sitting or extension" if assignment.is_exam else "extension"
        messages.success(request, f"The solutions will be released when the last {last} ends.")
    else:
        messages.success(request, "Students can now see their marks and worked solutions.")
    return redirect(assignment)


@course_view(INSTRUCTORS)
@require_POST
def hide_solutions(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    assignment.solutions_released_at = None
    assignment.solution_release = assignment.Release.BY_STAFF
    assignment.save(update_fields=["solutions_released_at", "solution_release"])
    messages.success(request, "The solutions are hidden until you release them again.")
    return redirect(assignment)
