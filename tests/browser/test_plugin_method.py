"""A method that the service has never heard of goes through the same table."""

from playwright.sync_api import expect

from tests.plugin.fixtures import PROBLEM_TEXT


def test_a_choice_growing_rows_and_repeated_tables_earn_full_marks(plugin_method, open_table):
    table = open_table(PROBLEM_TEXT + "given: [total_force]\n")
    table.root.get_by_role("combobox").select_option("Right")
    table.cell("Load (row 1), Force").click()
    for force, moment in [("8", "8*1.5"), ("12", "108"), ("20", "120")]:
        table.press(*force, "Tab", *moment, "Enter")
    table.press("Enter", *"240", "Enter", "6", "Enter", *"54")
    assert table.row("Total force", beside="Distance, m") == ["40"]
    expect(table.cell("Total force, kN")).to_have_count(0)
    table.button("+ Add Case 2").click()
    table.press(*"60")
    table.submit()
    expect(table.result).to_contain_text("10 / 10")
