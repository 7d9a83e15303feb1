"""Marking a sway table's fixed-end moments, from a sway of the student's own choice."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, combinations, compress, islice
from operator import mul

import numpy as np

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Mistake
from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT, Tolerance
from problems.marking.values import Value, either, exact
from problems.methods.frames.frame import Moments, cleaned, largest
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.fixed_end import added
from problems.methods.moment_distribution.layout import Line
from problems.methods.moment_distribution.routes import Route, Start, swayed
from problems.methods.moment_distribution.steps import SWAY_MOMENTS
from problems.structures.structure import Member

MOST_TRIALS = 150
ADVICE = "One sway gives every member 6EIΔ/L², or 3EIΔ/L² beside a pin, with its own Δ."


class AssumedSway:
    """The movement of the props that explains the most of a row of fixed-end moments."""

    def __init__(self, route: Route, rows: list[Line], number: int, tolerance: Tolerance) -> None:
        self.route = route
        self.entries = {end: added(rows, end) for end in route.ends}
        written = {end: entry.value or 0.0 for end, entry in self.entries.items()}
        self.scale = largest(written)
        self._written = list(written.values())
        self._allowed = [
            tolerance.band(written[end], self.scale)
            + min(entry.rounding, ROUNDING_LIMIT * self.scale)
            for end, entry in self.entries.items()
        ]
        propped = frozenset(end for end in route.pins if not written[end])
        self._units = route.frame.remember(_unit_moments, route, propped)
        self._rival: Moments = {}  # another sway that fits as well, and may be the one meant
        sizes = self._fit(number) if self.scale else [0.0] * len(route.movements)
        self.movement = _mixture(route.movements, sizes)
        moments = dict(zip(route.ends, _mixture(self._units, sizes), strict=True))
        self.moments = cleaned(moments, largest(moments))

    def _fits(self, moments: Sequence[float]) -> list[bool]:
        cells = zip(moments, self._written, self._allowed, strict=True)
        return [abs(moment - written) <= allowed for moment, written, allowed in cells]

    def _fit(self, number: int) -> list[float]:
        best, least = [0.0] * len(self._units), math.inf
        kept = self._fits([0.0] * len(self._written))
        for sizes in self._trials(number):
            moments = _mixture(self._units, sizes)
            fits = self._fits(moments)
            cost = 0.0 if all(fits) else self._cost(moments, fits)
            if cost > least or not any(compress(self._written, fits)):
                continue
            if cost < least:
                best, least, kept, self._rival = sizes, cost, fits, {}
            elif fits != kept and not self._rival:
                self._rival = dict(zip(self.entries, moments, strict=True))
            if not cost:
                break
        return self._refined(best, kept)

    def _refined(self, sizes: list[float], fits: list[bool]) -> list[float]:
        """The same props moved, by the amounts that best suit all the cells that fit."""
        used = [prop for prop, size in enumerate(sizes) if size]
        columns = [list(compress(self._units[prop], fits)) for prop in used]
        written = list(compress(self._written, fits))
        if len(used) == 1:
            (column,) = columns
            sizes[used[0]] = sum(map(mul, column, written)) / sum(map(mul, column, column))
        elif used:
            left = np.subtract(written, _mixture(columns, [sizes[prop] for prop in used]))
            changes = np.linalg.lstsq(np.transpose(columns), left)[0].tolist()
            for prop, change in zip(used, changes, strict=True):
                sizes[prop] += change
        return sizes

    def _cost(self, moments: list[float], fits: list[bool]) -> float:
        """How unlikely the slips are that a sway leaves: one cell, or one named mistake, least."""
        true = cleaned(dict(zip(self.entries, moments, strict=True)), self.scale)
        member = self.route.frame.member
        misses = Counter(member[e].name for e, fit in zip(true, fits, strict=True) if not fit)
        named = [self._mistake(member[name], true) for name in misses]
        unnamed = [count for count, name in zip(misses.values(), named, strict=True) if not name]
        blanks = sum(not (fit or moment) for fit, moment in zip(fits, self._written, strict=True))
        return (
            -0.05 * blanks
            + sum(count**1.5 for count in unnamed)
            + len(set(named) - {None})
            # Whoever overlooks the turning of one beam overlooks that of them all.
            + 0.2 * (named.count(mistakes.SWAY_RATIO) + (mistakes.BEAM_ROTATION in named))
        )

    def _trials(self, number: int) -> Iterator[list[float]]:
        """One prop alone, this table's own first; then several, fitted to most of the cells."""
        count = len(self._units)
        for prop in sorted(range(count), key=lambda prop: prop != number):
            cells = zip(self._written, self._units[prop], strict=True)
            for size in dict.fromkeys([moment / unit for moment, unit in cells if moment and unit]):
                yield [size * (other == prop) for other in range(count)]
        if count > 1:
            units, written = np.transpose(self._units), np.array(self._written)
            yield np.linalg.lstsq(units, written, rcond=1e-9)[0].tolist()
            names = np.array([self.route.frame.member[end].name for end in self.route.ends])
            bent = np.flatnonzero(units.any(axis=1))
            members = list(dict.fromkeys(names[bent].tolist()))
            without_a_cell = (np.arange(len(names)) != cell for cell in bent)
            without_members = (
                ~np.isin(names, chosen)
                for size in (1, 2, 3)
                for chosen in combinations(members, size)
            )
            for kept in islice(chain(without_a_cell, without_members), MOST_TRIALS):
                yield np.linalg.lstsq(units[kept], written[kept], rcond=1e-9)[0].tolist()

    def examine(self, marker: Marker, label: str, *, without_inertia: bool) -> dict[str, Value]:
        """`without_inertia`: the factors left out I, so doing the same here is no second error."""
        values = {}
        scale = largest(self.moments)
        inertias = self._ignoring_inertia() if without_inertia else {}
        for end, entry in self.entries.items():
            true = exact(self.moments[end])
            if entry.blank and not true.written:
                values[end] = true
                continue
            own = true._replace(written=inertias[end], tainted=True) if end in inertias else true
            values[end] = marker.check(
                Checkpoint(
                    SWAY_MOMENTS,
                    entry,
                    f"the sway moment at {end}",
                    float,
                    (own,),
                    scale,
                    (("end", end),),
                    slip=f"{label} {self.route.frame.member[end].name}",
                    advice=ADVICE,
                    diagnoses=partial(self._diagnoses, end),
                    trivial=not true.written,
                    blank_is_zero=True,
                )
            )
        return (
            {e: either(v, exact(self._rival[e])) for e, v in values.items()}
            if self._rival
            else values
        )

    def _ignoring_inertia(self) -> Moments:
        member = self.route.frame.member
        ratios = {e: (self.entries[e].value or 0.0) / m for e, m in self.moments.items() if m}
        anchor = member[min(ratios, key=lambda end: abs(ratios[end] - 1))].inertia
        return {
            end: self.moments[end] * anchor / member[end].inertia
            for end in ratios
            if member[end].inertia != anchor
        }

    def _mistake(self, member: Member, true: Moments) -> Mistake | None:
        """The named mistake that gives all of a member's moments, if the sway is this one."""
        entries = {end: self.entries[end] for end in member.ends if true.get(end)}
        if not entries or any(entry.fault for entry in entries.values()):
            return None
        ratios = [(entry.value or 0.0) / true[end] for end, entry in entries.items()]
        if not any(ratios) and abs(member.axis[0]) >= abs(member.axis[1]):
            return mistakes.BEAM_ROTATION
        return mistakes.SWAY_RATIO if 0 < max(ratios) <= 1.02 * min(ratios) else None

    def _diagnoses(self, end: str) -> Iterator[Diagnosis]:
        member, entry = self.route.frame.member[end], self.entries[end]
        mistake = self._mistake(member, self.moments) if self.moments[end] else None
        if mistake is mistakes.BEAM_ROTATION:
            hint = (
                f"You gave {member.name} no sway moments. As the frame sways, one end of it rises "
                "against the other, so its chord turns too. Draw the displaced shape."
            )
        else:
            hint = f"Your {entry.text} at {end} is out of proportion with other members. {ADVICE}"
        if mistake:
            yield Diagnosis(mistake, lambda _: entry.value or 0.0, hint)


def _mixture(units: Sequence[Sequence[float]], sizes: Sequence[float]) -> list[float]:
    return [sum(map(mul, each, sizes)) for each in zip(*units, strict=True)]


def _unit_moments(route: Route, propped: frozenset[str]) -> list[list[float]]:
    """The moment at each end, for each of the route's movements."""
    frame = route.frame
    columns = []
    for movement in route.movements:
        held, moments = swayed(frame, movement), dict.fromkeys(frame.ends, 0.0)
        for member in frame.spans.values():
            near, far = member.ends
            starts = [Start.PROPPED if end in propped else Start.FULL for end in member.ends]
            pair = route.start_of(member, (held[near], held[far]), starts, loaded=False)
            moments[near], moments[far] = pair
        moments = cleaned(moments, largest(held))
        columns.append([moments[end] for end in route.ends])
    return columns
