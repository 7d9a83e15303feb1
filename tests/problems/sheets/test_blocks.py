import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.sheets.blocks import (
    arrange,
    blank,
    fill,
    filled_from_json,
    filled_to_json,
    is_plainly_written,
    label_key,
    locate,
    proofread_form,
    read_blocks,
    to_sheet,
)
from problems.sheets.files import read_pasted, read_sheet, write_csv
from problems.sheets.form import Block, Field, FilledBlock, FilledRow, Row
from problems.sheets.sheet import NOWHERE, Cell, Sheet, SheetError
from tests.problems.sheets.forms import ANSWERS, FORM, ONE

SHEET = fill(FORM, ANSWERS)
FILLED = arrange(FORM, SHEET).filled
TEXT = write_csv(SHEET)


def values(form, text):
    tables = read_blocks(form, read_pasted(text))
    return [[entry.value for entry in row.entries] for table in tables for row in table.rows]


@pytest.mark.parametrize(("one", "other"), [("C.O. 2", "co2"), ("A–B", "ab"), ("θ_B", "Θ b")])
def test_case_spacing_and_punctuation_do_not_matter_in_a_label(one, other):
    assert label_key(one) == label_key(other) != ""


def test_a_blank_form_is_laid_out_with_its_defaults_and_given_values():
    lines = write_csv(to_sheet(FORM, blank(FORM))).splitlines()
    assert lines[:5] == ["Positive,clockwise", "", "End,EF,FE,FG", "K,,,", "DF,0,1.125,"]
    assert lines[9:12] == ["R,,", "Sway 1", "End,EF,FE,FG"]


def test_each_row_is_located_on_its_line():
    places = locate(FORM, FILLED)
    assert len(places) == sum(len(table.rows) for table in FILLED)
    for line, (table, row) in places.items():
        typed = FILLED[table].rows[row]
        assert SHEET.rows[line - 1] == (typed.label, *typed.cells)


def test_cells_are_found_by_block_label_and_heading():
    tables = read_blocks(FORM, SHEET)
    assert tables["held"]["fem"].entry("F-E")[:3] == (Cell(6, 3), "2", 2)
    assert [row.label for row in tables["held"].free] == ["Bal", "CO"]
    assert [table["F"].entry().value for table in tables.copies("sway")] == [86.5, 86.5]
    assert tables["sign"]["Positive"].choice() == "clockwise"
    assert tables["last"]["Axial force"].entry().value == -70.7


def test_what_the_sheet_lacks_is_blank_and_nowhere():
    tables = read_blocks(FORM, read_pasted("End,FE\nFEM,2"))
    for entry in (tables["held"]["FEM"].entry("EF"), tables["sway"]["F"].entry()):
        assert entry.blank
        assert entry.cell == NOWHERE
    assert tables.copies("sway") == ()


def test_a_given_value_neither_changes_nor_settles_the_decimal_mark():
    rows = (FilledRow(1, "Mine", ("9", "9", "0,5")), FilledRow(2, "FEM", ("1,250",)))
    sheet = to_sheet(FORM, (FilledBlock("held", rows),))
    assert sheet.rows[1:] == (("DF", "0", "1,125", "0,5"), ("FEM", "1,250", "", ""))
    held = read_blocks(FORM, sheet)["held"]
    assert (held["DF"].entry(1).value, held["FEM"].entry().value) == (1.125, 1.25)


def rearranged(change):
    return "\n".join(change(line) for line in TEXT.splitlines())


def swap_ends(line):
    cells = line.split(",")
    return ",".join([cells[0], *cells[:0:-1]] if len(cells) == 4 else cells)


UNTIDY = {
    "as saved": TEXT,
    "titles above": f"Homework 2\nStudent,12345\nk\n\n{TEXT}",
    "empty rows": TEXT.replace("\n", "\n,,\n"),
    "empty columns at the left": rearranged(lambda line: f",,{line}"),
    "empty columns between": TEXT.replace(",", ",,"),
    "notes beside": rearranged(lambda line: f"{line},,,,checked"),
    "a note below": f"{TEXT}I checked this twice\n",
    "columns reversed": rearranged(swap_ends),
    "units in headings": TEXT.replace("EF,FE,FG", "EF (kNm),F-E [kNm],fg"),
    "joints above ends": TEXT.replace("End,", "Joint,E,F,\nEnd,").replace("Joint", "", 1),
    "no corner": TEXT.replace("End,", ","),
    "no titles": TEXT.replace("Sway 1\n", "").replace("Sway 2\n", ""),
    "titles in other words": TEXT.replace("Sway 1", "SWAY,1").replace("Sway 2", "Sway #2: roof"),
    "one header for all": TEXT.replace("1\nEnd,EF,FE,FG", "1").replace("2\nEnd,EF,FE,FG", "2"),
    "rows out of order": TEXT.replace("k,0.116\n", "") + "k,0.116\n",
    "labels round free rows in other words": TEXT.replace("DF,", "Share,").replace(
        "Sum,", "Total,"
    ),
    "a label in other words": TEXT.replace("Equation,", "Eqn,"),
}


@pytest.mark.parametrize("text", UNTIDY.values(), ids=UNTIDY)
def test_an_untidy_sheet_is_arranged_as_the_tidy_one(text):
    arranged = arrange(FORM, read_sheet(text.encode()))
    assert (arranged.filled, arranged.notes) == (FILLED, ())


def test_a_label_written_exactly_goes_to_its_own_table():
    tables = read_blocks(FORM, read_pasted("End,EF,FE,FG\nFEM,1,1,1\nk,0.5"))
    assert (tables["held"]["K"].blank, tables["last"]["k"].text()) == (True, "0.5")


def test_a_row_with_its_own_fields_written_again_starts_another_copy():
    copies = read_blocks(FORM, read_pasted("F,1\nF,2")).copies("sway")
    assert [(table["F"].text(), table.free) for table in copies] == [("1", ()), ("2", ())]


def test_labels_may_stand_in_the_last_column():
    held = read_blocks(FORM, read_pasted("FG,FE,EF,End\n3,2,1,FEM"))["held"]
    assert held["FEM"].texts == ("1", "2", "3")


def test_a_subtotal_is_a_free_row():
    text = "End,EF,FE,FG\nFEM,1,1,1\nSum,2,2,2\nmine,3,3,3\nSum,4,4,4"
    held = read_blocks(FORM, read_pasted(text))["held"]
    assert [row.label for row in held.free] == ["Sum", "mine"]
    assert held["Sum"].text() == "4"


@pytest.mark.parametrize("text", ["1;2\n3;4", ",1,2\n,3,4", "x,1,2\ny,3,4", ",Q,P\n,2,1\n,4,3"])
def test_rows_without_known_labels_are_read_by_position(text):
    form = [Block("a", columns=(Field("P"), Field("u")), rows=(Row("AB"), Row("BC")))]
    assert values(form, text.replace("Q", "u")) == [[1, 2], [3, 4]]


def test_headings_that_differ_only_in_case_or_sign_are_told_apart():
    columns = tuple(map(Field, ("P", "p", "+", "-")))
    form = [Block("a", corner="Bar", columns=columns, rows=(Row("AB"),))]
    assert values(form, "Bar,-,p,+,P\nAB,4,2,3,1") == [[1, 2, 3, 4]]


def test_values_are_not_taken_for_headings_that_are_numbers():
    form = [Block("a", corner="x", columns=(Field("0"), Field("1")), rows=(Row("R"), Row("M")))]
    assert values(form, "Title\nx,0,1\nR,1,0\nM,0,1") == [[1, 0], [0, 1]]


def test_numbers_with_no_place_are_pointed_out():
    [note] = arrange(FORM, read_pasted("End,EF,FE,XY\nFEM,1,2,3")).notes
    assert "“3” in cell D2" in note


def test_copies_past_the_most_allowed_are_pointed_out():
    form = [Block("a", "Trial", rows=(Row("W", fields=ONE),), repeats=1)]
    arranged = arrange(form, read_pasted("Trial 1\nW,1\nTrial 2\nW,2"))
    assert len(arranged.filled) == 1
    assert "cell B4" in arranged.notes[0]


def test_proofreading_finds_unreadable_cells_and_required_blanks():
    assert proofread_form(FORM, SHEET) == []
    text = TEXT.replace("FEM,1,2,3", "FEM,1/0,,3").replace("clockwise", "up").replace("k,0.116", "")
    assert proofread_form(FORM, read_pasted(text)) == [
        ((Cell(1, 2),), "“up” is not one of: clockwise, counterclockwise."),
        ((Cell(6, 2),), "“1/0” divides by zero."),
        ((Cell(6, 3),), "The row “FEM” has nothing for FE."),
        ((), "The row “k” is blank."),
    ]


@pytest.mark.parametrize(
    ("old", "new", "plain"),
    [
        ("clockwise", "counterclockwise", True),
        ("clockwise", "7", False),
        ("FEM,1,", "FEM,clockwise,", False),
        ("FEM,1,", "FEM,1/0,", False),
    ],
)
def test_only_plain_numbers_and_listed_choices_need_no_reading(old, new, plain):
    filled = arrange(FORM, read_pasted(TEXT.replace(old, new))).filled
    assert is_plainly_written(FORM, filled[:2]) == plain


def test_a_filled_form_survives_json():
    assert filled_from_json(FORM, filled_to_json(FILLED)) == FILLED


def test_the_browser_cannot_change_fixed_labels_or_given_values():
    data = [{"block": "held", "rows": [{"row": 1, "label": "x", "cells": ["9", "9", "0\x00.5"]}]}]
    assert filled_from_json(FORM, data)[1].rows[1] == FilledRow(1, "DF", ("0", "1.125", "0.5"))


def held(*rows):
    return [{"block": "held", "rows": [{"row": 3, "label": "", "cells": []} | r for r in rows]}]


@pytest.mark.parametrize(
    "data",
    [
        *(None, {}, [None], [{"block": []}], [{"block": "other", "rows": []}]),
        *([{"block": "held", "rows": rows}] for rows in (None, [None], "text")),
        *(held({"row": index}) for index in (-1, 99, True, "1", 1.0)),
        *(held({"cells": cells}) for cells in (None, [1], [""] * 4, ["1" * 2001])),
        held({"label": None}),
        held({"row": 2}, {"row": 2}),
        held(*[{}] * 5001),
        held() * 2,
        [{"block": "sway", "rows": []}] * 4,
    ],
)
def test_json_that_does_not_fit_the_form_is_refused(data):
    with pytest.raises(SheetError):
        filled_from_json(FORM, data)


TEXTS = st.sampled_from(["", " ", "Sum", "End", "T", "T 1", "T 2", "R", "A", "B", "1", "0.5"])


@st.composite
def filled_forms(draw):
    """Blocks that look alike, filled with each other's titles, headings and labels."""
    form, data = [], []
    for name in "abc":
        fields = (Field("A"), Field("B"))[: draw(st.integers(1, 2))]
        columns = draw(st.sampled_from([(), fields]))
        labels = draw(st.sampled_from([["R"], ["*"], ["R", "*"], ["*", "Sum"], ["R", "*", "Sum"]]))
        rows = tuple(Row(x, fields=() if columns else fields, free=x == "*") for x in labels)
        repeats = draw(st.sampled_from([0, 2]))
        title = draw(st.sampled_from(["", "T"] if not repeats else [name, name.strip("b")]))
        form.append(Block(name, title, "End", columns, rows, repeats=repeats))
        for _ in range(draw(st.integers(0, 2)) if repeats else 1):
            typed = [
                {"row": index, "label": draw(TEXTS), "cells": [draw(TEXTS) for _ in fields]}
                for index, row in enumerate(rows)
                for _ in range(draw(st.integers(0, 3)) if row.free else 1)
            ]
            data.append({"block": name, "rows": typed})
    return form, filled_from_json(form, data)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(filled_forms())
def test_a_form_reads_back_exactly_whatever_was_typed(case):
    form, filled = case
    assert arrange(form, to_sheet(form, filled)).filled == filled


CELLS = st.sampled_from(["", "End", "EF", "FE", "Sway 1", "FEM", "Bal", "Sum", "R", "F", "1", "x"])


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=5).map(tuple), max_size=15).map(tuple))
def test_any_sheet_is_arranged_into_a_valid_form(rows):
    filled = arrange(FORM, Sheet(rows)).filled
    assert filled_from_json(FORM, filled_to_json(filled)) == filled
