"""An extension for a student or a section."""

from typing import Any

from django import forms

from grader.accounts.models import User
from grader.assignments.models import Assignment, Extension
from grader.courses.models import Enrolment, Section
from grader.forms import MomentInput


class ExtensionForm(forms.Form):
    whose = forms.ChoiceField(label="For")
    due_at = forms.DateTimeField(label="Due", required=False, widget=MomentInput)
    closes_at = forms.DateTimeField(label="Closes", required=False, widget=MomentInput)
    extra_attempts = forms.IntegerField(required=False, min_value=0, max_value=100)
    reason = forms.CharField(label="Reason (only staff see it)", required=False, max_length=500)

    def __init__(self, assignment: Assignment, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.assignment = assignment
        sections = list(assignment.course.sections.all())
        students = list(assignment.course.enrolments.students())
        self.candidates: dict[str, Section | Enrolment] = {str(s.pk): s for s in sections}
        self.candidates |= {str(student.pk): student for student in students}
        named = [(s.pk, f"{s} ({s.student_id})" if s.student_id else str(s)) for s in students]
        lists = {"Sections": [(s.pk, f"Section {s}") for s in sections], "Students": named}
        self.fields["whose"] = forms.ChoiceField(
            label="For",
            choices=[("", "Choose a student or a section"), *(x for x in lists.items() if x[1])],
        )

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        due_at, closes_at = data.get("due_at"), data.get("closes_at")
        if not (self.errors or due_at or closes_at or data["extra_attempts"]):
            raise forms.ValidationError("Give a later time, or extra attempts.")
        if due_at and closes_at and closes_at < due_at:
            self.add_error("closes_at", "It cannot close before it is due.")
        for name in ("due_at", "closes_at"):
            usual = getattr(self.assignment, name)
            if data.get(name) and usual and data[name] < usual:
                self.add_error(name, "This is earlier than for the rest of the class.")
        return data

    def extension(self, by: User) -> Extension:
        data = self.cleaned_data
        whose = self.candidates[data["whose"]]
        return Extension(
            assignment=self.assignment,
            enrolment=whose if isinstance(whose, Enrolment) else None,
            section=whose if isinstance(whose, Section) else None,
            due_at=data["due_at"],
            closes_at=data["closes_at"],
            extra_attempts=data["extra_attempts"] or 0,
            reason=data["reason"],
            granted_by=by,
        )
