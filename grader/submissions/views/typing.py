"""Autosave and the free check."""

from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token

from grader.assignments.issuing import start
from grader.assignments.lookup import Work
from grader.courses.models import Enrolment
from grader.submissions.drafts import load_draft, save_draft
from grader.submissions.submitting import Locked
from grader.submissions.views.endpoint import endpoint, owner, sent, sent_answer
from problems.sheets.blocks import filled_to_json


@endpoint("GET", "POST")
def draft(request: HttpRequest, viewer: Enrolment, work: Work) -> JsonResponse:
    if request.method == "GET":
        return JsonResponse({**_stored(work), "owner": owner(work), "csrf": get_token(request)})
    if work.may.closed:
        raise Locked(work.may.closed)
    data = sent(request, revision=int, filled=list)
    answer = sent_answer(viewer, work, data["filled"])
    start(work.sitting)
    if not save_draft(work.variant, data["revision"], answer.filled):
        return JsonResponse(_stored(work), status=409)
    return JsonResponse({"revision": data["revision"] + 1, "remarks": answer.unreadable()})


@endpoint("POST")
def check(request: HttpRequest, viewer: Enrolment, work: Work) -> JsonResponse:
    answer = sent_answer(viewer, work, sent(request, filled=list)["filled"])
    remarks = answer.proofread() if work.assignment.free_check else answer.unreadable()
    return JsonResponse({"remarks": remarks})


def _stored(work: Work) -> dict[str, object]:
    revision, filled = load_draft(work.variant)
    return {"revision": revision, "filled": filled_to_json(filled)}
