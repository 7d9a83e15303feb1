"""Putting checkpoints to the marker where the student has chosen their scale or their order."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Mistake, Verdict
from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.marking.values import Rule, Value, attempt, exact, scaled
from problems.methods.force.propagation import Departure, Equations, drifted, followers
from problems.sheets.sheet import Entry

BLANK = "blank"  # the slip shared by every cell that a step leaves blank
_AGREES = 0.015  # between a cell and a scale


class Scaled(NamedTuple):
    """A checkpoint whose value is written multiplied by a factor."""

    point: Checkpoint
    factor: float = 1.0


class Judge:
    def __init__(self, marker: Marker, given: frozenset[str]) -> None:
        self.marker, self.given = marker, given

    def check(self, point: Checkpoint, factor: float = 1.0) -> Value:
        true = attempt(point.rule, [need.true for need in point.needs])
        if point.step in self.given:
            return exact(true)
        if point.entry.blank:
            point = point._replace(slip=point.slip or BLANK)
        findings, count = self.marker.findings, len(self.marker.findings)
        value = self.marker.check(point if factor == 1 else _rescaled(point, factor))
        # A zero that comes of another zero is no work.
        if point.entry.value == 0 and findings[count:] and findings[-1].verdict is Verdict.FOLLOWS:
            findings[-1] = findings[-1]._replace(verdict=Verdict.FORFEIT)
        return scaled(value, 1 / factor)

    def together(self, points: Mapping[str, Scaled], equations: Equations) -> dict[str, Value]:
        """For values of which any may have been worked out from the others."""
        findings = self.marker.findings
        values, found = {}, {}
        for name, (point, factor) in points.items():
            count = len(findings)
            values[name] = self.check(point, factor)
            if findings[count:] and point.entry.value is not None:
                found[name] = count
        wrong = {name for name, at in found.items() if findings[at].verdict is Verdict.WRONG}
        if not wrong:
            return values
        departures = self._departures({name: points[name] for name in found}, wrong)

        def excuse(name: str, verdict: Verdict) -> None:
            point = points[name].point
            if verdict is Verdict.FOLLOWS and not point.entry.value:
                verdict = Verdict.FORFEIT
            was = findings[found[name]]
            findings[found[name]] = Finding(*was[:2], verdict, 0.0 if point.trivial else was.share)

        for name, sources in drifted(departures, equations).items():
            tainted = any(values[source].tainted for source in sources)
            excuse(name, Verdict.FOLLOWS if tainted else Verdict.RIGHT)
            values[name] = values[name]._replace(tainted=tainted)
            departures[name] = departures[name]._replace(wrong=False)
        order = sorted(departures, key=lambda name: findings[found[name]].mistake is None)
        for name in followers({name: departures[name] for name in order}, equations):
            excuse(name, Verdict.FOLLOWS)
        return values

    def _departures(self, points: Mapping[str, Scaled], wrong: set[str]) -> dict[str, Departure]:
        """From what the student's earlier values give, or the true ones if those fit better."""
        numbers = {name: (p.entry.value or 0.0) / factor for name, (p, factor) in points.items()}

        def errors(pick: Callable[[Value], float]) -> dict[str, float]:
            expected = (attempt(p.rule, [*map(pick, p.needs)]) for p, _ in points.values())
            return {name: numbers[name] - e for name, e in zip(points, expected, strict=True)}

        both = errors(lambda need: need.written), errors(lambda need: need.true)
        departures = {}
        for name, error in min(both, key=lambda each: sum(map(abs, each.values()))).items():
            point, factor = points[name]
            rounding = min(point.entry.rounding / abs(factor), ROUNDING_LIMIT * point.scale)
            band = self.marker.tolerance.band(numbers[name], point.scale)
            if name in wrong:
                departures[name] = Departure(error, rounding + band, True)
            else:  # a great error here is only that of a slip put right
                near = abs(error) <= band + rounding
                departures[name] = Departure(error if near else 0.0, rounding + band / 4, False)
        return departures


def always(number: float) -> Rule:
    return lambda *_: number


def giving(mistake: Mistake, number: float, hint: str) -> Diagnosis:
    return Diagnosis(mistake, always(number), hint)


def _rescaled(point: Checkpoint, factor: float) -> Checkpoint:
    def times(rule: Rule) -> Rule:
        return lambda *needs: factor * rule(*needs)

    def diagnoses() -> list[Diagnosis]:
        named = point.diagnoses() if point.diagnoses else ()
        return [diagnosis._replace(rule=times(diagnosis.rule)) for diagnosis in named]

    return point._replace(
        rule=times(point.rule), scale=abs(factor) * point.scale, diagnoses=diagnoses
    )


def common_factor(
    pairs: Iterable[tuple[Entry, float]], usual: Sequence[float], *, powers: bool = True
) -> float:
    """The factor by which most of the sizes were written: a usual one, or that and a power of ten.

    Each pair is a cell and the value that it should hold. The first usual factor wins a tie.
    """
    ratios = [
        (abs(entry.value / true), _AGREES + min(entry.rounding / abs(entry.value), 0.2))
        for entry, true in pairs
        if entry.value and true and 1e-30 < abs(entry.value / true) < 1e30
    ]
    factors = list(usual)
    for base in usual if powers else ():
        factors += [base * 10.0 ** round(math.log10(ratio / base)) for ratio, _ in ratios]

    def votes(factor: float) -> int:
        return sum(abs(ratio / factor - 1) <= within for ratio, within in ratios)

    return max(dict.fromkeys(factors), key=votes)
