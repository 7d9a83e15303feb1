"""The people in a course."""

from base64 import b64encode
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from grader.courses import enrolling
from grader.courses.models import Enrolment, Role
from grader.courses.people_lines import read_people
from grader.courses.permissions import INSTRUCTORS, STAFF, course_view
from grader.forms import posted
from grader.spreadsheets import csv_bytes


class PeopleForm(forms.Form):
    people = forms.CharField(
        widget=forms.Textarea({"rows": 10, "placeholder": "00123, Zoë Example, zoe@example.edu"}),
        help_text="One to a line: student ID, name, e-mail. Only the name is needed. "
        "You can paste columns from a spreadsheet.",
    )
    role = forms.ChoiceField(label="Add them as", choices=Role.choices)

    def clean_people(self) -> list[enrolling.Person]:
        return read_people(self.cleaned_data["people"])


@course_view(STAFF)
def people(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    everyone = viewer.course.enrolments.select_related("user").order_by("user__name")
    current = [person for person in everyone if not person.dropped_at]
    groups = {
        "Students": [person for person in current if not person.is_staff],
        "Staff": [person for person in current if person.is_staff],
        "Dropped": [person for person in everyone if person.dropped_at],
    }
    return render(request, "courses/people.html", {"groups": groups})


@course_view(INSTRUCTORS)
def add_people(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    form = PeopleForm(posted(request))
    if not form.is_valid():
        return render(request, "courses/add_people.html", {"form": form})
    listed = form.cleaned_data["people"]
    added = enrolling.enrol(viewer, listed, Role(form.cleaned_data["role"]))
    already = f" {len(listed) - len(added)} already in the course." * (len(listed) > len(added))
    messages.success(request, f"{len(added)} added.{already}")
    if not added:
        return redirect("courses:people", viewer.course_id)
    return _sign_ins_page(request, added)


@course_view(INSTRUCTORS)
@require_POST
def new_password(request: HttpRequest, viewer: Enrolment, enrolment_id: UUID) -> HttpResponse:
    person = _other_person(viewer, enrolment_id)
    if enrolling.may_reset_password(viewer, person.user):
        return _sign_ins_page(request, [enrolling.reset_password(person)])
    messages.error(
        request,
        f"{person}'s account reaches beyond your courses, so only an administrator "
        "who teaches this course can give it a new password.",
    )
    return redirect("courses:people", viewer.course_id)


@course_view(INSTRUCTORS)
@require_POST
def drop(request: HttpRequest, viewer: Enrolment, enrolment_id: UUID) -> HttpResponse:
    person = _other_person(viewer, enrolment_id)
    person.dropped_at = person.dropped_at or timezone.now()
    person.save(update_fields=["dropped_at"])
    messages.success(request, f"{person} is dropped. Their work is kept.")
    return redirect("courses:people", viewer.course_id)


@course_view(INSTRUCTORS)
@require_POST
def restore(request: HttpRequest, viewer: Enrolment, enrolment_id: UUID) -> HttpResponse:
    person = _other_person(viewer, enrolment_id)
    person.dropped_at = None
    person.save(update_fields=["dropped_at"])
    messages.success(request, f"{person} is back in the course.")
    return redirect("courses:people", viewer.course_id)


def _other_person(viewer: Enrolment, enrolment_id: UUID) -> Enrolment:
    """Never the viewer, so that a course always keeps an instructor."""
    return get_object_or_404(viewer.course.enrolments.exclude(pk=viewer.pk), pk=enrolment_id)


def _sign_ins_page(request: HttpRequest, sign_ins: list[enrolling.SignIn]) -> HttpResponse:
    """The file travels inside the page, since the passwords are not kept to make it later."""
    rows = [["Name", "Student ID", "E-mail", "Username", "Password"]]
    for sign_in in sign_ins:
        user, student_id = sign_in.enrolment.user, sign_in.enrolment.student_id
        rows.append([user.name, student_id, user.email, user.username, sign_in.password])
    context = {
        "sign_ins": sign_ins,
        "address": request.build_absolute_uri("/"),
        "csv": b64encode(csv_bytes(rows)).decode(),
    }
    return render(request, "courses/sign_ins.html", context)
