"""Marking a sway table's fixed-end moments, from a sway of the student's own choice."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, islice

import numpy as np

from problems.analysis.linear import Array
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.tolerance import Tolerance
from problems.marking.values import Value, exact
from problems.methods.frames.frame import Moments, cleaned, largest
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.fixed_end import added
from problems.methods.moment_distribution.layout import Line
from problems.methods.moment_distribution.routes import Route, Start, swayed
from problems.methods.moment_distribution.steps import SWAY_MOMENTS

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
        sizes = self._fit(number) if self.scale else np.zeros(len(route.movements))
        self.movement: list[float] = (sizes @ np.array(route.movements)).tolist()
        moments = dict(zip(route.ends, (self._units @ sizes).tolist(), strict=True))
        self.moments = cleaned(moments, largest(moments))

    def _fit(self, number: int) -> Array:
        units, written = self._units, self._written
        best, most = np.zeros(units.shape[1]), (0, 0)
        for sizes in self._trials(number):
            moments = units @ sizes
            fits = np.abs(moments - written) <= self._allowed
            explained = int((fits & (written != 0)).sum())
            merit = (int(fits.sum()), explained)
            if explained and merit > most:
                best, most = sizes, merit
                if fits.all():
                    break
        fits = np.abs(units @ best - written) <= self._allowed
        used = best != 0
        if used.sum() > 1:
            best[used] += np.linalg.lstsq(units[fits][:, used], (written - units @ best)[fits])[0]
        elif used.any():
            column = units[fits][:, used].ravel()
            best[used] = column @ written[fits] / (column @ column)
        return best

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
            names = [self.route.frame.member[end].name for end in self.route.ends]
            turning = dict.fromkeys(
                name for name, row in zip(names, units, strict=True) if row.any()
            )
            left_out = (chosen for size in (1, 2, 3) for chosen in combinations(turning, size))
            for chosen in islice(left_out, MOST_TRIALS):
                kept = [name not in chosen for name in names]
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
                    diagnoses=partial(self._mistakes, end),
                    trivial=not true.written,
                    blank_is_zero=True,
                )
            )
        return values

    def _ratios(self, end: str) -> list[float]:
        """Each of a member's moments as a multiple of what the sway gives."""
        return [
            (self.entries[each].value or 0.0) / self.moments[each]
            for each in (end, end[::-1])
            if self.moments.get(each)
        ]

    def _ignoring_inertia(self) -> Moments:
        member = self.route.frame.member
        ratios = {e: (self.entries[e].value or 0.0) / m for e, m in self.moments.items() if m}
        anchor = member[min(ratios, key=lambda end: abs(ratios[end] - 1))].inertia
        return {
            end: self.moments[end] * anchor / member[end].inertia
            for end in ratios
            if member[end].inertia != anchor
        }

    def _mistakes(self, end: str) -> Iterator[Diagnosis]:
        ratios = self._ratios(end)
        member, entry = self.route.frame.member[end], self.entries[end]
        if not self.moments[end] or any(self.entries.get(e, entry).fault for e in member.ends):
            return
        if not any(ratios) and abs(member.axis[0]) >= abs(member.axis[1]):
            hint = (
                f"You gave {member.name} no sway moments. As the frame sways, one end of it rises "
                "against the other, so its chord turns too. Draw the displaced shape."
            )
            yield Diagnosis(mistakes.BEAM_ROTATION, lambda _: 0.0, hint)
        elif min(ratios) > 0 and max(ratios) <= 1.02 * min(ratios):
            hint = (
                f"Your {entry.text} at {end} is out of proportion with the other members. {ADVICE}"
            )
            yield Diagnosis(mistakes.SWAY_RATIO, lambda _: ratios[0] * self.moments[end], hint)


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
