"""The problems of an assignment."""

from functools import cache
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments import building
from grader.assignments.access import access
from grader.assignments.forms import LibraryForm
from grader.assignments.issuing import sitting_of
from grader.assignments.lookup import find_assignment
from grader.assignments.views.reporting import reporting
from grader.authoring.versions import from_library
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, MEMBERS, course_view
from grader.forms import posted
from problems.drawing.shapes import Figure
from problems.generation.generator import generate
from problems.generation.library import LibraryEntry, library
from problems.generation.template import read_template
from problems.methods.registry import get_method
from problems.structures.faults import ProblemError


@course_view(INSTRUCTORS)
def add(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    form = LibraryForm(posted(request))
    if not form.is_valid():
        shelf = [
            {"method": get_method(entry.method).title, "entry": entry, "figures": _picture(entry)}
            for entry in library()
        ]
        context = {"assignment": assignment, "form": form, "shelf": shelf}
        return render(request, "assignments/add_items.html", context)
    with reporting(request, "Added. Try a problem yourself, then publish."):
        for entry in form.chosen():
            version = from_library(viewer.course, entry)
            building.add_item(assignment, [version], form.cleaned_data["points"])
    return redirect(assignment)


@course_view(INSTRUCTORS)
@require_POST
def remove(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, item_id: UUID
) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    item = get_object_or_404(assignment.items, pk=item_id)
    with reporting(request, f"{item} is removed."):
        building.remove_item(item)
    return redirect(assignment)


@course_view(MEMBERS)
def open_item(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, item_id: UUID
) -> HttpResponse:
    """Go to the viewer's own variant, which a latecomer is issued now."""
    assignment = find_assignment(viewer, assignment_id)
    item = get_object_or_404(assignment.items, pk=item_id)
    if not access(assignment, viewer).question:
        raise Http404
    try:
        return redirect(sitting_of(assignment, viewer).variants.get(item=item))
    except ProblemError as error:
        cause = str(error) if viewer.is_staff else "Please tell your instructor."
        messages.error(request, f"Your variant could not be made. {cause}")
        return redirect(assignment)


@cache
def _picture(entry: LibraryEntry) -> list[Figure]:
    sample = generate(read_template(entry.source), 0)
    return [part for part in sample.method.question(sample) if isinstance(part, Figure)][:1]
