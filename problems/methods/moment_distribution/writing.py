"""The worked solution's rows, as text."""

from problems.methods.frames.frame import Moments
from problems.methods.moment_distribution.worked import FACTOR_PLACES, Worked, WorkedTable
from problems.sheets.numbers import format_figures, format_number
from problems.sheets.sheet import Sheet

TextRow = tuple[str, ...]


def header(worked: Worked) -> TextRow:
    return ("End", *worked.route.ends)


def factor_row(worked: Worked) -> TextRow:
    factors = (worked.factors[end] for end in worked.route.ends)
    return ("DF", *(f"{f:g}" if f in (0, 1) else format_number(f, FACTOR_PLACES) for f in factors))


def moment_row(label: str, moments: Moments, table: WorkedTable) -> TextRow:
    ends = table.hand.route.ends
    return (label, *(_moment(moments[end], table.places) if end in moments else "" for end in ends))


def table_rows(table: WorkedTable) -> list[TextRow]:
    """FEM, the working, and Sum."""
    hand = table.hand
    rows = [("FEM", hand.start), *hand.rows, ("Sum", hand.sums)]
    return [moment_row(label, moments, table) for label, moments in rows]


def sway_factor_row(worked: Worked) -> TextRow:
    return ("k", *map(format_figures, worked.sway_factors))


def final_row(worked: Worked) -> TextRow:
    return ("Final", *(_moment(worked.finals[e], worked.final_places) for e in worked.route.ends))


def _moment(moment: float, places: int) -> str:
    return format_number(moment, places) if round(moment, places) else "0"


def worked_sheet(worked: Worked) -> Sheet:
    rows = [header(worked), factor_row(worked), *table_rows(worked.loads)]
    if worked.loads.forces:
        rows.append(("R", *worked.loads.forces))
    for number, table in enumerate(worked.sways, 1):
        rows += [(f"Sway {number}",), header(worked), *table_rows(table), ("F", *table.forces)]
    if worked.sways:
        rows += [sway_factor_row(worked), final_row(worked)]
    return Sheet(tuple(rows))
