"""The tables on a sheet, found from its headers and labels. Nothing here knows the key."""

import re
from collections.abc import Sequence, Set

from problems.methods.frames.frame import Frame
from problems.methods.moment_distribution.headers import Header, read_header
from problems.methods.moment_distribution.labels import (
    TOTALS,
    WORKING,
    Kind,
    convention_named,
    kind_of,
)
from problems.methods.moment_distribution.layout import NO_LINE, Layout, Line, Table
from problems.methods.moment_distribution.unlabelled import name_opening_rows
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import Cell, Entry, Sheet, SheetError
from problems.sheets.tuples import packed

MOST_SWAY_TABLES = 30

# The direction of a holding force is taken from the student's sums, so these only need reading.
_DIRECTIONS = dict.fromkeys(("←", "→", "↑", "↓", "left", "right", "up", "down"), 1.0)
_NUMBERS = re.compile(r"[-+.,]*\d[-+.,\d]*").fullmatch  # so no header
_LISTS = frozenset({Kind.R, Kind.F, Kind.FORCE, Kind.SWAY_FACTOR})
_OPENING = frozenset({Kind.STIFFNESS, Kind.FACTORS, Kind.FIXED_END})
_LABELLED_WORKING = WORKING - {Kind.UNKNOWN}


def read_layout(
    frame: Frame, sheet: Sheet, *, factored: bool = True, absent: Set[Kind] = frozenset()
) -> Layout:
    """`factored`: the question asks for distribution factors, so the sheet should have them.

    `absent`: the kinds of optional row that no unlabelled row is to be taken for.
    """
    reader = _Reader(frame, sheet)
    for number, row in enumerate(sheet.rows, 1):
        if any(row):
            reader.read(number, row)
    return reader.finish(factored, absent)


class _Reader:
    def __init__(self, frame: Frame, sheet: Sheet) -> None:
        self.frame = frame
        self.sheet = sheet
        self.props = len(frame.sways)
        self.layout = Layout(Table())
        self.table = self.layout.loads
        self.header: Header | None = None
        self.new_header = False
        self.factors_seen = False

    def read(self, number: int, row: Sequence[str]) -> None:
        above = self.sheet.rows[number - 2] if number > 1 else ()
        header = None
        if self.header is None or not _NUMBERS(
            ",".join(row[self.header.first - 1 : self.header.last])
        ):
            header = read_header(self.frame.member, number, row, above)
        if header:
            self.header, self.new_header = header, True
            self.layout.notes += [n for n in header.notes if n not in self.layout.notes]
            if header.kind is Kind.SWAY:
                self._title()
            return
        label, kind = self.header.label(row) if self.header else ("", Kind.UNKNOWN)
        if not label and self._is_title(first := next(filter(None, row))):
            captions = sum(self._is_title(text) for text in row if text) > 1  # above a row of k
            label, kind = first, Kind.ASIDE if captions else kind_of(first)
        if kind is Kind.CONVENTION:
            self.layout.declared = convention_named(" ".join(row)) or self.layout.declared
        elif self.header is None:
            return
        elif kind in _LISTS or (kind is Kind.K and self._is_sway_factor(self.header, row)):
            self._list(kind, self._values(self.header, number, row, label))
        elif kind is not Kind.ASIDE:
            mark = self.sheet.decimal_mark
            texts = ("", *row, *[""] * (self.header.last - len(row)))
            entries = {
                end: read_entry(texts[at].strip(), packed(Cell, (number, at)), mark)
                for end, at in self.header.columns.items()
            }
            self._line(Line(number, label, Kind.STIFFNESS if kind is Kind.K else kind, entries))

    @staticmethod
    def _is_title(text: str) -> bool:
        return text[0].isalpha() and kind_of(text) in (Kind.SWAY, Kind.CONVENTION)

    def _title(self) -> None:
        """A note that begins "Sway" in the midst of the working starts no table."""
        working = self.table.working
        midway = working and working[-1].kind in _LABELLED_WORKING
        if self.props and (self.table.force_kind or not midway):
            self._new_table(titled=True)

    def _new_table(self, *, titled: bool = False) -> None:
        if not (self.table.titled and self.table.empty and not self.table.blanks):
            self.table = Table()
            self.layout.sways.append(self.table)
        self.table.titled = titled
        self.factors_seen = False

    def _line(self, line: Line) -> None:
        if line.kind in _LABELLED_WORKING and not (
            line.blank or self.factors_seen or self.table.force_kind
        ):  # as most rows are
            self.new_header = False
            return self.table.working.append(line)
        numbers = line.numeric
        if line.kind is Kind.SWAY and not numbers:
            return self._title()
        if line.kind is Kind.UNKNOWN and not numbers:
            return None
        if self.factors_seen or (line.kind is Kind.FINAL and self.table.force_kind):
            return self._after_tables(line)
        if line.kind is Kind.SWAY:
            line = Line(line.number, line.label, Kind.FIXED_END, line.entries)
        if self._opens_table(line):
            self._new_table()
        self.new_header = False
        table = self.table
        if line.blank:
            table.blanks[line.kind] = line
        elif line.kind is Kind.STIFFNESS:
            table.stiffness = line
        elif line.kind is Kind.FACTORS:
            table.factors = line
        elif line.kind is Kind.FIXED_END:
            table.fixed_end.append(line)
        elif not table.force_kind:
            table.working.append(line)
        elif line.kind is Kind.SUM:
            self.layout.final = line
        return None

    def _after_tables(self, line: Line) -> None:
        """Rows of superposition may come between k and the final moments."""
        if line.kind in _OPENING and self.new_header and not line.blank:
            self._new_table()
            self._line(line)
        elif line.kind is Kind.FINAL or (
            not line.blank and self.layout.final.kind is not Kind.FINAL
        ):
            self.layout.final = line

    def _opens_table(self, line: Line) -> bool:
        table = self.table
        if not self.props or line.blank or line.kind in TOTALS:
            return False
        if table.force_kind:
            return line.kind in _OPENING or self.new_header
        if line.kind in _OPENING:
            worked = any(row.kind in _LABELLED_WORKING for row in table.working)
            return worked or (self.new_header and bool(table.fixed_end or table.working))
        summed = bool(table.working) and table.working[-1].kind in TOTALS
        return self.new_header and summed and line.kind is Kind.UNKNOWN

    def _is_sway_factor(self, header: Header, row: Sequence[str]) -> bool:
        table = self.table
        if not self.props or not (table.started or table.blanks.keys() - {Kind.STIFFNESS}):
            return False
        numbers = sum(any(map(str.isdigit, text)) for text in row[header.first - 1 : header.last])
        return numbers <= max(self.props, len(self.layout.sways)) and (
            table.titled or bool(table.working or table.force_kind)
        )

    def _values(self, header: Header, number: int, row: Sequence[str], label: str) -> list[Entry]:
        """One for each prop, after the label. Blanks keep their places where that matters."""
        mark, at = self.sheet.decimal_mark, header.label_column(row)
        if "=" in label:
            joined = read_entry(
                label.rpartition("=")[2].strip(), Cell(number, at), mark, _DIRECTIONS
            )
            if joined.value is not None:
                return [joined]

        def entry(column: int) -> Entry:
            cell = Cell(number, column)
            return read_entry(self.sheet.text(cell).strip(), cell, mark, _DIRECTIONS)

        mirrored = at > header.last
        after = range(at + 1, min(len(row), max(header.last, at + self.props)) + 1)
        cells = map(entry, range(at - 1, 0, -1) if mirrored else after)
        numbers = [e for e in cells if e.value is not None]
        if len(numbers) >= self.props or (numbers and any(map(str.isdigit, label))):
            return numbers
        placed = sorted(header.columns.values(), reverse=mirrored)[: self.props]
        if all(e.cell.column in placed for e in numbers):
            return [entry(column) for column in placed]
        return numbers

    def _list(self, kind: Kind, entries: list[Entry]) -> None:
        self.new_header = False
        if not self.props:
            return
        if kind in (Kind.K, Kind.SWAY_FACTOR):
            self.layout.sway_factors = _extended(self.layout.sway_factors, entries)
            self.factors_seen = True
            return
        table = self.table
        loads = self.layout.loads
        if kind is Kind.R and table is not loads and all(e.blank for e in loads.forces):
            # R is often left until F stands beside it. Some call both R.
            if table.force_kind is not None:
                table = loads
        elif kind is Kind.F and table.force_kind is Kind.R and table is not loads:
            loads.forces, table.forces = loads.forces or table.forces, []
        table.forces = _extended(table.forces, entries)
        table.force_kind = table.force_kind or kind

    def finish(self, factored: bool, absent: Set[Kind]) -> Layout:
        if self.header is None:
            ends = ", ".join(self.frame.ends)
            raise SheetError(
                f"No table was found. It needs a header row that names the member ends: {ends}."
            )
        layout = self.layout
        self._take_final(layout.tables[-1])
        layout.sways = [table for table in layout.sways if not table.empty][:MOST_SWAY_TABLES]
        if self._first_is_sway():
            layout.sways.insert(0, layout.loads)
            layout.loads = Table(layout.loads.stiffness, layout.loads.factors)
            self._move_holding_forces(layout.sways[0])
            layout.sways[0].factors = NO_LINE
        for table in layout.tables:
            summed = layout.final.blank or any(not entry.blank for entry in table.forces)
            layout.guessed |= name_opening_rows(
                self.frame,
                table,
                loads=layout.loads,
                summed=summed,
                factored=factored,
                absent=absent,
            )
        return layout

    def _take_final(self, table: Table) -> None:
        """A last row called Final holds the final moments, unless it is its own table's sum."""
        if self.layout.final is not NO_LINE or table.force_kind or self.factors_seen:
            return
        if table.working and table.working[-1].kind is Kind.FINAL:
            self.layout.final = table.working.pop()
        else:
            self.layout.final = table.blanks.get(Kind.FINAL, NO_LINE)

    def _first_is_sway(self) -> bool:
        """With loads at the joints alone, the table of loads is all zeros and is often left out."""
        frame, first = self.frame, self.layout.loads
        if any(frame.fixed_end.values()) or any(node.couple for node in frame.nodes):
            return False
        moments = any(row.number_at(e) for row in first.fixed_end for e in row.entries)
        scaled = any(entry.value is not None for entry in self.layout.sway_factors)
        room = len(self.layout.sways) < self.props
        return moments and room and (scaled or first.force_kind is Kind.F)

    def _move_holding_forces(self, table: Table) -> None:
        if len(table.forces) >= 2 * self.props:
            halves = table.forces[: self.props], table.forces[self.props :]
            self.layout.loads.forces, table.forces = halves[
                :: 1 if table.force_kind is Kind.R else -1
            ]


def _extended(entries: list[Entry], more: list[Entry]) -> list[Entry]:
    """Values may stand one to a row, as R1 and R2 do."""
    while entries and entries[-1].blank:
        entries = entries[:-1]
    return entries + more
