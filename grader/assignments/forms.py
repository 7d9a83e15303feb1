from decimal import Decimal
from typing import Any

from django import forms

from grader.assignments.models import Assignment
from grader.forms import ModelForm, MomentInput
from problems.generation.library import LibraryEntry, library


class AssignmentForm(ModelForm[Assignment]):
    class Meta:
        model = Assignment
        fields = [
            "title",
            "instructions",
            "opens_at",
            "due_at",
            "closes_at",
            "attempts",
            "counting",
            "free_check",
            "shows_marks",
            "solution_release",
        ]
        widgets = {
            "instructions": forms.Textarea({"rows": 3}),
            "opens_at": MomentInput,
            "due_at": MomentInput,
            "closes_at": MomentInput,
        }
        labels = {
            "instructions": "Instructions (optional)",
            "opens_at": "Opens",
            "due_at": "Due",
            "closes_at": "Closes",
            "attempts": "Attempts at each problem",
            "counting": "The mark that counts",
            "free_check": "Offer a free check before submitting",
            "shows_marks": "Show students their marks and comments",
            "solution_release": "Students see worked solutions",
        }
        help_texts = {
            "opens_at": "Leave it empty to open on publishing.",
            "due_at": "Work after this is taken, and labelled late.",
            "closes_at": "No work is taken after this. Leave it empty to stay open.",
            "attempts": "Leave it empty for any number.",
            "free_check": "It points out blanks and sums that do not add up, using only the "
            "student's own numbers. Unreadable cells are always pointed out.",
            "shows_marks": "Untick this to hold them back until you tick it again.",
        }

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        on_closing = data.get("solution_release") == Assignment.Release.ON_CLOSING
        if on_closing and "closes_at" in data and not data["closes_at"]:
            self.add_error("closes_at", "Give a closing time, or release the solutions yourself.")
        return super().clean()


class LibraryForm(forms.Form):
    templates = forms.MultipleChoiceField(
        choices=lambda: [(entry.name, entry.title) for entry in library()],
        error_messages={"required": "Choose at least one problem."},
    )
    points = forms.DecimalField(
        label="Points for each",
        initial=10,
        min_value=Decimal(0),
        max_value=Decimal(1000),
        decimal_places=2,
    )

    def chosen(self) -> list[LibraryEntry]:
        return [entry for entry in library() if entry.name in self.cleaned_data["templates"]]
