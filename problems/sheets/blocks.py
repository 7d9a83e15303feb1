"""Everything that a method or a page does with a form: fill it, lay it out, read it back."""

from collections.abc import Iterator, Sequence

from problems.sheets.filling import blank, filled_from_json, filled_to_json, given_at
from problems.sheets.finding import find_tables
from problems.sheets.form import Arranged, Block, FilledBlock, FilledRow, Kind
from problems.sheets.labels import label_key
from problems.sheets.layout import fill, locate, recognise, to_sheet
from problems.sheets.numbers import is_blank, quoted
from problems.sheets.sheet import NOWHERE, Cell, Sheet, place_name
from problems.sheets.tables import Table, TableRow, Tables

__all__ = [
    "Table",
    "TableRow",
    "Tables",
    "arrange",
    "blank",
    "fill",
    "filled_from_json",
    "filled_to_json",
    "label_key",
    "locate",
    "proofread_form",
    "read_blocks",
    "to_sheet",
]

_MOST_NOTES = 10

Slip = tuple[tuple[Cell, ...], str]


def read_blocks(form: Sequence[Block], sheet: Sheet) -> Tables:
    """Never raises. `read_blocks(form, sheet)["id"]["label"].entry("heading")` is one number."""
    exact = recognise(form, sheet)
    if exact is not None:
        return Tables(form, sheet, exact, ())
    return Tables(form, sheet, *find_tables(form, sheet))


def arrange(form: Sequence[Block], sheet: Sheet) -> Arranged:
    tables = read_blocks(form, sheet)
    filled = tuple(
        FilledBlock(table.block.id, tuple(map(_filled_row, table.rows))) for table in tables
    )
    return Arranged(filled, (*sheet.notes, *_stray_notes(sheet, tables.strays)))


def proofread_form(form: Sequence[Block], sheet: Sheet) -> list[Slip]:
    """Cells that cannot be read, and blanks that must be filled. It needs no key."""
    slips: list[Slip] = []
    for table in read_blocks(form, sheet):
        if table.block.repeats and table.blank:
            continue
        for row in table.rows:
            slips += _unreadable(row)
            slips += _blanks(row)
    return slips


def _filled_row(row: TableRow) -> FilledRow:
    """A choice is spelt as the form spells it, so that a list of choices can show it."""
    cells = (
        row.choice(at) or text if row.fields[at].kind is Kind.CHOICE else text
        for at, text in enumerate(row.texts)
    )
    return FilledRow(row.index, row.label, tuple(cells))


def _stray_notes(sheet: Sheet, strays: Sequence[Cell]) -> Iterator[str]:
    lines: dict[int, list[Cell]] = {}
    for cell in strays:
        lines.setdefault(cell.line, []).append(cell)
    for first, *others in list(lines.values())[:_MOST_NOTES]:
        more = f" and {len(others)} more on its line" if others else ""
        yield (
            f"{quoted(sheet.text(first))} in cell {place_name(first)}{more} "
            "found no place in the form, and will not be marked."
        )
    if len(lines) > _MOST_NOTES:
        yield f"Numbers on {len(lines) - _MOST_NOTES} more lines found no place either."


def _unreadable(row: TableRow) -> Iterator[Slip]:
    for at, field in enumerate(row.fields):
        text = row.text(at)
        if is_blank(text) or given_at(row.spec, at):
            continue
        if field.kind is Kind.NUMBER and (fault := row.entry(at).fault):
            yield (row.cell(at),), fault
        elif field.kind is Kind.CHOICE and row.choice(at) is None:
            yield (row.cell(at),), f"{quoted(text)} is not one of: {', '.join(field.choices)}."


def _blanks(row: TableRow) -> Iterator[Slip]:
    empty = [at for at, text in enumerate(row.texts) if is_blank(text)]
    if not empty or row.spec.free or row.spec.optional:
        return
    cells = tuple(row.cells[at] for at in empty if row.cells[at] != NOWHERE)
    if len(empty) == len(row.fields):
        yield cells, f"The row {quoted(row.label)} is blank."
    else:
        headings = ", ".join(row.fields[at].heading or f"cell {at + 1}" for at in empty)
        yield cells, f"The row {quoted(row.label)} has nothing for {headings}."
