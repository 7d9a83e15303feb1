"""Marking the fixed-end moments."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product, takewhile

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import Value, exact
from problems.methods.frames.fixed_end_mistakes import (
    FEM_SIGN,
    FEM_SIMPLE_SPAN,
    mistaken_moments,
    sign_lesson,
)
from problems.methods.frames.frame import Moments, Pair, largest
from problems.methods.moment_distribution.labels import Kind
from problems.methods.moment_distribution.layout import NO_LINE, Line, Table
from problems.methods.moment_distribution.routes import Route, Start
from problems.methods.moment_distribution.steps import FIXED_END
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import Entry
from problems.structures.structure import Member

MOST_ROWS = 6  # of fixed-end moments with no label, after the first
ADVICE = "Take each load on the member with both its ends held, and mind the sign convention."
OVERHANG_ADVICE = "An overhang's moment comes from statics: its loads times their lever arms."


def examine_fixed_end(
    marker: Marker, route: Route, table: Table, usual: Start, *, summed: bool
) -> tuple[dict[str, Value], list[Line]]:
    """The starting moments, and the rows of working that come after them.

    `summed`: the table's last row must be its sums.
    """
    frame = route.frame
    rows, working = table.fixed_end, table.working
    fit = _Fit(marker, route, rows, usual)
    if rows:
        below = (working[:-1] if summed else working)[:MOST_ROWS]
        more = list(takewhile(lambda row: row.kind is Kind.UNKNOWN, below))
        for count, row in enumerate(more, 1):
            if not (fit.misses or fit.is_part(row)):
                break
            wider = _Fit(marker, route, [*rows, *more[:count]], usual)
            if wider.improves_on(fit) if fit.misses else wider.gap < fit.gap:
                fit = wider
        rows, working = fit.rows, working[len(fit.rows) - len(rows) :]
    if len(rows) > 1 and fit.misses:  # the last row may restate the others, as modified
        fit = min(fit, _Fit(marker, route, rows[-1:], usual), key=lambda each: each.misses)
    if not marker.asks(FIXED_END) and all(row.kind is Kind.UNKNOWN for row in rows) and fit.misses:
        # They were not copied in, and a first row with no label is already working.
        start = route.loaded_start(usual)
        return {
            end: exact(moment) for end, moment in start.items()
        }, table.fixed_end + table.working
    blank = table.blanks.get(Kind.FIXED_END, NO_LINE)
    values = {}
    for end in route.ends:
        member, true = frame.member[end], fit.true[end]
        entry = fit.entries[end] if rows else blank[end]
        if entry.blank and (end[0] in frame.beyond or not true):
            values[end] = exact(true)
            continue
        values[end] = marker.check(
            Checkpoint(
                FIXED_END,
                entry,
                f"the fixed-end moment at {end}",
                partial(float, true),
                scale=fit.scale,
                tags=(("end", end),),
                slip=member.name if rows else "missing",
                advice=ADVICE if frame.stiff(end) else OVERHANG_ADVICE,
                diagnoses=partial(fit.diagnoses, end),
                trivial=not true,
                blank_is_zero=bool(rows),
            )
        )
    return values, working


def added(rows: Sequence[Line], end: str, parts: Sequence[float] = ()) -> Entry:
    """One end's entries in several rows, as one. It stands at the cell least like a known part."""
    if len(rows) == 1:
        return rows[0][end]
    entries = [row[end] for row in rows if not row[end].blank]
    if len(entries) < 2:
        return entries[0] if entries else (rows or [NO_LINE])[0][end]
    if unreadable := [entry for entry in entries if entry.fault]:
        return unreadable[0]
    numbers = [entry.value or 0.0 for entry in entries]
    gaps = [min(abs(number - part) for part in (0.0, *parts)) for number in numbers]
    cell = entries[gaps.index(max(gaps))].cell
    rounding = sum(entry.rounding for entry in entries)
    return Entry(cell, format_figures(sum(numbers), 6), sum(numbers), rounding)


def ways_to_start(route: Route, member: str) -> list[tuple[Start, ...]]:
    ends = route.frame.member[member].ends
    return list(product(*(Start if end in route.pins else [Start.FULL] for end in ends)))


class _Fit:
    """The valid start, member by member, that is nearest to what the student wrote."""

    def __init__(self, marker: Marker, route: Route, rows: list[Line], usual: Start) -> None:
        self.tolerance = marker.tolerance
        self.route = route
        self.frame = frame = route.frame
        self.rows = rows
        self.entries = {
            end: added(rows, end, self._parts(end) if len(rows) > 1 else ()) for end in route.ends
        }
        self.true: Moments = route.loaded_start(usual)
        couples = max((abs(node.couple) for node in route.nodes), default=0.0)
        self.scale = max(largest(self.true), couples) or frame.scale
        self.starts: dict[str, tuple[Start, ...]] = {}
        for member in frame.structure.members.values() if rows else ():
            ways = frame.remember(ways_to_start, route, member.name)
            self.starts[member.name] = ways[0]
            if len(ways) > 1:
                self.starts[member.name] = min(ways, key=partial(self._distance, member))
                pair = self._started(member, self._held(member))
                self.true |= {
                    e: m for e, m in zip(member.ends, pair, strict=True) if e in self.true
                }
        self.true = {e: m if abs(m) > 1e-9 * frame.scale else 0.0 for e, m in self.true.items()}
        self.scale = max(largest(self.true), couples) or frame.scale
        self.misses = sum(not self._near(end, moment) for end, moment in self.true.items())

    def _parts(self, end: str) -> list[float]:
        member = self.frame.member[end]
        side, causes = member.ends.index(end), self.frame.causes[member.name]
        loads = sum(cause.moments[side] for cause in causes if cause.load)
        return [loads, *(cause.moments[side] for cause in causes)]

    @property
    def gap(self) -> float:
        return sum(abs((self.entries[end].value or 0.0) - m) for end, m in self.true.items())

    def is_part(self, row: Line) -> bool:
        """Whether a row could hold loads so small that the others pass without them."""
        return bool(row.live) and all(
            abs(number) <= 2 * (self.tolerance.band(self.true[end], self.scale) + row[end].rounding)
            for end, number in row.live.items()
            if end in self.true
        )

    def improves_on(self, fewer: "_Fit") -> bool:
        """Whether the further rows, which have no label, are fixed-end moments and not working."""
        known = [
            any(abs(number - part) <= 0.01 * self.scale for part in self._parts(end))
            for row in self.rows[len(fewer.rows) :]
            for end, number in row.live.items()
        ]
        if not self.misses or (known and all(known)):
            return True
        nearer = self.misses < fewer.misses and 2 * sum(known) >= len(known)
        return (nearer or self.explained()) and not fewer.explained()

    def explained(self) -> bool:
        """Whether every moment is right, or comes of a named mistake other than an omission."""
        wrong = (end for end, moment in self.true.items() if not self._near(end, moment))
        named = (
            next((d.mistake for d in self.diagnoses(end) if self._near(end, d.rule())), None)
            for end in wrong
        )
        return all(mistake and mistake.limited for mistake in named)

    def _held(self, member: Member) -> Pair:
        return self.frame.fixed_end[member.ends[0]], self.frame.fixed_end[member.ends[1]]

    def _started(self, member: Member, held: Pair) -> Pair:
        return self.route.start_of(member, held, self.starts[member.name])

    def _near(self, end: str, moment: float) -> bool:
        entry = self.entries.get(end)
        if entry is None:
            return True
        allowed = self.tolerance.band(moment, self.scale) + min(entry.rounding, 0.02 * self.scale)
        return abs((entry.value or 0.0) - moment) <= allowed

    def _misses(self, member: Member, pair: Pair) -> int:
        return sum(not self._near(end, m) for end, m in zip(member.ends, pair, strict=True))

    def _distance(
        self, member: Member, starts: tuple[Start, ...]
    ) -> tuple[int, bool, int, int, float]:
        pair = self.route.start_of(member, self._held(member), starts)
        misses = self._misses(member, pair)
        named = misses and any(
            not self._misses(member, self.route.start_of(member, held, starts))
            for _, held, _ in mistaken_moments(self.frame, member)
        )
        written = [
            (self.entries[e].value or 0.0) if e in self.entries else 0.0 for e in member.ends
        ]
        gap = sum(abs(abs(w) - abs(m)) for w, m in zip(written, pair, strict=True))
        wrong = zip(member.ends, pair, written, strict=True)
        miswritten = sum(bool(w) and not self._near(end, m) for end, m, w in wrong)
        return misses > 0, not named, misses, miswritten, gap

    def diagnoses(self, end: str) -> Iterator[Diagnosis]:
        """A mistake in working out a member must give both its ends. A sign may slip at one."""
        member = self.frame.member[end]
        side = member.ends.index(end)
        written = [(e, self.entries[e].text or "nothing") for e in member.ends if e in self.entries]
        yours = "You wrote " + " and ".join(f"{text} at {each}" for each, text in written)
        for mistake, held, lesson in mistaken_moments(self.frame, member):
            pairs = [self._started(member, held)]
            if mistake is FEM_SIMPLE_SPAN:
                kept = zip(held, self.starts[member.name], pairs[0], strict=True)
                near, far = (m if start is Start.FULL else pin for m, start, pin in kept)
                pairs.append((near, far))
            for pair in pairs:
                if not self._misses(member, pair):
                    yield Diagnosis(mistake, partial(float, pair[side]), f"{yours}. {lesson}")
        hint = f"You wrote {self.entries[end].text} at {end}. {sign_lesson(self.frame)}"
        yield Diagnosis(FEM_SIGN, partial(float, -self.true[end]), hint)
