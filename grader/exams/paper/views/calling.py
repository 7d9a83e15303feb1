"""Calling up a paper by its code, and saying whose a spare one is."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from grader.assignments.models import Assignment
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.exams.paper import papers
from grader.exams.paper.forms import CallForm, SpareForm
from grader.exams.paper.views.route import Route
from grader.forms import posted
from grader.large_pages import page_of
from grader.submissions.models import Submission


@course_view(STAFF)
def call_page(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    exam = papers.find_exam(viewer, assignment_id)
    form, route = CallForm(exam, request.GET), Route.of(exam, request)
    if form.is_valid():
        return redirect(route.first(form.paper))
    students, entered = viewer.course.enrolments.students(), _entered(exam)
    latest = papers.latest_variants(exam)
    issued = [pk for pk in students.values_list("pk", flat=True) if pk in latest]
    page = page_of(request, [pk for pk in issued if not entered.issuperset(latest[pk])])
    waiting = [
        (paper, sum(each.pk in entered for each in paper.variants), route.first(paper))
        for paper in papers.class_papers(exam, students.filter(pk__in=page.object_list))
    ]
    context = {
        "assignment": exam,
        "form": form,
        "waiting": waiting,
        "issued": len(issued),
        "finished": len(issued) - page.paginator.count,
        "page": page,
        "by_hand": exam.items.filter(by_hand=True),
    }
    return render(request, "exams/paper/call.html", context)


@course_view(STAFF)
def spare_page(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, code: str
) -> HttpResponse:
    exam = papers.find_exam(viewer, assignment_id)
    form, route = SpareForm(viewer.course, posted(request)), Route.of(exam, request)
    try:
        paper = papers.call_up(exam, code)
    except papers.Refusal as error:
        raise Http404 from error
    try:
        if "take_back" in request.POST:
            papers.take_back(paper)
            messages.success(request, f"Paper {paper.code} is a spare again.")
            return redirect(route.to("spare", paper.code))
        if form.is_valid():
            papers.give_spare(exam, paper, form.cleaned_data["student"])
            paper = papers.call_up(exam, code)
    except papers.Refusal as error:
        messages.error(request, str(error))
        return redirect(route.to("call"))
    if paper.student:
        return redirect(route.first(paper))
    context = {"assignment": exam, "paper": paper, "form": form}
    return render(request, "exams/paper/spare.html", context)


def _entered(exam: Assignment) -> set[UUID]:
    entries = Submission.objects.filter(variant__item__assignment=exam, attempt__isnull=False)
    return set(entries.values_list("variant", flat=True))
