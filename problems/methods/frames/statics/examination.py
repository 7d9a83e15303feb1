"""Marking shears, reactions and span moments, each from the student's own end moments."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, derive, exact, same, scaled, total
from problems.methods.frames.frame import largest
from problems.methods.frames.statics import form, steps
from problems.methods.frames.statics.equilibrium import MOMENT, Component, Span, Sum
from problems.methods.frames.statics.key import Key
from problems.sheets.blocks import Tables
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import Entry
from problems.structures.loads import PointLoad

MOST_VERSIONS = 12
IMBALANCE = 0.02  # of the scale: the most allowed for a frame that rounding leaves out of balance


class Examination:
    """`moments` are clockwise, and `sign` is the student's convention.

    Where the moments are not on the sheet, each may be out by `leeway`, a share of the largest.
    """

    def __init__(
        self,
        key: Key,
        tables: Tables,
        marker: Marker,
        moments: Mapping[str, Value],
        *,
        sign: int,
        leeway: float,
    ) -> None:
        self.key = key
        self.statics = key.statics
        self.tables = tables
        self.marker = marker
        self.moments = moments
        self.sign = sign
        self.slack = leeway * largest(key.moments)
        self.shears = {
            end: derive(partial(self.statics.shear, end), *self._pair(end)) for end in key.shears
        }

    def run(self) -> None:
        parts = {
            steps.SHEARS: self._shears,
            steps.REACTIONS: self._reactions,
            steps.SPANS: self._spans,
        }
        for step, examine in parts.items():
            if step in self.tables:
                first = len(self.marker.findings)
                examine()
                self._nothing_for_zeros(step, first)

    def _nothing_for_zeros(self, step: str, first: int) -> None:
        """Numbers earn nothing by following from end moments that are all zero."""
        if any(value.written for value in self.moments.values()):
            return
        findings = self.marker.findings
        for at, finding in enumerate(findings[first:], first):
            if finding.step == step and finding.verdict is Verdict.FOLLOWS:
                findings[at] = finding._replace(verdict=Verdict.FORFEIT)

    def _pair(self, end: str) -> tuple[Value, Value]:
        return self.moments[end], self.moments[end[::-1]]

    def _shear_slack(self, end: str) -> float:
        return 2 * self.slack / self.key.structure.member_at(end).length

    def _shears(self) -> None:
        row = self.tables[steps.SHEARS][form.SHEAR_ROW]
        for column, (end, true) in enumerate(self.key.shears.items()):
            entry, far = row.entry(column), end[::-1]
            usual = self.shears[end]
            # The second end's shear is often found from the first's, and the load between them.
            load = exact(self.statics.simple[end] - self.statics.simple[far])
            self.shears[end] = self.marker.check(
                Checkpoint(
                    steps.SHEARS,
                    entry,
                    f"the end shear at {end}",
                    same,
                    (any_of(usual, total(self.shears[far], load)),),
                    self.key.shear_scale,
                    (("end", end),),
                    slip="missing" if entry.blank else self._shared_slip(end, row.entries),
                    advice="Take moments about the member's other end, with both end moments.",
                    diagnoses=partial(self._shear_mistakes, end, usual.written),
                    key=true,
                    latitude=(self._shear_slack(end),) * 2,
                    trivial=not true,
                    blank_is_zero=not true,
                    is_sum=True,
                    either_sign=True,
                )
            )

    def _shared_slip(self, end: str, entries: Sequence[Entry]) -> str:
        """A member's two shears are out by one slip if they still balance its load."""
        written = dict(zip(self.key.shears, entries, strict=True))
        near, far = (abs(written[each].value or 0.0) for each in (end, end[::-1]))
        load = abs(self.statics.simple[end] - self.statics.simple[end[::-1]])
        gap = min(abs(near + far - load), abs(abs(near - far) - load))
        balanced = gap <= self.marker.tolerance.band(load, self.key.shear_scale)
        return min(end, end[::-1]) if balanced else ""

    def _shear_mistakes(self, end: str, shear: float) -> Iterator[Diagnosis]:
        simple = self.statics.simple[end]
        lesson = "An end shear is the simple span's, plus the two end moments' sum over the length."
        hint = f"That is the shear of a simply supported span. {lesson}"
        yield Diagnosis(steps.MOMENTS_IGNORED, lambda _: simple, hint)
        hint = (
            "The end moments were taken the wrong way. Clockwise end moments on a beam lessen the "
            "upward force at its left end, and add to that at its right."
        )
        yield Diagnosis(steps.MOMENTS_REVERSED, lambda _: 2 * simple - shear, hint)
        hint = f"That leaves out the load on the member. {lesson}"
        yield Diagnosis(steps.SHEAR_OMITS_LOAD, lambda _: shear - simple, hint)

    def _reactions(self) -> None:
        table, columns = self.tables[steps.REACTIONS], form.axes(self.key)
        found = {
            part: any_of(*(self._sum(part, route) for route in routes))
            for part, routes in self.statics.routes.items()
        }
        entries = {}
        for part in (part for part in found if part.axis in columns):
            row, column = table[part.joint], columns.index(part.axis)
            words = form.directions(part.axis, self.sign)
            mark = row.sheet.decimal_mark if self.marker.asks(steps.REACTIONS) else "."
            entries[part] = read_entry(row.text(column), row.cell(column), mark, words)
        for part, entry in entries.items():
            sign = self.sign if part.axis == MOMENT else 1
            own = found[part]
            if part.axis != MOMENT:
                rest = [found[p] for p in found if p.axis == part.axis and p != part]
                own = any_of(own, scaled(total(exact(self.statics.applied[part.axis]), *rest), -1))
            true = sign * self.key.reactions[part]
            found[part] = self.marker.check(
                Checkpoint(
                    steps.REACTIONS,
                    entry,
                    f"the {form.HEADINGS[part.axis].lower()} reaction at {part.joint}",
                    same,
                    (scaled(own, sign),),
                    self.key.scale(part),
                    (("joint", part.joint),),
                    slip="missing" if entry.blank else self._balanced(part.axis, entries),
                    advice="It balances what the members and any load there put on the joint.",
                    diagnoses=partial(self._reaction_mistakes, part),
                    key=true,
                    latitude=(self._reaction_slack(part),) * 2,
                    trivial=not true,
                    blank_is_zero=not true,
                    is_sum=True,
                )
            )

    def _sum(self, part: Component, route: Sum) -> Value:
        values = self.moments if part.axis == MOMENT else self.shears
        return total(exact(route.direct), *(scaled(values[e], s) for e, s in route.shares.items()))

    def _balanced(self, axis: str, entries: Mapping[Component, Entry]) -> str:
        """Wrong reactions that still balance the loads come of one slip."""
        if axis == MOMENT:
            return ""
        load = self.statics.applied[axis]
        written = sum(entry.value or 0.0 for part, entry in entries.items() if part.axis == axis)
        limit = self.marker.tolerance.band(0.0, self.key.force_scale)
        return axis if abs(written + load) <= limit else ""

    def _reaction_slack(self, part: Component) -> float:
        """For unseen moments, and for routes that differ as far as the joints are unbalanced."""
        if part.axis == MOMENT:
            return self.slack
        shares = self.statics.routes[part][0].shares
        unseen = sum(abs(share) * self._shear_slack(end) for end, share in shares.items())
        own = self.statics.reactions({end: value.written for end, value in self.moments.items()})
        imbalance = sum(
            abs(load + sum(force for other, force in own.items() if other.axis == axis))
            for axis, load in self.statics.applied.items()
        )
        return unseen + min(imbalance, IMBALANCE * self.key.force_scale)

    def _reaction_mistakes(self, part: Component) -> Iterator[Diagnosis]:
        hint = (
            f"The reaction at {part.joint} has the right size but the wrong direction. Give what "
            "the support does to the structure, not what the structure does to the support."
        )
        yield Diagnosis(steps.REACTION_SIGN, lambda force: -force, hint)
        if part.axis == MOMENT:
            return
        route = self.statics.routes[part][0]
        hint = "That is the reaction of simply supported spans. The end moments change the shears."
        yield Diagnosis(steps.MOMENTS_IGNORED, lambda _: route.at(self.statics.simple), hint)
        for end, share in route.shares.items() if len(route.shares) > 1 else ():
            left_out = share * self.shears[end].written
            hint = f"The reaction at {part.joint} leaves out the shear at {end}, which it carries."
            yield Diagnosis(steps.ONE_SIDE, partial(_less, left_out), hint)

    def _spans(self) -> None:
        for name, span in self.statics.spans.items():
            row, (moment, position) = self.tables[steps.SPANS][name], self.key.spans[name]
            L, pairs = span.member.length, self._span_pairs(span)
            entry = row.entry("Position")
            common = Checkpoint(steps.SPANS, entry, "", same, tags=(("member", name),), is_sum=True)
            at = self.marker.check(
                common._replace(
                    name=f"the position of the greatest moment in {name}",
                    needs=(any_of(*(derive(span.position, *pair) for pair in pairs)),),
                    scale=L,
                    slip="missing" if entry.blank else name,
                    advice=f"Find where the shear passes through zero, measuring from {name[0]}.",
                    diagnoses=partial(_position_mistakes, span),
                    key=position,
                    latitude=self._plateau(span),
                )
            )
            peaks = [derive(span.moment, *pair) for pair in pairs]
            if at.tainted and entry.value is not None:
                peaks += [
                    derive(span.moment_at, *pair, exact(at.written)).spoilt() for pair in pairs
                ]
            self.marker.check(
                common._replace(
                    entry=row.entry("Moment"),
                    name=f"the greatest moment in {name}",
                    needs=(any_of(*peaks),),
                    scale=self.key.moment_scale,
                    slip="missing" if row.entry("Moment").blank else "",
                    advice="Cut the member where the shear is zero, and take moments to one side.",
                    diagnoses=partial(self._span_mistakes, span),
                    key=moment,
                    latitude=(self.slack,) * 2,
                    either_sign=True,
                )
            )

    def _span_pairs(self, span: Span) -> list[tuple[Value, Value]]:
        """The end moments; then what they would be, working from either end with its shear."""
        name, L = span.member.name, span.member.length
        start, end = self._pair(name)
        if steps.SHEARS not in self.tables:
            return [(start, end)]

        def far(near: str) -> Value:
            both = total(exact(L * self.statics.simple[near]), scaled(self.shears[near], -L))
            return total(both, scaled(self.moments[near], -1))

        return [(start, end), (start, far(name)), (far(name[::-1]), end)]

    def _plateau(self, span: Span) -> tuple[float, float]:
        """Between point loads the diagram may run level, and any place there will do."""
        name = span.member.name
        start, end = (value.written for value in self._pair(name))
        peak = span.peak(start, end)
        loads = span.alone.loads
        corners = {0.0, span.member.length} | {ld.at for ld in loads if isinstance(ld, PointLoad)}
        limit = self.marker.tolerance.band(0.0, self.key.moment_scale)
        level = [
            x for x in corners if span.moment_at(start, end, x) >= span.sense * peak.moment - limit
        ]
        level += [span.position(start + s, end + s) for s in (-self.slack, 0.0, self.slack)]
        return peak.x - min(level), max(level) - peak.x

    def _span_mistakes(self, span: Span) -> Iterator[Diagnosis]:
        hint = "That is the greatest moment of a simply supported span. Allow for the end moments."
        yield Diagnosis(steps.MOMENTS_IGNORED, lambda _: span.moment(0.0, 0.0), hint)
        start, end = (value.written for value in self._pair(span.member.name))
        middle = span.moment_at(start, end, span.member.length / 2)
        yield Diagnosis(steps.AT_MIDSPAN, lambda _: middle, _NOT_AT_MIDSPAN)


_NOT_AT_MIDSPAN = "The greatest moment is where the shear passes through zero, not at midspan."


def _position_mistakes(span: Span) -> Iterator[Diagnosis]:
    name, L = span.member.name, span.member.length
    yield Diagnosis(steps.AT_MIDSPAN, lambda _: L / 2, _NOT_AT_MIDSPAN)
    hint = f"That is the distance from {name[1]}. Measure it from {name[0]}."
    yield Diagnosis(steps.FROM_FAR_END, lambda x: L - x, hint)


def _less(part: float, whole: float) -> float:
    return whole - part


def any_of(usual: Value, *routes: Value) -> Value:
    """One quantity that can be reckoned in several equally good ways."""
    rest = [*(route.versions[0] for route in routes), *usual.others]
    rest += [version for route in routes for version in route.others]
    others = [version for version in dict.fromkeys(rest) if version != usual.versions[0]]
    rounding = max(route.rounding for route in (usual, *routes))
    return usual._replace(others=tuple(others[:MOST_VERSIONS]), rounding=rounding)
