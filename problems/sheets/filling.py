"""A form with text in it: blank, filled by a method, or sent by a browser."""

from collections.abc import Mapping, Sequence
from typing import Any

from problems.sheets.encodings import storable
from problems.sheets.form import Block, Filled, FilledBlock, FilledRow, Row
from problems.sheets.limits import FORM_LIMITS
from problems.sheets.rows import check_characters, check_row
from problems.sheets.sheet import SheetError

_MISFIT = "The answers do not fit this question's form"


def blank(form: Sequence[Block]) -> Filled:
    """The form before the student touches it, with its defaults and given values."""
    return tuple(
        FilledBlock(block.id, tuple(blank_row(block, index) for index in range(len(block.rows))))
        for block in form
        for _ in range(min(block.copies, block.repeats) if block.repeats else 1)
    )


def blank_row(block: Block, index: int) -> FilledRow:
    row = block.rows[index]
    cells = with_given(row, [field.default for field in block.fields(index)])
    return FilledRow((block.first_free or 0) if row.free else index, row.label, cells)


def given_at(row: Row, column: int) -> str:
    """Empty where the cell is the student's to fill."""
    return row.given[column] if column < len(row.given) and not row.free else ""


def with_given(row: Row, cells: Sequence[str]) -> tuple[str, ...]:
    if not row.given:
        return tuple(cells)
    return tuple(given_at(row, column) or text for column, text in enumerate(cells))


def fitted(block: Block, row: FilledRow) -> FilledRow:
    """With one cell for each field, and whatever the student cannot change taken from the form."""
    spec, width = block.rows[row.row], len(block.fields(row.row))
    index, label = (block.first_free or 0, row.label) if spec.free else (row.row, spec.label)
    if index == row.row and label == row.label and len(row.cells) == width and not spec.given:
        return row
    return FilledRow(index, label, with_given(spec, (*row.cells, *[""] * width)[:width]))


def completed(block: Block, rows: Sequence[FilledRow]) -> FilledBlock:
    """In the form's order, with a blank for each fixed row that is missing."""
    present = {row.row for row in rows}
    missing = [
        blank_row(block, index)
        for index, row in enumerate(block.rows)
        if not row.free and index not in present
    ]
    whole = [fitted(block, row) for row in (*rows, *missing)]
    return FilledBlock(block.id, tuple(sorted(whole, key=lambda row: row.row)))


def filled_to_json(filled: Filled) -> list[dict[str, Any]]:
    return [
        {
            "block": table.block,
            "rows": [
                {"row": row.row, "label": row.label, "cells": list(row.cells)} for row in table.rows
            ],
        }
        for table in filled
    ]


def filled_from_json(form: Sequence[Block], data: object) -> Filled:
    """Trusts nothing. Blocks and rows that were left out come back blank. Raises SheetError."""
    sent = _sent_tables(form, data)
    filled: list[FilledBlock] = []
    for block in form:
        copies = sent[block.id]
        if len(copies) > (block.repeats or 1):
            raise SheetError(f"{_MISFIT}: there are too many “{block.title or block.id}” tables.")
        if not copies and not block.repeats:
            copies = [[]]
        filled += [completed(block, _sent_rows(block, rows)) for rows in copies]
    check_size(filled)
    return tuple(filled)


def check_size(filled: Sequence[FilledBlock]) -> None:
    """Raises SheetError for more than the table on the page may hold."""
    cells = characters = 0
    for line, row in enumerate((row for table in filled for row in table.rows), 1):
        cells += len(row.cells)
        characters += len(row.label) + len("".join(row.cells))
        check_row((row.label, *row.cells), line, cells, FORM_LIMITS)
    check_characters(characters, FORM_LIMITS)


def _sent_tables(form: Sequence[Block], data: object) -> dict[str, list[list[object]]]:
    sent: dict[str, list[list[object]]] = {block.id: [] for block in form}
    if not isinstance(data, list):
        raise SheetError(f"{_MISFIT}: they are not a list of tables.")
    rows = 0
    for table in data:
        name = table.get("block") if isinstance(table, Mapping) else None
        if not isinstance(name, str) or name not in sent or not isinstance(table.get("rows"), list):
            raise SheetError(f"{_MISFIT}: one of the tables is not in it.")
        rows += len(table["rows"])
        check_row((), rows, 0, FORM_LIMITS)
        sent[name].append(table["rows"])
    return sent


def _sent_rows(block: Block, data: list[object]) -> list[FilledRow]:
    rows = [_sent_row(block, item) for item in data]
    fixed = [row.row for row in rows if not block.rows[row.row].free]
    if len(fixed) != len(set(fixed)):
        raise SheetError(f"{_MISFIT}: a row is there twice.")
    return rows


def _sent_row(block: Block, item: object) -> FilledRow:
    fields = item if isinstance(item, dict) else {}
    index, label, cells = fields.get("row"), fields.get("label", ""), fields.get("cells")
    if type(index) is not int or not 0 <= index < len(block.rows):
        raise SheetError(f"{_MISFIT}: one of the rows is not in it.")
    if not isinstance(cells, list) or len(cells) > len(block.fields(index)):
        raise SheetError(f"{_MISFIT}: a row has the wrong number of cells.")
    try:
        whole = label + "".join(cells)
    except TypeError:
        raise SheetError(f"{_MISFIT}: a cell holds something other than text.") from None
    if whole.isprintable():
        return FilledRow(index, label, tuple(cells))
    return FilledRow(index, storable(label), tuple(map(storable, cells)))
