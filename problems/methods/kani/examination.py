"""Marking one reading of a sheet, from its fixed-end moments to its final ones."""

from collections.abc import Iterator
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Verdict
from problems.marking.marker import Marker
from problems.marking.values import ZERO, Value, add, derive_all, same, scaled
from problems.methods.frames.convention import undeclared
from problems.methods.frames.frame import largest
from problems.methods.kani import form, steps
from problems.methods.kani.by_hand import drift
from problems.methods.kani.factors import Factors
from problems.methods.kani.fixed_end import FixedEnds
from problems.methods.kani.iteration import Iteration
from problems.methods.kani.moments import Starts, height_ratio
from problems.methods.kani.options import Stop
from problems.methods.kani.reading import NEGLIGIBLE_SWAY, SWAY_STEPS, Reading
from problems.methods.kani.scheme import Group, converged, is_sway
from problems.methods.kani.visits import Inputs

_FORMULA = (
    "A final moment is the fixed-end moment, twice the near end's contribution, the far end's, "
    "and the displacement contribution of a column that sways."
)


class Examination:
    def __init__(self, reading: Reading, marker: Marker, stop: Stop) -> None:
        self.reading, self.marker, self.stop = reading, marker, stop
        self.written, self.scheme = reading.written, reading.scheme
        self.frame = self.scheme.frame
        self.ignores_sway = not self.scheme.route.sways and self.scheme.error > NEGLIGIBLE_SWAY
        self.latitude = 0.0  # how far valid cycles that are not shown may leave a final moment

    def run(self) -> dict[str, Value]:
        """The student's end moments, in their own convention."""
        reading, marker = self.reading, self.marker
        marker.scheme = steps.SWAY if self.scheme.storeys or self.ignores_sway else steps.NO_SWAY
        added = (step for step in marker.steps if step not in steps.SCHEMES[steps.SWAY])
        if self.frame.sways:
            marker.steps = (*steps.SCHEMES[marker.scheme], *added)
        if reading.undeclared:
            first = next(filter(marker.asks, (step.id for step in marker.steps)))
            marker.record(undeclared(first, self.frame.sign))
        fixed = FixedEnds(reading, marker)
        starts, factors = Starts(reading, marker, fixed.run(), fixed.held), Factors(reading, marker)
        groups = [group for group in self.scheme.groups if not group.storey]
        for group in groups:
            starts.check_restraint(group)
        factors.check_rotation()
        groups += self._storeys(starts, factors)
        contributions = self._contributions(groups, Inputs(factors.values, starts.values))
        if self.ignores_sway:
            contributions = {cell: value.spoilt() for cell, value in contributions.items()}
        return self._finals(starts.starts, contributions)

    def _storeys(self, starts: Starts, factors: Factors) -> Iterator[Group]:
        for usual in self.scheme.groups:
            if usual.storey:
                ratio = height_ratio(self.reading, usual, usual.storey)
                group = usual.rescaled(ratio)
                factors.check_displacement(group, ratio)
                starts.check_storey(group, usual.storey, ratio)
                yield group
        if self.ignores_sway:
            first, *others = filter(self.marker.asks, SWAY_STEPS)
            hint = "This frame sways, so its columns need displacement contributions as well."
            self.marker.record(
                Finding(first, (), Verdict.WRONG, 1.0, steps.SWAY_IGNORED, hint=hint)
            )
            for step in others:
                share = 0.5 if step == steps.ITERATION else 1.0
                self.marker.record(Finding(step, (), Verdict.FORFEIT, share))

    def _contributions(self, groups: list[Group], inputs: Inputs) -> dict[str, Value]:
        iteration = Iteration(self.reading, groups, inputs, self.marker, self.stop)
        if self.written.cycles:
            return iteration.run()
        if iteration.needed:
            hint = "The cycles of contributions are missing."
            self.marker.record(Finding(steps.ITERATION, (), Verdict.WRONG, hint=hint))
        self.latitude = self.frame.remember(drift, self.scheme, self.stop)
        cells, names = list(inputs.factors), list(inputs.starts)

        def solve(*numbers: float) -> list[float]:
            factors = dict(zip(cells, numbers, strict=False))
            found = converged(groups, factors, dict(zip(names, numbers[len(cells) :], strict=True)))
            return [found[cell] for cell in cells]

        needs = [*inputs.factors.values(), *inputs.starts.values()]
        return dict(zip(cells, derive_all(solve, needs), strict=True))

    def _finals(self, starts: dict[str, Value], found: dict[str, Value]) -> dict[str, Value]:
        scheme, line, finals = self.scheme, self.written[form.FINAL], {}
        for end in scheme.ends:
            weights = scheme.change(end).weights
            terms = {cell: scaled(found.get(cell, ZERO), w) for cell, w in weights.items()}
            point = self._final(end)._replace(
                needs=(starts[end], *terms.values()),
                diagnoses=partial(self._diagnoses, end, list(terms)),
                latitude=(self.latitude, self.latitude) if terms else (0.0, 0.0),
            )
            idle = end[0] in self.frame.beyond and line[end].blank
            finals[end] = starts[end] if idle else self.marker.check(point)
        parity = scheme.route.half.parity if scheme.route.half else 0
        for end in sorted({*self.frame.ends} - {*scheme.ends}):
            image = self.frame.reflection[end]
            finals[end] = scaled(finals.get(image, ZERO), parity)
            if not line[end].blank:
                point = self._final(end)._replace(rule=same, needs=(finals[end],))
                finals[end] = self.marker.check(point)
            elif (number := line[image].value) is not None and self.marker.asks(steps.FINALS):
                self.marker.answers[end] = self.frame.sign * parity * number
        return finals

    def _final(self, end: str) -> Checkpoint:
        entry, true = self.written[form.FINAL][end], self.frame.finals[end]
        if entry.value is not None and self.marker.asks(steps.FINALS):
            self.marker.answers[end] = self.frame.sign * entry.value
        return Checkpoint(
            steps.FINALS,
            entry,
            f"the final moment at {end}",
            add,
            scale=largest(self.frame.finals) or self.frame.scale,
            tags=(("end", end),),
            slip="missing" if entry.blank else "",
            advice=_FORMULA,
            key=true,
            trivial=not true,
            blank_is_zero=not true,
            is_sum=True,
        )

    def _diagnoses(self, end: str, cells: list[str]) -> Iterator[Diagnosis]:
        hint = f"You wrote {self.written[form.FINAL][end].text} at {end}. {_FORMULA}"
        kept = {
            steps.NOT_DOUBLED: [1.0, *(0.5 if cell == end else 1.0 for cell in cells)],
            steps.OMITS_FAR: [1.0, *(float(cell != end[::-1]) for cell in cells)],
            steps.FINAL_OMITS_SWAY: [1.0, *(float(not is_sway(cell)) for cell in cells)],
            steps.OMITS_FIXED_END: [0.0, *(1.0 for _ in cells)],
        }
        for mistake, weights in kept.items() if cells else ():
            yield Diagnosis(mistake, partial(_weighted, weights), hint)


def _weighted(weights: list[float], *terms: float) -> float:
    return sum(weight * term for weight, term in zip(weights, terms, strict=True))
