"""Choosing a regrade, reading its preview, and applying it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments.lookup import find_assignment
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, course_view
from grader.forms import posted
from grader.gradebook.counting import graded_markings
from grader.gradebook.forms import ApplyForm, RegradeForm
from grader.gradebook.models import Regrade
from grader.gradebook.regrading.applying import CannotApply, obstacle, start_applying
from grader.gradebook.regrading.previewing import start_preview
from grader.gradebook.regrading.rules import Rules, outdated_sheets
from grader.jobs import long_jobs


@course_view(INSTRUCTORS)
def regrade_page(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    if applying := assignment.regrades.filter(state=Regrade.State.APPLYING).first():
        return redirect(applying)
    form = RegradeForm(posted(request), assignment, request.GET.getlist("waive"))
    if form.is_valid():
        return redirect(start_preview(assignment, form.rules, form.title, viewer.user))
    context = {
        "assignment": assignment,
        "form": form,
        "outdated": outdated_sheets(assignment),
        "regrades": assignment.regrades.select_related("applied_by"),
    }
    return render(request, "gradebook/regrade.html", context)


@course_view(INSTRUCTORS)
def preview(request: HttpRequest, viewer: Enrolment, **ids: UUID) -> HttpResponse:
    regrade = _find(viewer, **ids)
    form = ApplyForm(posted(request))
    if form.is_valid():
        try:
            start_applying(regrade, **form.cleaned_data, by=viewer.user)
        except CannotApply as error:
            messages.error(request, str(error))
        return redirect(regrade)
    context = {"assignment": regrade.assignment, "regrade": regrade, "form": form}
    if regrade.state in (Regrade.State.READY, Regrade.State.APPLIED):
        context |= _findings(regrade)
    return render(request, "gradebook/preview.html", context)


@course_view(INSTRUCTORS)
@require_POST
def resume(request: HttpRequest, viewer: Enrolment, **ids: UUID) -> HttpResponse:
    regrade = _find(viewer, **ids)
    if regrade.job:
        long_jobs.retry(regrade.job)
    return redirect(regrade)


def _find(viewer: Enrolment, assignment_id: UUID, regrade_id: UUID) -> Regrade:
    return get_object_or_404(find_assignment(viewer, assignment_id).regrades, pk=regrade_id)


def _findings(regrade: Regrade) -> dict[str, object]:
    lines = list(
        regrade.lines.select_related("enrolment__user").order_by("gain", "enrolment__user__name")
    )
    since = graded_markings(regrade.assignment).filter(created_at__gt=regrade.created_at)
    return {
        "lines": lines,
        "gaining": sum(line.gain > 0 for line in lines),
        "losing": sum(line.gain < 0 for line in lines),
        "possible_before": Rules.from_json(regrade.old_rules).possible,
        "possible_after": Rules.from_json(regrade.new_rules).possible,
        "marked_since": since.count(),
        "obstacle": obstacle(regrade),
    }
