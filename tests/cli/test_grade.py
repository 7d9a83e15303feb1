from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.cli.samples import BEAM, BEAM_SHEET, PORTAL, PORTAL_SHEET, SHEETS, copy


def with_a_wrong_fixed_end_moment(name="slip.csv"):
    rows = [line.split(",") for line in PORTAL_SHEET.read_text().splitlines()]
    line = next(number for number, row in enumerate(rows, 1) if row[0] == "FEM")
    column = rows[0].index("BC") + 1
    rows[line - 1][column - 1] = "37"
    Path(name).write_text("\n".join(map(",".join, rows)))
    return name, line, column


def test_a_correct_sheet_scores_one(carryover):
    outcome = carryover("grade", PORTAL, PORTAL_SHEET, "--json")
    [record] = outcome.records
    assert (outcome.status, record["sheet"]) == (0, str(PORTAL_SHEET))
    assert (record["score"], record["errors"], record["flags"]) == (1, [], [])
    assert sum(step["possible"] for step in record["steps"].values()) == pytest.approx(1)


def test_an_error_has_its_step_its_cells_and_a_message_and_the_status_is_still_0(carryover):
    name, line, column = with_a_wrong_fixed_end_moment()
    outcome = carryover("grade", PORTAL, name, "--json")
    [record] = outcome.records
    error = record["errors"][0]
    assert (outcome.status, error["step"], error["mistake"]) == (0, "fixed_end_moments", None)
    assert error["cells"] == [{"line": line, "column": column, "end": "BC"}]
    assert "10" in error["message"]
    assert sum(step["earned"] for step in record["steps"].values()) == (
        pytest.approx(record["score"], abs=1e-5)
    )


def test_people_are_told_the_score_and_where_each_error_is(carryover):
    name, line, column = with_a_wrong_fixed_end_moment()
    share = carryover("grade", PORTAL, name, "--json").records[0]["score"]
    out = carryover("grade", PORTAL, name).out
    assert out.startswith(f"slip.csv: {100 * share:.1f} %")
    assert f"line {line}, column {column}" in out


def test_work_that_is_missing_has_no_cell(carryover):
    [record] = carryover("grade", BEAM, SHEETS / "beam-two-span.answers-only.csv", "--json").records
    assert record["errors"]
    assert all(cell["line"] > 0 for error in record["errors"] for cell in error["cells"])


def test_a_bad_sheet_gets_its_cause_and_the_others_are_still_marked(carryover):
    Path("photo.csv").write_bytes(b"\x89PNG\r\n")
    Path("essay.csv").write_text("I could not do this one.")
    outcome = carryover("grade", BEAM, "photo.csv", "essay.csv", "gone.csv", BEAM_SHEET, "--json")
    assert outcome.status == 2
    assert ["unreadable" in record for record in outcome.records] == [True, True, True, False]
    assert "picture" in outcome.records[0]["unreadable"]


def test_a_bad_problem_marks_nothing(carryover):
    outcome = carryover("grade", copy(BEAM, "p.yaml", "loads:", "lodes:"), BEAM_SHEET, "--json")
    [record] = outcome.records
    assert (outcome.status, record["problem"]) == (2, "p.yaml")
    assert "lodes" in record["unreadable"]


def test_a_fault_in_the_marker_costs_one_line_and_no_traceback(carryover, monkeypatch):
    monkeypatch.setattr("grader.cli.grade.mark", lambda problem, sheet: 1 / 0)
    outcome = carryover("grade", BEAM, BEAM_SHEET, BEAM_SHEET, "--json")
    assert outcome.status == 2
    assert ["ZeroDivisionError" in record["unreadable"] for record in outcome.records] == [True] * 2


def test_sheets_with_one_stem_get_a_pdf_each(carryover):
    slip, _, _ = with_a_wrong_fixed_end_moment("work.csv")
    sheets = [copy(PORTAL_SHEET, "a/work.csv"), slip]
    records = carryover("grade", PORTAL, *sheets, "--pdf", "out", "--json").records
    assert sorted(path.name for path in Path("out").iterdir()) == ["work-2.pdf", "work.pdf"]
    for record in records:
        first_page = PdfReader(record["written"]).pages[0].extract_text()
        assert f"Score: {100 * record['score']:.1f} %" in first_page
