"""Work that arrived after closing, for staff to accept."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from grader.assignments.access import solutions_released
from grader.assignments.lookup import find_assignment, readable_work
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.submissions import closing
from grader.submissions.models import Photo
from grader.submissions.views.parts import readable_photo


@course_view(STAFF)
def listing(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    sheets = closing.uncounted(assignment).defer("content", "variant__content")
    photos = Photo.objects.filter(item__assignment=assignment, counts=False)
    context = {
        "assignment": assignment,
        "released": solutions_released(assignment),
        "sheets": sheets.select_related("variant__item", "variant__sitting__enrolment__user"),
        "photos": photos.select_related("item", "sitting__enrolment__user"),
    }
    return render(request, "submissions/afterwards.html", context)


@course_view(STAFF)
@require_POST
def accept_sheet(
    request: HttpRequest, viewer: Enrolment, variant_id: UUID, submission_id: UUID
) -> HttpResponse:
    work = readable_work(viewer, variant_id)
    closing.accept(get_object_or_404(work.variant.submissions, pk=submission_id), viewer.user)
    messages.success(request, f"The sheet from {work.sitting.enrolment} now counts.")
    return redirect("submissions:afterwards", viewer.course_id, work.assignment.pk)


@course_view(STAFF)
@require_POST
def accept_photo(request: HttpRequest, viewer: Enrolment, photo_id: UUID) -> HttpResponse:
    photo = readable_photo(viewer, photo_id)
    Photo.objects.filter(pk=photo.pk, counts=False).update(counts=True, accepted_by=viewer.user)
    messages.success(request, f"The photo from {photo.sitting.enrolment} is waiting to be marked.")
    return redirect("submissions:afterwards", viewer.course_id, photo.sitting.assignment_id)
