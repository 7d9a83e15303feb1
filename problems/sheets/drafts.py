"""One table in the course of being found on a sheet: where its columns are, and its rows so far."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from problems.sheets.form import Block, Field, Kind
from problems.sheets.labels import label_key, matches
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE, Cell
from problems.sheets.tables import Found, FoundRow

_NUMBER_LIKE = re.compile(r"\W{0,3}\d")


def holds_value(text: str, spec: Field | None = None) -> bool:
    """Whether this is an answer, even a mistyped one, and not a remark."""
    if spec and spec.kind is Kind.EXPRESSION:
        return bool(text.strip())
    if spec and spec.kind is Kind.CHOICE:
        return bool(matches(text, spec.choices))
    if _NUMBER_LIKE.match(text):
        return True
    return read_entry(text, NOWHERE, ".", spec.suffixes if spec else None).value is not None


def header_columns(block: Block, texts: Sequence[str]) -> list[int] | None:
    """The sheet's column for each of the block's (0 where it has none), if this is its header."""
    headings = tuple(column.heading for column in block.columns)
    columns = [0] * len(headings)
    if not any(matches(text, headings) for text in texts):
        return None
    corner = next((at for at, text in enumerate(texts, 1) if matches(text, [block.corner])), 0)
    others = 0
    for column, text in enumerate(texts, 1):
        if text and column != corner:
            index = next((at for at in matches(text, headings) if not columns[at]), None)
            if index is not None:
                columns[index] = column
            else:
                others += holds_value(text)
    found = sum(map(bool, columns))
    if all(map(holds_value, headings)):  # a row of values could pass for these
        labelled = bool(texts) and matches(texts[0], [row.label for row in block.rows])
        sure = found == len(headings) and (bool(corner) or not (block.corner or labelled))
    else:
        sure = found > others and (bool(corner) or 2 * found > len(headings) or found > 1)
    return columns if found and sure else None


@dataclass
class Draft:
    block: Block
    columns: list[int] | None = None  # from its header
    label_column: int = 1
    fixed: dict[int, FoundRow] = field(default_factory=dict)
    vacant: set[int] = field(default_factory=set)  # fixed rows found as a label alone
    loose: list[FoundRow] = field(default_factory=list)  # rows with no fixed row's label

    @property
    def started(self) -> bool:
        return bool(self.fixed or self.loose)

    def take_header(self, columns: list[int], texts: Sequence[str]) -> None:
        """One heading that is worded otherwise is known by standing where the missing one would."""
        first = min(filter(None, columns))
        corner = [at for at, text in enumerate(texts, 1) if matches(text, [self.block.corner])]
        self.label_column = corner[0] if corner else first - 1
        for index, column in enumerate(columns):
            expected = (columns[index - 1] if index else self.label_column) + 1
            unclaimed = expected not in columns and expected <= len(texts) and texts[expected - 1]
            between = 0 < index < len(columns) - 1 and columns[index + 1] == expected + 1
            if not column and unclaimed and between:
                columns[index] = expected
        self.columns = columns

    def open_row(self, label: str) -> int | None:
        """The first fixed row with this label that is still to be found, or was found empty."""
        named = self.rows_named(label)
        waiting = [index for index in named if index not in self.fixed]
        return next(iter(waiting or [index for index in named if index in self.vacant]), None)

    def rows_named(self, label: str) -> tuple[int, ...]:
        return matches(label, ["" if row.free else row.label for row in self.block.rows])

    def expects(self, label: str) -> bool:
        """Whether the label is one that the form gives to free rows, with any number."""
        usual = [*self.block.grows, *(row.label for row in self.block.rows if row.free)]
        return bool(label_key(label)) and _stem(label) in map(_stem, usual)

    def cells(self, index: int, line: int, texts: Sequence[str], after: int) -> tuple[Cell, ...]:
        """Where the values of a row stand, its label being in column `after`."""
        fields = self.block.fields(index)
        if self.columns and not self.block.rows[index].fields:
            return tuple(Cell(line, column) if column else NOWHERE for column in self.columns)
        columns = list(range(after + 1, after + 1 + len(fields)))
        if len(texts) < after + len(fields) or not all(texts[after : after + len(fields)]):
            spread = [
                column
                for column, text in enumerate(texts[after:], after + 1)
                if any(holds_value(text, spec) for spec in fields)
            ]
            columns = spread if len(spread) == len(fields) else columns
        return tuple(Cell(line, column) for column in columns)

    def add(self, row: FoundRow, *, vacant: bool) -> None:
        """Of two rows with the label of one that follows the free rows, the first was free."""
        if row.row in self.fixed and row.row not in self.vacant:
            if vacant:
                return
            self.loose.append(self.fixed[row.row])
        self.vacant = self.vacant | {row.row} if vacant else self.vacant - {row.row}
        self.fixed[row.row] = row

    def finish(self) -> Found:
        """Rows without a known label take the places left open at their position, or are free."""
        free = self.block.first_free
        loose = sorted(self.loose, key=line_of)
        for index, spec in enumerate(self.block.rows):
            if spec.free or spec.optional or index in self.fixed:
                continue
            fitting = [row for row in loose if self._fits(row, index)]
            if free is not None:
                edge = loose[:1] if index < free else loose[-1:]
                fitting = [row for row in edge if row in fitting and self._stands_out(row)]
            if fitting:
                loose.remove(fitting[0])
                self.fixed[index] = fitting[0]._replace(row=index)
        rows = list(self.fixed.values())
        if free is not None:
            width = len(self.block.fields(free))
            rows += [row._replace(row=free) for row in loose if len(row.cells) == width]
        return Found(self.block, rows)

    def _stands_out(self, row: FoundRow) -> bool:
        """Whether it has no label, or a strange one among free rows that keep the usual ones."""
        usual = any(self.expects(other.label) for other in self.loose)
        return not label_key(row.label) or (usual and not self.expects(row.label))

    def _fits(self, row: FoundRow, index: int) -> bool:
        line = line_of(row)
        return len(row.cells) == len(self.block.fields(index)) and all(
            (line_of(other) < line) == (at < index) for at, other in self.fixed.items()
        )


def line_of(row: FoundRow) -> int:
    return max((cell.line for cell in row.cells), default=0)


def _stem(label: str) -> str:
    return label_key(label).strip("0123456789")
