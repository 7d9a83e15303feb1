"""The free check, which tells nothing of the key."""

from collections.abc import Iterator

from problems.marking.findings import Remark
from problems.methods.force.cells import Cells, read_cells
from problems.methods.force.form import Layout, slots
from problems.methods.force.task import FORCE, Task, choice_row
from problems.sheets.form import Kind
from problems.sheets.numbers import quoted
from problems.sheets.sheet import NOWHERE, Sheet, place_name

_MOST_SHOWN = 8


def proofread(task: Task, sheet: Sheet) -> Iterator[Remark]:
    """A blank may stand for a zero, so only a table or row with nothing in it is remarked on."""
    cells = read_cells(task, sheet)
    for index in range(0 if task.fixed else task.degree):
        slot = choice_row(index), FORCE
        if slot in cells.places and not task.forces.named(cells.text(slot)):
            where = tuple({cells.entry(slot).cell} - {NOWHERE})
            yield Remark(where, f"{slot[0]} is not named. Choose it from the list.")
    for block in Layout(task).form():
        rows = [row for row in block.rows if task.asks(row.step)]
        if not rows or block.fields(0)[0].kind is Kind.CHOICE:
            continue
        entries = {row: [cells.entry(slot) for slot in slots(block, row)] for row in rows}
        for entry in (entry for row in entries.values() for entry in row if entry.fault):
            yield Remark((entry.cell,), entry.fault or "")
        empty = [row for row, own in entries.items() if all(entry.blank for entry in own)]
        if len(empty) == len(rows):
            yield Remark((), f"The table {quoted(block.title)} is blank.")
        elif not block.id.startswith("products"):
            for row in (row for row in empty if not row.optional):
                where = tuple(entry.cell for entry in entries[row] if entry.cell != NOWHERE)
                yield Remark(
                    where, f"The row {quoted(row.label)} of {quoted(block.title)} is blank."
                )


def stray_notes(sheet: Sheet, cells: Cells) -> Iterator[str]:
    if cells.strays:
        shown = [f"{quoted(sheet.text(c))} in {place_name(c)}" for c in cells.strays[:_MOST_SHOWN]]
        more = len(cells.strays) - len(shown)
        listed = ", ".join(shown) + (f" and {more} more" if more else "")
        yield f"These found no place in the form, and will not be marked: {listed}."
