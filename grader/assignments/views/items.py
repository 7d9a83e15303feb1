"""The problems of an assignment, and its parts that are marked by hand."""

from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments import building
from grader.assignments.forms.items import ChoosingForm, ItemForm
from grader.assignments.forms.problem import ProblemForm
from grader.assignments.lookup import find_assignment
from grader.assignments.models import Item
from grader.assignments.views.reporting import reporting
from grader.authoring.shelf import shelf
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, course_view
from grader.forms import posted


@course_view(INSTRUCTORS)
def add(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    form = ChoosingForm(shelf(viewer.course), posted(request))
    if not form.is_valid():
        context = {"assignment": assignment, "form": form}
        return render(request, "assignments/add_items.html", context)
    with reporting(request, "Added. Try a problem yourself, then publish."):
        for pool in form.pools():
            versions = [book.version(viewer.course) for book in pool]
            building.add_item(assignment, versions, form.cleaned_data["points"])
    return redirect(assignment)


@course_view(INSTRUCTORS)
def add_part(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    last = assignment.items.filter(by_hand=False).last()
    return _editing(
        request, Item(assignment=assignment, by_hand=True, part_of=last, points=Decimal(2))
    )


@course_view(INSTRUCTORS)
def edit(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, item_id: UUID
) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    building.follow_edits(assignment)
    return _editing(request, get_object_or_404(assignment.items, pk=item_id))


@course_view(INSTRUCTORS)
@require_POST
def move_up(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, item_id: UUID
) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    building.move_up(get_object_or_404(assignment.items, pk=item_id))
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


def _editing(request: HttpRequest, item: Item) -> HttpResponse:
    assignment = item.assignment
    form = ItemForm(posted(request), instance=item)
    settable = not (item.by_hand or assignment.published_at)
    problem = ProblemForm(item, posted(request)) if settable else None
    if not (form.is_valid() and (problem is None or problem.is_valid())):
        context = {"assignment": assignment, "item": item, "form": form, "problem": problem}
        return render(request, "assignments/item.html", context)
    with reporting(request, f"{item} is saved."), transaction.atomic():
        if assignment.published_at and not item._state.adding:
            item.save(update_fields=["title", "wording"])
        else:
            building.place(item)
        if problem:
            building.set_problem(item, problem.pool, problem.keys)
    return redirect(assignment)
