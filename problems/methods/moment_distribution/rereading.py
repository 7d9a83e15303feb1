"""Marking a table's working, and reading it again before an error is held against it.

Rows are read one at a time. Where no label says what a row holds, small numbers may fit either as
balances or as carry-overs, and the wrong choice shows only further down, as an error never made.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from problems.marking.findings import Error, errors_in
from problems.marking.marker import Marker
from problems.marking.values import Value
from problems.methods.moment_distribution.labels import Kind
from problems.methods.moment_distribution.layout import NO_LINE, Line
from problems.methods.moment_distribution.ledger import Ledger
from problems.methods.moment_distribution.options import Stop
from problems.methods.moment_distribution.rows import RowReading
from problems.methods.moment_distribution.stopping import Audit
from problems.methods.moment_distribution.working import Working

UNCLEAR = (Kind.UNKNOWN, Kind.BOTH)
MOST_ERRORS = 4  # a table with more is astray however it is read
LOOK_BACK = 5  # rows, from each error
MOST_REREADINGS = 10

Choices = Mapping[int, RowReading]  # by line number


class Marked(NamedTuple):
    sum_row: Line  # not yet marked
    columns: dict[str, Value]  # what each should add up to
    has_working: bool
    scale: float


@dataclass(frozen=True)
class Distribution:
    rows: Sequence[Line]
    ledger: Callable[[], Ledger]  # makes one as it stands above the first row
    stop: Stop
    confused: Container[str]
    summed: bool
    worked_cells: Callable[[], int]

    def examine(self, marker: Marker) -> Marked:
        if not any(row.kind in UNCLEAR for row in self.rows):
            return self._mark(marker, {})
        branch = marker.branch()
        chosen: dict[int, RowReading] = {}
        marked, left = self._mark(branch, chosen), MOST_REREADINGS
        errors = errors_in(branch.findings)
        rivals = self._rivals(marker, chosen, errors)
        while rivals and left:
            left -= 1
            other, choices = marker.branch(), chosen | rivals.pop()
            remarked = self._mark(other, choices)
            if len(fewer := errors_in(other.findings)) < len(errors):
                branch, marked, chosen, errors = other, remarked, choices, fewer
                rivals = self._rivals(marker, chosen, errors)
        marker.merge(branch)
        return marked

    def _mark(self, marker: Marker, choices: Choices) -> Marked:
        working = Working(marker, self.ledger(), self.confused, choices)
        audit = Audit(working, self.stop)
        sum_row = working.examine(self.rows, summed=self.summed)
        columns = audit.close(self.worked_cells)
        return Marked(sum_row, columns, working.last_row is not NO_LINE, working.ledger.scale)

    def _rivals(
        self, marker: Marker, chosen: Choices, errors: Sequence[Error]
    ) -> list[dict[int, RowReading]]:
        """Other readings of the rows that lead up to the errors, with the likeliest last."""
        if not 0 < len(errors) <= MOST_ERRORS:
            return []
        doubted: set[int] = set()
        for error in errors:
            line = error.places[0].cell.line if error.places else 0
            above = [row for row in self.rows if row.number <= line][-LOOK_BACK:]
            doubted.update(row.number for row in above if row.kind in UNCLEAR)
        if not doubted:
            return []
        working = Working(marker.branch(), self.ledger(), self.confused, chosen)
        found = working.rivals(self.rows, doubted, summed=self.summed)
        found.sort(key=lambda rival: -rival.cost)
        return [{rival.line: rival.reading} for rival in found]
