"""Marking the rotation and displacement factors."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Mistake
from problems.marking.marker import Marker
from problems.marking.values import Value, exact, same
from problems.methods.kani import form, steps
from problems.methods.kani.linear import constant, or_mistaken
from problems.methods.kani.reading import Reading
from problems.methods.kani.scheme import PINNED, Group, column_of
from problems.sheets.sheet import Entry

ROTATION_BAND = 0.005
UNSEEN_ROUNDING = 0.005  # of a factor that the sheet does not show

_ROTATION = "It is −1/2 of the member's share of the stiffness at its joint."
_DISPLACEMENT = "It is −3/2 of ck/Σc²k, where c is the reference height over the column's."


class Mistaken(NamedTuple):
    """Stiffnesses that a named mistake would give."""

    mistake: Mistake
    stiffnesses: Mapping[str, float]
    lesson: str


class Factors:
    def __init__(self, reading: Reading, marker: Marker) -> None:
        self.written, self.scheme, self.marker = reading.written, reading.scheme, marker
        self.frame = reading.scheme.frame
        self.values: dict[str, Value] = {}

    def check_rotation(self) -> None:
        line, scheme = self.written[form.ROTATION], self.scheme
        homes = {end: group for group in scheme.groups if not group.storey for end in group.factors}
        for end in self.frame.ends:
            entry = line[end]
            if end not in homes:
                if entry.value and end in scheme.shares and end not in scheme.pins:
                    self._stray(end, entry)
                continue
            group = homes[end]
            alone = len(group.factors) == 1
            if alone and entry.blank:
                self.values[end] = exact(group.factors[end])
                continue
            point = Checkpoint(
                steps.ROTATION_FACTORS,
                entry,
                f"the rotation factor at {end}",
                partial(float, group.factors[end]),
                scale=0.5,
                tags=(("end", end),),
                slip="missing" if line.blank else group.name,
                advice=_ROTATION,
                diagnoses=partial(self._rotation_diagnoses, group, end),
                band=ROTATION_BAND,
                trivial=alone,
            )
            self._keep(end, point)

    def _keep(self, cell: str, point: Checkpoint) -> None:
        value = self.marker.check(point)
        self.values[cell] = value._replace(doubt=UNSEEN_ROUNDING) if point.entry.blank else value

    def _stray(self, end: str, entry: Entry) -> None:
        point = Checkpoint(
            steps.ROTATION_FACTORS,
            entry,
            f"the rotation factor at {end}",
            float,
            scale=0.5,
            tags=(("end", end),),
            slip=end[0],
            advice="Only a member that resists the turning of a free joint has one.",
            diagnoses=partial(self._from_stiffness, None, end),
            band=ROTATION_BAND,
            trivial=True,
        )
        self.marker.check(point)

    def _rotation_diagnoses(self, group: Group, end: str) -> Iterator[Diagnosis]:
        line, true = self.written[form.ROTATION], group.factors[end]
        yours = f"You wrote {line[end].text} at {end}."
        lesson = "A rotation factor is negative, whichever sign convention you use."
        yield Diagnosis(steps.FACTOR_SIGN, constant(-true), f"{yours} {lesson}")
        for ratio in (2, -2):
            if self._all_near({e: ratio * factor for e, factor in group.factors.items()}):
                lesson = "The rotation factors at a joint add up to −1/2, not to 1."
                yield Diagnosis(steps.NOT_HALVED, constant(ratio * true), f"{yours} {lesson}")
        yield from self._from_stiffness(group.name, end)

    def _all_near(self, factors: Mapping[str, float]) -> bool:
        line = self.written[form.ROTATION]
        return all(
            abs((line[end].value or 0.0) - factor) <= ROTATION_BAND + min(line[end].rounding, 0.01)
            for end, factor in factors.items()
        )

    def _from_stiffness(self, joint: str | None, end: str) -> Iterator[Diagnosis]:
        """A mistake must give every factor at the joint."""
        yours = f"You wrote {self.written[form.ROTATION][end].text} at {end}."
        for mistaken, groups in self._mistaken:
            group = groups.get(joint or end[0])
            if group and end in group.factors and self._all_near(group.factors):
                rule = constant(group.factors[end])
                yield Diagnosis(mistaken.mistake, rule, f"{yours} {mistaken.lesson}")

    @cached_property
    def _mistaken(self) -> list[tuple[Mistaken, dict[str, Group]]]:
        return [
            (each, {group.name: group for group in self.scheme.groups_with(each.stiffnesses)})
            for each in self._stiffness_mistakes()
            if each.stiffnesses != self.scheme.stiffnesses
        ]

    def _stiffness_mistakes(self) -> Iterator[Mistaken]:
        scheme, true, member = self.scheme, self.scheme.stiffnesses, self.frame.member
        released = scheme.route.released
        twice = {pin[::-1]: PINNED * true[pin[::-1]] for pin in scheme.pins.keys() - released}
        yield Mistaken(steps.PIN_TWICE, true | twice, steps.TWICE_LESSON)
        lesson = "A pinned far end needs either 3/4 of the stiffness, or contributions of its own."
        whole = {pin[::-1]: true[pin[::-1]] / PINNED for pin in released}
        yield Mistaken(steps.PIN_AS_FIXED, true | whole, lesson)
        lesson = "That takes every member to have the same I. Stiffness is I/L."
        lengths = {end: scheme.stiffness(end, 1 / member[end].length) for end in true}
        yield Mistaken(steps.IGNORES_INERTIA, lengths, lesson)
        lesson = "An overhang does not resist the turning of its joint, so it has no stiffness."
        every = {end: scheme.stiffness(end) for end in scheme.ends}
        yield Mistaken(steps.OVERHANG_STIFFNESS, every, lesson)
        line = self.written[form.STIFFNESS]
        own = {e: line[e].value or line[e[::-1]].value or 0.0 for e in true}
        if given := sorted(k / true[end] for end, k in own.items() if k > 0):
            unit = given[len(given) // 2]
            lesson = "That follows from your stiffnesses, but one of them is not right."
            written = {end: k if k > 0 else unit * true[end] for end, k in own.items()}
            yield Mistaken(steps.WRONG_STIFFNESS, written, lesson)

    def check_displacement(self, group: Group, ratio: float) -> None:
        """`group` is a storey, with a reference height `ratio` times the usual one."""
        line = self.written[form.DISPLACEMENT]
        made = {finding.mistake for finding in self.marker.findings}
        for cell, true in group.factors.items():
            column, expected = column_of(cell), exact(true)
            for mistaken, groups in self._mistaken if made - {None} else ():
                if mistaken.mistake in made:
                    expected = or_mistaken(expected, groups[group.name].factors[cell] / ratio)
            point = Checkpoint(
                steps.DISPLACEMENT_FACTORS,
                line[column],
                f"the displacement factor of {column}",
                same if expected.others else partial(float, true),
                (expected,) * bool(expected.others),
                max(map(abs, group.factors.values())),
                (("column", column),),
                slip="missing" if line.blank else group.name,
                advice=_DISPLACEMENT,
                diagnoses=partial(self._displacement_diagnoses, group, cell, ratio),
            )
            self._keep(cell, point)

    def _displacement_diagnoses(self, group: Group, cell: str, ratio: float) -> Iterator[Diagnosis]:
        true, column = group.factors[cell], column_of(cell)
        yours = f"You wrote {self.written[form.DISPLACEMENT][column].text} for {column}."
        lesson = "A column's displacement factor is negative, whichever sign convention you use."
        yield Diagnosis(steps.FACTOR_SIGN, constant(-true), f"{yours} {lesson}")
        lesson = "With equal columns, a storey's displacement factors add up to −3/2."
        for part in (1 / 3, 2 / 3):
            yield Diagnosis(steps.NOT_THREE_HALVES, constant(part * true), f"{yours} {lesson}")
        members = {each: self.frame.member[column_of(each)[:2]] for each in group.factors}
        ks = {
            c: min(self.scheme.stiffnesses.get(e, 1e99) for e in m.ends) for c, m in members.items()
        }
        lesson = (
            "That shares by stiffness alone. A shorter column turns further in the same sway, and "
            "one on a pin acts as if half as high again: weight each by its factor c."
        )
        alike = constant(-1.5 * ks[cell] / sum(ks.values()))
        yield Diagnosis(steps.IGNORES_HEIGHTS, alike, f"{yours} {lesson}")
        for mistaken, groups in self._mistaken:
            rule = constant(groups[group.name].factors[cell] / ratio)
            yield Diagnosis(mistaken.mistake, rule, f"{yours} {mistaken.lesson}")
