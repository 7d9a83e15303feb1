import io

import pytest
from openpyxl import load_workbook

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.files import read_sheet
from problems.sheets.workbook import blank_workbook
from tests.problems.methods.moment_distribution.sheets import case


def fill_in(worksheet, solution):
    """Types each row of the solution into the next row that has its label, or into a free one."""
    lines = iter(worksheet.iter_rows())
    for label, *texts in solution.rows:
        if label == "End" or label.startswith("Sway"):
            continue
        fixed = label in ("DF", "FEM", "Sum", "R", "F", "k", "Final")
        wanted = (label,) if fixed else ("Bal", "CO", None, "")
        cells = next(row for row in lines if row[0].value in wanted)
        cells[0].value = label
        for cell, text in zip(cells[1:], texts, strict=False):
            cell.value = float(text) if text else None


@pytest.mark.parametrize("name", ["beam-overhang", "portal-symmetric", "sway-two-storey"])
def test_the_blank_workbook_earns_full_marks_once_filled_in(name):
    problem = case(name)
    blank = blank_workbook(problem.method.form(problem), "Sway frames, variant K7M2QX")
    assert score(mark(problem, read_sheet(blank))).total == 0
    workbook = load_workbook(io.BytesIO(blank))
    fill_in(workbook.active, problem.method.solve(problem).sheet)
    file = io.BytesIO()
    workbook.save(file)
    assert score(mark(problem, read_sheet(file.getvalue()))).total == 1
