"""Every request for a running sitting passes here, so that no page can forget the networks."""

from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from grader import prepared
from grader.assignments.access import access
from grader.assignments.models import Assignment, Sitting, Sittings, Variant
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


def _running_sitting(request: HttpRequest, ids: Mapping[str, Any]) -> Sitting | None:
    named = [ids.get(name) for name in _NAMED]
    if not (any(named) and request.user.is_authenticated):
        return None
    if "variant_id" in ids and _is_homework(ids["variant_id"]):
        return None
    return prepared.first(_running(request.user.pk, timezone.now(), *named))


@lru_cache(maxsize=10_000)
def _is_homework(variant_id: UUID) -> bool:
    """Remembered, to spare every save a query: homework never becomes an exam."""
    return bool(_as_homework(variant_id))


@prepared.select
def _as_homework(variant_id: UUID) -> QuerySet[Variant, Any]:
    homework = Variant.objects.filter(item__assignment__kind=Assignment.Kind.HOMEWORK)
    return homework.filter(pk=variant_id).values_list("pk")


@prepared.select
def _running(user_id: UUID, now: datetime, *ids: object) -> Sittings:
    named = {path: pk for path, pk in zip(_NAMED.values(), ids, strict=True) if pk}
    own = Sitting.objects.running(now).filter(enrolment__user=user_id, **named)
    return own.select_related("assignment", "enrolment")


def _refusal(request: HttpRequest) -> HttpResponse:
    response: HttpResponse
    if request.headers.get("Accept") == "application/json":
        response = JsonResponse({"error": OUTSIDE}, status=403)
    else:
        response = render(request, "exams/outside.html", {"reason": OUTSIDE}, status=403)
    add_never_cache_headers(response)
    return response
