"""Marking the counts, and the degrees that follow from them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from operator import sub
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Mistake, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import ZERO, Rule, Value, derive, either, exact, same, total
from problems.methods.indeterminacy import steps
from problems.methods.indeterminacy.counting import Count, count_of
from problems.methods.indeterminacy.form import LINES, STABLE, build_form, written
from problems.methods.method import Problem
from problems.sheets.blocks import TableRow, label_key, read_blocks
from problems.sheets.sheet import Sheet
from problems.structures.framework import Framework

_OTHER_WORDS = {"yes": True, "true": True, "no": False, "false": False, "mechanism": False}
_FORMULAE = {
    (1, 2): "a plane truss",
    (1, 3): "a space truss",
    (3, 3): "a plane frame",
    (6, 6): "a space frame",
}


class Reading(NamedTuple):
    rows: Mapping[str, TableRow]  # by the key of the answer
    conditions: int  # taken from the external degree, and not from the internal
    total_first: bool  # the internal degree is what is left of the total, and not a part of it


def readings(problem: Problem[Framework], sheet: Sheet) -> list[Reading]:
    tables = read_blocks(build_form(problem, whole=True), sheet)
    rows = {key: tables[LINES[key].step][LINES[key].label] for key in written(problem)}
    return [Reading(rows, *way) for way in product(count_of(problem).conditions, (True, False))]


class Examination:
    def __init__(self, count: Count, reading: Reading, marker: Marker) -> None:
        self.count, self.reading, self.marker = count, reading, marker
        self.framework = count.framework

    def run(self) -> None:
        m, j, r, c = self._counts()
        static = self._static(m, j, r, c)
        self._kinematic(m, j, r, c)
        self._stability(static)

    def _check(
        self,
        key: str,
        rule: Rule,
        needs: Sequence[Value],
        advice: str,
        diagnoses: Sequence[Diagnosis] = (),
        *,
        trivial: bool = False,
    ) -> Value:
        """Counts are exact, so there is no tolerance."""
        point = Checkpoint(
            LINES[key].step,
            self.reading.rows[key].entry()._replace(rounding=0.0),
            LINES[key].help,
            rule,
            tuple(needs),
            tags=(("quantity", key),),
            advice=advice,
            diagnoses=lambda: diagnoses,
            band=0.0,
            trivial=trivial,
            blank_is_zero=trivial,
        )
        return self.marker.check(point)

    def _counts(self) -> tuple[Value, Value, Value, Value]:
        count, supports = self.count, len(self.count.reactions_at)

        def counted(key: str, advice: str, *slips: tuple[Mistake, int, str]) -> Value:
            true = getattr(count, key)
            named = [Diagnosis(kind, _always(number), hint) for kind, number, hint in slips]
            return self._check(key, _always(true), (), advice, named, trivial=not true)

        members = counted("members", "A member runs from one lettered joint to the next.")
        hint = "You left the supports out of the joints. Each is a joint, with its own equations."
        slip = (steps.SUPPORTS_NOT_JOINTS, count.joints - supports, hint)
        joints = counted("joints", "Every lettered point is a joint.", slip)
        hint = "You counted the supports. Each has one reaction for every movement it prevents."
        slip = (steps.SUPPORTS_COUNTED, supports, hint)
        reactions = counted("reactions", "Count each movement that a support prevents.", slip)
        if self.framework.truss:
            return members, joints, reactions, ZERO
        hint = (
            "You counted one release at each place. Count the forces and moments released there: "
            "a hinge frees every member through it but one."
        )
        slip = (steps.HINGE_COUNTED_ONCE, len(count.releases_at), hint)
        releases = counted("releases", "Each release gives one equation of condition.", slip)
        return members, joints, reactions, releases

    def _static(self, m: Value, j: Value, r: Value, c: Value) -> Value:
        count, taken = self.count, self.reading.conditions
        if taken:
            self.marker.note("Equations of condition were taken from your external degree.")
        conditions = c if taken and taken == count.releases else exact(taken)
        external = self._check(
            "external",
            lambda r, conditions: r - self.framework.freedoms - conditions,
            (r, conditions),
            "Compare the reactions with the equations of equilibrium of the whole.",
            list(self._vertical_only(count.external - taken)),
        )

        def inside(m: float, j: float, c: float, conditions: float) -> float:
            return count.static_of(m, j, self.framework.freedoms, c) + conditions

        by_count, within = derive(count.static_of, m, j, r, c), derive(inside, m, j, c, conditions)
        advice = "The external and internal degrees add up to the total."
        if self.reading.total_first:
            static = self._total(either(by_count, total(external, within)), m, j, r, c)
            self._check("internal", same, [either(derive(sub, static, external), within)], advice)
            return static
        internal = self._check("internal", same, [within], advice)
        return self._total(either(total(external, internal), by_count), m, j, r, c)

    def _total(self, expected: Value, m: Value, j: Value, r: Value, c: Value) -> Value:
        unknowns = r.written - c.written
        named = [_releases_ignored(1, c), *self._vertical_only(self.count.static)]
        named += [
            Diagnosis(
                steps.WRONG_FORMULA,
                _always(per_member * m.written + unknowns - per_joint * j.written),
                f"Your total comes from the formula for {kind}, which this is not.",
            )
            for (per_member, per_joint), kind in _FORMULAE.items()
        ]
        advice = "Take the equations of equilibrium and of condition from the unknown forces."
        return self._check("static", same, [expected], advice, named)

    def _vertical_only(self, true: int) -> Iterator[Diagnosis]:
        joints = self.framework.joints.values()
        if not self.framework.space and len({joint.at[1] for joint in joints}) == 1:
            hint = (
                "You left out the reactions along the beam, as for vertical loads. The question "
                "is for loads in any direction."
            )
            along = sum("x" in joint.holds for joint in joints)
            yield Diagnosis(steps.AXIAL_IGNORED, _always(true - along + 1), hint)

    def _kinematic(self, m: Value, j: Value, r: Value, c: Value) -> None:
        """The rotations of a link's ends may be counted or not, in both degrees alike."""
        count = self.count
        expected = derive(count.kinematic_of, j, r, c)
        first = self.reading.rows["kinematic"].entry().value
        if first is not None and first - count.link_rotations in (expected.written, expected.true):
            expected = total(expected, exact(count.link_rotations))
        advice = "Count the movements of the joints that are not held, and one for each release."
        free = self._check("kinematic", same, [expected], advice, [_releases_ignored(-1, c)])
        if self.framework.truss:
            return
        repeated = count.members - count.movement.length_constraints
        hint = (
            "You took away one freedom for every member. Where members lie between supports that "
            "hold them lengthwise, some of those constraints repeat the others."
        )
        self._check(
            "kinematic_inextensible",
            lambda free, m: free - m + repeated,
            (free, m),
            "Count the rotations, and the translations that stretch no member.",
            [Diagnosis(steps.DEPENDENT, sub, hint)],
        )

    def _stability(self, static: Value) -> None:
        row, count = self.reading.rows["stable"], self.count
        choice = row.choice()
        said = choice == STABLE if choice else _OTHER_WORDS.get(label_key(row.text()))
        finding = Finding(steps.STABILITY, (Place(row.cell()),), Verdict.WRONG)
        if said is None:
            finding = finding._replace(hint="Say whether the structure is stable or unstable.")
        elif said == count.stable:
            finding = finding._replace(verdict=Verdict.RIGHT)
        elif static.tainted and said == (static.written >= 0) != (count.static >= 0):
            finding = finding._replace(verdict=Verdict.FOLLOWS)
        elif said and static.written >= 0:
            hint = (
                "Having enough members and reactions does not settle stability. Look also at how "
                "they are arranged."
            )
            finding = finding._replace(mistake=steps.COUNT_AS_PROOF, hint=hint)
        else:
            hint = "Look again at the count, and at whether any part can move without straining."
            finding = finding._replace(hint=hint)
        if finding.verdict is Verdict.WRONG:
            finding = finding._replace(explanation=f"It is {'' if count.stable else 'un'}stable.")
        self.marker.record(finding)


def _always(number: float) -> Rule:
    return lambda *_: number


def _releases_ignored(sign: int, releases: Value) -> Diagnosis:
    hint = "You left out the releases. Each takes away one unknown force and adds one movement."
    return Diagnosis(steps.RELEASES_IGNORED, lambda x: x + sign * releases.written, hint)
