"""A form's tables as they were found on a sheet. What the sheet lacks reads as blank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from problems.sheets.filling import given_at
from problems.sheets.form import Block, Field, Row
from problems.sheets.labels import matches
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE, Cell, Entry, Sheet

Column = str | int  # a heading, or an index among the row's fields


class FoundRow(NamedTuple):
    row: int  # its index in the block
    label: str
    cells: tuple[Cell, ...]


class Found(NamedTuple):
    block: Block
    rows: list[FoundRow]


@dataclass(frozen=True)
class TableRow:
    """A heading that the form lacks raises KeyError."""

    index: int
    label: str  # as written, for a free row
    cells: tuple[Cell, ...]
    spec: Row
    fields: tuple[Field, ...]
    sheet: Sheet

    def cell(self, column: Column = 0) -> Cell:
        return self.cells[self._position(column)]

    def text(self, column: Column = 0) -> str:
        """A given value is the form's, whatever the sheet says."""
        position = self._position(column)
        return given_at(self.spec, position) or self.sheet.text(self.cells[position])

    def entry(self, column: Column = 0) -> Entry:
        at = self._position(column)
        mark = "." if given_at(self.spec, at) else self.sheet.decimal_mark
        return read_entry(self.text(at), self.cells[at], mark, self.fields[at].suffixes)

    def choice(self, column: Column = 0) -> str | None:
        """Which of the field's choices was written, as the form spells it."""
        choices = self.fields[self._position(column)].choices
        found = matches(self.text(column), choices)
        return choices[found[0]] if len(found) == 1 else None

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(self.text, range(len(self.fields))))

    @property
    def entries(self) -> tuple[Entry, ...]:
        return tuple(map(self.entry, range(len(self.fields))))

    @property
    def blank(self) -> bool:
        return all(entry.blank for entry in self.entries)

    def _position(self, column: Column) -> int:
        if isinstance(column, int):
            return column
        return _first(column, [field.heading for field in self.fields])


@dataclass(frozen=True)
class Table:
    """`table["Sum"]` is a fixed row; a label that the form lacks raises KeyError."""

    block: Block
    rows: tuple[TableRow, ...]  # in the form's order: every fixed row, and the free rows written

    def __getitem__(self, label: str) -> TableRow:
        fixed = [row for row in self.rows if not row.spec.free]
        return fixed[_first(label, [row.label for row in fixed])]

    @property
    def free(self) -> tuple[TableRow, ...]:
        return tuple(row for row in self.rows if row.spec.free)

    @property
    def blank(self) -> bool:
        return all(row.blank for row in self.rows)


class Tables:
    """`tables["id"]` is a block's table, or its first copy. Iterating gives all, in order."""

    def __init__(
        self, form: Sequence[Block], sheet: Sheet, found: Sequence[Found], strays: Sequence[Cell]
    ) -> None:
        self.strays = tuple(strays)  # numbers that found no place in the form
        self._sheet = sheet
        self._blocks = {block.id: block for block in form}
        self._copies: dict[str, list[Table]] = {block.id: [] for block in form}
        for table in found:
            self._copies[table.block.id].append(_table(table, sheet))

    def __getitem__(self, block: str) -> Table:
        copies = self._copies[block]
        return copies[0] if copies else _table(Found(self._blocks[block], []), self._sheet)

    def __contains__(self, block: str) -> bool:
        """Whether the form has this block."""
        return block in self._blocks

    def __iter__(self) -> Iterator[Table]:
        for block in self._blocks.values():
            yield from self.copies(block.id) if block.repeats else [self[block.id]]

    def copies(self, block: str) -> tuple[Table, ...]:
        """Those that are on the sheet, filled in or not."""
        return tuple(self._copies[block])


def _table(found: Found, sheet: Sheet) -> Table:
    block = found.block
    present = {row.row for row in found.rows}
    missing = [
        FoundRow(index, row.label, (NOWHERE,) * len(block.fields(index)))
        for index, row in enumerate(block.rows)
        if not row.free and index not in present
    ]
    rows = []
    for index, label, cells in sorted([*found.rows, *missing], key=lambda row: row.row):
        spec = block.rows[index]
        name = label if spec.free else spec.label
        rows.append(TableRow(index, name, cells, spec, block.fields(index), sheet))
    return Table(block, tuple(rows))


def _first(text: str, labels: list[str]) -> int:
    if text in labels:
        return labels.index(text)
    found = matches(text, labels)
    if not found:
        raise KeyError(text)
    return found[0]
