"""One student's grade: how it came about, and changing it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments.lookup import find_assignment
from grader.assignments.models import Assignment
from grader.courses.models import Enrolment, Role
from grader.courses.permissions import STAFF, course_view
from grader.gradebook import adjusting
from grader.gradebook.counting import graded_markings
from grader.gradebook.forms import ExcuseForm, OverrideForm
from grader.gradebook.progress import progress


@course_view(STAFF)
def student_marks(request: HttpRequest, viewer: Enrolment, **ids: UUID) -> HttpResponse:
    return _page(request, viewer, *_find(viewer, **ids))


@course_view(STAFF)
@require_POST
def override(request: HttpRequest, viewer: Enrolment, **ids: UUID) -> HttpResponse:
    assignment, student = _find(viewer, **ids)
    form = OverrideForm(request.POST, assignment)
    if form.is_valid():
        points, reason = form.cleaned_data["points"], form.cleaned_data["reason"]
        if adjusting.override(assignment, student, form.item, points, reason, viewer.user):
            messages.success(request, f"The override is {'lifted' if form.lifting else 'saved'}.")
            return redirect("gradebook:student", viewer.course_id, assignment.pk, student.pk)
        form.add_error("subject", "This mark is not overridden.")
    return _page(request, viewer, assignment, student, override_form=form)


@course_view(STAFF)
@require_POST
def excuse(request: HttpRequest, viewer: Enrolment, **ids: UUID) -> HttpResponse:
    assignment, student = _find(viewer, **ids)
    form = ExcuseForm(request.POST, auto_id="excuse_%s")
    if not form.is_valid():
        return _page(request, viewer, assignment, student, excuse_form=form)
    excused, reason = form.cleaned_data["excused"], form.cleaned_data["reason"]
    adjusting.set_excused(assignment, student, excused, reason, viewer.user)
    messages.success(request, f"{student} is {'' if excused else 'no longer '}excused.")
    return redirect("gradebook:student", viewer.course_id, assignment.pk, student.pk)


def _find(
    viewer: Enrolment, assignment_id: UUID, enrolment_id: UUID
) -> tuple[Assignment, Enrolment]:
    """Somebody who has since joined the staff still has the grades that they earned."""
    assignment = find_assignment(viewer, assignment_id)
    people = viewer.course.enrolments
    graded = people.filter(pk__in=assignment.grades.values("enrolment"))
    return assignment, get_object_or_404(people.filter(role=Role.STUDENT) | graded, pk=enrolment_id)


def _page(
    request: HttpRequest,
    viewer: Enrolment,
    assignment: Assignment,
    student: Enrolment,
    **forms: object,
) -> HttpResponse:
    shown = progress(assignment, student, viewer)
    excused = bool(shown.grade and shown.grade.excused)
    markings = graded_markings(assignment, [student.pk]).defer("findings", "submission__content")
    markings = markings.select_related(
        "submission__attempt", "submission__variant__item", "marked_by"
    )
    context = {
        "assignment": assignment,
        "student": student,
        "progress": shown,
        "changes": shown.grade.changes.select_related("by") if shown.grade else (),
        "markings": markings if any(not each.is_current for each in markings) else (),
        "has_overrides": shown.grade and shown.grade.overrides.exists(),
        "override_form": OverrideForm(None, assignment),
        "excuse_form": ExcuseForm(auto_id="excuse_%s", initial={"excused": not excused}),
    }
    return render(request, "gradebook/student.html", {**context, **forms})
