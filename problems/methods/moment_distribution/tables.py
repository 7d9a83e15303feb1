"""Marking one table, from its starting moments to the foot of its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.marking.values import Value, scaled
from problems.methods.frames.frame import Moments
from problems.methods.method import Problem
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.key import sway_sums
from problems.methods.moment_distribution.labels import WORKING, Kind
from problems.methods.moment_distribution.layout import NO_LINE, Line, Table
from problems.methods.moment_distribution.ledger import Ledger
from problems.methods.moment_distribution.options import stop_of
from problems.methods.moment_distribution.rereading import Distribution
from problems.methods.moment_distribution.routes import Route
from problems.methods.moment_distribution.steps import DISTRIBUTION
from problems.methods.moment_distribution.unasked import Stops, early_stops, exact_sums
from problems.methods.moment_distribution.worked import worked
from problems.structures.structure import Structure


@dataclass
class Examined:
    table: Table
    route: Route
    factors: Mapping[str, Value]
    movement: Sequence[float] | None  # of the props; the table of loads has none
    scale: float
    sums: dict[str, Value]  # for every end of the frame
    true_sums: Moments
    sum_row: Line
    has_working: bool
    stops: Stops | None  # where the working was not asked for

    def hidden(self, end: str) -> float:
        """How far the sum that was used may be from the one that is written."""
        value = self.sums[end]
        return min(max(value.rounding, value.doubt), ROUNDING_LIMIT * self.scale)


@dataclass(frozen=True)
class Opening:
    """A table's factors and starting moments, once marked, and the rows under them."""

    route: Route
    factors: Mapping[str, Value]
    start: Mapping[str, Value]
    rows: Sequence[Line]
    movement: Sequence[float] | None = None


def examine_table(
    problem: Problem[Structure], marker: Marker, table: Table, opening: Opening, *, summed: bool
) -> Examined:
    """`summed`: the sheet has a Final row, so this table need not end with its sums."""
    route, movement, rows = opening.route, opening.movement, opening.rows
    new_ledger = partial(
        Ledger, route, opening.factors, opening.start, marker.tolerance, loaded=movement is None
    )
    stop, stops = stop_of(problem), None
    shown = DISTRIBUTION in problem.given and any(row.kind in WORKING for row in rows)
    if marker.asks(DISTRIBUTION) or shown:
        cells = partial(_worked_cells, problem, movement is None)
        distribution = Distribution(rows, new_ledger, stop, _confused(marker), summed, cells)
        sum_row, columns, has_working, scale = distribution.examine(marker)
    else:
        ledger = new_ledger()
        columns, has_working, scale = (
            exact_sums(ledger, loaded=movement is None),
            True,
            ledger.scale,
        )
        stops = early_stops(ledger, stop, movement)
        ends_on_sums = rows and rows[-1].kind not in WORKING - {Kind.UNKNOWN}
        sum_row = rows[-1] if ends_on_sums else NO_LINE
    sums = {
        end: columns[column] if factor == 1 else scaled(columns[column], factor)
        for end, (column, factor) in route.sources.items()
    }
    true_sums = route.sums if movement is None else sway_sums(route, movement)
    if sum_row is NO_LINE:
        sum_row = table.blanks.get(Kind.SUM, NO_LINE)
    return Examined(
        table,
        route,
        opening.factors,
        movement,
        scale,
        sums,
        true_sums,
        sum_row,
        has_working,
        stops,
    )


def _confused(marker: Marker) -> set[str]:
    if marker.faultless:
        return set()
    named = (f for f in marker.findings if f.mistake is mistakes.MODIFIED_STIFFNESS)
    return {dict(place.tags)["end"] for finding in named for place in finding.places}


def _worked_cells(problem: Problem[Structure], loaded: bool) -> int:
    solution = worked(problem)
    table = solution.sways[0] if solution.sways and not loaded else solution.loads
    return sum(len(row) for _, row in table.hand.rows)
