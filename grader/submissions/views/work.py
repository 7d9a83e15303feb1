"""The page on which a student answers their variant."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from grader.assignments.issuing import start
from grader.assignments.lookup import Work, own_work
from grader.courses.models import Enrolment
from grader.courses.permissions import MEMBERS, course_view
from grader.submissions.answer_form import Endpoints, answer_form
from grader.submissions.answers import Answer
from grader.submissions.drafts import load_draft
from grader.submissions.models import Submission
from grader.submissions.results import question_context, result
from grader.submissions.views.endpoint import address, owner
from grader.submissions.views.submitting import standing


@course_view(MEMBERS)
def work_page(request: HttpRequest, viewer: Enrolment, variant_id: UUID) -> HttpResponse:
    work = own_work(viewer, variant_id)
    start(work.sitting)
    latest = work.variant.submissions.last()
    shown = result(work, latest) if latest else None
    awaited = latest if shown and shown["state"] == "waiting" else None
    context = {**question_context(work), "result": shown, "answer": _table(viewer, work, awaited)}
    return render(request, "submissions/work.html", context)


def _table(viewer: Enrolment, work: Work, awaited: Submission | None) -> dict[str, Any]:
    problem = work.variant.problem
    form = problem.method.form(problem)
    revision, filled = load_draft(work.variant)
    endpoints = Endpoints(
        draft=address("draft", work),
        paste=address("paste", work),
        upload=address("upload", work),
        submit=address("submit", work),
        check=address("check", work) if work.assignment.free_check else "",
        blank=address("blank", work),
        sign_in=reverse("accounts:sign_in"),
        pending=address("poll", work, awaited.pk) if awaited else "",
    )
    return answer_form(
        form,
        filled,
        owner=owner(work),
        revision=revision,
        endpoints=endpoints,
        remarks=Answer(problem, form, filled, viewer.course.decimal_mark).unreadable(),
        **standing(work),
    )
