"""Marking the sums of a table, and the final moments."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from operator import mul

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Verdict
from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT, beyond_limit
from problems.marking.values import Value, derive, either, same, scaled
from problems.methods.frames.frame import largest
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.layout import Line
from problems.methods.moment_distribution.routes import ANTISYMMETRIC, SYMMETRIC
from problems.methods.moment_distribution.steps import FINALS
from problems.methods.moment_distribution.superposing import with_hidden_digits
from problems.methods.moment_distribution.tables import Examined
from problems.methods.moment_distribution.unasked import NONE, Latitude

MANY_WRONG = 3  # final moments that are not one column's slip, but share a cause


def examine_sums(marker: Marker, step: str, table: Examined, *, again: bool = False) -> None:
    """Replaces the table's sums by the student's. `again`: a Final row repeats them."""
    row, route = table.sum_row, table.route
    checked: dict[str, Value] = {}
    for end in (*route.ends, *(end for end in route.frame.ends if end not in route.carry)):
        entry, (column, factor) = row[end], route.sources[end]
        expected = table.sums[end] if column == end else scaled(checked[column], factor)
        portion = route.portion[end]
        if entry.blank and (again or column != end or end[0] in route.frame.beyond):
            checked[end] = expected
            continue
        value = marker.check(
            Checkpoint(
                step,
                entry,
                f"the sum at {end}",
                same,
                (expected if portion == 1 else scaled(expected, portion),),
                table.scale,
                (("end", end),),
                slip="missing" if row.blank else "",
                advice="Add up the whole column, from the fixed-end moment down.",
                key=table.true_sums[end] * portion,
                latitude=table.stops.latitude(end) if table.stops else NONE,
                trivial=again or column != end or not table.true_sums[end],
                blank_is_zero=True,
                is_sum=True,
            )
        )
        if not entry.value:  # a zero may hide digits like any other sum
            value = value._replace(doubt=abs(expected.unrounded) + expected.rounding)
        checked[end] = value if portion == 1 else scaled(value, 1 / portion)
    table.sums = checked


def _superposed(first: float, *rest: float) -> float:
    """`rest` is each sway's factor and then its sum."""
    return first + sum(map(mul, rest[::2], rest[1::2]))


def examine_finals(
    marker: Marker,
    row: Line,
    tables: Sequence[Examined],
    factors: Sequence[Value],
    latitudes: Mapping[str, Latitude],
) -> dict[str, Value]:
    loads, *sways = tables
    route, frame = loads.route, loads.route.frame
    scale, first = largest(frame.finals) or frame.scale, len(marker.findings)
    left_out = _left_out(tables)
    if sways:
        written = {
            end: entry.value for end, entry in row.entries.items() if entry.value is not None
        }
        band = marker.tolerance.band(0.0, scale) + min(row.rounding, ROUNDING_LIMIT * scale)
        factors = with_hidden_digits(factors, [table.sums for table in tables], written, band)
    finals = {}
    for end in frame.ends:
        entry, own = row[end], loads.sums[end]
        if route.portion[end] != 1 and not sways:
            own = either(own, scaled(own, route.portion[end]))
        terms = [v for k, table in zip(factors, sways, strict=True) for v in (k, table.sums[end])]
        if entry.blank and (end[0] in frame.beyond or end in left_out):
            finals[end] = derive(_superposed, own, *terms)._replace(true=frame.finals[end])
            continue
        below, above = latitudes.get(end, NONE)
        more = beyond_limit(_hidden(end, factors, tables), entry.rounding, scale) if sways else 0.0
        finals[end] = marker.check(
            Checkpoint(
                FINALS,
                entry,
                f"the final moment at {end}",
                _superposed if sways else same,
                (own, *terms),
                scale,
                (("end", end),),
                slip="missing" if row.blank else "",
                advice=_advice(bool(sways)),
                diagnoses=partial(_mistakes, row, end, loads.sums) if sways else None,
                key=frame.finals[end],
                latitude=(below + more, above + more),
                trivial=not frame.finals[end],
                blank_is_zero=not row.blank or not frame.finals[end],
                is_sum=True,
            )
        )
    _regroup(marker, first, nothing=not any(map(row.number_at, frame.ends)))
    _keep_answers(marker, row, loads)
    return finals


def _hidden(end: str, factors: Sequence[Value], tables: Sequence[Examined]) -> float:
    """How far the digits that the sums hide could move a final moment. A large k magnifies them."""
    loads, *sways = tables
    swayed = [abs(k.written) * table.hidden(end) for k, table in zip(factors, sways, strict=True)]
    return loads.hidden(end) + sum(swayed)


def _left_out(tables: Sequence[Examined]) -> set[str]:
    """The other half of a frame that was worked by halves, if its final moments mirror these."""
    half = next((table.route for table in tables if table.route.shape.half), None)
    if half is None:
        return set()
    finals, images = half.frame.finals, half.frame.reflection
    limit = 1e-6 * largest(finals)
    mirrored = any(
        all(abs(finals[end] - mirror * finals[image]) <= limit for end, image in images.items())
        for mirror in (SYMMETRIC, ANTISYMMETRIC)
    )
    return {end for end in finals if end not in half.carry and (mirrored or len(tables) == 1)}


def _advice(swaying: bool) -> str:
    if swaying:
        return "It is the sum with the props in place, plus k times each sway's sum."
    return "It is the sum of its column, from the fixed-end moment down."


def _mistakes(row: Line, end: str, held: Mapping[str, Value]) -> Iterator[Diagnosis]:
    limit = 0.02 * max(abs(value.written) for value in held.values())
    if limit and all(abs(row.number_at(e) - value.written) <= limit for e, value in held.items()):
        hint = "Your final moments are those of the frame held still. Add the correction for sway."
        yield Diagnosis(mistakes.SWAY_IGNORED, lambda first, *_: first, hint)


def _regroup(marker: Marker, first: int, *, nothing: bool) -> None:
    """A row of zeros earns nothing by following from zeros."""
    found = marker.findings[first:]
    many = sum(finding.verdict is Verdict.WRONG for finding in found) >= MANY_WRONG
    for at, finding in enumerate(found, first):
        if finding.verdict is Verdict.WRONG and many:
            marker.findings[at] = finding._replace(slip="row")
        elif finding.verdict is Verdict.FOLLOWS and nothing:
            marker.findings[at] = finding._replace(verdict=Verdict.FORFEIT)


def _keep_answers(marker: Marker, row: Line, loads: Examined) -> None:
    """Clockwise, for the student's bending moment diagram."""
    route = loads.route
    if row.blank or any(entry.fault for entry in row.entries.values()):
        return
    for end, (column, factor) in route.sources.items():
        moment = factor * row.number_at(column) if row[end].blank else row.number_at(end)
        marker.answers[end] = route.frame.sign * moment + 0.0
