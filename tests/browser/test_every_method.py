"""Each method's worked solution, laid into its own form and submitted."""

import pytest
from playwright.sync_api import expect

from grader.assignments.models import Variant
from problems.generation.library import library
from problems.methods.registry import BUILT_IN
from problems.sheets.files import write_csv


@pytest.mark.parametrize("method", BUILT_IN)
def test_a_worked_solution_earns_full_marks_through_the_page(method, open_table):
    table = open_table(next(entry for entry in library() if entry.method == method).source)
    problem = Variant.objects.get().problem
    table.upload("solution.csv", write_csv(problem.method.solve(problem).sheet).encode())
    expect(table.notices).to_contain_text("solution.csv")

    table.submit()
    expect(table.result.locator(".score")).to_contain_text("10 / 10")
    expect(table.result.locator("td.verdict-wrong")).to_have_count(0)
