"""Marking one mechanism's table: its hinges, its two works and its result."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, derive, exact
from problems.methods.plastic_collapse import scheme
from problems.methods.plastic_collapse.hinges import hinge_names
from problems.methods.plastic_collapse.matching import Match
from problems.methods.plastic_collapse.subject import Collapse
from problems.methods.plastic_collapse.works import Misreckoning, Works
from problems.sheets.sheet import Entry

_NAMES = {  # by the step, and whether the route is static
    (scheme.INTERNAL, False): ("internal work", "Add up Mp times the rotation of each hinge."),
    (scheme.EXTERNAL, False): ("external work", "Add up each load times how far it moves."),
    (scheme.INTERNAL, True): ("reactant moment", "Join the end moments by a straight line."),
    (scheme.EXTERNAL, True): ("free moment", "Treat the span as simply supported."),
}
_OUT_OF_RATIO = (
    "The two works are not in the ratio that this mechanism has, so one of them is wrong. "
    "Both must be for the same virtual rotation."
)


class Factoring(NamedTuple):
    """Where a given load factor is brought in: it multiplies at just one of these stages."""

    loads: float = 1.0
    results: float = 1.0
    final: float = 1.0


@dataclass(frozen=True)
class TableCheck:
    collapse: Collapse
    factoring: Factoring
    marker: Marker
    match: Match
    trusted: bool  # the rest of the sheet shows that the student is working this problem

    def run(self) -> Value | None:
        """The table's result; None where it rests on hinges that make no mechanism."""
        attempt, works = self.match.attempt, self.match.works
        self._hinges()
        if works is None:
            entries = (attempt.internal, attempt.external, attempt.result)
            for step, entry in zip(scheme.OF_A_MECHANISM[1:], entries, strict=True):
                self._record(Finding(step, (Place(entry.cell),), Verdict.FORFEIT))
            return None
        return self._result(*self._works(works))

    @property
    def _extra(self) -> bool:
        return self.match.trial is None

    def _record(self, finding: Finding) -> None:
        self.marker.record(finding, trivial=self._extra)

    def _check(self, point: Checkpoint) -> Value:
        """A table beyond those needed earns nothing, and need not be finished."""
        if self._extra and point.entry.blank:
            return derive(point.rule, *point.needs)
        number = self.match.attempt.number
        return self.marker.check(
            point._replace(
                name=f"the {point.name} of mechanism {number}",
                tags=(("mechanism", str(number)),),
                trivial=point.trivial or self._extra,
            )
        )

    def _hinges(self) -> None:
        attempt, trial, fault, *_ = self.match
        finding = Finding(scheme.HINGES, (Place(attempt.hinges),), Verdict.RIGHT)
        if fault:
            meant = f"They should be: {hinge_names(self.collapse.sites, trial)}." if trial else ""
            hint = f"Check the hinges of mechanism {attempt.number}. {fault}"
            finding = finding._replace(
                verdict=Verdict.WRONG, mistake=fault.mistake, hint=hint, explanation=meant
            )
        self._record(finding)

    def _works(self, works: Works) -> tuple[Value, Value]:
        attempt, trial, _, _, (points, _) = self.match
        true = Works(self.collapse, trial, works.gain) if trial and self.match.astray else works
        own = works.own_strength(attempt)
        lone = self.trusted and points <= 1 and not attempt.static
        if lone and attempt.internal.value and attempt.external.value:
            return self._out_of_ratio(works, abs(attempt.internal.value))
        internal = self._work(
            scheme.INTERNAL,
            attempt.internal,
            (works.mechanism.internal, true.mechanism.internal),
            works.internal_mistakes(),
            own,
        )
        external = self._work(
            scheme.EXTERNAL,
            attempt.external,
            (works.external, true.external),
            works.external_mistakes(),
        )
        return derive(lambda moment: moment + own, internal), external

    def _work(
        self,
        step: str,
        entry: Entry,
        sizes: tuple[float, float],
        mistakes: Iterable[Misreckoning],
        less: float = 0.0,
    ) -> Value:
        """`sizes` are the work of the student's mechanism, and of the one it should have been."""
        scale = self.match.fit.scale
        own, true = (round(scale * size - less, 12) for size in sizes)
        name, advice = _NAMES[step, self.match.attempt.static]

        def diagnosis(slip: Misreckoning) -> Diagnosis:
            return Diagnosis(slip.mistake, lambda *_: scale * slip.work - less, slip.hint)

        nil = abs(own) < 1e-9 * less
        return self._check(
            Checkpoint(
                step,
                entry,
                name,
                lambda *_: own,
                (exact(own).spoilt(),) if self.match.astray else (),
                own + less,
                advice=advice,
                diagnoses=lambda: map(diagnosis, mistakes),
                key=true,
                trivial=nil,
                blank_is_zero=nil,
                either_sign=True,
            )
        )

    def _out_of_ratio(self, works: Works, internal: float) -> tuple[Value, Value]:
        """With no rotation that explains either work, it is one error between the two."""
        attempt, scale = self.match.attempt, internal / works.mechanism.internal
        self._record(Finding(scheme.INTERNAL, (Place(attempt.internal.cell),), Verdict.FORFEIT))
        point = Checkpoint(
            scheme.EXTERNAL,
            attempt.external,
            "external work",
            lambda: scale * works.external,
            advice=_OUT_OF_RATIO,
            either_sign=True,
        )
        return exact(internal), self._check(point)

    def _result(self, internal: Value, external: Value) -> Value:
        designing, gain = self.collapse.designing, self.factoring.results

        def rule(resisting: float, driving: float) -> float:
            return gain * driving / resisting if designing else resisting / driving

        unknown = (
            "Mp multiplies the internal" if designing else "The factor multiplies the external"
        )
        hint = f"{unknown} work. Set the two works equal, and solve for it."
        diagnoses = [Diagnosis(scheme.INVERTED, lambda a, b: rule(b, a), hint)]
        if designing:
            hint = "The structure must carry the loads times the load factor."
            diagnoses.append(Diagnosis(scheme.FACTOR_OMITTED, lambda a, b: b / a, hint))
        return self._check(
            Checkpoint(
                scheme.FACTORS,
                self.match.attempt.result,
                "plastic moment" if designing else "load factor",
                rule,
                (internal, external),
                advice="Set the external work equal to the internal work.",
                diagnoses=lambda: diagnoses,
            )
        )
