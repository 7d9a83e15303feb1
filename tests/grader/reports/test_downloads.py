import csv
import io

import pytest
from django.utils import timezone

from tests.grader.cast import ONE_SLIP, change, member, signed_in, url, work_of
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
