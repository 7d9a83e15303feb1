"""A phone 360 px wide, used by touch."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.samples import PORTAL_SHEET

KEYS = {"-": "Minus", "/": "Slash"}  # an iPhone's number pad has neither

# As on an iPhone, the keyboard takes room from the visual viewport and leaves the layout alone.
OPEN_KEYBOARD = """height => {
    Object.defineProperty(visualViewport, "height", {value: height});
    visualViewport.dispatchEvent(new Event("resize"));
}"""
IS_UNCOVERED = """element => {
    const {x, y, width, height, bottom} = element.getBoundingClientRect();
    const onTop = document.elementFromPoint(x + width / 2, y + height / 2);
    return element.contains(onTop) && bottom <= visualViewport.height + 1;
}"""


@pytest.fixture
def device():
    return {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


def tap(table, key):
    """By position, as a finger would: nothing is scrolled into view for it."""
    box = table.part("pad").get_by_role("button", name=key).bounding_box()
    table.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def enter(table, text):
    for piece in filter(None, re.split("([-/])", text)):
        if piece in KEYS:
            tap(table, KEYS[piece])
        else:
            table.page.keyboard.insert_text(piece)


def test_a_whole_entry_by_touch_earns_full_marks(table):
    sheet = PORTAL_SHEET.replace("0.571", "4/7").replace("0.429", "3/7")
    table.cell("DF, AB").tap()
    table.page.evaluate(OPEN_KEYBOARD, 420)
    title = ""
    for label, *cells in csv.reader(sheet.splitlines()):
        if label == "Sway 1":
            title = "Sway 1, "
        elif label != "End":
            if label == "Sum" or (title and label == "FEM"):
                table.cell(f"{title}{label}, AB").tap()
            for text in cells:
                enter(table, text)
                tap(table, "Next")
    assert table.row("DF")[1] == "4/7"
    table.button("Submit").tap()
    table.expect_result()
    expect(table.result).to_contain_text("10 / 10")
    assert table.page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_cell_its_headers_the_keys_and_the_figure_are_all_in_sight(table):
    cell = table.cell("Sum, CD")
    cell.tap()
    table.page.evaluate(OPEN_KEYBOARD, 460)
    table.button("Figure").tap()
    expect(cell).to_be_focused()
    in_sight = {
        "cell": cell,
        "column": table.root.get_by_role("columnheader", name="CD", exact=True).first,
        "row": table.root.get_by_role("rowheader", name="Sum", exact=True).first,
        "keys": table.button("Next"),
        "figure": table.part("figure").locator("svg").first,
    }
    assert [name for name, each in in_sight.items() if not each.evaluate(IS_UNCOVERED)] == []
    expect(cell).to_have_css("font-size", "16px")
    expect(cell).to_have_attribute("inputmode", "decimal")


def test_a_forgotten_sign_can_be_changed(table):
    table.cell("FEM, BC").tap()
    for typed, changed in [("12.5", "-12.5"), ("-3/7", "3/7"), ("10-4", "-(10-4)")]:
        table.cell("FEM, BC").fill(typed)
        tap(table, "Change sign")
        expect(table.cell("FEM, BC")).to_have_value(changed)
        tap(table, "Change sign")
        expect(table.cell("FEM, BC")).to_have_value(typed)
