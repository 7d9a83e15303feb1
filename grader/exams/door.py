"""Every request for a running sitting passes here, so that no page can forget the networks."""

from collections.abc import Mapping

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from grader.assignments.access import access
from grader.assignments.models import Sitting
from grader.exams import timeline
from grader.exams.networks import is_allowed

OUTSIDE = "This exam can be sat only on its own network. Connect to it, or ask an invigilator."

# What a URL may name, and how that is reached from a sitting.
_NAMED = {"assignment_id": "assignment", "variant_id": "variants", "photo_id": "photos"}


class Door(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: object, args: object, ids: Mapping[str, object]
    ) -> HttpResponse | None:
        sitting = _running_sitting(request, ids)
        if sitting is None:
            return None
        networks = access(sitting.assignment, sitting.enrolment, sitting).networks
        allowed = is_allowed(request, networks)
        timeline.note_visit(sitting, request, allowed=allowed)
        return None if allowed else _refusal(request)


def _running_sitting(request: HttpRequest, ids: Mapping[str, object]) -> Sitting | None:
    named = {path: ids[name] for name, path in _NAMED.items() if name in ids}
    if not (named and request.user.is_authenticated):
        return None
    own = Sitting.objects.running(timezone.now()).filter(enrolment__user=request.user, **named)
    return own.select_related("assignment", "enrolment").first()


def _refusal(request: HttpRequest) -> HttpResponse:
    response: HttpResponse
    if request.headers.get("Accept") == "application/json":
        response = JsonResponse({"error": OUTSIDE}, status=403)
    else:
        response = render(request, "exams/outside.html", {"reason": OUTSIDE}, status=403)
    add_never_cache_headers(response)
    return response
