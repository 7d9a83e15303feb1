"""The rows of text in an Excel workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from problems.sheets.limits import MAX_WORKSHEETS, Limits
from problems.sheets.rows import Rows, StoredNumber, gather, megabytes
from problems.sheets.sheet import SheetError

ANSWERS = "Answers"  # the worksheet of a blank workbook

_LAST_EXCEL_ROW = 1_048_576
_MOST_CELLS_VISITED = 3_000_000  # empty cells count: a format may run to the edge of a worksheet
_TAGS_PER_CELL = 4
_FIXED_PLACES = re.compile(r"(?:#,##)?0\.(0+)(?![0#?%Ee])")
_DAMAGED = "This workbook is damaged. Open it, and save it again as XLSX or CSV."


class Worksheet(NamedTuple):
    title: str
    rows: Rows

    @property
    def size(self) -> tuple[int, int]:
        """Filled cells in rows that could be a table's, then all filled cells."""
        counts = [sum(map(bool, row)) for row in self.rows]
        return sum(count for count in counts if count > 1), sum(counts)


def read_workbook(data: bytes, limits: Limits) -> tuple[Rows, tuple[str, ...]]:
    """The worksheet that holds the table, and a note if another might have."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_kind(archive.namelist())
            _check_size(archive, limits)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about features that openpyxl would not save
            return _read(data, limits)
    except SheetError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise SheetError(_DAMAGED) from error


def _check_kind(names: list[str]) -> None:
    kinds = {
        "content.xml": "an OpenDocument file",
        "Index/Document.iwa": "a Numbers file",
        "word/document.xml": "a Word document",
        "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    }
    kind = next((kind for part, kind in kinds.items() if part in names), None)
    if kind or "[Content_Types].xml" not in names:
        raise SheetError(f"This is {kind or 'a ZIP archive'}. Save the table as XLSX or CSV.")


def _check_size(archive: zipfile.ZipFile, limits: Limits) -> None:
    """Counting tags is far quicker than letting openpyxl parse them."""
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > limits.unpacked_bytes:
        raise SheetError(f"This workbook unpacks to more than {megabytes(limits.unpacked_bytes)}.")
    if sum(archive.read(part).count(b"<") for part in parts) > limits.cells * _TAGS_PER_CELL:
        raise SheetError("This workbook has too many cells. Copy the table to a new workbook.")


def _read(data: bytes, limits: Limits) -> tuple[Rows, tuple[str, ...]]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
        for stored in (True, False)
    )
    visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    if len(visible) > MAX_WORKSHEETS:
        raise SheetError(f"This workbook has more than {MAX_WORKSHEETS} worksheets.")
    found = [
        Worksheet(sheet.title, gather(([_text(c) for c in row] for row in _cells(sheet)), limits))
        for sheet in visible
    ]
    if not found:
        return (), ()
    chosen = _choose(found, getattr(values.active, "title", ""))
    _check_formulas(values[chosen.title], formulas[chosen.title])
    if any(sheet.size[0] for sheet in found if sheet is not chosen):
        return chosen.rows, (f"Only the worksheet “{chosen.title}” was read.",)
    return chosen.rows, ()


def _choose(found: list[Worksheet], active: str) -> Worksheet:
    """Ours, or else the one left open, unless it holds far less than the fullest."""
    fullest = max(found, key=lambda sheet: sheet.size)
    for title, times in ((ANSWERS, 20), (active, 2)):
        for sheet in found:
            if sheet.title == title and sheet.size[0] * times > fullest.size[0]:
                return sheet
    return fullest


def _cells(worksheet: Any) -> Iterator[Any]:
    worksheet.reset_dimensions()  # some programs declare the wrong size
    visited = 0
    for line, row in enumerate(worksheet.iter_rows(), 1):
        visited += len(row)
        if line > _LAST_EXCEL_ROW or visited > _MOST_CELLS_VISITED:
            raise SheetError(
                f"The worksheet “{worksheet.title}” is too large. Copy the table to a new workbook."
            )
        yield row


def _check_formulas(values: Any, formulas: Any) -> None:
    for stored_row, typed_row in zip(_cells(values), _cells(formulas), strict=True):
        for stored, typed in zip(stored_row, typed_row, strict=True):
            # A formula whose result is empty text has the type "str".
            if typed.data_type == "f" and stored.value is None and stored.data_type != "str":
                raise SheetError(
                    f"Cell {typed.coordinate} holds a formula with no stored value. Open the "
                    "workbook in a spreadsheet program and save it again, or type the value."
                )


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredNumber(_number(value, cell.number_format or ""))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _number(value: float, style: str) -> str:
    """Every digit that is stored, with the zeros that the cell's format shows."""
    text = str(value) if isinstance(value, int) else f"{value + 0.0:.15g}"
    if "e" in text:
        return f"{Decimal(text):f}" if 1e-7 < abs(value) < 1e21 else text
    if set(style) == {"0"} and text.isdigit():
        return text.zfill(len(style))
    if fixed := _FIXED_PLACES.match(style):
        whole, _, decimals = text.partition(".")
        return f"{whole}.{decimals.ljust(len(fixed[1]), '0')}"
    return text
