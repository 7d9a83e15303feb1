"""Marking a sway table's fixed-end moments, from a sway of the student's own choice."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain, combinations, islice

import numpy as np
from numpy.typing import NDArray

from problems.analysis.linear import Array
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Mistake
from problems.marking.marker import Marker
from problems.marking.tolerance import Tolerance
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
        self._written = np.array(list(written.values()))
        self._allowed = np.array(
            [
                tolerance.band(written[end], self.scale) + min(entry.rounding, 0.02 * self.scale)
                for end, entry in self.entries.items()
            ]
        )
        propped = frozenset(end for end in route.pins if not written[end])
        self._units = route.frame.remember(_unit_moments, route, propped)
        self._rival: Moments = {}  # another sway that fits as well, and may be the one meant
        sizes = self._fit(number) if self.scale else np.zeros(len(route.movements))
        self.movement: list[float] = (sizes @ np.array(route.movements)).tolist()
        moments = dict(zip(route.ends, (self._units @ sizes).tolist(), strict=True))
        self.moments = cleaned(moments, largest(moments))

    def _fit(self, number: int) -> Array:
        units, written = self._units, self._written
        best, least = np.zeros(units.shape[1]), math.inf
        for sizes in self._trials(number):
            moments = units @ sizes
            fits = np.abs(moments - written) <= self._allowed
            cost = 0.0 if fits.all() else self._cost(moments, fits)
            if cost > least or not (fits & (written != 0)).any():
                continue
            if cost == least:
                self._rival = dict(zip(self.entries, moments.tolist(), strict=True))
                continue
            best, least, self._rival = sizes, cost, {}
            if not cost:
                break
        fits = np.abs(units @ best - written) <= self._allowed
        used = best != 0
        if used.sum() > 1:
            best[used] += np.linalg.lstsq(units[fits][:, used], (written - units @ best)[fits])[0]
        elif used.any():
            column = units[fits][:, used].ravel()
            best[used] = column @ written[fits] / (column @ column)
        return best

    def _cost(self, moments: Array, fits: NDArray[np.bool_]) -> float:
        """How unlikely the slips are that a sway leaves: one cell, or one named mistake, least."""
        true = cleaned(dict(zip(self.entries, moments.tolist(), strict=True)), self.scale)
        member = self.route.frame.member
        misses = Counter(member[e].name for e, fit in zip(true, fits, strict=True) if not fit)
        named = [self._mistake(member[name], true) for name in misses]
        unnamed = [count for count, name in zip(misses.values(), named, strict=True) if not name]
        repeats = len(named) - len(unnamed)
        blanks = int((~fits & (self._written == 0)).sum())
        return (
            -0.05 * blanks
            + sum(count**1.5 for count in unnamed)
            + len(set(named) - {None})
            + 0.2 * repeats
        )

    def _trials(self, number: int) -> Iterator[Array]:
        """One prop alone, this table's own first; then several, fitted to most of the cells."""
        units, written = self._units, self._written
        count = units.shape[1]
        for prop in sorted(range(count), key=lambda prop: prop != number):
            column = units[:, prop]
            cells = np.flatnonzero((column != 0) & (written != 0))
            for size in dict.fromkeys((written[cells] / column[cells]).tolist()):
                yield size * np.identity(count)[prop]
        if count > 1:
            yield np.linalg.lstsq(units, written, rcond=1e-9)[0]
            names = np.array([self.route.frame.member[end].name for end in self.route.ends])
            cells = np.flatnonzero(units.any(axis=1))
            members = list(dict.fromkeys(names[cells].tolist()))
            without_a_cell = (np.arange(len(names)) != cell for cell in cells)
            without_members = (
                ~np.isin(names, chosen)
                for size in (1, 2, 3)
                for chosen in combinations(members, size)
            )
            for kept in islice(chain(without_a_cell, without_members), MOST_TRIALS):
                yield np.linalg.lstsq(units[kept], written[kept], rcond=1e-9)[0]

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


def _unit_moments(route: Route, propped: frozenset[str]) -> Array:
    """A row for each end, and a column for each of the route's movements."""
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
    return np.array(columns).T
