"""Marking where the loads stand for the greatest or least value, and that value."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from problems.analysis.curves import Curve
from problems.analysis.placing import Placing, placed, placings
from problems.drawing.text import number
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, Version, add, derive
from problems.methods.influence_line import scheme
from problems.methods.influence_line.form import PLACES, VALUE, mover
from problems.methods.influence_line.ordinates import OwnLine
from problems.methods.influence_line.subject import LEAST, Study
from problems.methods.influence_line.wording import EXTREMES
from problems.methods.worksheets.items import entry_at
from problems.sheets.blocks import Tables
from problems.sheets.sheet import Entry
from problems.structures.moving_loads import Crowd, MovingLoad, Patch, Train

NEAR = 0.005  # of the beam's length: how closely a position must be given
_LEVEL = 1e-6  # positions whose effects differ by less than this share are as good as each other
_ADVICE = {
    Train: "Try each axle at the peak of the line, and compare the sums of load times ordinate.",
    Patch: "The load covers the most area when the ordinates at its ends are equal, or at a jump.",
}

# The effect of a train, recomputed from its placing and the student's other values.
Reckoning = Callable[[Placing], Value]


@dataclass(frozen=True)
class ExtremeCheck:
    study: Study
    tables: Tables
    marker: Marker
    line: OwnLine
    sign: int  # in the student's convention
    sense: int = 1
    reckoning: Reckoning | None = None

    @cached_property
    def title(self) -> str:
        return EXTREMES[self.sign]

    def run(self) -> None:
        study = self.study
        occurs = study.occurs(self.sign * self.sense)
        shares = tuple(self._share(load, marked=occurs) for load in study.loads)
        self.marker.check(
            Checkpoint(
                scheme.VALUES,
                entry_at(self.tables, self.title, VALUE),
                f"the {self.title.lower()} value",
                add,
                shares,
                study.scale,
                advice="Multiply each load by the ordinate under it, or by the area under it.",
                diagnoses=self._value_mistakes,
                key=self.sense * study.value(self.sign * self.sense),
                trivial=not occurs,
                blank_is_zero=not occurs,
                either_sign=self.sign == LEAST,
            )
        )

    def _share(self, load: MovingLoad, *, marked: bool) -> Value:
        """One load's part in the value."""

        @cache
        def peaks(*basis: float) -> list[Placing]:
            return placings(self.line.draw(*basis), load, self.sign)

        entry = entry_at(self.tables, self.title, PLACES[type(load)])
        best = derive(lambda *basis: peaks(*basis)[0].value, *self.line.basis)
        if not marked:
            return best
        if entry.blank and best.tainted and abs(best.written) < 1e-9 * self.study.scale:
            # The student's own line leaves no place for the load.
            self.marker.record(Finding(scheme.POSITION, (), Verdict.FOLLOWS))
            return best
        if isinstance(load, Crowd):
            return self._area(load, entry, best)
        verdict = self._position(load, entry, peaks)
        own = peaks(*(value.written for value in self.line.basis))[0]
        if entry.value is not None and (verdict is not Verdict.WRONG or self._asked):
            position = entry.value
            there = derive(
                lambda *basis: placed(self.line.draw(*basis), load, position, self.sign).value,
                *self.line.basis,
            )
            if self.sign * there.written > 0:
                own = placed(self._written_line, load, position, self.sign)
                best = (
                    _both(there.spoilt(), best) if verdict is Verdict.WRONG else _both(best, there)
                )
        return _both(best, self.reckoning(own)) if self.reckoning else best

    @property
    def _asked(self) -> bool:
        return self.marker.asks(scheme.POSITION)

    @cached_property
    def _written_line(self) -> Curve:
        return self.line.draw(*(value.written for value in self.line.basis))

    def _area(self, crowd: Crowd, entry: Entry, effect: Value) -> Value:
        hint = "That is the net area. Load only the parts where the line has the sign you want."
        line = self._written_line
        net = Diagnosis(scheme.WHOLE_BEAM, lambda _: line.area(0, line.breaks[-1]), hint)
        area = self.marker.check(
            Checkpoint(
                scheme.POSITION,
                entry,
                f"the loaded area for the {self.title.lower()} value",
                lambda value: value / crowd.intensity,
                (effect,),
                advice="Add up the areas of the line that have this sign.",
                diagnoses=lambda: [net],
                either_sign=True,
            )
        )
        return derive(lambda value: value * crowd.intensity, area)

    def _position(
        self, load: Train | Patch, entry: Entry, peaks: Callable[..., list[Placing]]
    ) -> Verdict:
        verdict = Verdict.WRONG
        if (x := entry.value) is not None:
            reach = self._reach(entry)
            verdict = self.marker.verdict(
                lambda *basis: self._critical(
                    load, x, reach, self.line.draw(*basis), peaks(*basis)
                ),
                *self.line.basis,
            )
            if verdict is Verdict.WRONG and self._under_own_section(load, x, reach):
                verdict = Verdict.FOLLOWS
        finding = Finding(scheme.POSITION, (Place(entry.cell),), verdict)
        if verdict is Verdict.WRONG:
            best = peaks(*(value.written for value in self.line.basis))[0]
            finding = self._misplaced(finding, load, entry, best)
        self.marker.record(finding)
        return verdict

    def _reach(self, entry: Entry) -> float:
        near = NEAR * self.study.beam.length
        return near + min(entry.rounding, near)

    def _critical(
        self, load: Train | Patch, x: float, reach: float, line: Curve, peaks: Sequence[Placing]
    ) -> bool:
        """On a curved line the place is found by trial, so any that gives the value will do."""
        best = self.sign * peaks[0].value
        band = self.marker.tolerance.band(best, 0.0)
        good = [p for p in peaks if self.sign * p.value >= best - band]
        if isinstance(load, Patch):
            good = [p for p in good if not p.side or self.sign * p.value >= best * (1 - _LEVEL)]
        if any(abs(peak.position - x) <= reach for peak in good):
            return best > 0
        allowed = _LEVEL * best if line.straight else band
        return self.sign * placed(line, load, x, self.sign).value >= best - allowed > 0

    def _under_own_section(self, load: Train | Patch, x: float, reach: float) -> bool:
        """A student who chose the wrong section has still to stand an axle on it."""
        section = self.line.basis[0]
        if self.study.effect or not (section.tainted and isinstance(load, Train)):
            return False
        places = (at for way in load.facings for _, at in load.standing(x, way))
        return any(abs(at - section.written) <= reach for at in places)

    def _misplaced(
        self, finding: Finding, load: Train | Patch, entry: Entry, best: Placing
    ) -> Finding:
        name = f"The position of {mover(load)} for the {self.title.lower()} value"
        fault = "is missing." if entry.blank else f"could not be read. {entry.fault}"
        if entry.value is not None:
            fault = f"is not x = {entry.text.strip()}."
        finding = finding._replace(
            hint=f"{name} {fault} {_ADVICE[type(load)]}",
            explanation=f"It should be at x = {number(round(best.position, 9), 4)}.",
        )
        effect = self.study.effect
        if effect and isinstance(load, Patch) and entry.value is not None:
            centre = entry.value + load.length / 2
            if abs(centre - effect.x) <= self._reach(entry):
                hint = f"You centred the load on the section. {_ADVICE[Patch]}"
                return finding._replace(mistake=scheme.PATCH_CENTRED, hint=hint)
        return finding

    def _value_mistakes(self) -> Iterator[Diagnosis]:
        line, (load, *others) = self._written_line, self.study.loads
        if others:
            return
        if isinstance(load, Crowd):
            hint = "You loaded the whole beam. Load only the parts where the line has this sign."
            net = load.intensity * line.area(0, line.breaks[-1])
            yield Diagnosis(scheme.WHOLE_BEAM, lambda *_: net, hint)
            return
        weight = load.weight if isinstance(load, Train) else load.intensity * load.length
        at_peak = placings(line, Train((weight,), (0.0,)), self.sign)[0].value
        hint = "The whole load cannot stand at the peak. Each part has its own ordinate."
        yield Diagnosis(scheme.ALL_AT_PEAK, lambda *_: at_peak, hint)


def _both(first: Value, second: Value) -> Value:
    """The first, with every version of the second as another way to reckon it."""
    others: dict[Version, None] = dict.fromkeys((*first.others, *second.versions))
    return first._replace(others=tuple(others))
