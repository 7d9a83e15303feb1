"""Handing out an assignment, and its solutions."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from grader.assignments import building
from grader.assignments.lookup import find_assignment
from grader.assignments.views.reporting import reporting
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, course_view


@course_view(INSTRUCTORS)
@require_POST
def publish(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    with reporting(request, "Published. Each student has their own variants."):
        building.publish(assignment)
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
    assignment.save(update_fields=["solutions_released_at", "shows_marks"])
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
