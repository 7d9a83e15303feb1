"""Entering one problem of one paper."""

from dataclasses import replace
from uuid import UUID, uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from grader.assignments.models import Sitting, Variant
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.exams.paper.desks import StepsDesk, TypingDesk
from grader.exams.paper.entering import WAYS, Way, enter, last_entry
from grader.exams.paper.papers import Paper, Refusal, call_up, find_exam
from grader.exams.paper.views.route import Route
from grader.forms import posted
from grader.gradebook.explaining import out_of
from grader.submissions.models import Submission
from problems.marking.findings import UNRELATED


@course_view(STAFF)
def entry_page(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, variant_id: UUID
) -> HttpResponse:
    exam = find_exam(viewer, assignment_id)
    graded = Variant.objects.filter(sitting__assignment=exam, sitting__kind=Sitting.Kind.GRADED)
    variant, route = get_object_or_404(graded, pk=variant_id), Route.of(exam, request)
    try:
        return _entry(request, viewer, route, call_up(exam, variant.code), variant)
    except Refusal as error:
        messages.error(request, str(error))
        return redirect(route.to("call"))


def _entry(
    request: HttpRequest, viewer: Enrolment, route: Route, paper: Paper, variant: Variant
) -> HttpResponse:
    exam, data = route.exam, posted(request)
    desk = (
        StepsDesk(exam, variant, data)
        if route.way is Way.STEPS
        else TypingDesk(exam, variant, route.way, data)
    )
    nothing = "not_attempted" in request.POST
    if content := StepsDesk(exam, variant, None).not_attempted() if nothing else desk.content():
        submission = enter(variant, content, request.POST.get("token", ""), viewer.user)
        tell = messages.warning if _is_misfit(submission) else messages.success
        tell(request, f"{paper.student}, {variant.item}: {_outcome(submission)}")
        return redirect(route.after(paper, variant))
    last = last_entry(variant)
    context = {
        **desk.context(),
        "assignment": exam,
        "paper": paper,
        "variant": variant,
        "question": variant.problem.method.question(variant.problem),
        "token": uuid4().hex,
        "can_take_back": paper.is_spare and not paper.has_work,
        "last": last,
        "outcome": _outcome(last) if last else "",
        "way": route.way,
        "ways": [(way, WAYS[way], replace(route, way=way).to("entry", variant.pk)) for way in Way],
        "problems": [(each, route.to("entry", each.pk)) for each in paper.variants],
        "call": route.to("call"),
        "spare": route.to("spare", paper.code),
    }
    return render(request, "exams/paper/entry.html", context)


def _outcome(submission: Submission) -> str:
    if (marking := submission.marking) is None:
        return "stored, and waiting to be marked."
    doubt = " These numbers do not fit the paper: check its code." if _is_misfit(submission) else ""
    return f"{out_of(marking.points, submission.variant.item.points)}.{doubt}"


def _is_misfit(submission: Submission) -> bool:
    marking = submission.marking
    return marking is not None and UNRELATED in marking.found.flags
