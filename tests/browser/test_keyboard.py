"""The table by keyboard alone."""

from playwright.sync_api import expect


def test_arrows_move_between_cells_and_typing_replaces_what_is_there(table):
    table.type("DF, AB", "1")
    table.press("ArrowRight", "2", "ArrowDown", "3", "ArrowLeft", "ArrowUp", "4")
    assert table.row("DF")[:2] == ["4", "2"]
    assert table.row("FEM")[:2] == ["", "3"]


def test_arrows_move_the_caret_while_a_cell_is_being_edited(table):
    table.type("DF, BA", "15")
    table.press("Tab", "Shift+Tab", "F2", "ArrowLeft", ".")
    expect(table.cell("DF, BA")).to_have_value("1.5")
    table.press("Escape")
    expect(table.cell("DF, BA")).to_have_value("15")


def test_enter_returns_to_the_column_where_a_run_of_tabs_began(table):
    table.cell("DF, BA").focus()
    table.press("1", "Tab", "2", "Tab", "3", "Enter")
    table.expect_focus("FEM, BA")
    table.press("Shift+Enter")
    table.expect_focus("DF, BA")


def test_tab_goes_from_the_end_of_a_row_straight_to_the_next_row(table):
    table.cell("Bal (row 1), DC").focus()
    table.press("Tab")
    table.expect_focus("CO (row 2), AB")


def test_enter_adds_working_rows_until_one_is_left_empty(table):
    before = table.labels()
    table.button("Add row to No sway").focus()
    table.press("Enter", "1", "Enter", "2", "Enter", "Enter")
    table.expect_focus("Sum, AB")
    working = table.labels()[3:-2]
    assert len(table.labels()) == len(before) + 3
    assert working == (["Bal", "CO"] * len(working))[: len(working)]


def test_arrows_pass_through_the_sign_convention_without_changing_it(table):
    convention = table.root.get_by_role("combobox")
    table.cell("K, AB").focus()
    table.press("ArrowUp", "ArrowUp", "ArrowLeft", "ArrowRight")
    expect(convention).to_be_focused()
    table.press("ArrowDown")
    table.expect_focus("K, AB")
    expect(convention).to_have_value("counterclockwise")


def test_a_working_row_can_be_relabelled(table):
    table.cell("Bal (row 1), AB").focus()
    table.press("ArrowLeft")
    table.page.keyboard.type("Dist")
    table.press("ArrowRight")
    table.expect_focus("Dist (row 1), AB")
    table.expect_status("Saved")
    table.page.reload()
    expect(table.cell("Dist (row 1), label")).to_have_value("Dist")


def test_rows_are_inserted_removed_and_brought_back(table):
    table.type("Bal (row 1), DC", "7")
    before = table.rows("Sum, AB")
    table.press("Control+Enter", "8")
    assert table.rows("Sum, AB")[4] == ["CO", "", "", "", "", "", "8"]
    table.press("ArrowUp", "ArrowRight", "ArrowRight", "Enter")
    assert "Bal" not in table.labels()[3:5]
    table.press("Control+z", "Control+z", "Control+z")
    assert table.rows("Sum, AB") == before
    table.press("Control+Shift+z")
    assert len(table.labels()) == len(before) + 1


def test_a_row_can_be_added_after_all_were_removed(table):
    for _ in table.labels()[3:-2]:
        table.root.get_by_role("button", name="Remove No sway").first.click()
    table.button("Add row to No sway").click()
    assert table.labels() == ["K", "DF", "FEM", "Bal", "Sum", "R"]


def test_a_removed_table_comes_back_with_its_work(table):
    table.type("Sway 1, FEM, AB", "100")
    table.button("Remove Sway 1").click()
    expect(table.cell("Sway 1, FEM, AB")).to_have_count(0)
    table.notices.get_by_role("button", name="Undo").click()
    expect(table.cell("Sway 1, FEM, AB")).to_have_value("100")


def test_every_control_has_a_name_of_its_own(table):
    controls = table.root.locator("[data-place]")
    names = controls.evaluate_all("all => all.map(control => control.ariaLabel)")
    assert all(names)
    assert len(set(names)) == len(names) > 60
