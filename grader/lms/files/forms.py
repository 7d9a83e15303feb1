"""Uploading a gradebook download, choosing its columns, and asking for a new file."""

import zlib
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.core import signing
from django.http import QueryDict

from grader.assignments.models import Assignment
from grader.courses.models import Enrolment
from grader.courses.rosters.reading import LIMITS
from grader.lms.files.columns import LARGEST_MAXIMUM, Column, guess
from grader.lms.files.exports import FORMATS
from grader.lms.files.filling import Download, read_download
from grader.records import points_text
from problems.sheets.sheet import SheetError

_MOST_PACKED = 2_400_000  # Django takes a form of up to 2.5 MB


def pack(download: Download, viewer: Enrolment) -> str:
    """The file travels in the page, so that other courses' grades are never stored here."""
    parts = (download.name.encode(errors="replace"), zlib.compress(download.data))
    return _signer(viewer).sign(".".join(signing.b64_encode(part).decode() for part in parts))


def unpack(packed: str, viewer: Enrolment) -> Download:
    """Raises BadSignature."""
    parts = _signer(viewer).unsign(packed).split(".")
    name, data = (signing.b64_decode(part.encode()) for part in parts)
    return read_download(zlib.decompress(data), name.decode())


def _signer(viewer: Enrolment) -> signing.Signer:
    return signing.Signer(salt=f"gradebook download of {viewer.pk}")


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Gradebook download",
        help_text="From Canvas, Moodle, Blackboard or Brightspace: CSV, XLSX, or Blackboard's XLS.",
    )

    def clean_file(self) -> Download:
        file = self.cleaned_data["file"]
        try:
            download = read_download(file.read(LIMITS.file_bytes + 1), file.name)
        except SheetError as error:
            raise forms.ValidationError(str(error)) from error
        if len(zlib.compress(download.data)) * 4 / 3 > _MOST_PACKED:
            raise forms.ValidationError("This file is too large. Download fewer columns.")
        return download


class ExportForm(forms.Form):
    lms = forms.ChoiceField(label="LMS", choices=[(k, each.name) for k, each in FORMATS.items()])
    assignment = forms.ChoiceField(required=False)

    def __init__(self, data: QueryDict | None, assignments: Sequence[Assignment]) -> None:
        super().__init__(data)
        titles = [
            (str(each.pk), each.title + ("" if each.shows_marks else " (marks held back)"))
            for each in assignments
        ]
        self.fields["assignment"] = forms.ChoiceField(
            required=False,
            choices=[("", "All assignments"), *titles],
            help_text="With several in one file, an empty cell may clear a grade in the LMS.",
        )


class ColumnsForm(forms.Form):
    """Until there is an answer to bind, it is bound to the guesses."""

    def __init__(
        self, data: QueryDict | None, assignments: Sequence[Assignment], columns: Sequence[Column]
    ) -> None:
        guesses = guess([each.title for each in assignments], columns)
        guessed = {f"column-{a.pk}": c.at for a, c in zip(assignments, guesses, strict=True) if c}
        super().__init__(guessed if data is None else data)
        self.assignments, self.columns = assignments, {str(each.at): each for each in columns}
        choices = [("", "Leave out"), *((at, _label(each)) for at, each in self.columns.items())]
        for each in assignments:
            self.fields[f"column-{each.pk}"] = forms.ChoiceField(
                label=f"Column for {each.title}", choices=choices, required=False
            )
            self.fields[f"out-of-{each.pk}"] = forms.DecimalField(
                label="Out of (optional)",
                required=False,
                min_value=Decimal("0.01"),
                max_value=LARGEST_MAXIMUM,
                decimal_places=2,
                widget=forms.NumberInput({"aria-label": f"Out of (optional), for {each.title}"}),
            )

    def pairs(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"column-{a.pk}"], self[f"out-of-{a.pk}"]) for a in self.assignments]

    def chosen(self) -> Iterator[tuple[Assignment, Column, Decimal | None]]:
        """With the column's maximum, where it was typed or the file states it."""
        for each in self.assignments:
            if column := self.columns.get(self.cleaned_data.get(f"column-{each.pk}", "")):
                yield each, column, self.cleaned_data.get(f"out-of-{each.pk}") or column.maximum

    def clean(self) -> dict[str, Any]:
        taken: dict[Column, Assignment] = {}
        for each, column, _ in list(self.chosen()):
            if taken.setdefault(column, each) != each:
                self.add_error(f"column-{each.pk}", f"{taken[column].title} has this column.")
        return self.cleaned_data


def _label(column: Column) -> str:
    if column.maximum is None or "[" in column.heading or "<" in column.heading:
        return column.heading
    return f"{column.heading}, out of {points_text(column.maximum)}"
