"""Marking the table of contributions as a whole: its slips, and whether it went far enough."""

from collections import Counter
from collections.abc import Sequence
from itertools import product

from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, Version
from problems.methods.kani import form, steps
from problems.methods.kani.by_hand import until_allowed
from problems.methods.kani.linear import Linear
from problems.methods.kani.options import Stop
from problems.methods.kani.reading import Line, Reading
from problems.methods.kani.scheme import Group, is_sway
from problems.methods.kani.visits import Inputs, Judge, Visit, forms
from problems.sheets.numbers import format_figures

MOST_VISITS = 120  # to each joint, on average; any sound table has settled long before
FADING = 0.75  # the most of a slip that is taken to be left after each further cycle
MOST_INFLATION = 4
FIRST_VISIT_BAND = 0.02  # of the scale
STRAY_SHARE = 0.02  # of the step
FEWEST_CYCLES = 3  # before a slip can excuse a table that has not settled

_LESSONS = {
    None: "Multiply each factor by the {start} moment plus the latest contributions {around}.",
    steps.CONTRIBUTION_SIGN: "The sign is wrong. Multiply the sum by a negative factor.",
    steps.OMITS_START: "That leaves out the {start} moment, which is part of every cycle's sum.",
    steps.OMITS_SWAY: "That leaves out the displacement contributions of the columns that meet it.",
    steps.ADDED_UP: "That adds to the last cycle's value. Each new contribution replaces the old.",
}


class Iteration:
    def __init__(
        self, reading: Reading, groups: Sequence[Group], inputs: Inputs, marker: Marker, stop: Stop
    ) -> None:
        self.scheme, self.lines = reading.scheme, reading.written.cycles
        self.groups, self.inputs, self.marker, self.stop = groups, inputs, marker, stop
        self.scale = self.scheme.scale
        own = [abs(value.written) for value in inputs.starts.values()]
        own += [abs(entry.value or 0.0) for entry in reading.written[form.FEM].values()]
        # A student judges when to stop by their own numbers, but cannot inflate them without end.
        self.limit = stop.limit * min(max([self.scale, *own]), MOST_INFLATION * self.scale)
        self.judge = Judge(groups, inputs, marker.tolerance, self.scale)
        self.visits: list[Visit] = []
        self.strays: list[Visit] = []
        self.needed = len(self.scheme.frame.remember(until_allowed, self.scheme, stop))

    def run(self) -> dict[str, Value]:
        """The last contributions."""
        for cycle, line in enumerate(self.lines, 1):
            if len(self.visits) > MOST_VISITS * len(self.groups):
                self.marker.note(f"The contributions were read as far as row {cycle - 1}.")
                break
            strays = self._strays(cycle, line)
            self.visits += self.judge.judge(cycle, line, strays)
            self.strays += strays
        excess = self._excess()
        lasting = [v for v in self.visits if v.wrong and (excess or not self._revisited(v))]
        progress = 1.0 if self._may_stop(excess) else self._progress(excess)
        self._record(lasting, progress)
        return self._values(unsettled=bool(lasting) or progress < 1)

    def _strays(self, cycle: int, line: Line) -> list[Visit]:
        known = {cell for group in self.groups for cell in group.factors}
        return [
            Visit(group, cycle, {cell: entry}, {cell: entry.value}, [{cell: 0.0}], (cell,))
            for cell, entry in line.items()
            if entry.value and cell not in known and cell in self.scheme.shares
            for group in [Group(f"stray {cell}", {}, Linear({}), Linear({}))]
        ]

    def _revisited(self, visit: Visit) -> bool:
        last = self.judge.latest[visit.group.name]
        return last is not visit and not last.wrong

    def _excess(self) -> float:
        """By how much the next cycle's largest change would pass the limit."""
        judge, worst = self.judge, 0.0
        for group in self.groups:
            last = judge.latest.get(group.name)
            sums = judge.sums(group, forms(self.inputs.starts[group.name], sound=False))
            for cell in group.factors:
                number = last.numbers[cell] if last else 0.0
                factors = forms(self.inputs.factors[cell], sound=False)
                change = min(float(abs(factor * sums - number).min()) for factor in factors)
                rounding = judge.rounding(group, cell, last.entries[cell]) if last else 0.0
                worst = max(worst, change - rounding - self.limit)
        return worst if worst > 1e-9 * self.scale else 0.0

    def _may_stop(self, excess: float) -> bool:
        """What a slip has left unsettled is not charged a second time."""
        counts = Counter(visit.group.name for visit in self.visits)
        cycles = max(counts.values(), default=0)
        skipped = [
            group
            for group in self.groups
            if counts[group.name] < min(cycles, self.stop.cycles or cycles) - 1
            or not counts[group.name]
            if any(abs(self.scheme.contributions[c]) > 0.02 * self.scale for c in group.factors)
        ]
        if not excess or (self.stop.cycles and cycles >= self.stop.cycles and not skipped):
            return True
        left, seen = 0.0, Counter[str]()
        for visit in reversed(self.visits):
            left += 2 * visit.slip * FADING ** seen[visit.group.name]
            seen[visit.group.name] += 1
        misled = any(visit.mistake for visit in self.judge.latest.values())
        return cycles >= min(self.needed, FEWEST_CYCLES) and (excess <= left or misled)

    def _progress(self, excess: float) -> float:
        """The share of the first cycle's change that is no longer to come."""
        first = max(
            abs(factor * self.inputs.starts[group.name].true)
            for group in self.groups
            for factor in group.factors.values()
        )
        worked = {visit.group.name for visit in self.visits if not visit.wrong}
        floor = 0.5 if len(worked) == len(self.groups) else 0.0
        return min(max(floor, 1 - excess / first if first else 0.0), 0.9)

    def _sound(self) -> list[Visit]:
        """The visits that are work. A single row of the answers, found elsewhere, is none."""
        sound = [v for v in self.visits if not v.wrong and any(v.numbers.values())]
        return sound if len(self.lines) > 1 or any(map(self._opens, sound)) else []

    def _opens(self, visit: Visit) -> bool:
        """Whether it could have been the first of all, with every other contribution at zero."""
        starts = forms(self.inputs.starts[visit.group.name], sound=False)
        return all(
            any(
                abs(factor * start - number) < FIRST_VISIT_BAND * self.scale
                for factor, start in product(forms(self.inputs.factors[cell], sound=False), starts)
            )
            for cell, number in visit.numbers.items()
        )

    def _record(self, lasting: Sequence[Visit], progress: float) -> None:
        record, sound = self.marker.record, self._sound()
        earned = min(len(sound), max(self.needed, 1) * len(self.groups))
        each = progress / (earned + len(lasting) or 1)
        follows, counted = False, {id(visit) for visit in sound}
        for visit in self.visits:
            follows = follows or visit.follows
            if visit.wrong:
                record(self._slip(visit, each * any(visit is other for other in lasting)))
            share = each * earned / len(sound) if id(visit) in counted else 0.0
            cells = [cell for cell in visit.entries if cell not in visit.wrong]
            verdict = Verdict.FOLLOWS if follows else Verdict.RIGHT
            record(Finding(steps.ITERATION, _places(visit, cells), verdict, share))
        for visit in self.strays:
            record(self._stray(visit))
        if progress < 1:
            hint = f"The contributions have not settled. {self.stop}"
            share = 1 - progress
            record(
                Finding(steps.ITERATION, (), Verdict.WRONG, share, steps.STOPPED_EARLY, hint=hint)
            )
        elif self.needed and not sound and not lasting:
            hint = "The contributions are given without the cycles that lead to them."
            record(Finding(steps.ITERATION, (), Verdict.WRONG, hint=hint))

    def _stray(self, visit: Visit) -> Finding:
        (cell,) = visit.wrong
        mistake, lesson = steps.HELD_END, "A fixed end has none, and nor has an overhang."
        if cell in self.scheme.route.released:
            mistake, lesson = steps.PIN_TWICE, steps.TWICE_LESSON
        hint = f"You gave {cell} a contribution. {lesson}"
        places = _places(visit, visit.wrong)
        return Finding(steps.ITERATION, places, Verdict.WRONG, STRAY_SHARE, mistake, hint=hint)

    def _slip(self, visit: Visit, share: float) -> Finding:
        cell, storey = visit.wrong[0], visit.group.storey
        entry = visit.entries[cell]
        name = f"In row {visit.cycle}, the contribution {'under' if is_sway(cell) else 'at'} {cell}"
        lesson = _LESSONS[visit.mistake].format(
            start="storey" if storey else "restraint",
            around="at both ends of its columns" if storey else "from the far ends and from sway",
        )
        if entry.value is None:
            hint = (
                f"{name} could not be read. {entry.fault}" if entry.fault else f"{name} is missing."
            )
        else:
            hint = (
                f"{name}, {entry.text.strip()}, does not follow from your earlier values. {lesson}"
            )
        mended = "" if share else " The later cycles mended it, so it costs little."
        should = f"From your own values it should be {format_figures(visit.corrections[0][cell])}."
        places = _places(visit, visit.wrong)
        return Finding(
            steps.ITERATION, places, Verdict.WRONG, share, visit.mistake, "", hint + mended, should
        )

    def _values(self, *, unsettled: bool) -> dict[str, Value]:
        spoilt = bool(self.strays) or any(visit.follows for visit in self.visits)
        true = self.scheme.contributions
        values: dict[str, Value] = {}
        for group in self.groups:
            if group.name not in self.judge.latest:
                values |= {c: Value(0.0, 0.0, true[c], spoilt or unsettled) for c in group.factors}
        for visit in self.judge.latest.values():
            for cell, number in visit.numbers.items():
                astray = abs(number - true.get(cell, 0.0)) > self.limit
                tainted = spoilt or cell in visit.wrong or (unsettled and astray)
                others = tuple(Version(fixed[cell], spoilt) for fixed in visit.corrections[:2])
                half = visit.entries[cell].rounding
                values[cell] = Value(
                    number, number, true.get(cell, 0.0), tainted, others, half, half
                )
        return values


def _places(visit: Visit, cells: Sequence[str]) -> tuple[Place, ...]:
    return tuple(
        Place(visit.entries[cell].cell, (("end", cell),))
        for cell in cells
        if cell in visit.wrong or not visit.entries[cell].blank
    )
