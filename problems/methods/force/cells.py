"""What a sheet holds in each place of the form, however it was laid out and labelled."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from problems.methods.force.form import Layout, slots
from problems.methods.force.task import LOADS, SUM, Slot, Task
from problems.sheets.blocks import TableRow, Tables, label_key, read_blocks
from problems.sheets.layout import recognise
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE, Cell, Entry, Sheet


@dataclass(frozen=True)
class Cells:
    places: Mapping[Slot, tuple[TableRow, int]]
    strays: tuple[Cell, ...]

    def text(self, slot: Slot) -> str:
        row, column = self.places.get(slot, (None, 0))
        return row.text(column).strip() if row else ""

    def entry(self, slot: Slot, words: Mapping[str, float] | None = None) -> Entry:
        """`words` take the place of those that the form allows after the number."""
        if slot not in self.places:
            return Entry(NOWHERE, "")
        row, column = self.places[slot]
        if words is None:
            return row.entry(column)
        return read_entry(row.text(column), row.cell(column), row.sheet.decimal_mark, words)


def read_cells(task: Task, sheet: Sheet) -> Cells:
    form = Layout(task).form()
    if recognise(form, sheet) is not None:
        return _cells(read_blocks(form, sheet))
    whole, sheet = Layout(task, whole=True), respelt(task, sheet)
    forms = [whole.form(), whole.any_tables()] if task.truss else [whole.form()]
    return max((_cells(read_blocks(form, sheet)) for form in forms), key=_filled)


def _cells(tables: Tables) -> Cells:
    """Of two tables that have the same column, the first that is filled in counts."""
    places: dict[Slot, tuple[TableRow, int]] = {}
    for table in tables:
        for row in table.rows:
            for column, slot in enumerate(slots(table.block, row.spec)):
                if row.text(column) == row.label:  # a missing column, mistaken for the labels'
                    continue
                held, at = places.get(slot, (None, 0))
                if not held or (not held.text(at) and row.cell(column) != NOWHERE):
                    places[slot] = row, column
    return Cells(places, tables.strays)


def _filled(cells: Cells) -> int:
    return sum(bool(cells.text(slot)) for slot in cells.places)


def respelt(task: Task, sheet: Sheet) -> Sheet:
    """With the form's own spelling of labels and headings that books write in other ways."""
    others: dict[str, list[str]] = {}
    for term in task.terms:
        digits, heading = term.symbol[1:], task.product(term)
        others[term.symbol] = [f"{s}{digits}" for s in ("d", "delta", "δ", "θ")]
        others[term.symbol] += [f"Δ{digits[0]}"] if term.cause == LOADS else [f"f{digits[::-1]}"]
        others[heading] = [heading.replace("AE", "EA"), heading.removesuffix("/AE")]
    others |= {"L/AE": ["L/EA"], SUM: ["Total", "Σ"], "Final": ["F"]} if task.truss else {}
    others |= {"X1": ["X"], "Redundant 1": ["Redundant"], "u": ["u1"]} if task.degree == 1 else {}
    known = {label_key(other): usual for usual, texts in others.items() for other in texts}
    known |= task.forces.aliases

    def spelt(text: str) -> str:
        return text if text in task.forces.choices else known.get(label_key(text), text)

    return replace(sheet, rows=tuple(tuple(map(spelt, row)) for row in sheet.rows))
