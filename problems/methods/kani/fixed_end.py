"""Marking the fixed-end moments, with pinned ends held or let go."""

from collections.abc import Iterator, Mapping
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import Value, exact, same
from problems.methods.frames.fixed_end_mistakes import FEM_SIGN, mistaken_moments, sign_lesson
from problems.methods.frames.frame import largest
from problems.methods.kani import form
from problems.methods.kani.linear import constant
from problems.methods.kani.reading import Reading
from problems.methods.kani.steps import FIXED_END
from problems.structures.structure import Member

_ADVICE = "Take each load on the member with both its ends held, and mind the sign convention."
_OVERHANG = "An overhang's moment comes from statics: its loads times their lever arms."
_RELEASE = "Let the pinned end go, and carry half of the change in its moment to the other end."


class FixedEnds:
    def __init__(self, reading: Reading, marker: Marker) -> None:
        self.scheme, self.frame = reading.scheme, reading.scheme.frame
        self.line, self.modified = reading.written[form.FEM], reading.written[form.MODIFIED]
        self.marker = marker
        self.held: dict[str, Value] = {}  # as the row has them
        self.scale = (
            max(largest(self.frame.fixed_end), largest(self.scheme.starts)) or self.scheme.scale
        )

    def run(self) -> dict[str, Value]:
        """The moments from which the iteration starts."""
        members = self.frame.structure.members.values()
        for member in sorted(members, key=lambda member: self.frame.stiff(member.name)):
            pins = min(self._ways(member), key=partial(self._distance, member))
            self.held |= {end: self._check(member, end, pins) for end in member.ends}
        return {end: self._start(end) for end in self.scheme.ends}

    def _ways(self, member: Member) -> list[tuple[str, ...]]:
        """The pinned ends that the row itself may have let go."""
        pins = tuple(end for end in member.ends if end in self.scheme.pins)
        return list(dict.fromkeys([(), pins, pins[:1], pins[1:]]))

    def _expected(self, end: str, pins: tuple[str, ...], moments: Mapping[str, float]) -> Value:
        """From these moments for the member itself, and the student's own for any overhang."""
        own = {each: exact(moments[each]) for each in self.frame.member[end].ends}
        return self.scheme.release(end, pins).value(self.held | own)

    def _gaps(
        self, member: Member, pins: tuple[str, ...], moments: Mapping[str, float]
    ) -> list[float]:
        return [
            abs((self.line[end].value or 0.0) - self._expected(end, pins, moments).written)
            for end in member.ends
            if end in self.scheme.shares or not self.line[end].blank
        ]

    def _fits(self, member: Member, pins: tuple[str, ...], moments: Mapping[str, float]) -> bool:
        rounding = max(self.line[end].rounding for end in member.ends)
        size = max(abs(moments[end]) for end in member.ends)
        band = self.marker.tolerance.band(1.5 * size, self.scale) + rounding
        return all(gap <= band for gap in self._gaps(member, pins, moments))

    def _distance(self, member: Member, pins: tuple[str, ...]) -> tuple[bool, bool, float]:
        if len(self._ways(member)) == 1 or self.line.blank:
            return False, False, 0.0
        true = self.frame.fixed_end
        fits = self._fits(member, pins, true)
        named = fits or any(self._diagnoses(member, member.name, pins))
        gaps = self._gaps(member, pins, true)
        return not fits, not named, sum(gaps) + 10 * min(gaps, default=0.0)

    def _check(self, member: Member, end: str, pins: tuple[str, ...]) -> Value:
        entry, expected = self.line[end], self._expected(end, pins, self.frame.fixed_end)
        trivial = abs(expected.true) < 1e-9 * self.scale
        if entry.blank and (end[0] in self.frame.beyond or end not in self.scheme.shares):
            return expected
        followed = expected.tainted or bool(expected.rounding)
        return self.marker.check(
            Checkpoint(
                FIXED_END,
                entry,
                f"the fixed-end moment at {end}",
                same if followed else partial(float, expected.true),
                (expected,) * followed,
                self.scale,
                (("end", end),),
                slip="missing" if self.line.blank else member.name,
                advice=_ADVICE if self.frame.stiff(end) else _OVERHANG,
                diagnoses=lambda: [*self._diagnoses(member, end, pins), self._sign(end, expected)],
                trivial=trivial,
                blank_is_zero=trivial,
            )
        )

    def _diagnoses(self, member: Member, end: str, pins: tuple[str, ...]) -> Iterator[Diagnosis]:
        """A mistake in working out a member must give both its ends."""
        yours = " and ".join(f"{self.line[e].text or 'nothing'} at {e}" for e in member.ends)
        for mistake, pair, lesson in mistaken_moments(self.frame, member):
            moments = dict(zip(member.ends, pair, strict=True))
            if self._fits(member, pins, moments):
                rule = constant(self._expected(end, pins, moments).written)
                yield Diagnosis(mistake, rule, f"You wrote {yours}. {lesson}")

    def _sign(self, end: str, expected: Value) -> Diagnosis:
        hint = f"You wrote {self.line[end].text} at {end}. {sign_lesson(self.frame)}"
        return Diagnosis(FEM_SIGN, constant(-expected.written), hint)

    def _start(self, end: str) -> Value:
        """A pinned end that is iterated may start from either moment, so the sheet decides."""
        scheme, entry = self.scheme, self.modified[end]
        ends = self.frame.member[end].ends
        pins = [each for each in ends if each in scheme.pins]
        if not pins or all(self.modified[each].blank for each in ends):
            return scheme.start(end).value(self.held)
        needed = scheme.route.released - scheme.route.steady
        choices = [way for way in self._ways(self.frame.member[end]) if needed & {*pins} <= {*way}]
        way = min(choices, key=partial(self._modified_gap, ends))
        expected = scheme.release(end, way).value(self.held)
        if entry.blank:
            return expected
        point = Checkpoint(
            FIXED_END,
            entry,
            f"the modified fixed-end moment at {end}",
            same,
            (expected,),
            self.scale,
            (("end", end),),
            slip=f"modified {min(ends)}",
            advice=_RELEASE,
            trivial=abs(expected.true) < 1e-9 * self.scale,
        )
        return self.marker.check(point)

    def _modified_gap(self, ends: tuple[str, str], pins: tuple[str, ...]) -> tuple[float, float]:
        written = {end: value.written for end, value in self.held.items()}
        gaps = [
            abs((self.modified[end].value or 0.0) - self.scheme.release(end, pins).of(written))
            for end in ends
        ]
        return round(min(gaps) / self.scale, 2), sum(gaps)
