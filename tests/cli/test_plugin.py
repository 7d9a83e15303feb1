"""The commands know no method: one that exists only in the tests goes through them all."""

from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.plugin.fixtures import PROBLEM_FILE, TEMPLATE_FILE

pytestmark = pytest.mark.usefixtures("plugin_method")


def test_it_is_solved(carryover):
    [record] = carryover("solve", PROBLEM_FILE, "--json").records
    assert record == {"problem": str(PROBLEM_FILE), "resultant": 40, "position": 4}
    assert "160" in carryover("solve", PROBLEM_FILE).out


def test_its_variants_are_generated_solved_and_marked(carryover):
    generated = carryover("generate", TEMPLATE_FILE, "--count", 3, "--out", "out", "--json")
    problems = [record["problem"] for record in generated.records]
    solved = carryover("solve", *problems, "--sheets", "out", "--json").records
    graded = [carryover("grade", one["problem"], one["written"], "--json") for one in solved]
    assert [outcome.records[0]["score"] for outcome in graded] == [1, 1, 1]


def test_a_slip_is_reported_and_its_explanation_is_in_the_pdf(carryover):
    carryover("solve", PROBLEM_FILE, "--sheets", ".")
    sheet = Path("problem.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b",54", b",45"))
    [record] = carryover("grade", PROBLEM_FILE, sheet, "--pdf", ".", "--json").records
    [error] = record["errors"]
    text = " ".join(page.extract_text() for page in PdfReader("problem.pdf").pages)
    assert 0 < record["score"] < 1
    assert error["message"] in " ".join(text.split())
