"""Marking the final moments, from the student's own equations, rotations and sways."""

from collections.abc import Sequence
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, exact, same, scaled, total
from problems.methods.frames.statics.examination import any_of
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.members import Form, Members
from problems.methods.slope_deflection.unknowns import weighed

UNSEEN_ROUNDING = 0.005  # of the largest moment, where the rotations are not on the sheet


class Finals:
    def __init__(self, marker: Marker, members: Members, unknowns: Sequence[Value]) -> None:
        self.marker = marker
        self.members = members
        self.system = system = members.system
        self.symmetry = members.reading.symmetry
        self.unknowns = unknowns
        self.entries = {end: members.reading.layout.entry(steps.FINALS, end) for end in system.ends}
        self.scale = float(system.sizes[0])
        self.nodes = {end: node for node in system.frame.nodes for end in node.ends}
        self.values = {
            end: any_of(*map(self._substituted, members.forms[end][:2]))._replace(true=true)
            for end, true in system.finals.items()
        }

    def _substituted(self, form: Form) -> Value:
        terms = weighed(form.vector[self.system.unknowns], self.unknowns)
        value = total(terms, exact(float(form.vector[-1])))
        return value.spoilt() if form.tainted else value

    def examine(self) -> dict[str, Value]:
        """Returns them clockwise."""
        first, sign = len(self.marker.findings), self.system.frame.sign
        for end, entry in self.entries.items():
            if not entry.blank or not (self._mirrored(end) or end[0] in self.system.frame.beyond):
                self.values[end] = self.marker.check(self._checkpoint(end))
        written = {end: e.value for end, e in self.entries.items() if e.value is not None}
        for end in self.entries:
            if self.entries[end].blank and (image := self._mirrored(end)):
                self.values[end] = scaled(self.values[image], self.symmetry.sign)
                written[end] = self.symmetry.sign * written[image]
        self.marker.answers |= {end: sign * moment + 0.0 for end, moment in written.items()}
        if self.unknowns and not any(value.written for value in self.unknowns):
            self._forfeit(first)
        return {end: scaled(value, sign) for end, value in self.values.items()}

    def _forfeit(self, first: int) -> None:
        """Moments earn nothing by following from rotations that are all zero."""
        findings = self.marker.findings
        findings[first:] = [
            f._replace(verdict=Verdict.FORFEIT) if f.verdict is Verdict.FOLLOWS else f
            for f in findings[first:]
        ]

    def _mirrored(self, end: str) -> str:
        image = self.symmetry.images.get(end, "")
        return image if image and self.entries[image].value is not None else ""

    def _checkpoint(self, end: str) -> Checkpoint:
        entry, true = self.entries[end], self.system.finals[end]
        latitude = 0.0 if self.marker.asks(steps.ROTATIONS) else UNSEEN_ROUNDING * self.scale
        constant = float(self.members.forms[end][0].vector[-1])
        hint = f"The moment at {end} has the rotations' terms alone. Add its equation's constant."
        omitted = Diagnosis(steps.FINAL_OMITS_FEM, lambda moment: moment - constant, hint)
        return Checkpoint(
            steps.FINALS,
            entry,
            f"the final moment at {end}",
            same,
            (any_of(self.values[end], *self._other_routes(end)),),
            self.scale,
            (("end", end),),
            slip="missing" if entry.blank else self._shared_slip(end),
            advice=f"Put your rotations and sways into the equation for M{end}.",
            diagnoses=partial(list, [omitted] if self.system.frame.stiff(end) else []),
            key=true,
            latitude=(latitude, latitude),
            trivial=not true,
            blank_is_zero=not true,
            is_sum=True,
        )

    def _other_routes(self, end: str) -> list[Value]:
        """A moment may be taken from the others at its joint, or from its mirror image."""
        routes = []
        if node := self.nodes.get(end):
            others = (scaled(self.values[each], -1) for each in node.ends if each != end)
            routes.append(total(exact(node.couple), *others))
        if image := self.symmetry.images.get(end):
            routes.append(scaled(self.values[image], self.symmetry.sign))
        return routes

    def _shared_slip(self, end: str) -> str:
        """Wrong moments that still balance their joint come of one slip."""
        node = self.nodes.get(end)
        if node is None:
            return ""
        left = sum(self.entries[each].value or 0.0 for each in node.ends) - node.couple
        return node.ends[0] if abs(left) <= self.marker.tolerance.band(0.0, self.scale) else ""
