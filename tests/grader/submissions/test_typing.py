import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from grader.submissions.models import Draft, Submission
from problems.sheets.files import read_sheet, write_csv
from tests.grader.cast import ONE_SLIP, RIGHT, bar_answer, change


def second_moment(filled):
    return filled[1]["rows"][1]["cells"][1]


def upload(work, content, name="sheet.csv"):
    return work.client.post(work.url("upload"), {"file": SimpleUploadedFile(name, content)})


def test_a_draft_comes_back_as_it_was_typed(work):
    assert work.post("draft", revision=0, filled=bar_answer(" 20*4")).json()["revision"] == 1
    assert second_moment(work.get("draft").json()["filled"]) == " 20*4"
    assert second_moment(work.get("work").context["answer"]["filled"]) == " 20*4"


@pytest.mark.parametrize("stale", [0, 1, 7, -1, 10**30])
def test_an_older_tab_cannot_replace_a_newer_draft(work, stale):
    work.post("draft", revision=0, filled=RIGHT)
    work.post("draft", revision=1, filled=ONE_SLIP)
    response = work.post("draft", revision=stale, filled=RIGHT)
    assert (response.status_code, response.json()["revision"]) == (409, 2)
    assert second_moment(work.get("draft").json()["filled"]) == "90"


def test_the_free_check_finds_blanks_and_uses_no_attempt(work):
    [remark] = work.post("check", filled=bar_answer(total="")).json()["remarks"]
    assert remark["cell"] == [2, 1, 0]
    assert work.post("check", filled=ONE_SLIP).json()["remarks"] == []
    assert not Submission.objects.exists()


@pytest.mark.parametrize(("offered", "cells"), [(True, [[2, 1, 0]]), (False, [])])
def test_a_save_makes_the_free_check_only_when_asked(assignment, work, offered, cells):
    change(assignment, free_check=offered)
    unfinished = bar_answer(total="")
    assert "checked" not in work.post("draft", revision=0, filled=unfinished).json()
    sent = {"revision": 1, "filled": unfinished}
    reply = work.client.post(work.url("draft") + "?check", sent, "application/json").json()
    assert (reply["revision"], [remark["cell"] for remark in reply["checked"]]) == (2, cells)


@pytest.mark.parametrize("name", ["draft", "check"])
def test_without_the_free_check_only_unreadable_cells_are_pointed_out(assignment, work, name):
    change(assignment, free_check=False)
    response = work.post(name, revision=0, filled=bar_answer("1/0", total=""))
    assert [remark["cell"] for remark in response.json()["remarks"]] == [[1, 1, 1]]


@pytest.mark.parametrize("name", ["draft", "check", "submit", "paste"])
@pytest.mark.parametrize(
    "body", [b"\xff", b"[]", b"[" * 100_000, b'{"filled": [1], "revision": 0}'], ids=range(4)
)
def test_a_garbled_request_is_refused_in_words(work, name, body):
    response = work.client.post(work.url(name), body, "application/json")
    assert response.status_code == 422
    assert response.json()["error"].endswith(".")


def test_an_oversized_request_is_refused_in_words(work):
    assert "too much" in work.post("paste", text="1" * 3_000_000).json()["error"]


def test_the_table_is_told_when_its_student_is_signed_out(work):
    work.client.logout()
    assert work.post("draft", revision=0, filled=RIGHT).status_code == 401


def test_an_upload_is_shown_as_read_and_nothing_is_stored(work):
    problem = work.variant.problem
    content = write_csv(problem.method.solve(problem).sheet).replace(",", ";").encode("utf-16")
    filled = upload(work, content).json()["filled"]
    assert not Draft.objects.exists()
    assert not Submission.objects.exists()
    assert work.hand_in(filled).marking.points == 10


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"%PDF-1.4", "a PDF"), (b"1" * 2_100_000, "larger than"), (b"Dear all", "No answers")],
    ids=["pdf", "large", "prose"],
)
def test_a_file_that_is_no_sheet_is_refused_with_the_cause(work, content, words):
    assert words in upload(work, content).json()["error"]


@pytest.mark.parametrize(("mark", "value"), [(".", "1250"), (",", "1.25")])
def test_the_decimal_reading_is_shown_back_and_stored(course, work, mark, value):
    change(course, decimal_mark=mark)
    read = work.post("paste", text="Total force\t1,250\nDistance\t4").json()
    assert f"“1,250” is {value}." in read["notes"][-1]
    submission = work.hand_in(read["filled"])
    change(course, decimal_mark="." if mark == "," else ",")
    assert f"“1,250” is {value}." in work.get("sheet", submission).text


def test_the_blank_workbook_holds_the_form(work):
    sheet = read_sheet(work.get("blank").content, "blank.xlsx")
    assert "Total moment" in [text for row in sheet.rows for text in row]
