"""An assignment's front page."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from grader.assignments.access import solutions_released
from grader.assignments.lookup import find_assignment
from grader.courses.models import Enrolment
from grader.courses.permissions import MEMBERS, course_view
from grader.gradebook.progress import progress


@course_view(MEMBERS)
def assignment_page(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    context = {"assignment": assignment, "progress": progress(assignment, viewer, viewer)}
    if not viewer.is_staff:
        return render(request, "site/assignment.html", context)
    released = solutions_released(assignment)
    return render(request, "site/assignment_for_staff.html", {**context, "released": released})
