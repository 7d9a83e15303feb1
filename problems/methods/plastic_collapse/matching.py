"""Which of the student's tables stands for which of the mechanisms that must be tried."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from problems.analysis.plastic.linkage import Mechanism
from problems.analysis.plastic.mechanisms import TIE, Family, family_of
from problems.methods.plastic_collapse import scheme
from problems.methods.plastic_collapse.attempts import Attempt
from problems.methods.plastic_collapse.hinges import HingeError
from problems.methods.plastic_collapse.subject import Collapse
from problems.methods.plastic_collapse.works import BOTH_RIGHT, ONE_RIGHT, Fit, Works


class Match(NamedTuple):
    attempt: Attempt
    trial: Mechanism | None  # None for a table beyond those needed
    fault: HingeError | None  # of its hinges
    works: Works | None  # of the mechanism that its numbers are for; None where there is none
    fit: Fit

    @property
    def astray(self) -> bool:
        """Whether its numbers are for a mechanism that was wrongly chosen."""
        return bool(self.fault and self.works and self.works.mechanism is not self.trial)


@dataclass(frozen=True)
class Matcher:
    collapse: Collapse
    gain: float
    tolerance: float
    hinges_marked: bool

    def match(self, attempts: Sequence[Attempt]) -> tuple[list[Match], list[Mechanism]]:
        """The tables in their own order, and the mechanisms that have none."""
        spare, waiting = list(attempts), dict(self.collapse.trials)
        matches = []
        while ranked := [
            (rank, -attempt.number, -index)
            for attempt in spare
            for index, pair in enumerate(waiting.items())
            if (rank := self._rank(attempt, *pair))
        ]:
            _, number, index = max(ranked)
            attempt = next(attempt for attempt in spare if attempt.number == -number)
            family = list(waiting)[-index]
            matches.append(self._paired(attempt, family, waiting.pop(family)))
            spare.remove(attempt)
        matches += [self._extra(attempt) for attempt in spare]
        return sorted(matches, key=lambda match: match.attempt.number), list(waiting.values())

    def _fit(self, attempt: Attempt, mechanism: Mechanism) -> tuple[Works, Fit]:
        works = Works(self.collapse, mechanism, self.gain)
        return works, works.fit(attempt, self.tolerance)

    def _points(self, attempt: Attempt, mechanism: Mechanism) -> int:
        """A table with no work in it is known by its result."""
        if attempt.internal.blank and attempt.external.blank:
            result, written = self.collapse.result(mechanism), attempt.result
            allowed = self.tolerance * result + written.rounding
            return BOTH_RIGHT * (abs((written.value or math.inf) - result) <= allowed)
        return self._fit(attempt, mechanism)[1].points

    def _rank(self, attempt: Attempt, family: Family, trial: Mechanism) -> tuple[int, ...]:
        """How surely the table is meant for this mechanism; empty where it cannot be."""
        own, points = attempt.mechanism, self._points(attempt, trial)
        if own and family_of(self.collapse.sites, own) == family:
            sound = self._objection(own, trial) is None
            weakness = -round(own.factor / trial.factor / TIE)
            return 3 if sound else 1, self._points(attempt, own), weakness
        if points == BOTH_RIGHT and (own is None or self._points(attempt, own) < BOTH_RIGHT):
            return 2, points  # the work is for this mechanism, whatever the hinges say
        return () if own else (0, points)

    def _paired(self, attempt: Attempt, family: Family, trial: Mechanism) -> Match:
        own, fault = attempt.mechanism, attempt.fault
        if own and family_of(self.collapse.sites, own) != family:
            fault = HingeError("They are not those of the mechanism that your work is for.")
        elif own:
            fault = self._objection(own, trial)
        points = self._points(attempt, trial)
        if own and self._points(attempt, own) >= points:
            return Match(attempt, trial, fault, *self._fit(attempt, own))
        # Work done on hinges that make no mechanism is no further error, and earns nothing.
        needed = BOTH_RIGHT if fault and fault.mistake else ONE_RIGHT
        if own is None and self.hinges_marked and points < needed:
            return Match(attempt, trial, fault, None, Fit(0, 1.0))
        return Match(attempt, trial, fault, *self._fit(attempt, trial))

    def _extra(self, attempt: Attempt) -> Match:
        if attempt.mechanism:
            return Match(attempt, None, None, *self._fit(attempt, attempt.mechanism))
        return Match(attempt, None, attempt.fault, None, Fit(0, 1.0))

    def _objection(self, own: Mechanism, trial: Mechanism) -> HingeError | None:
        """Why a mechanism will not do for the weakest of its family."""
        if own.factor <= trial.factor * (1 + TIE):
            return None
        sites, strengths = self.collapse.sites, self.collapse.strengths
        for hinge in own.rotations:
            joint = sites.joint_of(hinge)
            if joint and hinge not in (places := sites.hinges_at(joint)):
                if strengths[hinge.member] > strengths[places[0].member]:
                    message = f"At {joint} the hinge forms in the weaker of the two members."
                    return HingeError(message, scheme.STRONGER)
            elif not (joint or hinge in sites.fixed or sites.is_spread(hinge.member)):
                message = f"The moment in {hinge.member} can peak only at a joint or under a load."
                return HingeError(message, scheme.MISPLACED)
        governs = trial.factor <= self.collapse.governing.factor * (1 + TIE)
        if governs and own.factor > trial.factor * (1 + self.tolerance):
            message = "They make a mechanism, but moving one of them makes a weaker one."
            return HingeError(message, scheme.MISPLACED)
        return None
