"""An assignment's extensions."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments import extensions
from grader.assignments.access import solutions_released
from grader.assignments.deadlines import extended
from grader.assignments.forms.extension import ExtensionForm
from grader.assignments.lookup import find_assignment
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.forms import posted


@course_view(STAFF)
def listing(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    form = ExtensionForm(assignment, posted(request), initial={"whose": request.GET.get("for")})
    if form.is_valid():
        extension = form.extension(viewer.user)
        extensions.grant(extension)
        messages.success(request, f"The extension for {extension} is saved.")
        return redirect(request.path)
    granted = assignment.extensions.select_related("enrolment__user", "section", "granted_by")
    context = {
        "assignment": assignment,
        "form": form,
        "granted": [(each, extended(assignment, [each])) for each in granted],
        "released": solutions_released(assignment),
    }
    return render(request, "assignments/extensions.html", context)


@course_view(STAFF)
@require_POST
def remove(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, extension_id: UUID
) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    extension = get_object_or_404(assignment.extensions, pk=extension_id)
    extensions.revoke(extension, viewer.user)
    messages.success(request, f"The extension for {extension} is removed.")
    return redirect("assignments:extensions", viewer.course_id, assignment.pk)
