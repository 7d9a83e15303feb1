"""An uploaded sheet, laid into the form as it was read."""

from collections.abc import Iterator, Sequence

from problems.methods.frames.frame import Frame
from problems.methods.moment_distribution import form as blocks
from problems.methods.moment_distribution.fixed_end import added
from problems.methods.moment_distribution.labels import Kind
from problems.methods.moment_distribution.layout import NO_LINE, Layout, Line, Table
from problems.methods.moment_distribution.layout_reader import read_layout
from problems.methods.moment_distribution.working import without_notes
from problems.sheets.filling import completed
from problems.sheets.form import Arranged, Block, FilledBlock, FilledRow
from problems.sheets.sheet import Entry, Sheet
from problems.structures.structure import Convention


def arrange(frame: Frame, form: Sequence[Block], sheet: Sheet) -> Arranged:
    arranger = _Arranger(frame, read_layout(frame, sheet))
    filled = tuple(table for block in form for table in arranger.fill(block))
    return Arranged(filled, (*sheet.notes, *arranger.layout.notes, *arranger.unplaced()))


class _Arranger:
    def __init__(self, frame: Frame, layout: Layout) -> None:
        self.frame = frame
        self.layout = layout
        self.placed: set[int] = set()  # line numbers
        self.declared = False

    def fill(self, block: Block) -> Iterator[FilledBlock]:
        layout = self.layout
        if block.id == blocks.CONVENTION:
            self.declared = True
            sign = layout.declared or self.frame.sign
            word = next(convention.value for convention in Convention if convention.sign == sign)
            yield completed(block, [FilledRow(0, "", (word,))])
        elif block.id == blocks.LOADS:
            yield self._table(block, layout.loads, NO_LINE if self.frame.sways else layout.final)
        elif block.id == blocks.FACTORS:
            yield completed(block, [self._list(0, layout.sway_factors)])
        elif block.id == blocks.FINALS:
            final = layout.final
            if final.blank and not layout.sways:
                final = _split(layout.loads)[1]
            yield completed(block, [self._line(0, final)])
        else:
            first = 0 if block.repeats else int(block.id.rpartition("-")[2]) - 1
            for place in range(first, first + (block.repeats or 1)):
                yield self._table(block, (layout.sways[place:] or [Table()])[0])

    def _table(self, block: Block, table: Table, final: Line = NO_LINE) -> FilledBlock:
        working, sums = _split(table)
        if not final.blank:
            working, sums = [*working, *[sums] * (not sums.blank)], final
        start, *more = table.fixed_end or [NO_LINE]
        if more and block.first_free is None:
            entries = {end: added(table.fixed_end, end) for end in self.frame.ends}
            start = Line(start.number, start.label, start.kind, entries)
            self.placed.update(line.number for line in more)
        lines = {"K": table.stiffness, "DF": table.factors, "FEM": start, "Sum": sums}
        rows = []
        for index, row in enumerate(block.rows):
            if index == block.first_free:
                free = [self._line(index, line, "FEM") for line in more]
                rows += free + [self._line(index, line) for line in working]
                rows += [FilledRow(index, label, ()) for label in block.grows if not working]
            elif row.fields:
                rows.append(self._list(index, table.forces))
            elif row.label in lines:
                rows.append(self._line(index, lines[row.label]))
        return completed(block, rows)

    def _line(self, index: int, line: Line, label: str = "") -> FilledRow:
        self.placed.add(line.number)
        label = label or ("Sum" if line.kind is Kind.FINAL else line.label)
        return FilledRow(index, label, tuple(line[end].text for end in self.frame.ends))

    def _list(self, index: int, entries: Sequence[Entry]) -> FilledRow:
        self.placed.update(entry.cell.line for entry in entries)
        return FilledRow(index, "", tuple(entry.text for entry in entries))

    def unplaced(self) -> Iterator[str]:
        layout = self.layout
        lines = {entry.cell.line for entry in layout.sway_factors if not entry.blank}
        for table in layout.tables:
            rows = (table.factors, *table.fixed_end, *table.working, layout.final)
            lines.update(row.number for row in rows if not row.blank)
            lines.update(entry.cell.line for entry in table.forces if not entry.blank)
        if left := sorted(lines - self.placed):
            listed = ", ".join(map(str, left[:20])) + ("…" if len(left) > 20 else "")
            yield f"This question has no place for what is on these lines of your file: {listed}."
        if not self.declared and layout.declared not in (None, self.frame.sign):
            yield (
                "Your file declares the other sign convention, but the given values use the one "
                "in the figure. Change the signs of your moments before you submit."
            )


def _split(table: Table) -> tuple[Sequence[Line], Line]:
    """The working, and the row of sums: the last, unless its label says otherwise."""
    rows = without_notes(table.working)
    if rows and rows[-1].kind in (Kind.SUM, Kind.FINAL, Kind.UNKNOWN):
        return rows[:-1], rows[-1]
    return rows, NO_LINE
