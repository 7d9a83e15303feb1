"""Marking the fixed-end moments, in whichever valid form each member's are written."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.tolerance import ROUNDING_LIMIT
from problems.marking.values import Value, exact, scaled, total
from problems.methods.frames.fixed_end_mistakes import (
    FEM_SIGN,
    mistaken_moments,
    sign_lesson,
)
from problems.methods.frames.frame import Pair, largest
from problems.methods.slope_deflection.reading import Reading
from problems.methods.slope_deflection.steps import FIXED_END
from problems.structures.structure import Member


class _Style(NamedTuple):
    """How a member's moments are written, given those with both ends held and supports moved."""

    less: Pair  # the supports' part, where that is left to ψ and θ
    pins: tuple[float | None, float | None]  # the moment to which an end has been released

    def of(self, held: Pair) -> Pair:
        near, far = held[0] - self.less[0], held[1] - self.less[1]
        start, end = self.pins
        if start is not None:
            return start, (far - (near - start) / 2 if end is None else end)
        return (near, far) if end is None else (near - (far - end) / 2, end)


def examine_fixed_end(marker: Marker, reading: Reading) -> dict[str, Value]:
    """The loads' moments with both ends held, moved by whatever the student's are out by."""
    values: dict[str, Value] = {}
    for member in reading.system.frame.structure.members.values():
        values |= _Member(marker, reading, member).examine()
    for end, image in reading.symmetry.images.items():
        if reading.layout.entry(FIXED_END, end).blank:
            values[end] = scaled(values[image], reading.symmetry.sign)
    return values


class _Member:
    def __init__(self, marker: Marker, reading: Reading, member: Member) -> None:
        self.marker = marker
        self.reading = reading
        self.member = member
        self.system = reading.system
        self.frame = frame = reading.system.frame
        self.entries = [reading.layout.entry(FIXED_END, end) for end in member.ends]
        self.held = frame.fixed_end[member.ends[0]], frame.fixed_end[member.ends[1]]
        loads = largest(self.system.fixed_end)
        self.scale = loads or largest(frame.fixed_end) or frame.scale
        self.style = min(self._styles(), key=self._distance)

    def _styles(self) -> Iterator[_Style]:
        system, ends = self.system, self.member.ends
        start, end = (self.frame.fixed_end[each] - system.fixed_end[each] for each in ends)
        for less in dict.fromkeys([(start, end), (0.0, 0.0)]):
            for pins in product(*map(self._releases, ends)):
                yield _Style(less, (pins[0], pins[1]))

    def _releases(self, end: str) -> list[float | None]:
        """A pin may be held, or let go to nothing, or to what an overhang or a couple leaves."""
        if not any(cut.pin == end for cut in self.system.shortcuts):
            return [None]
        return [None, *dict.fromkeys((0.0, self.system.finals[end]))]

    def _misses(self, pair: Pair) -> int:
        return sum(
            abs((entry.value or 0.0) - moment)
            > self.marker.tolerance.band(moment, self.scale)
            + min(entry.rounding, ROUNDING_LIMIT * self.scale)
            for entry, moment in zip(self.entries, pair, strict=True)
        )

    def _distance(self, style: _Style) -> tuple[bool, bool, int, float]:
        """Writing nothing is no way of releasing a pin."""
        if all(entry.blank for entry in self.entries):
            return False, False, 0, 0.0
        pair = style.of(self.held)
        misses = self._misses(pair)
        wrong = mistaken_moments(self.frame, self.member) if misses else ()
        named = any(not self._misses(style.of(held)) for _, held, _ in wrong)
        written = [abs(entry.value or 0.0) for entry in self.entries]
        gap = sum(abs(w - abs(moment)) for w, moment in zip(written, pair, strict=True))
        return misses > 0, not named, misses, gap

    def _optional(self, side: int, true: float) -> bool:
        """An overhang's moment may wait for the equations, and symmetry gives an image's."""
        end = self.member.ends[side]
        image = self.reading.symmetry.images.get(end)
        mirrored = image and not self.reading.layout.entry(FIXED_END, image).blank
        return self.entries[side].blank and bool(mirrored or not true or not self.frame.stiff(end))

    def examine(self) -> dict[str, Value]:
        values = {}
        bare = all(typed.blank for typed in self.reading.layout.cells[FIXED_END].values())
        for side, end in enumerate(self.member.ends):
            true, entry = self.style.of(self.held)[side], self.entries[side]
            true = true if abs(true) > 1e-9 * self.frame.scale else 0.0
            values[end] = exact(self.system.fixed_end[end])
            if self._optional(side, true):
                continue
            written = self.marker.check(
                Checkpoint(
                    FIXED_END,
                    entry,
                    f"the fixed-end moment at {end}",
                    partial(float, true),
                    scale=self.scale,
                    tags=(("end", end),),
                    slip="missing" if bare else self.member.name,
                    advice="Take each load with both ends of the member held, and mind the signs.",
                    diagnoses=partial(self._diagnoses, side),
                    trivial=not true,
                )
            )
            values[end] = total(written, exact(self.system.fixed_end[end] - true))
        return values

    def _diagnoses(self, side: int) -> Iterator[Diagnosis]:
        """A mistake in working out a member must give both its ends. A sign may slip at one."""
        end, text = self.member.ends[side], self.entries[side].text
        for mistake, held, lesson in mistaken_moments(self.frame, self.member):
            pair = self.style.of(held)
            if not self._misses(pair):
                hint = f"You wrote {text} at {end}. {lesson}"
                yield Diagnosis(mistake, partial(float, pair[side]), hint)
        hint = f"You wrote {text} at {end}. {sign_lesson(self.frame)}"
        yield Diagnosis(FEM_SIGN, partial(float, -self.style.of(self.held)[side]), hint)
