import csv
import io
from datetime import timedelta

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from tests.grader.cast import ONE_SLIP, change, member, signed_in, url, work_of
from tests.grader.gradebook.staff import WRONG_END, excuse, override
from tests.grader.reports.pdf.reading import text_of


def rows(person, name, *records):
    content = signed_in(person).get(url(f"reports:{name}", person.course, *records)).content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_pages_pdf_gradebook_and_csv_show_the_same_number(course, instructor, assignment, work):
    submission = work.hand_in(ONE_SLIP)
    for page in (submission, work.variant, assignment, course):
        assert "7.67 / 10" in work.client.get(page.get_absolute_url()).text
    assert "7.67 / 10" in text_of(work.get("reports:feedback", submission).content)
    assert ">7.67<" in signed_in(instructor).get(url("gradebook:course", course)).text
    assert rows(instructor, "assignment_csv", assignment)[0]["Score"] == "7.67"
    assert rows(instructor, "course_csv")[0]["Homework 1 (out of 10)"] == "7.67"


def test_the_pdf_holds_the_solution_only_once_it_is_released(instructor, assignment, work):
    address = work.url("reports:feedback", work.hand_in(ONE_SLIP))
    for visitor in (work.client, signed_in(instructor)):
        assert "160" not in text_of(visitor.get(address).content).split()
    change(assignment, solutions_released_at=timezone.now())
    assert "x = 160 / 40 = 4" in text_of(work.client.get(address).content)


def test_no_work_is_an_empty_cell_and_worthless_work_is_0(instructor, assignment, work, classmate):
    work_of(classmate, assignment).hand_in(
        [{"block": "case", "rows": [{"row": 0, "cells": ["1"]}]}]
    )
    scores = {r["Student ID"]: r["Score"] for r in rows(instructor, "assignment_csv", assignment)}
    assert scores == {"00123": "", "00124": "0"}


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1+1"])
def test_users_text_stays_text(course, instructor, assignment, text):
    member(course, "formula", name=text, student_id=text)
    change(assignment, title=text)
    [row] = rows(instructor, "course_csv")
    assert row["Name"] == row["Student ID"] == f"'{text}"
    assert f"'{text} (out of 10)" in row


def test_a_title_cannot_spoil_a_file_name(course, instructor):
    change(course, title='../"Zoë"\r\nSet-Cookie: a')
    disposition = signed_in(instructor).get(url("reports:course_csv", course))[
        "Content-Disposition"
    ]
    assert disposition == "attachment; filename*=utf-8''zo%C3%AB-set-cookie-a-marks.csv"


def workbook_rows(person, name, *records):
    content = signed_in(person).get(url(f"reports:{name}", person.course, *records)).content
    headings, *lines = load_workbook(io.BytesIO(content)).active.rows
    return [{h.value: cell for h, cell in zip(headings, line, strict=True)} for line in lines]


@pytest.mark.parametrize(
    ("overridden", "number", "why"), [(False, "6.9", "less 0.77"), (True, "8.25", "office hours")]
)
def test_a_penalty_or_an_override_gives_one_number_everywhere(
    course, instructor, student, assignment, work, overridden, number, why
):
    change(assignment, due_at=timezone.now() - timedelta(hours=1), late_penalty=10)
    sheet = work.hand_in(ONE_SLIP)
    if overridden:
        override(instructor, assignment, student, number, work.variant.item)
    pdfs = [
        work.url("reports:feedback", sheet),
        url("reports:student_feedback", course, assignment, student),
    ]
    texts = [" ".join(text_of(work.client.get(address).content).split()) for address in pdfs]
    for text in [*texts, work.client.get(assignment.get_absolute_url()).text]:
        assert f"{number} / 10" in text
        assert why in text
    for page in (course, sheet):
        assert f"{number} / 10" in work.client.get(page.get_absolute_url()).text
    assert f">{number}<" in signed_in(instructor).get(url("gradebook:course", course)).text
    [row] = rows(instructor, "assignment_csv", assignment)
    assert row["Score"] == row["Problem 1"] == rows(instructor, "course_csv")[0]["Total"] == number
    assert why in row["Notes"]
    assert workbook_rows(instructor, "assignment_xlsx", assignment)[0]["Score"].value == float(
        number
    )


@pytest.mark.parametrize("text", ["=1+1", "00123", "#N/A", "1e5", "3/7"])
def test_users_text_stays_text_in_a_workbook(course, instructor, assignment, text):
    member(course, "formula", name="Bell\x07", student_id=text)
    [row] = workbook_rows(instructor, "course_xlsx")
    assert (row["Student ID"].value, row["Student ID"].data_type) == (text, "s")
    assert (row["Name"].value, row["Total"].value) == ("Bell\ufffd", None)


def test_an_excused_student_is_exported_as_excused(instructor, assignment, student):
    excuse(instructor, assignment, student)
    assert rows(instructor, "course_csv")[0]["Homework 1 (out of 10)"] == "Excused"


@pytest.mark.parametrize(
    ("level", "steps", "comments"),
    [("full", True, True), ("steps", True, False), ("total", False, False)],
)
def test_the_pdf_gives_as_much_feedback_as_the_page(assignment, work, level, steps, comments):
    change(assignment, feedback=level)
    text = text_of(work.get("reports:feedback", work.hand_in(WRONG_END)).content)
    assert ("Earned" in text, "Lever arm" in text, "✗" in text) == (steps, comments, comments)
