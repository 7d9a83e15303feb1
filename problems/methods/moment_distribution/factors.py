"""Marking the distribution factors."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Mistake
from problems.marking.marker import Marker
from problems.marking.tolerance import Tolerance
from problems.marking.values import Value, exact
from problems.methods.frames.frame import Moments, Node
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.labels import Kind
from problems.methods.moment_distribution.layout import NO_LINE, Line, Table
from problems.methods.moment_distribution.routes import Route, shares
from problems.methods.moment_distribution.steps import FACTORS

FACTOR_TOLERANCE = 0.01
ADVICE = "A factor is its member's share of the stiffness at the joint."

Explanation = tuple[Mistake, Moments, str]


def unwritten_factors(route: Route) -> dict[str, Value]:
    """Factors that the student did not show, and may have rounded to two places."""
    return dict(route.frame.remember(_unwritten_factors, route))


def _unwritten_factors(route: Route) -> dict[str, Value]:
    return {
        end: exact(factor)._replace(doubt=0.005 * (0 < factor < 1))
        for end, factor in route.factors.items()
    }


def examine_factors(
    marker: Marker, route: Route, table: Table, rows: Sequence[tuple[Route, Line]]
) -> dict[str, Value]:
    """`rows` holds every row of factors on the sheet, so that one mistake keeps one name.

    Only the first earns marks.
    """
    values = unwritten_factors(route)
    row = table.factors
    if row is NO_LINE and not marker.asks(FACTORS):
        return values
    repeated = any(line.number < row.number for _, line in rows)
    band = FACTOR_TOLERANCE * marker.tolerance.of_value / Tolerance().of_value
    doubtful = [
        node
        for node in route.nodes
        if any(abs(row.number_at(e) - route.factors[e]) > band for e in node.ends)
    ]
    explained = _explanations(route, row, doubtful, rows) if doubtful else {}
    slips = _shared_slips(route, row, [node for node in doubtful if node not in explained])
    for end, factor in route.factors.items():
        entry, node = row[end], route.node_of.get(end)
        trivial = factor in (0.0, 1.0)
        optional = end in route.pins or end[0] in route.frame.beyond
        if trivial and (entry.blank or (optional and entry.value in (0.0, 1.0))):
            continue
        named = explained.get(node) if node else None
        value = marker.check(
            Checkpoint(
                FACTORS,
                entry if row is not NO_LINE else table.blanks.get(Kind.FACTORS, row)[end],
                f"the distribution factor at {end}",
                partial(float, factor),
                scale=1.0,
                tags=(("end", end),),
                slip="missing" if row is NO_LINE else slips.get(node, end[0]) if node else end,
                advice=_advice(table, node) if node in doubtful else ADVICE,
                diagnoses=partial(_diagnoses, named, end) if named else None,
                band=band,
                trivial=trivial or repeated,
            )
        )
        values[end] = values[end] if entry.value is None else value
    return values


def _diagnoses(explanation: Explanation, end: str) -> list[Diagnosis]:
    mistake, factors, hint = explanation
    return [Diagnosis(mistake, partial(float, factors[end]), hint)]


def _advice(table: Table, node: Node | None) -> str:
    if node and _fits(table.factors, shares({e: table.stiffness.number_at(e) for e in node.ends})):
        return f"Your factors at {node.joint} follow from your stiffnesses, so check those."
    return ADVICE


def _fits(row: Line, factors: Moments) -> bool:
    return all(
        abs(row.number_at(end) - factor) <= FACTOR_TOLERANCE + min(row[end].rounding, 0.005)
        for end, factor in factors.items()
    ) and any(factors.values())


def _explanations(
    route: Route, row: Line, nodes: list[Node], rows: Sequence[tuple[Route, Line]]
) -> dict[Node, Explanation]:
    """For each joint, the mistake that gives all its factors and explains the most joints."""
    fitting = {node: _fitting(route, row, node) for node in nodes}
    reach = Counter(
        mistake
        for other, line in rows
        for node in other.nodes
        if not _fits(line, {end: other.factors[end] for end in node.ends})
        for mistake in {found[0] for found in _fitting(other, line, node)}
    )
    return {
        node: max(found, key=lambda each: (reach[each[0]], -round(_gap(row, each[1]), 3)))
        for node, found in fitting.items()
        if found
    }


def _fitting(route: Route, row: Line, node: Node) -> list[Explanation]:
    return [found for found in _mistaken(route, row, node) if _fits(row, found[1])]


def _gap(row: Line, factors: Moments) -> float:
    return max(abs(row.number_at(end) - factor) for end, factor in factors.items())


def _mistaken(route: Route, row: Line, node: Node) -> Iterator[Explanation]:
    frame = route.frame
    stiffness = {end: route.stiffness[end] for end in node.ends}
    written = ", ".join(f"{row[end].text or 'nothing'} at {end}" for end in node.ends)
    yours = f"Your factors at {node.joint} ({written})"
    for end in node.ends:
        if not frame.stiff(end):
            member = frame.member[end]
            for coefficient in (4, 3):
                given = stiffness | {end: coefficient * member.inertia / member.length}
                hint = (
                    f"{yours} give the overhang {end} a share. Its far end is free, so it has no "
                    "stiffness, and its moment is fixed by statics."
                )
                yield mistakes.OVERHANG_STIFFNESS, shares(given), hint
    hint = f"{yours} share by length alone. Stiffness depends on each member's I as well."
    without = {end: k / frame.member[end].inertia for end, k in stiffness.items()}
    yield mistakes.IGNORES_INERTIA, shares(without), hint
    for one, other in combinations(node.ends, 2):
        hint = f"{yours} are the wrong way round. The stiffer member takes the larger share."
        swapped = stiffness | {one: stiffness[other], other: stiffness[one]}
        yield mistakes.DF_SWAPPED, shares(swapped), hint
    # 3EI/L towards a re-locked pin is left to the reading in which that pin is free.
    changeable = [
        end
        for end in node.ends
        if route.coefficient[end] == 3
        or (route.coefficient[end] == 4 and end[::-1] not in route.pins)
    ]
    for count in (1, 2):
        for ends in combinations(changeable, count):
            changed = {e: stiffness[e] * (7 / route.coefficient[e] - 1) for e in ends}
            hint = (
                f"{yours} use the wrong stiffness for {' and '.join(ends)}. Take 3EI/L when the "
                "far end is a pin that you leave free, and 4EI/L when it is fixed or locked again."
            )
            yield mistakes.MODIFIED_STIFFNESS, shares(stiffness | changed), hint


def _shared_slips(route: Route, row: Line, nodes: list[Node]) -> dict[Node, str]:
    """One wrong stiffness spoils the factors at both ends of its member, and is one slip."""
    ratios: dict[str, tuple[Node, float, float]] = {}
    for node in nodes:
        stiffness = {end: route.stiffness[end] for end in node.ends}
        for end, own in stiffness.items():
            factor, others = row.number_at(end), sum(stiffness.values()) - own
            if own and 0 < factor < 1:
                implied = others * factor / (1 - factor)
                if _fits(row, shares(stiffness | {end: implied})):
                    doubt = (row[end].rounding + 0.001) / (factor * (1 - factor))
                    ratios[end] = node, implied / own, doubt
    slips = {}
    for end, (node, ratio, doubt) in ratios.items():
        if end[::-1] in ratios:
            _, far_ratio, far_doubt = ratios[end[::-1]]
            if abs(ratio - far_ratio) <= (doubt + far_doubt) * ratio:
                slips[node] = route.frame.member[end].name
    return slips
