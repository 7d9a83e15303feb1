"""A form as a blank Excel workbook, to be filled in and uploaded."""

import io
import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from problems.sheets.filling import blank, given_at
from problems.sheets.form import Block, Field, FilledBlock, FilledRow, Kind
from problems.sheets.xlsx import ANSWERS

SPARE_ROWS = 6  # after a table's free rows

# Excel makes a date of 3/7 in a General cell, and works out no formula in a Text cell.
_NUMBER_FORMAT = "0.0#####"
_TEXT_FORMAT = "@"
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(\.\d+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_PROMPT = 255
_ADVICE = "Fill in the white cells. Formulas are welcome, and you may insert rows."
_HEADING, _SUPPLIED, _RULE, _QUIET = "DBE8F5", "F0F2F5", "B8C0CC", "565F6E"


def blank_workbook(form: Sequence[Block], title: str) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    writer = _Writer(workbook.worksheets[0])
    writer.caption(title, size=14)
    writer.remark(1, [_ADVICE])
    filled = blank(form)
    for block in form:
        tables = [table for table in filled if table.block == block.id]
        for copy, table in enumerate(tables or blank([_shown_once(block)]), 1):
            writer.table(block, table, copy)
    _set_out(writer.sheet, form)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _shown_once(block: Block) -> Block:
    """A workbook has no button to add a table, so it shows even one that starts hidden."""
    return Block(block.id, columns=block.columns, rows=block.rows)


def _set_out(sheet: Any, form: Sequence[Block]) -> None:
    from openpyxl.utils import get_column_letter

    sheet.title = ANSWERS
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    widths = {1: 12}
    for block in form:
        for index, row in enumerate(block.rows):
            widths[1] = max(widths[1], len(row.label) + 3, len(block.corner) + 3)
            for column, field in enumerate(block.fields(index), 2):
                least = 40 if field.kind is Kind.EXPRESSION else 11
                words = (field.heading, *field.choices)
                widths[column] = max(widths.get(column, 0), least, *(len(w) + 3 for w in words))
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = width


class _Writer:
    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.line = 1

    def table(self, block: Block, table: FilledBlock, copy: int) -> None:
        self.line += 1
        if block.title:
            self.caption(block.caption(copy), size=12)
        if block.columns:
            self.header(block)
        free = [index for index, row in enumerate(table.rows) if block.rows[row.row].free]
        for index, row in enumerate(table.rows):
            own = [field.heading for field in block.rows[row.row].fields]
            above = block.rows[table.rows[index - 1].row].fields if index else ()
            if len(own) > 1 and any(own) and own != [field.heading for field in above]:
                self.remark(2, own)
            self.row(block, row)
            if free and index == free[-1]:
                for _ in range(SPARE_ROWS):
                    self.row(block, FilledRow(row.row, "", ("",) * len(row.cells)))

    def caption(self, text: str, size: int) -> None:
        self.put(1, text, bold=True, size=size)
        self.line += 1

    def remark(self, column: int, texts: Sequence[str]) -> None:
        for at, text in enumerate(texts, column):
            self.put(at, text, italic=True, color=_QUIET)
        self.line += 1

    def header(self, block: Block) -> None:
        if any(field.group for field in block.columns):
            start = 2
            for group, fields in groupby(block.columns, key=lambda field: field.group):
                end = start + len(list(fields)) - 1
                _box(self.put(start, group, bold=True), _HEADING, "center")
                if end > start:
                    self.sheet.merge_cells(None, self.line, start, self.line, end)
                start = end + 1
            self.line += 1
        _box(self.put(1, block.corner, bold=True), _HEADING, "left")
        for column, field in enumerate(block.columns, 2):
            _box(self.put(column, field.heading, bold=True), _HEADING, "center")
        self.line += 1

    def row(self, block: Block, row: FilledRow) -> None:
        spec = block.rows[row.row]
        label = self.put(1, row.label, bold=not spec.free)
        _box(label, None if spec.free else _HEADING, "left")
        if spec.help and not spec.free:
            self.validate(label, prompt=spec.help[:_LONGEST_PROMPT], showInputMessage=True)
        for at, (field, text) in enumerate(zip(block.fields(row.row), row.cells, strict=True)):
            cell = self.answer(at + 2, field, text)
            side = "right" if field.kind is Kind.NUMBER else "left"
            _box(cell, _SUPPLIED if given_at(spec, at) else None, side)
        self.line += 1

    def answer(self, column: int, field: Field, text: str) -> Any:
        cell = self.put(column, text)
        if field.kind is Kind.NUMBER:
            cell.number_format = _NUMBER_FORMAT
            if number := _PLAIN_NUMBER.fullmatch(text):  # so that formulas can use it
                cell.value = float(text)
                cell.number_format = "0" + re.sub(r"\d", "0", number[1] or "")
        choices = ",".join(field.choices)
        listable = choices.count(",") == len(field.choices) - 1 and '"' not in choices
        if field.kind is Kind.CHOICE and listable and len(choices) < _LONGEST_PROMPT:
            self.validate(cell, type="list", formula1=f'"{choices}"', allow_blank=True)
        return cell

    def put(self, column: int, text: str, size: int = 11, **font: Any) -> Any:
        """As text, even where it starts like a formula."""
        from openpyxl.styles import Font

        cell = self.sheet.cell(self.line, column)
        cell.font = Font(name="Calibri", size=size, **font)
        cell.number_format = _TEXT_FORMAT
        if text:
            cell.value = _NOT_IN_XML.sub("", text)
            cell.data_type = "s"
        return cell

    def validate(self, cell: Any, **rule: Any) -> None:
        from openpyxl.worksheet.datavalidation import DataValidation

        self.sheet.add_data_validation(DataValidation(sqref=cell.coordinate, **rule))


def _box(cell: Any, colour: str | None, side: Any) -> None:
    from openpyxl.styles import Alignment, Border, PatternFill, Side

    rule = Side("thin", _RULE)
    cell.border = Border(rule, rule, rule, rule)
    cell.alignment = Alignment(horizontal=side)
    if colour:
        cell.fill = PatternFill("solid", fgColor=colour)
