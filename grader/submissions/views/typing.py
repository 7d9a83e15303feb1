"""Autosave, the free check and the check of steps."""

from django.db import transaction
from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token

from grader.assignments.issuing import start
from grader.assignments.lookup import Work, as_it_stands
from grader.courses.models import Enrolment
from grader.submissions import closing, step_checks
from grader.submissions.drafts import load_draft, save_draft
from grader.submissions.models import Draft
from grader.submissions.signals import draft_saved
from grader.submissions.submitting import Locked, lock, why_locked
from grader.submissions.views.endpoint import endpoint, locked, owner, sent, sent_answer
from problems.sheets.blocks import filled_to_json


@endpoint("GET", "POST")
def draft(request: HttpRequest, viewer: Enrolment, work: Work) -> JsonResponse:
    if request.method == "GET":
        return JsonResponse({**_stored(work), "owner": owner(work), "csrf": get_token(request)})
    data = sent(request, revision=int, filled=list)
    answer = sent_answer(viewer, work, data["filled"])
    with transaction.atomic():
        lock(work.variant)
        work = as_it_stands(work, viewer)
        if work.may.closed:
            return locked(closing.keep_afterwards(work, answer, viewer.user))
        start(work.sitting)
        if not save_draft(work.variant, data["revision"], answer.filled):
            return JsonResponse(_stored(work), status=409)
        draft_saved.send(Draft, work=work, answer=answer)
    return JsonResponse({"revision": data["revision"] + 1, "remarks": answer.unreadable()})


@endpoint("POST")
def check(request: HttpRequest, viewer: Enrolment, work: Work) -> JsonResponse:
    answer = sent_answer(viewer, work, sent(request, filled=list)["filled"])
    remarks = answer.proofread() if step_checks.is_free(work) else answer.unreadable()
    return JsonResponse({"remarks": remarks})


@endpoint("POST")
def steps(request: HttpRequest, viewer: Enrolment, work: Work) -> JsonResponse:
    if reason := why_locked(work):
        raise Locked(reason)
    data = sent(request, step=str, filled=list)
    reports = step_checks.check(work, sent_answer(viewer, work, data["filled"]), data["step"])
    return JsonResponse({"steps": reports, "note": step_checks.allowance(work)})


def _stored(work: Work) -> dict[str, object]:
    revision, filled = load_draft(work.variant)
    return {"revision": revision, "filled": filled_to_json(filled)}
