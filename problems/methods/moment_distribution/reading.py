"""The ways in which a sheet may be read: its route and its sign convention."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from problems.methods.frames.frame import Frame, frame_of, largest
from problems.methods.method import Problem
from problems.methods.moment_distribution.labels import WORKING, Kind
from problems.methods.moment_distribution.layout import NO_LINE, Layout, Line, Table
from problems.methods.moment_distribution.layout_reader import read_layout
from problems.methods.moment_distribution.routes import (
    ANTISYMMETRIC,
    SYMMETRIC,
    WHOLE,
    Route,
    Shape,
    Start,
    route_of,
)
from problems.methods.moment_distribution.shortcuts import (
    FreePin,
    Mirrored,
    NoShear,
    Shortcut,
    no_shear_groups,
)
from problems.methods.moment_distribution.steps import DISTRIBUTION, FACTORS, FIXED_END
from problems.sheets.sheet import Sheet
from problems.structures.structure import Structure

MOST_ROUTES = 8
RIVALRY = 1.6  # a route is tried if it misfits the sheet by no more than this beyond the best

Cuts = frozenset[Shortcut]


class Reading(NamedTuple):
    layout: Layout
    route: Route  # of the table of loads
    undeclared: bool = False  # read in the other sign convention from the one that it claims
    start: Start = Start.FULL  # taken at free pins where the sheet shows no fixed-end moments


def likely_routes(frame: Frame, table: Table) -> list[Route]:
    """The routes that best fit the table of loads."""
    found = {
        route: misfit
        for shape in _shapes(frame, table)
        for route, misfit in _search(frame, shape, table).items()
        if route.suits_loads
    }
    ranked = sorted(found, key=found.__getitem__)[:MOST_ROUTES]
    rivals = [route for route in ranked if found[route] <= found[ranked[0]] + RIVALRY]
    # Wrong factors may happen to be those of a short cut that the student never took.
    plain = min((route for route in found if route.shape == WHOLE), key=found.__getitem__)
    return rivals if plain in rivals else [*rivals, plain]


def whole_route(route: Route) -> Route:
    """The same route, without relying on symmetry."""
    kept = (cut for cut in route.shortcuts if not isinstance(cut, Mirrored))
    return route_of(route.frame, WHOLE, kept)


def sway_route(first: Route, table: Table) -> Route:
    """A sway table keeps the first table's route, unless its own numbers show another."""
    frame = first.frame
    shapes = [shape for shape in _shapes(frame, table) if route_of(frame, shape).movements]
    kept = whole_route(first).shortcuts
    found: dict[Route, float] = {}
    for shape in shapes:
        if table.factors is not NO_LINE:
            found |= _search(frame, shape, table)
            continue
        same = shape.mirror == first.shape.mirror
        crossing = frozenset(map(Mirrored, route_of(frame, shape).crossing))
        route = route_of(frame, shape, first.shortcuts if same else kept | crossing)
        if route.workable:
            found[route] = _misfit(route, table) + 0.3 * (not same and not first.shape.mirror)
    return min(found, key=found.__getitem__) if found else route_of(frame)


def _shapes(frame: Frame, table: Table) -> Iterator[Shape]:
    """A half is offered only where the table leaves the other half unworked."""
    yield WHOLE
    if not frame.reflection:
        return
    rows = [row for row in table.working if row.kind in WORKING]
    rows = rows[:-1] if rows and rows[-1] is table.working[-1] and len(rows) > 1 else rows
    opening = table.fixed_end if table.factors is NO_LINE else [table.factors]
    used = {end for row in rows or opening for end, number in row.live.items() if number}
    for shape, ends in frame.remember(_symmetries, frame):
        if used <= ends:
            yield shape


def _symmetries(frame: Frame) -> list[tuple[Shape, set[str]]]:
    """Each shape that relies on symmetry, with the ends that it has columns for."""
    shapes = (Shape(mirror, half) for mirror in (SYMMETRIC, ANTISYMMETRIC) for half in (0, -1, 1))
    routes = (route_of(frame, shape) for shape in shapes)
    return [(r.shape, set(r.ends)) for r in routes if r.shape.half or r.crossing]


def _search(frame: Frame, shape: Shape, table: Table) -> dict[Route, float]:
    """From the usual sets of short cuts, change one at a time for as long as the fit improves."""
    pins, groups, crossing, switches = frame.remember(_shortcuts, frame, shape)
    found: dict[Cuts, tuple[Route, float]] = {}

    def visit(shortcuts: Cuts) -> None:
        if shortcuts not in found:
            route = route_of(frame, shape, shortcuts)
            usable = route.workable and (not crossing or bool(route.mirrored))
            found[shortcuts] = route, _misfit(route, table) if usable else float("inf")

    for chosen in dict.fromkeys((pins, pins | groups, frozenset(), groups)):
        visit(crossing | chosen)
    expanded = set()
    while (best := min(found, key=lambda key: found[key][1])) not in expanded:
        expanded.add(best)
        for switch in switches:
            visit(best ^ {switch})
    return {route: misfit for route, misfit in found.values() if misfit < float("inf")}


def _shortcuts(frame: Frame, shape: Shape) -> tuple[Cuts, Cuts, Cuts, list[Shortcut]]:
    """Those of each kind that a table of this shape may take, and then all of them."""
    base = route_of(frame, shape)
    groups = frozenset(frame.remember(no_shear_groups, frame))
    pins = frozenset(map(FreePin, base.pins))
    crossing = frozenset(() if shape.half else map(Mirrored, base.crossing))
    return pins, groups, crossing, [*sorted(pins), *sorted(groups), *sorted(crossing)]


def _misfit(route: Route, table: Table) -> float:
    """About 1 for each joint whose factors differ, with less for other signs of the route."""
    misfit = 0.0
    if table.factors is not NO_LINE:
        for node in route.nodes:
            gaps = [
                abs(table.factors.number_at(end) - route.factors[end])
                for end in node.ends
                if end not in route.pins
            ]
            gap = max(gaps, default=0.0)
            misfit += gap + (gap > 0.012)
    telling = route.pins or route.mirrored
    rows = [row for row in table.working if row.kind in WORKING] if telling else []
    for pin in route.pins:
        relocked = sum(bool(row.number_at(pin)) for row in rows[:12]) > 1 + (len(rows) > 3)
        misfit += 0.2 * (relocked == (pin in route.free))
    if route.shape.half:
        left_out = [end for end in route.frame.ends if end not in route.carry]
        misfit += 0.4 * any(row.number_at(end) for row in table.fixed_end for end in left_out) - 0.1
    for name in route.crossing:
        misfit += 0.5 * (name in route.mirrored and _carries(rows, name))
    return misfit + 0.01 * len(route.groups)


def _carries(rows: Sequence[Line], end: str) -> bool:
    """Whether the first balance at an end is carried over to its far end."""
    for index, row in enumerate(rows[:6]):
        if half := row.number_at(end) / 2:
            later = (other.number_at(end[::-1]) for other in rows[index : index + 3])
            return any(abs(number - half) <= 0.05 * abs(half) for number in later)
    return False


def looks_reversed(layout: Layout, route: Route) -> bool:
    """Whether the sheet is worth marking in the other sign convention too."""
    start = route.loaded_start()
    if largest(start) and layout.loads.fixed_end:
        written = {e: sum(row.number_at(e) for row in layout.loads.fixed_end) for e in start}
        agreement = [written[end] * moment for end, moment in start.items()]
        return 2 * sum(each < 0 for each in agreement) >= sum(each != 0 for each in agreement) > 0
    if _factor_contradicts_forces(layout):
        return False
    last = layout.final if not layout.final.blank else (layout.loads.working or [NO_LINE])[-1]
    return sum(last.number_at(end) * moment for end, moment in route.frame.finals.items()) < 0


def _factor_contradicts_forces(layout: Layout) -> bool:
    """With no moment to show the convention, only R + kF as written tells it from a slip in k."""
    holding, *swaying = ([entry.value or 0.0 for entry in table.forces] for table in layout.tables)
    factors = [entry.value or 0.0 for entry in layout.sway_factors]
    agreement = (
        R * k * F
        for k, forces in zip(factors, swaying, strict=False)
        for R, F in zip(holding, forces, strict=False)
    )
    return sum(agreement) > 0


def readings(problem: Problem[Structure], sheet: Sheet) -> Iterator[Reading]:
    """A row that only looked like factors may be moments, so it is tried as those too."""
    read = partial(read_layout, frame_of(problem), sheet, factored=problem.asks(FACTORS))
    layout = read()
    yield from _readings(problem, layout)
    if Kind.ASIDE in layout.guessed:
        yield from _readings(problem, read(absent={Kind.ASIDE}))
    if Kind.FACTORS in layout.guessed:
        yield from _readings(problem, read(absent={Kind.ASIDE, Kind.FACTORS}))


def _readings(problem: Problem[Structure], layout: Layout) -> Iterator[Reading]:
    sign = layout.declared or problem.subject.positive.sign
    routes = likely_routes(frame_of(problem, sign), layout.loads)
    unseen = problem.asks(DISTRIBUTION) and not (problem.asks(FIXED_END) and layout.loads.fixed_end)
    for undeclared in (False, True):
        for route in routes:
            if undeclared:
                if not looks_reversed(layout, route):
                    continue
                route = route_of(frame_of(problem, -sign), route.shape, _reversed(route))
            for start in Start if unseen and route.free else [Start.FULL]:
                yield Reading(layout, route, undeclared, start)


def _reversed(route: Route) -> Iterator[Shortcut]:
    for cut in route.shortcuts:
        if isinstance(cut, NoShear):
            cut = cut._replace(sums=tuple((name, -total) for name, total in cut.sums))
        yield cut
