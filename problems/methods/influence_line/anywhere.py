"""Marking the greatest moment anywhere: the section is found first, then studied like any other."""

from collections.abc import Iterator
from functools import cache, partial

from problems.analysis.curves import Curve
from problems.analysis.influence import Action, Effect
from problems.analysis.placing import Placing, Worst, extreme
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import ZERO, Value, Version, derive, exact
from problems.methods.influence_line import scheme
from problems.methods.influence_line.extremes import NEAR, ExtremeCheck
from problems.methods.influence_line.form import CENTRE, SECTION, WEIGHT
from problems.methods.influence_line.ordinates import OwnLine
from problems.methods.influence_line.subject import Study
from problems.methods.influence_line.wording import EXTREMES
from problems.methods.worksheets.choices import any_of
from problems.methods.worksheets.items import entry_at
from problems.sheets.blocks import Tables
from problems.structures.moving_loads import Train

_MOST_TIES = 6


class AnywhereCheck:
    def __init__(self, study: Study, tables: Tables, marker: Marker) -> None:
        self.study, self.tables, self.marker = study, tables, marker
        self.train = study.bisected_train
        self.weight = self.centre = ZERO

    def run(self) -> None:
        if self.train:
            self._resultant(self.train)
        for sign in self.study.signs:
            section = self._section(sign)
            line = OwnLine((section,), cache(partial(self._line, sign)))
            slipped = self.weight.tainted or self.centre.tainted
            reckoning = partial(self._from_resultant, section) if slipped else None
            ExtremeCheck(self.study, self.tables, self.marker, line, sign, 1, reckoning).run()

    def _resultant(self, train: Train) -> None:
        entry = entry_at(self.tables, "Resultant", WEIGHT)
        self.weight = self.marker.check(
            Checkpoint(scheme.RESULTANT, entry, "the total load", lambda: train.weight)
        )
        hint = "That is the distance from the last axle. Measure it from the first."
        from_last = Diagnosis(scheme.WRONG_END, lambda _: train.offsets[-1] - train.centre, hint)
        self.centre = self.marker.check(
            Checkpoint(
                scheme.RESULTANT,
                entry_at(self.tables, "Resultant", CENTRE),
                "the distance to the resultant",
                lambda weight: train.centre * train.weight / weight,
                (self.weight,),
                advice="Take moments about the first axle, and divide by the total load.",
                diagnoses=lambda: [from_last],
            )
        )

    def _section(self, sign: int) -> Value:
        beam, entry = self.study.beam, entry_at(self.tables, EXTREMES[sign], SECTION)
        if not self.study.occurs(sign):
            return exact(self.study.extremes[sign].effect.x)
        ties = list(self._ties(sign, entry.value))
        choice = any_of(*range(len(ties)))
        if self.train and self.centre.tainted:
            # With the resultant elsewhere, any axle may seem to be the critical one.
            astray = list(self._under_each_axle(self.train))
            others = (Version(len(ties) + index, True) for index in range(len(astray)))
            choice, ties = choice._replace(others=(*choice.others, *others)), ties + astray

        def rule(choice: float, centre: float) -> float:
            """Midspan bisects the distance between the axle and the resultant."""
            worst = ties[int(choice)]
            if not (self.train and worst.under_whole_train):
                return worst.effect.x
            return worst.effect.x - worst.facing * (centre - self.train.centre) / 2

        advice = "Stand an axle and the resultant at equal distances either side of midspan."
        hint = f"The moment under moving axles does not peak at midspan. {advice}"
        midspan = Diagnosis(scheme.AT_MIDSPAN, lambda *_: beam.length / 2, hint)
        return self.marker.check(
            Checkpoint(
                scheme.POSITION,
                entry,
                f"the section of the {EXTREMES[sign].lower()} moment",
                rule,
                (choice, self.centre),
                scale=beam.length / 4,
                advice=advice if self.train else "Compare the worst moments at several sections.",
                diagnoses=lambda: [midspan] if self.train else [],
                band=NEAR * beam.length,
            )
        )

    def _under_each_axle(self, train: Train) -> Iterator[Worst]:
        for way in train.facings:
            for offset in train.offsets:
                x = (self.study.beam.length - way * (train.centre - offset)) / 2
                yield Worst(0.0, Effect(Action.MOMENT, x), way, under_whole_train=True)

    def _ties(self, sign: int, written: float | None) -> Iterator[Worst]:
        """Sections as good as the worst. Where no rule locates it, any that gives the value."""
        study, found = self.study, self.study.worst[sign]
        least = sign * found[0].value - self.marker.tolerance.band(found[0].value, 0.0)
        good = {round(w.effect.x, 6): w for w in reversed(found) if sign * w.value >= least}
        yield from sorted(good.values(), key=found.index)[:_MOST_TIES]
        if not self.train and written is not None and 0 <= written <= study.beam.length:
            value = extreme(self._line(sign, written), study.loads, sign)
            if sign * value >= least:
                yield Worst(value, Effect(Action.MOMENT, written))

    def _line(self, sign: int, x: float) -> Curve:
        """A section that is off the beam, or at the true one, gives the true line."""
        beam, true = self.study.beam, self.study.extremes[sign]
        if not 0 <= x <= beam.length or abs(x - true.effect.x) <= true.line.hair:
            return true.line
        return beam.influence_line(Effect(Action.MOMENT, x))

    def _from_resultant(self, section: Value, placing: Placing) -> Value:
        """The moment, where a reaction was found from the student's own resultant."""
        train, span = self.train, self.study.beam.length
        assert train

        def rule(end: float, x: float, weight: float, centre: float) -> float:
            def reaction(load: float, offset: float) -> float:
                at = placing.position + placing.facing * offset
                return load * (at if end else span - at) / span

            error = reaction(weight, centre) - reaction(train.weight, train.centre)
            return placing.value + error * (span - x if end else x)

        return derive(rule, any_of(0, 1), section, self.weight, self.centre).spoilt()
