"""The checkpoints of a section, from its centroid to its plastic moment."""

from collections.abc import Sequence
from operator import truediv
from typing import NamedTuple

from problems.analysis.sections import first_moments, halves, own_second_moment
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import Rule, Value, derive
from problems.methods.shape_factor import scheme
from problems.methods.shape_factor.form import BLOCK, LABELS
from problems.methods.shape_factor.subject import Specimen
from problems.methods.worksheets.choices import EITHER_ROUTE, any_of
from problems.methods.worksheets.items import entry_at
from problems.sheets.blocks import Tables

_NAMES = {step.id: f"the {step.title.lower()}" for step in scheme.STEPS}
_ADVICE = {
    scheme.CENTROID: "Divide the first moment of area about one face by the area.",
    scheme.SECOND_MOMENT: "Add each part's own I to its area times the square of its offset.",
    scheme.ELASTIC_MODULUS: "Divide I by the distance from the centroid to the farther face.",
    scheme.EQUAL_AREA_AXIS: "Half the area lies on each side of it.",
    scheme.PLASTIC_MODULUS: "Add the first moments of both halves about the equal-area axis.",
    scheme.SHAPE_FACTOR: "Divide the plastic modulus by the elastic modulus.",
    scheme.YIELD_MOMENT: "Multiply the elastic modulus by the yield stress.",
    scheme.PLASTIC_MOMENT: "Multiply the plastic modulus by the yield stress.",
}


class Reading(NamedTuple):
    tables: Tables
    from_bottom: frozenset[str]  # the axes that are measured up from the bottom face


class Examination:
    def __init__(self, specimen: Specimen, reading: Reading, marker: Marker) -> None:
        self.specimen, self.reading, self.marker = specimen, reading, marker
        self.true = specimen.properties

    def run(self) -> None:
        centroid = self._axis(scheme.CENTROID)
        elastic = self._elastic_modulus(centroid, self._second_moment(centroid))
        plastic = self._plastic_modulus(self._axis(scheme.EQUAL_AREA_AXIS, centroid), centroid)
        hint = "A shape factor is the plastic modulus over the elastic one, so it exceeds 1."
        inverted = Diagnosis(scheme.INVERTED, lambda zp, ze: ze / zp, hint)
        factor = self._check(scheme.SHAPE_FACTOR, truediv, (plastic, elastic), [inverted])
        if self.specimen.yield_stress:
            self._moments(self.specimen.yield_stress, elastic, plastic, factor)

    def _check(
        self, step: str, rule: Rule, needs: tuple[Value, ...], diagnoses: Sequence[Diagnosis]
    ) -> Value:
        entry = entry_at(self.reading.tables, BLOCK, LABELS[step])
        point = Checkpoint(step, entry, _NAMES[step], rule, needs, advice=_ADVICE[step])
        return self.marker.check(point._replace(diagnoses=lambda: diagnoses))

    def _axis(self, step: str, centroid: Value | None = None) -> Value:
        """Its depth from the top, whichever face the student measured from."""
        depth = self.true.depth

        def turned(distance: float) -> float:
            return depth - distance if step in self.reading.from_bottom else distance

        hint = "This section is not the same above and below mid-depth, so the axis is not there."
        diagnoses = [Diagnosis(scheme.MID_DEPTH, lambda: depth / 2, hint)]
        if centroid:
            hint = (
                "That is the centroid. When the whole section has yielded, tension balances "
                "compression only if the axis divides the area into equal halves."
            )
            diagnoses.append(
                Diagnosis(scheme.AXIS_AT_CENTROID, lambda: turned(centroid.written), hint)
            )
        written = self._check(step, lambda: turned(self.specimen.key[step]), (), diagnoses)
        return derive(turned, written)

    def _second_moment(self, centroid: Value) -> Value:
        true, layers = self.true, self.specimen.section.layers

        def rule(route: float, axis: float) -> float:
            """Part by part about the axis; or about the top or bottom face, and then moved."""
            if not route:
                return true.second_moment + true.area * (axis - true.centroid) ** 2
            face = 0.0 if route == 1 else true.depth
            moved = (true.centroid - face) ** 2 - (axis - face) ** 2
            return true.second_moment + true.area * moved

        hint = (
            "That adds each part's I about its own centroid. A part that lies off the section's "
            "centroid also adds its area times the square of that distance."
        )
        own = Diagnosis(
            scheme.NO_PARALLEL_AXES, lambda *_: sum(map(own_second_moment, layers)), hint
        )
        needs = (any_of(0, 1, 2), centroid)
        return self._check(scheme.SECOND_MOMENT, rule, needs, [own] if layers else [])

    def _elastic_modulus(self, centroid: Value, second_moment: Value) -> Value:
        depth = self.true.depth
        nearer = "You used the nearer face. The fibre farthest from the centroid yields first."
        whole = "You divided I by the whole depth. Use the distance from the centroid to a face."
        half = "You divided I by half the depth, but the centroid is not at mid-depth."
        diagnoses = [
            Diagnosis(scheme.NEARER_FIBRE, lambda I, y: I / min(y, depth - y), nearer),
            Diagnosis(scheme.WHOLE_DEPTH, lambda I, _: I / depth, whole),
            Diagnosis(scheme.MID_DEPTH, lambda I, _: 2 * I / depth, half),
        ]
        needs = (second_moment, centroid)
        return self._check(
            scheme.ELASTIC_MODULUS, lambda I, y: I / max(y, depth - y), needs, diagnoses
        )

    def _plastic_modulus(self, axis: Value, centroid: Value) -> Value:
        section = self.specimen.section

        def rule(route: float, depth: float) -> float:
            """By first moments; or as half the area times the lever arm between the halves."""
            if not route:
                return first_moments(section, depth)
            upper, lower = halves(section, depth)
            return self.true.area / 2 * (lower.centroid - upper.centroid)

        def one_half(side: int) -> Diagnosis:
            def moment(_: float, depth: float) -> float:
                piece = halves(section, depth)[side]
                return piece.area * abs(piece.centroid - depth)

            hint = "That is the first moment of one half. Tension and compression both count."
            return Diagnosis(scheme.ONE_HALF, moment, hint)

        hint = "You took moments about the centroid. Take them about the equal-area axis."
        about_centroid = Diagnosis(
            scheme.AXIS_AT_CENTROID, lambda *_: first_moments(section, centroid.written), hint
        )
        diagnoses = [one_half(0), one_half(1), about_centroid]
        return self._check(scheme.PLASTIC_MODULUS, rule, (EITHER_ROUTE, axis), diagnoses)

    def _moments(self, stress: float, elastic: Value, plastic: Value, factor: Value) -> None:
        strength = stress * self.specimen.conversion
        first_yield = self._check(
            scheme.YIELD_MOMENT,
            lambda modulus: strength * modulus,
            (elastic,),
            self._moment_mistakes(strength, plastic),
        )
        self._check(
            scheme.PLASTIC_MOMENT,
            lambda modulus, route, f, My: f * My if route else strength * modulus,
            (plastic, EITHER_ROUTE, factor, first_yield),
            self._moment_mistakes(strength, elastic),
        )

    def _moment_mistakes(self, strength: float, other: Value) -> list[Diagnosis]:
        """For a checkpoint whose first need is its own modulus."""

        def out_by(ratio: float) -> Diagnosis:
            hint = f"Check the units: give the moment in {self.specimen.units.moment}."
            return Diagnosis(scheme.MOMENT_UNITS, lambda z, *_: strength * z * ratio, hint)

        hint = "The yield moment uses the elastic modulus, and the plastic moment the plastic one."
        ratios = (12, 1 / 12, 1e3, 1e-3) if self.specimen.units.customary else (1e3, 1e-3, 1e-6)
        return [
            Diagnosis(scheme.OTHER_MODULUS, lambda *_: strength * other.written, hint),
            *map(out_by, (1 / self.specimen.conversion, *ratios)),
        ]
