"""The work equation of one mechanism, at whatever virtual rotation the student took."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from problems.analysis.plastic.linkage import Hinge, Mechanism
from problems.marking.findings import Mistake
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.methods.plastic_collapse import scheme
from problems.methods.plastic_collapse.attempts import Attempt
from problems.methods.plastic_collapse.subject import Collapse
from problems.sheets.sheet import Entry
from problems.structures.loads import DistributedLoad

ONE_RIGHT = 3  # points, which outweigh two mistakes that happen to fit
BOTH_RIGHT = 2 * ONE_RIGHT

_ROUND_ROTATIONS = (1, 0.1, 0.01, 0.001, 2)
_CLOSE = 0.004  # a match at a guessed rotation must be closer than the tolerance, or luck gives it


class Misreckoning(NamedTuple):
    mistake: Mistake
    work: float  # at the mechanism's own scale
    hint: str


class Fit(NamedTuple):
    """Points for each work that is right at this scale, and 1 for each that a mistake gives."""

    points: int
    scale: float


@dataclass(frozen=True, eq=False)
class Works:
    """The static route is this same equation, with the span's hinge turned by 1."""

    collapse: Collapse
    mechanism: Mechanism
    gain: float = 1.0  # the load factor, where the student has put it into the loads

    @property
    def external(self) -> float:
        return self.gain * self.mechanism.external

    @cached_property
    def span_hinge(self) -> Hinge:
        sites, rotations = self.collapse.sites, self.mechanism.rotations
        return max(rotations, key=lambda h: (bool(sites.zone(h, rotations[h])), abs(rotations[h])))

    def own_strength(self, attempt: Attempt) -> float:
        """What the static route leaves out of its reactant moment."""
        return self.collapse.strengths[self.span_hinge.member] if attempt.static else 0.0

    def fit(self, attempt: Attempt, tolerance: float) -> Fit:
        internal, external = (abs(e.value or 0.0) for e in (attempt.internal, attempt.external))
        if attempt.static:
            scale = 1 / abs(self.mechanism.rotations[self.span_hinge])
            return Fit(self._points(attempt, scale, tolerance), scale)
        if internal and external:
            low, high = internal / self.mechanism.internal, external / self.external
            first, second = (
                tolerance / 2 + _doubt(e) for e in (attempt.internal, attempt.external)
            )
            if abs(high - low) <= (first + second) * min(low, high):
                return Fit(BOTH_RIGHT, low + (high - low) * first / (first + second or 1.0))
        fits = (Fit(self._points(attempt, scale, _CLOSE), scale) for scale in self._likely_scales())
        return max(fits, key=lambda fit: fit.points)

    def internal_mistakes(self) -> Iterator[Misreckoning]:
        mechanism, sites, strengths = self.mechanism, self.collapse.sites, self.collapse.strengths
        turns = {hinge: abs(turn) for hinge, turn in mechanism.rotations.items()}
        stronger = 0.0
        for hinge, turn in turns.items():
            joint = sites.joint_of(hinge)
            ends = sites.ends_at(joint) if joint else [hinge]
            stronger += turn * strengths[ends[-1].member]
        hint = "Where two members meet, the hinge forms in the weaker: use its plastic moment."
        yield Misreckoning(scheme.STRONGER, stronger, hint)
        hint = "A hinge turns by the angle between the parts it joins, which is not always θ."
        yield Misreckoning(scheme.EQUAL_ROTATIONS, sum(strengths[h.member] for h in turns), hint)
        hint = "A real pin or roller turns freely, so no work is done there."
        yield Misreckoning(scheme.WORK_AT_PIN, mechanism.internal + self._at_pins(), hint)
        for hinge, turn in turns.items() if len(turns) > 1 else ():
            rest = mechanism.internal - turn * strengths[hinge.member]
            yield Misreckoning(scheme.HINGE_OMITTED, rest, "The work of one hinge is missing.")

    def external_mistakes(self) -> Iterator[Misreckoning]:
        works = [self.gain * work for work in self.mechanism.works]
        loads = zip(self.collapse.structure.loads, works, strict=True)
        spread = sum(work for load, work in loads if isinstance(load, DistributedLoad))
        hint = "A uniform load moves by the average deflection under it: half of a triangle's peak."
        yield Misreckoning(scheme.PEAK_MOVEMENT, self.external + spread, hint)
        hint = "The work of one load is missing. Every load that moves does work."
        for work in works:
            if not math.isclose(work, self.external):
                yield Misreckoning(scheme.LOAD_OMITTED, self.external - work, hint)

    def _at_pins(self) -> float:
        sites, work = self.collapse.sites, 0.0
        for name, turns in self.mechanism.turns.items():
            for joint, turn in zip(name, (turns[0], turns[-1]), strict=True):
                if sites.structure.joints[joint].support and not sites.ends_at(joint):
                    work += abs(turn) * self.collapse.strengths[name]
        return work

    def _points(self, attempt: Attempt, scale: float, tolerance: float) -> int:
        def points(entry: Entry, less: float, right: float, wrong: Iterator[Misreckoning]) -> int:
            def near(work: float) -> bool:
                written, expected = abs(entry.value or 0.0) + less, scale * work
                return abs(written - expected) <= (tolerance + _doubt(entry)) * expected

            return ONE_RIGHT if near(right) else any(near(slip.work) for slip in wrong)

        own = self.own_strength(attempt)
        resisting = points(attempt.internal, own, self.mechanism.internal, self.internal_mistakes())
        return resisting + points(attempt.external, 0, self.external, self.external_mistakes())

    def _likely_scales(self) -> list[float]:
        """Those at which a part or a hinge turns by a round amount, or a hinge moves by 1."""
        mechanism, members = self.mechanism, self.collapse.structure.members
        parts = [abs(turn) for turns in mechanism.turns.values() for turn in turns]
        hinges = list(map(abs, mechanism.rotations.values()))
        moves = [mechanism.displacement(members[h.member], h.at) for h in mechanism.rotations]
        moves += mechanism.movements.values()
        sizes = [*parts, *hinges, *(abs(part) for move in moves for part in move)]
        sizes += [turn / by for by in _ROUND_ROTATIONS for turn in parts]
        return list({round(1 / s, 9): 1 / s for s in sizes if s > mechanism.least_turn}.values())


def _doubt(entry: Entry) -> float:
    return min(entry.rounding / abs(entry.value), ROUNDING_LIMIT) if entry.value else 0.0
