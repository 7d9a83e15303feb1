"""Judging each visit to a joint or storey, from whichever values the student had by then."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.marking.effort import spend
from problems.marking.findings import Mistake
from problems.marking.tolerance import ROUNDING_LIMIT, Tolerance
from problems.marking.values import Value
from problems.methods.kani import steps
from problems.methods.kani.reading import Line
from problems.methods.kani.scheme import Group
from problems.sheets.sheet import Entry

_MOST_SUMS = 1024
_MOST_CORRECTIONS = 4
_EFFORT_PER_CELL = 3  # beside that of one checkpoint
_MOST_SUSPECTS = 10  # in a table with more wrong than this, no one slip is looked for

Numbers = dict[str, float]


@dataclass
class Visit:
    """One joint's or storey's new contributions."""

    group: Group
    cycle: int
    entries: dict[str, Entry]
    numbers: Numbers  # as written; once judged, with a stand-in for any that is missing
    corrections: list[Numbers] = field(default_factory=list)  # if it is wrong; the likeliest first
    wrong: tuple[str, ...] = ()
    mistake: Mistake | None = None
    follows: bool = False  # it is right only from a factor or starting moment that is not

    @property
    def slip(self) -> float:
        return max((abs(self.numbers[c] - self.corrections[0][c]) for c in self.wrong), default=0.0)


class Inputs(NamedTuple):
    """The student's own factors by contribution, and starting moments by joint or storey."""

    factors: Mapping[str, Value]
    starts: Mapping[str, Value]


def forms(value: Value, *, sound: bool) -> list[float]:
    """Every number that may have been used for a value; if `sound`, those that rest on no slip."""
    found = [v.number for v in value.versions if not (sound and v.tainted)]
    found += [] if sound and value.tainted else [value.unrounded]
    return list(dict.fromkeys([*found, value.true]))


class Judge:
    """Any order is valid, so each neighbour's values may be this cycle's or the one before's."""

    def __init__(
        self, groups: Sequence[Group], inputs: Inputs, tolerance: Tolerance, scale: float
    ) -> None:
        self.groups, self.inputs, self.tolerance, self.scale = groups, inputs, tolerance, scale
        self.order = {group.name: place for place, group in enumerate(groups)}
        self.latest: dict[str, Visit] = {}
        self.current: dict[str, Visit] = {}
        self.blamed = 0

    def judge(self, cycle: int, line: Line, strays: Sequence[Visit]) -> list[Visit]:
        """`strays` are values where there should be none. Later sums may have used them or not."""
        found = (self._visit(group, cycle, line) for group in self.groups)
        visits = [visit for visit in found if visit]
        self.current = {visit.group.name: visit for visit in (*visits, *strays)}
        failing = [visit for visit in visits if not self._passes(visit)]
        for visit in [visit for visit in failing if self._unchanged(visit)]:
            for among in (failing, visits):
                among.remove(visit)
            del self.current[visit.group.name]
        while failing:
            # A value that was miscopied, and never used, makes its neighbours look wrong too.
            culprit = min(failing, key=lambda visit: self._left(visit, failing))
            self._blame(culprit)
            failing = self._still_wrong(culprit, failing)
        self.latest |= self.current
        self.current = {}
        return visits

    def _visit(self, group: Group, cycle: int, line: Line) -> Visit | None:
        """Of columns with the same factor, one may stand for all."""
        entries = {cell: line[cell] for cell in group.factors}
        if all(entry.blank for entry in entries.values()):
            return None
        numbers = {cell: e.value for cell, e in entries.items() if e.value is not None}
        before = self.latest[group.name].numbers if group.name in self.latest else {}
        for cell, factor in group.factors.items():
            twins = [c for c in numbers if abs(group.factors[c] - factor) < 1e-9]
            if cell not in numbers:
                twin = twins and entries[cell].blank
                numbers[cell] = numbers[twins[0]] if twin else before.get(cell, 0.0)
        return Visit(group, cycle, entries, numbers)

    def _unchanged(self, visit: Visit) -> bool:
        before = self.latest[visit.group.name].numbers if visit.group.name in self.latest else {}
        readable = not any(entry.fault for entry in visit.entries.values())
        return readable and all(n == before.get(cell, 0.0) for cell, n in visit.numbers.items())

    def _choices(self, group: Group, *, sway: bool = True) -> Iterator[list[float]]:
        """What each neighbour may have put into a sum, the usual order's first."""
        weights = group.inputs.weights
        for name in self.latest | self.current:
            old, new = self.latest.get(name), self.current.get(name)
            source = new or old
            linked = source is not None and not weights.keys().isdisjoint(source.numbers)
            if source and linked and (sway or not source.group.storey):
                earlier = self.order.get(name, -1) < self.order[group.name]
                visits = [new, old] if earlier else [old, new]
                visits = visits if new and name != group.name else [old]
                states = [v.numbers if v else {} for v in visits]
                states += [fixed for v in visits if v for fixed in v.corrections]
                parts = (sum(weights.get(c, 0.0) * n for c, n in s.items()) for s in states)
                yield list(dict.fromkeys(parts))

    def sums(self, group: Group, starts: Sequence[float], *, sway: bool = True) -> Array:
        sums = np.array(starts)
        for choices in self._choices(group, sway=sway):
            sums = np.add.outer(choices, sums).ravel()[:_MOST_SUMS]
        return sums

    def rounding(self, group: Group, cell: str, entry: Entry) -> float:
        """How far the rounding of a contribution, and of the terms in its sum, can put it out."""
        weights = group.inputs.weights
        terms = sum(
            abs(weights[other]) * each.rounding
            for visit in (self.latest | self.current).values()
            for other, each in visit.entries.items()
            if other in weights
        )
        carried = abs(group.factors[cell]) * (terms + self.inputs.starts[group.name].doubt)
        return min(entry.rounding + carried, ROUNDING_LIMIT * self.scale)

    def _misses(
        self, visit: Visit, sums: Array, *, sound: bool = False, base: Numbers | None = None
    ) -> Array:
        """For each contribution and each sum: 1 where the written number does not come of it."""
        rows = []
        for cell, number in visit.numbers.items():
            factor, entry = self.inputs.factors[cell], visit.entries[cell]
            expected = np.multiply.outer(forms(factor, sound=sound), sums) + (base or {}).get(
                cell, 0
            )
            band = np.maximum(
                self.tolerance.of_value * np.abs(expected), self.tolerance.of_scale * self.scale
            )
            band += self.rounding(visit.group, cell, entry) + 1e-9 * self.scale
            band += 0.0 if factor.rounding else factor.doubt * np.abs(sums)
            rows.append((np.abs(expected - number) > band).all(axis=0) | bool(entry.fault))
        return np.array(rows, dtype=float)

    def _own_sums(self, visit: Visit, *, sound: bool = False, sway: bool = True) -> Array:
        starts = forms(self.inputs.starts[visit.group.name], sound=sound)
        return self.sums(visit.group, starts, sway=sway)

    def _passes(self, visit: Visit) -> bool:
        own = [
            self.inputs.starts[visit.group.name],
            *map(self.inputs.factors.__getitem__, visit.numbers),
        ]
        spoilt = any(version.tainted for value in own for version in value.versions)
        for sound in (True, False) if spoilt else (True,):
            misses = self._misses(visit, self._own_sums(visit, sound=sound), sound=sound)
            if not misses.sum(axis=0).min():
                visit.follows = not sound
                return True
        return False

    def _correct(self, visit: Visit) -> Array:
        """Gives the visit its corrections, and says which cells the likeliest one changes."""
        sums = self._own_sums(visit)
        misses = self._misses(visit, sums)
        counts = misses.sum(axis=0)
        ranked = np.argsort(counts, kind="stable")
        if counts[ranked[0]] == len(misses):  # no cell tells of the order: try both extremes too
            ranked = np.array([0, len(sums) - 1, *ranked[1:]])
        chosen = list(dict.fromkeys(sums[ranked].round(9).tolist()))[:_MOST_CORRECTIONS]
        factors = self.inputs.factors
        visit.corrections = [{c: factors[c].written * s for c in visit.numbers} for s in chosen]
        return misses[:, ranked[0]]

    def _left(self, suspect: Visit, failing: Sequence[Visit]) -> int:
        """How many visits would still be wrong if this one were put right."""
        if len(failing) < 2 or self.blamed + len(failing) > _MOST_SUSPECTS:
            return 0
        self._correct(suspect)
        count = len(self._still_wrong(suspect, failing))
        suspect.corrections = []
        return count

    def _still_wrong(self, corrected: Visit, failing: Sequence[Visit]) -> list[Visit]:
        cells = corrected.numbers.keys()
        return [
            visit
            for visit in failing
            if visit is not corrected
            and (cells.isdisjoint(visit.group.inputs.weights) or not self._passes(visit))
        ]

    def _blame(self, visit: Visit) -> None:
        spend(_EFFORT_PER_CELL * len(visit.numbers))
        self.blamed += 1
        visit.mistake = self._diagnose(visit)
        missed = self._correct(visit)
        visit.wrong = tuple(c for c, miss in zip(visit.numbers, missed, strict=True) if miss)
        for cell in visit.wrong:
            if visit.entries[cell].fault:
                visit.numbers[cell] = visit.corrections[0][cell]

    def _diagnose(self, visit: Visit) -> Mistake | None:
        group, sums = visit.group, self._own_sums(visit)
        before = self.latest[group.name].numbers if group.name in self.latest else None
        trials = (
            (steps.OMITS_SWAY, self._own_sums(visit, sway=False), None),
            (steps.ADDED_UP, sums, before),
            (steps.CONTRIBUTION_SIGN, -sums, None),
            (steps.OMITS_START, self.sums(group, [0.0]), None),
        )
        made = {each.mistake for each in (*self.latest.values(), *self.current.values())}
        for mistake, mistaken, base in sorted(trials, key=lambda trial: trial[0] not in made):
            if not self._misses(visit, mistaken, base=base).sum(axis=0).min():
                return mistake
        return None
