"""Rows of text, gathered within limits."""

from collections.abc import Iterable, Sequence

from problems.sheets.limits import Limits
from problems.sheets.sheet import Cell, SheetError, place_name

Rows = tuple[tuple[str, ...], ...]


class StoredNumber(str):
    """A number that a workbook holds as one. Its point is a decimal point in any country."""


def gather(rows: Iterable[Sequence[str]], limits: Limits) -> Rows:
    """Empty cells are dropped from the end of each row, and empty rows from the end."""
    kept: list[tuple[str, ...]] = []
    cells = characters = 0
    for line, row in enumerate(rows, 1):
        if not any(row):
            continue
        texts = [text if isinstance(text, StoredNumber) else text.strip() for text in row]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            cells += len(texts)
            check_row(texts, line, cells, limits)
            characters += sum(map(len, texts))
            check_characters(characters, limits)
            kept += [()] * (line - 1 - len(kept))
            kept.append(tuple(texts))
    return tuple(kept)


def check_row(row: Sequence[str], line: int, cells_so_far: int, limits: Limits) -> None:
    if line > limits.rows:
        raise SheetError(f"The table has more than {limits.rows:,} rows.")
    if len(row) > limits.columns:
        raise SheetError(f"Line {line} has more than {limits.columns:,} columns.")
    if cells_so_far > limits.cells:
        raise SheetError(f"The table has more than {limits.cells:,} cells.")
    longest = max(row, key=len, default="")
    if len(longest) > limits.cell_length:
        place = place_name(Cell(line, row.index(longest) + 1))
        raise SheetError(f"Cell {place} holds more than {limits.cell_length:,} characters.")


def check_characters(so_far: int, limits: Limits) -> None:
    if so_far > limits.characters:
        raise SheetError(f"The table has more than {limits.characters:,} characters.")


def megabytes(size: int) -> str:
    return f"{size / 1e6:g} MB"
