import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from grader.reports.pdf.feedback import Heading, MarkedProblem, feedback_pdf
from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.methods.loading import load_problem
from problems.sheets.files import read_pasted
from problems.sheets.sheet import Sheet
from tests.grader.reports.pdf.reading import pages, text_of

ROOT = Path(__file__).parents[4]
HEADING = Heading("Homework 1", ("Statics <b>II</b>", "Demo student Dvořák"), "Score: 7.5 of 10")
# The fixed-end moments are 83.0 and the final moment at A is 124.5.
PROPPED = """
title: Propped cantilever
method: moment-distribution
units: kN-m
joints: {A: {at: [0, 0], support: fixed}, B: {at: [6, 0], support: roller}}
members: {AB: {I: 1}}
loads: [{member: AB, uniform: 27.6667}]
"""
SLIP = "End,AB,BA\nDF,0,1\nFEM,-20,20\nBal,,-20\nCO,-10,\nSum,-30,0"


def marked(source=PROPPED, work=SLIP, **changes):
    problem, sheet = load_problem(source), read_pasted(work)
    marking = mark(problem, sheet)
    return replace(MarkedProblem(problem, sheet, marking, score(marking)), **changes)


def text(*problems, released=False):
    return text_of(feedback_pdf(HEADING, problems, released=released))


def test_it_shows_the_heading_the_question_the_verdicts_and_the_comments():
    work = marked(comments=["See me: x<y & z"])
    printed = text(work)
    expected = [*HEADING.lines, HEADING.score, "27.6667 kN/m", "[1] -20 ✗", "-10 →", "x<y & z"]
    assert [words for words in expected if words not in printed] == []
    assert all(error.hint in printed for error in work.marking.errors)


def test_the_key_appears_only_once_released():
    keys = re.compile(r"\b(83|124\.5|41\.5)|Worked solution")
    assert keys.findall(text(marked())) == []
    assert {"83", "124.5", ""} <= set(keys.findall(text(marked(), released=True)))


def test_marks_are_in_points_or_else_in_per_cent():
    work = marked()
    assert f"Total {100 * work.score.total:.1f} % 100.0 %" in text(work)
    assert f"Total {8 * work.score.total:.2f} 8.00" in text(replace(work, points=Decimal(8)))


def test_each_problem_starts_a_page_of_the_chosen_size():
    printed = pages(feedback_pdf(HEADING, [marked()] * 2, released=False, page_size="Letter"))
    assert {tuple(page.mediabox) for page in printed} == {(0, 0, 612, 792)}
    assert sum("Problem 1." in page.extract_text() for page in printed) == 1
    assert "Problem 2." not in printed[0].extract_text()
    assert any("Problem 2." in page.extract_text() for page in printed)


def test_the_same_work_gives_the_same_bytes():
    first, second = (feedback_pdf(HEADING, [marked()], released=True) for _ in range(2))
    assert first == second


def test_a_sheet_full_of_long_text_still_prints():
    rows = (("End", "AB", "BA"), ("FEM", "9" * 5000, "王<i>\n" * 900), ("note " * 900,) * 40)
    assert "9999" in text(marked(sheet=Sheet(rows)))


@pytest.mark.parametrize("name", ["sway-two-storey.plain", "sway-unequal-legs.wrong-k"])
def test_every_cell_of_a_real_sheet_is_printed(name):
    source = (ROOT / "tests/data/frames" / f"{name.split('.')[0]}.yaml").read_text()
    work = marked(source, (ROOT / "tests/data/sheets" / f"{name}.csv").read_text())
    printed = text(work)
    assert [cell for row in work.sheet.rows for cell in row if cell not in printed] == []


def test_it_needs_no_django():
    code = "import sys, grader.reports.pdf.feedback; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
