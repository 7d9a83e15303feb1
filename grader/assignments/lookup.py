"""Finding what a URL names. What the viewer may not see is not found."""

from dataclasses import dataclass, replace
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from grader.assignments.access import Access, access
from grader.assignments.models import Assignment, Sitting, Variant
from grader.assignments.practice import gives_away
from grader.courses.models import Enrolment


@dataclass(frozen=True)
class Work:
    """A variant with its sitting, and what the viewer may see of it."""

    variant: Variant
    sitting: Sitting
    assignment: Assignment
    may: Access


def find_assignment(viewer: Enrolment, assignment_id: UUID) -> Assignment:
    assignment = get_object_or_404(viewer.course.assignments, pk=assignment_id)
    if not access(assignment, viewer).listed:
        raise Http404
    return assignment


def own_work(viewer: Enrolment, variant_id: UUID) -> Work:
    return _work(viewer, pk=variant_id, sitting__enrolment=viewer)


def readable_work(viewer: Enrolment, variant_id: UUID) -> Work:
    """A student's own; for staff, anyone's in the course."""
    if not viewer.is_staff:
        return own_work(viewer, variant_id)
    return _work(viewer, pk=variant_id, sitting__enrolment__course=viewer.course)


def as_it_stands(work: Work, viewer: Enrolment) -> Work:
    """Looked at again after waiting for a lock: its time may have run out meanwhile."""
    work.sitting.refresh_from_db(fields=["deadline", "finished_at"])
    return replace(work, may=access(work.assignment, viewer, work.sitting))


def _work(viewer: Enrolment, **conditions: object) -> Work:
    variants = Variant.objects.select_related("item__assignment", "sitting")
    variant = get_object_or_404(variants, **conditions)
    sitting, assignment = variant.sitting, variant.item.assignment
    may = access(assignment, viewer, sitting)
    if sitting is None or not may.question:
        raise Http404
    if sitting.kind == Sitting.Kind.PREVIEW and not viewer.is_staff:  # no longer staff
        raise Http404
    if sitting.is_practice and gives_away(variant, viewer):
        raise Http404
    return Work(variant, sitting, assignment, may)
