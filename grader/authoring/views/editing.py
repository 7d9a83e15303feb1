"""Building, adapting and importing templates. Nothing is stored until one is saved."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from grader.authoring.defaults import defaults_of
from grader.authoring.editor.desk import Desk
from grader.authoring.forms import ImportForm, NewForm
from grader.authoring.models import ProblemTemplate, TemplateVersion
from grader.authoring.shelf import find_book
from grader.authoring.versions import add_version
from grader.authoring.views.browsing import book_of, seed_of
from grader.courses.models import Enrolment
from grader.courses.permissions import INSTRUCTORS, course_view
from grader.forms import posted
from problems.generation.defaults import Defaults
from problems.structures.units import DEFAULT_SYSTEM


@course_view(INSTRUCTORS)
def new(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    units = defaults_of(viewer.course).units or DEFAULT_SYSTEM
    form = NewForm(request.GET or None, initial={"units": units, "spans": 2})
    if form.is_valid():
        return _open(request, viewer, form.source)
    return render(request, "authoring/new.html", {"form": form})


@course_view(INSTRUCTORS)
def upload(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    """A file with faults opens in the editor, where they can be mended."""
    form = ImportForm(posted(request), request.FILES or None)
    if not form.is_valid():
        return render(request, "authoring/import.html", {"form": form})
    desk = Desk(form.cleaned_data["file"], defaults_of(viewer.course))
    if desk.faults:
        desk.refusal = "The file is not imported yet. Mend it here, then save it."
        return _page(request, desk, None)
    return _save(request, viewer, desk, None)


@course_view(INSTRUCTORS)
def copy(request: HttpRequest, viewer: Enrolment, key: str) -> HttpResponse:
    return _open(request, viewer, book_of(request, viewer, key).held.source)


@course_view(INSTRUCTORS)
def edit(request: HttpRequest, viewer: Enrolment, key: str) -> HttpResponse:
    book = find_book(viewer.course, key)
    if not isinstance(book.held, TemplateVersion):
        return redirect("authoring:copy", viewer.course_id, key)
    if request.method == "POST":
        return _step(request, viewer, book.held)
    return _open(request, viewer, book.held.source, book.held)


@course_view(INSTRUCTORS)
@require_POST
def write(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    """The editor's buttons, for a template that the course does not have yet."""
    return _step(request, viewer, None)


@course_view(INSTRUCTORS)
@require_POST
def drawing(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    desk = _posted_desk(request, viewer, follows="as_written" not in request.POST)
    return render(request, "authoring/drawing.html", {"desk": desk})


def _defaults(viewer: Enrolment, *, follows: bool) -> Defaults:
    return defaults_of(viewer.course) if follows else Defaults()


def _follows(latest: TemplateVersion | None) -> bool:
    return latest is None or latest.template.follows_defaults


def _open(
    request: HttpRequest, viewer: Enrolment, source: str, latest: TemplateVersion | None = None
) -> HttpResponse:
    desk = Desk(source, _defaults(viewer, follows=_follows(latest)))
    desk.show_forms()
    return _page(request, desk, latest)


def _posted_desk(request: HttpRequest, viewer: Enrolment, *, follows: bool) -> Desk:
    source = request.POST.get("source", "").replace("\r\n", "\n")
    seed = seed_of(request.POST.get("seed", ""))
    desk = Desk(source, _defaults(viewer, follows=follows), seed=seed)
    desk.take(request.POST, viewer.course.decimal_mark)
    return desk


def _step(request: HttpRequest, viewer: Enrolment, latest: TemplateVersion | None) -> HttpResponse:
    desk = _posted_desk(request, viewer, follows=_follows(latest))
    base = request.POST.get("base", "")
    if request.POST.get("action") != "save":
        return _page(request, desk, latest, base)
    if desk.faults:
        desk.refusal = "Not saved yet: there is something to mend."
        return _page(request, desk, latest, base)
    if latest and base != str(latest.number) and latest.source != desk.source:
        desk.refusal = (
            f"Not saved yet: version {latest.number} was saved while you were editing. "
            "Save again to put yours after it. Both stay in the history."
        )
        return _page(request, desk, latest)
    return _save(request, viewer, desk, latest.template if latest else None)


def _save(
    request: HttpRequest, viewer: Enrolment, desk: Desk, template: ProblemTemplate | None
) -> HttpResponse:
    with transaction.atomic():
        template = template or viewer.course.templates.create()
        version = add_version(template, desk.source, viewer.user)
    if version.number == 1:
        messages.success(request, "Saved. You can now add it to an assignment.")
    else:
        advice = "Draft assignments will use it. Published ones keep the version that they have."
        messages.success(request, f"Saved as version {version.number}. {advice}")
    address = reverse("authoring:template", args=[viewer.course_id, template.pk])
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"saved": address})
    return redirect(address)


def _page(
    request: HttpRequest, desk: Desk, latest: TemplateVersion | None, base: str = ""
) -> HttpResponse:
    context = {"desk": desk, "latest": latest, "base": base or (latest.number if latest else "")}
    return render(request, "authoring/editor.html", context)
