"""Each table of a sheet as an attempt at one mechanism."""

from collections.abc import Iterator
from dataclasses import dataclass

from problems.analysis.plastic.linkage import Mechanism
from problems.methods.plastic_collapse import form
from problems.methods.plastic_collapse.hinges import HingeError, NoWork, read_mechanism
from problems.methods.plastic_collapse.subject import Collapse
from problems.methods.worksheets.items import entry_in, row_in
from problems.sheets.blocks import Table, Tables
from problems.sheets.numbers import is_blank
from problems.sheets.sheet import NOWHERE, Cell, Entry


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
    for text in _hinge_texts(table):
        try:
            mechanism = read_mechanism(collapse, text, table.rows[0].sheet.decimal_mark)
            break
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


def _hinge_texts(table: Table) -> Iterator[str]:
    """A list with commas in a CSV file runs on into the next cells, where a remark may stand."""
    row = row_in(table, form.HINGES)
    if row is None or is_blank(row.text()):
        return
    line, column = row.cell()
    if not row.spec.given and (more := [t for t in row.sheet.rows[line - 1][column:] if t.strip()]):
        yield "; ".join([row.text(), *more])
    yield row.text()
