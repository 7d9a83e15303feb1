"""What a sheet holds, and the routes that it may have taken."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from problems.methods.frames.convention import declared_sign
from problems.methods.frames.frame import Frame, frame_of
from problems.methods.kani import form, steps
from problems.methods.kani.scheme import Half, Route, Scheme, is_sway, scheme_of
from problems.methods.kani.storeys import storeys_of
from problems.methods.method import Problem
from problems.sheets.blocks import TableRow, Tables
from problems.sheets.sheet import NOWHERE, Entry
from problems.structures.structure import Structure

NEGLIGIBLE_SWAY = 0.01  # of the largest final moment
SWAY_STEPS = (steps.DISPLACEMENT_FACTORS, steps.STOREY_MOMENTS, steps.ITERATION)

_MOST_ROUTES = 4
_MISSING = Entry(NOWHERE, "")


class Line(dict[str, Entry]):
    """A row's entries by heading; blank where it has none."""

    def __missing__(self, heading: str) -> Entry:
        return _MISSING

    @property
    def blank(self) -> bool:
        return all(entry.blank for entry in self.values())


def _line(row: TableRow) -> Line:
    return Line(zip((field.heading for field in row.fields), row.entries, strict=True))


class Written:
    """`written[label]` is a fixed row."""

    def __init__(self, tables: Tables) -> None:
        self._lines = {
            row.label: _line(row)
            for table in tables
            for row in table.rows
            if table.block.id != form.CYCLES
        }
        rows = tables[form.CYCLES].rows if form.CYCLES in tables else ()
        self.cycles = [line for line in map(_line, rows) if not line.blank]

    def __getitem__(self, label: str) -> Line:
        return self._lines.get(label) or Line()

    @cached_property
    def iterated(self) -> dict[str, set[float]]:
        """The values other than zero that each contribution takes."""
        found: dict[str, set[float]] = {}
        for line in self.cycles:
            for cell, entry in line.items():
                if entry.value:
                    found.setdefault(cell, set()).add(entry.value)
        return found

    @property
    def sways(self) -> bool:
        moments = self[form.STOREY_MOMENT].values()
        return any(entry.value for entry in (*self[form.DISPLACEMENT].values(), *moments)) or any(
            map(is_sway, self.iterated)
        )


class Reading(NamedTuple):
    written: Written
    scheme: Scheme
    undeclared: bool  # the scheme's sign convention is not the one that the sheet declares


def readings(problem: Problem[Structure], tables: Tables) -> Iterator[Reading]:
    written, sign = Written(tables), declared_sign(problem.subject, tables)
    frame = frame_of(problem, sign)
    fit = _Fit(frame, written)
    shown = bool(frame.sways) and any(map(problem.asks, SWAY_STEPS))
    sways = [True, False] if shown and not written.sways else [True]
    found = {
        route: fit.misses(route)
        for half in (None, *_halves(frame))
        for sway in sways
        for route in fit.pin_routes(Route(sways=sway, half=half))
        if not half or fit.is_half(route)
    }
    routes = sorted(found, key=found.__getitem__)[: _MOST_ROUTES * len(sways)]
    yield from (Reading(written, scheme_of(frame, route), False) for route in routes)
    if not problem.given - {steps.ROTATION_FACTORS, steps.DISPLACEMENT_FACTORS}:
        other = frame_of(problem, -sign)
        yield from (Reading(written, scheme_of(other, route), True) for route in routes[:2])


def _halves(frame: Frame) -> Iterator[Half]:
    """Half a frame will do only where the loads are symmetric or antisymmetric too."""
    images, finals = frame.reflection, frame.finals
    upright = all(not frame.member[n].axis[0] for s in storeys_of(frame) for n in s.chords)
    for parity in (-1, 1) if images and upright else ():
        if all(abs(finals[e] - parity * finals[images[e]]) < 1e-7 * frame.scale for e in images):
            for side in (-1, 1):
                yield from (Half(side, parity, modified) for modified in (True, False))


class _Fit:
    """A quick count of what on a sheet speaks against a route."""

    def __init__(self, frame: Frame, written: Written) -> None:
        self.frame, self.written = frame, written

    def pin_routes(self, route: Route) -> list[Route]:
        """The likeliest way of treating each pinned end, and the two ways of treating all alike."""
        if route.half and route.half.parity < 0 and route.sways and self.written.sways:
            return []
        if route.half and route.half.parity < 0:
            route = route._replace(sways=False)
        pins = scheme_of(self.frame, route).pins
        best = released = route._replace(released=frozenset(pins))
        for pin in pins:
            best = min(self._treatments(best, pin), key=self.misses)
        return [best, released, route]

    def _treatments(self, route: Route, pin: str) -> Iterator[Route]:
        yield route
        yield route._replace(released=route.released - {pin}, steady=route.steady - {pin[::-1]})
        name = self.frame.member[pin].name
        turns = any(name in storey.chords for storey in storeys_of(self.frame))
        alone = pin[::-1] not in scheme_of(self.frame, route).pins
        if alone and not turns and len(self.written.iterated.get(pin, ())) == 1:
            yield route._replace(steady=route.steady | {pin})

    def is_half(self, route: Route) -> bool:
        """A table that works both halves with the usual factors is a whole one."""
        scheme, written = scheme_of(self.frame, route), self.written
        crossed = any(end[::-1] not in scheme.shares for end in scheme.ends)
        both = not written.iterated.keys().isdisjoint(self.frame.ends - scheme.shares.keys())
        modified = crossed and route.half is not None and route.half.modified
        return (modified or not both) and scheme.error < 1e-6

    def misses(self, route: Route) -> float:
        scheme, written = scheme_of(self.frame, route), self.written
        joints = [group for group in scheme.groups if not group.storey]
        factors = {end: factor for group in joints for end, factor in group.factors.items()}
        restraints = {group.name: group.start.of(scheme.starts) for group in joints}
        sizes = {end: abs(factor) for end, factor in factors.items()}
        count: float = _unlike(written[form.ROTATION], sizes, 0.012)
        count += _unlike(written[form.RESTRAINT], restraints, 0.02 * scheme.scale) / 2
        fixed = written[form.FEM]
        count += sum(fixed[end].blank for end, moment in scheme.starts.items() if moment) / 4
        if written.cycles:
            strays = written.iterated.keys() & (self.frame.ends - factors.keys())
            count += 3 * len(strays) + len(factors.keys() - written.iterated.keys())
        return count


def _unlike(line: Line, expected: Mapping[str, float], band: float) -> int:
    """By size alone, so that a slip of sign does not hide the route."""
    if line.blank:
        return 0
    return sum(
        abs(abs(entry.value or 0.0) - abs(expected.get(heading, 0.0))) > band
        for heading, entry in line.items()
    )
