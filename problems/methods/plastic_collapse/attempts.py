"""Each table of a sheet as an attempt at one mechanism."""

from dataclasses import dataclass, replace

from problems.analysis.plastic.linkage import Mechanism
from problems.methods.plastic_collapse import form
from problems.methods.plastic_collapse.hinges import (
    HingeError,
    NoWork,
    UnreadableHinges,
    read_mechanism,
)
from problems.methods.plastic_collapse.subject import Collapse
from problems.methods.worksheets.items import entry_in, row_in
from problems.sheets.blocks import Table, Tables, label_key
from problems.sheets.numbers import is_blank
from problems.sheets.sheet import NOWHERE, Cell, Entry, Sheet


@dataclass(frozen=True, eq=False)
class Attempt:
    number: int
    hinges: Cell
    mechanism: Mechanism | None  # that its hinges make
    fault: HingeError | None
    static: bool  # then `internal` is the reactant moment, and `external` the free moment
    internal: Entry
    external: Entry
    result: Entry


def read_attempts(collapse: Collapse, tables: Tables) -> list[Attempt]:
    """A mechanism on which the loads do no work is passed over, as there is nothing to mark."""
    own = (table for table in tables if table.block.id.startswith(form.MECHANISM))
    attempts = (_attempt(collapse, n, table) for n, table in enumerate(own, 1) if not table.blank)
    return [a for a in attempts if not (isinstance(a.fault, NoWork) and not a.external.value)]


def _attempt(collapse: Collapse, number: int, table: Table) -> Attempt:
    work = entry_in(table, form.INTERNAL), entry_in(table, form.EXTERNAL)
    statics = entry_in(table, form.REACTANT), entry_in(table, form.FREE)
    static = sum(entry.blank for entry in statics) < sum(entry.blank for entry in work)
    row = row_in(table, form.HINGES)
    mechanism, fault = None, HingeError("They are missing.")
    if row and not is_blank(row.text()):
        try:
            mechanism = read_mechanism(collapse, row.text(), row.sheet.decimal_mark)
        except HingeError as error:
            fault = error
    return Attempt(
        number,
        row.cell() if row else NOWHERE,
        mechanism,
        None if mechanism else fault,
        static,
        *(statics if static else work),
        entry_in(table, form.result_label(collapse)),
    )


def with_whole_lists(collapse: Collapse, sheet: Sheet) -> Sheet:
    """A list of hinges with commas in it runs on into the next cells of a CSV file."""
    rows = []
    for row in sheet.rows:
        written = [column for column, text in enumerate(row) if text.strip()]
        if len(written) > 2 and label_key(row[written[0]]) == label_key(form.HINGES):
            whole = "; ".join(row[column] for column in written[1:])
            if _is_a_list(collapse, whole, sheet.decimal_mark):  # and not a list with a remark
                row = (*row[: written[1]], whole)
        rows.append(row)
    return replace(sheet, rows=tuple(rows))


def _is_a_list(collapse: Collapse, text: str, decimal_mark: str) -> bool:
    try:
        read_mechanism(collapse, text, decimal_mark)
    except HingeError as error:
        return not isinstance(error, UnreadableHinges)
    return True
