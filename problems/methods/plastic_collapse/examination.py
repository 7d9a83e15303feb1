"""The checkpoints of a whole sheet: the counts, each mechanism, and the one that governs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from problems.analysis.plastic.linkage import Mechanism
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Rule, Value, exact, same
from problems.methods.plastic_collapse import form, scheme
from problems.methods.plastic_collapse.attempts import Attempt
from problems.methods.plastic_collapse.equations import Factoring, TableCheck
from problems.methods.plastic_collapse.hinges import hinge_names
from problems.methods.plastic_collapse.matching import Match, Matcher
from problems.methods.plastic_collapse.subject import Collapse, Goal
from problems.methods.worksheets.choices import EITHER_ROUTE, any_of
from problems.methods.worksheets.items import entry_at
from problems.sheets.blocks import Tables
from problems.sheets.sheet import Entry
from problems.structures.loads import DistributedLoad


class Reading(NamedTuple):
    tables: Tables
    attempts: Sequence[Attempt]
    factoring: Factoring


class Examination:
    def __init__(self, collapse: Collapse, reading: Reading, marker: Marker) -> None:
        self.collapse, self.reading, self.marker = collapse, reading, marker
        self.tolerance = marker.tolerance.band(1.0, 1.0)

    def run(self) -> None:
        collapse, marker, factoring = self.collapse, self.marker, self.reading.factoring
        self._counts()
        matcher = Matcher(collapse, factoring.loads, self.tolerance, marker.asks(scheme.HINGES))
        matches, missed = matcher.match(self.reading.attempts)
        alone = len(collapse.trials) == len(matches) == 1 and not matches[0].fault
        trusted = alone or any(match.fit.points > 1 for match in matches)
        results = {
            m.attempt: TableCheck(collapse, factoring, marker, m, trusted).run() for m in matches
        }
        for mechanism in missed:
            self._missed(mechanism)
        if self._rests_on_nothing([m for m in matches if results[m.attempt] is None]):
            return
        found = [result for result in results.values() if result]
        if collapse.governing in missed or not found:
            found = [result.spoilt() for result in found]
        final = self._governing(found)
        if collapse.goal is Goal.COLLAPSE_LOAD:
            self._collapse_load(final)

    def _counts(self) -> None:
        collapse, redundancy = self.collapse, self.collapse.linkage.redundancy

        def count(label: str, advice: str, rule: Rule, *needs: Value) -> Value:
            entry = entry_at(self.reading.tables, form.COUNTS, label)._replace(rounding=0.0)
            name = f"the number of {label.lower()}"
            point = Checkpoint(scheme.COUNTS, entry, name, rule, needs, advice=advice, band=0.0)
            return self.marker.check(point)

        advice = "Count fixed ends, rigid joints, changes of section and peaks under the loads."
        sites = count(form.SITES, advice, same, any_of(*collapse.site_counts))
        advice = "It is one more than the degree of indeterminacy in bending."
        sizes = any_of(redundancy + 1, len(collapse.governing.rotations))
        needed = count(form.NEEDED, advice, same, sizes)
        count(
            form.INDEPENDENT,
            "Take the degree of indeterminacy in bending from the number of possible hinges.",
            lambda route, places, hinges: max(places - (hinges - 1 if route else redundancy), 1),
            EITHER_ROUTE,
            sites,
            needed if needed.tainted else exact(redundancy + 1),
        )

    def _missed(self, mechanism: Mechanism) -> None:
        asked = [step for step in scheme.OF_A_MECHANISM if self.marker.asks(step)]
        hint = (
            "Not every mechanism has been tried. Each loaded span has its own, and a frame with "
            "a side load can also sway, or do both at once."
        )
        answer = f"One that is missing has hinges at {hinge_names(self.collapse.sites, mechanism)}."
        for step in asked[:1]:
            self.marker.record(Finding(step, (), Verdict.WRONG, 1, scheme.MISSED, "", hint, answer))
        for step in asked[1:]:
            self.marker.record(Finding(step, (), Verdict.FORFEIT))

    def _final_entry(self, label: str = "") -> Entry:
        return entry_at(
            self.reading.tables, form.COLLAPSE, label or form.final_label(self.collapse)
        )

    def _rests_on_nothing(self, void: Sequence[Match]) -> bool:
        """An answer taken from hinges that make no mechanism earns nothing, and is no new error."""
        final, true = self._final_entry(), self.collapse.result(self.collapse.governing)

        def near(number: float | None) -> bool:
            if number is None or final.value is None:
                return False
            return abs(final.value - number) <= self.tolerance * abs(number) + final.rounding / 2

        late = self.reading.factoring.final
        if near(true) or not any(near(late * (m.attempt.result.value or 0.0)) for m in void):
            return False
        self.marker.record(Finding(scheme.COLLAPSE, (Place(final.cell),), Verdict.FORFEIT))
        return True

    def _governing(self, results: Sequence[Value]) -> Value:
        collapse, late = self.collapse, self.reading.factoring.final
        true = collapse.result(collapse.governing)
        pick = max if collapse.designing else min
        advice = (
            "The mechanism that needs the largest Mp governs."
            if collapse.designing
            else "The mechanism with the lowest load factor governs."
        )

        def diagnoses() -> Iterator[Diagnosis]:
            for result in results:
                number = late * result.written
                yield Diagnosis(scheme.WRONG_GOVERNS, lambda *_, n=number: n, advice)
            if late != 1:
                hint = "The structure must carry the loads times the load factor."
                yield Diagnosis(scheme.FACTOR_OMITTED, lambda *each: pick(each), hint)

        return self.marker.check(
            Checkpoint(
                scheme.COLLAPSE,
                self._final_entry(),
                "the required Mp" if collapse.designing else "the collapse factor",
                lambda *each: late * pick(each) if each else true,
                tuple(results),
                advice=advice,
                diagnoses=diagnoses,
                key=true,
            )
        )

    def _collapse_load(self, factor: Value) -> None:
        """A distributed load may be given as its whole, or per unit of length."""
        collapse, first = self.collapse, self.collapse.structure.loads[0]
        whole = collapse.reference_load
        extent = first.stop - first.start if isinstance(first, DistributedLoad) else 1.0
        load = self.marker.check(
            Checkpoint(
                scheme.COLLAPSE,
                self._final_entry(form.LOAD),
                "the collapse load",
                lambda times, size: times * size,
                (factor, any_of(whole, whole / extent)),
                min(whole, whole / extent) * collapse.governing.factor,
                advice="Multiply W by the collapse factor.",
            )
        )
        unit = collapse.unit_strength / collapse.reference_span
        self.marker.check(
            Checkpoint(
                scheme.COLLAPSE,
                self._final_entry(form.COEFFICIENT),
                "the multiple of Mp/L",
                lambda route, times, force: (force if route else times * whole) / unit,
                (EITHER_ROUTE, factor, load if load.tainted else exact(collapse.collapse_load)),
                advice="Multiply the collapse load by L, and divide by Mp.",
            )
        )
