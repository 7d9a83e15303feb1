"""An extension for a student or a section."""

from typing import Any

from django import forms

from grader.accounts.models import User
from grader.assignments.models import Assignment, Extension
from grader.forms import LongSelect, MomentField


class ExtensionForm(forms.Form):
    whose = forms.ChoiceField(label="For")
    due_at = MomentField(label="Due", required=False)
    closes_at = MomentField(label="Closes", required=False)
    extra_attempts = forms.IntegerField(required=False, min_value=0, max_value=100)
    reason = forms.CharField(label="Reason (only staff see it)", required=False, max_length=500)

    def __init__(self, assignment: Assignment, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.assignment = assignment
        self.sections = {str(each.pk): each for each in assignment.course.sections.all()}
        lists = {
            "Sections": [(pk, f"Section {section}") for pk, section in self.sections.items()],
            "Students": assignment.course.enrolments.students().choices(),
        }
        self.fields["whose"] = forms.ChoiceField(
            label="For",
            choices=[("", "Choose a student or a section"), *(x for x in lists.items() if x[1])],
            widget=LongSelect,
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
        section = self.sections.get(data["whose"])
        return Extension(
            assignment=self.assignment,
            enrolment=None if section else self.assignment.course.enrolments.get(pk=data["whose"]),
            section=section,
            due_at=data["due_at"],
            closes_at=data["closes_at"],
            extra_attempts=data["extra_attempts"] or 0,
            reason=data["reason"],
            granted_by=by,
        )
