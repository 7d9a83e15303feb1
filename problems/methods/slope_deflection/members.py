"""Marking each member end's equation, from the student's own fixed-end moments."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, Version, combinations
from problems.methods.slope_deflection.comparing import Comparer
from problems.methods.slope_deflection.member_mistakes import mistaken_equations
from problems.methods.slope_deflection.notation import Written
from problems.methods.slope_deflection.reading import Reading, vectors
from problems.methods.slope_deflection.steps import MEMBERS
from problems.methods.slope_deflection.system import Shortcut
from problems.methods.slope_deflection.writing import expression, term_names
from problems.sheets.numbers import quoted


class Form(NamedTuple):
    """One version of one end's equation."""

    vector: Array
    tainted: bool


class World(NamedTuple):
    """One version of every end's equation."""

    equations: Array
    tainted: Array

    def spoils(self, vector: Array) -> bool:
        return bool(np.abs(vector[: len(self.tainted)]) @ self.tainted)


class Members:
    """`forms` holds each end's equation as the student has it, then with slips put right."""

    def __init__(self, marker: Marker, reading: Reading, fixed_end: dict[str, Value]) -> None:
        self.marker = marker
        self.reading = reading
        self.system = system = reading.system
        self.comparer = Comparer(marker.tolerance, system.sizes, reading.symmetry.folding)
        self.fixed_end = dict(fixed_end)
        parsed = reading.equations.members
        self.typed = {end: vectors(reading.notation, parsed[end], end) for end in parsed}
        self.written = {e: found for e, found in self.typed.items() if not isinstance(found, str)}
        self.taken = [cut for cut in system.shortcuts if self._is_taken(cut)]
        self.swaying = any(found[0].vector[system.sways].any() for found in self.written.values())
        self.scales = self._scales()
        self.forms: dict[str, list[Form]] = {}

    def _is_taken(self, cut: Shortcut) -> bool:
        """Whether its unknown is missing from the member's equations, but for a pin's own."""
        ends = {cut.member, cut.member[::-1]} - {cut.pin}
        images = {self.reading.symmetry.images.get(end, "") for end in ends} & self.written.keys()
        if images and ends.isdisjoint(self.written):
            folding = self.reading.symmetry.folding
            used = [self.written[end][0].vector @ folding for end in images]
            return not any(vector @ np.abs(folding[cut.column]) for vector in used)
        return not any(self.written[e][0].vector[cut.column] for e in ends & self.written.keys())

    def _scales(self) -> Array:
        """The largest coefficient of each kind."""
        system = self.system
        sizes = np.abs(system.equations).max(axis=0)
        turns = slice(system.first, system.first_sway)
        sizes[turns] = sizes[turns].max(initial=0.0)
        sizes[-1] = sizes[-1] or system.frame.scale
        return np.asarray(sizes)

    def examine(self) -> None:
        """Overhangs come first, since a pin's moment may be an overhang's."""
        system, symmetry = self.system, self.reading.symmetry
        for end in sorted(system.ends, key=system.frame.stiff):
            self.forms[end] = self._examined(end)
            if not system.frame.stiff(end) and end in self.written:
                (number, tainted), *others = ((f.vector[-1], f.tainted) for f in self.forms[end])
                kept = tuple(Version(*other) for other in others)
                self.fixed_end[end] = Value(number, number, system.fixed_end[end], tainted, kept)
        for end, image in symmetry.images.items():
            if end not in self.typed and image in self.typed:
                self.forms[end] = [Form(symmetry.sign * v, t) for v, t in self.forms[image]]

    def _standards(self, end: str) -> Iterator[tuple[Array, bool]]:
        """The standard equations, with each version of the moments that this end's rests on."""
        system, frame = self.system, self.system.frame
        ends = [end]
        if frame.stiff(end) and len(list(system.routes(end))) > 1:
            ends += [end[::-1], *(e for e in system.ends if e[0] in end and not frame.stiff(e))]
        for numbers, tainted in combinations([self.fixed_end[each] for each in ends]):
            equations = system.equations.copy()
            for each, number in zip(ends, numbers, strict=True):
                equations[system.index[each], -1] += number - system.fixed_end[each]
            yield equations, tainted
        yield system.equations, False

    def _examined(self, end: str) -> list[Form]:
        system = self.system
        standards = list(self._standards(end))
        usual = [Form(system.shortened(end, eq, self.taken), taint) for eq, taint in standards]
        if end not in self.written:
            if end in self.typed or not self._optional(end, usual[-1].vector):
                self._unwritten(end, usual[0])
            return usual[-1:] if MEMBERS in self.reading.given else usual
        valid = [
            Form(system.shortened(end, equations, route), tainted)
            for route in system.routes(end)
            for equations, tainted in standards
        ]
        written = self._meant(end)
        tried = [(self._misses(written, form.vector), form) for form in valid]
        misses, form = min(tried, key=lambda each: (len(each[0]), each[1].tainted))
        if misses:
            self._wrong(end, misses, form, standards)
            return [Form(written.vector, True), form, usual[-1]]
        verdict = Verdict.FOLLOWS if form.tainted else Verdict.RIGHT
        self._record(end, verdict, trivial=not form.vector.any())
        return [Form(written.vector, form.tainted), form, usual[-1]]

    def _meant(self, end: str) -> Written:
        return min(self.written[end], key=lambda each: self._distance(each, end))

    def _distance(self, written: Written, end: str) -> float:
        """How many times too large or small the unknowns' terms are: EI may be left unwritten."""
        system = self.system
        own, usual = (
            np.abs(vector * system.sizes)[:-1].max() + 1e-30
            for vector in (written.vector, system.equations[system.index[end]])
        )
        return float(abs(np.log(own / usual)))

    def _misses(self, written: Written, expected: Array) -> list[int]:
        comparer = self.comparer
        return comparer.misses(comparer.folded(written), expected @ comparer.folding, self.scales)

    def _optional(self, end: str, vector: Array) -> bool:
        """An overhang, a released pin, or the image of an end that is written."""
        released = any(cut.pin == end for cut in self.taken)
        mirrored = self.reading.symmetry.images.get(end) in self.typed
        still = not (vector @ self.comparer.folding).any()
        return released or mirrored or still or not self.system.frame.stiff(end)

    def _record(self, end: str, verdict: Verdict, *, trivial: bool = False) -> None:
        self.marker.record(self._finding(end, verdict), trivial=trivial)

    def _finding(self, end: str, verdict: Verdict = Verdict.WRONG) -> Finding:
        cell = self.reading.layout.typed(MEMBERS, end).cell
        return Finding(MEMBERS, (Place(cell, (("end", end),)),), verdict)

    def _should_be(self, end: str, form: Form) -> str:
        source = "From your own fixed-end moments, it" if form.tainted else "It"
        return f"{source} should be M{end} = {expression(self.system, form.vector)}."

    def _unwritten(self, end: str, form: Form) -> None:
        fault = self.typed.get(end)
        hint = f"The equation for M{end} " + (
            f"could not be read. {fault}" if fault else "is missing."
        )
        finding = self._finding(end)._replace(hint=hint, explanation=self._should_be(end, form))
        self.marker.record(finding._replace(slip="" if fault else "missing"))

    def _wrong(
        self, end: str, misses: list[int], form: Form, standards: list[tuple[Array, bool]]
    ) -> None:
        """A member's two equations share their stiffness and chord, so one slip may spoil both."""
        yours = f"For M{end} you wrote {quoted(self.reading.layout.typed(MEMBERS, end).text)}."
        names = term_names(self.system)
        terms = " and ".join(f"the {names[at] or 'constant'} term" for at in misses[:3])
        finding = self._finding(end)._replace(
            slip=self.system.frame.member[end].name,
            hint=f"{yours} Check {terms}, from 2EI/L (2θnear + θfar − 3ψ) + FEM.",
            explanation=self._should_be(end, form),
        )
        for equations in (standards[0][0], standards[-1][0]):
            found = mistaken_equations(self.system, end, equations, swaying=self.swaying)
            for mistake, vector, lesson in found:
                if not self._misses(self._meant(end), vector):
                    self.marker.record(finding._replace(mistake=mistake, hint=f"{yours} {lesson}"))
                    return
        self.marker.record(finding)

    def standard(self) -> Array:
        """Every end's equation with no shortcut, from the student's own fixed-end moments."""
        system = self.system
        equations = system.equations.copy()
        if MEMBERS not in self.reading.given:
            equations[:, -1] += [
                self.fixed_end[e].written - system.fixed_end[e] for e in system.ends
            ]
        return equations

    def worlds(self) -> list[World]:
        """As written first; then with one slip put right, with them all, and on other routes."""
        system = self.system
        own = [self.forms[end][0] for end in system.ends]
        mended = [self.forms[end][:2][-1] for end in system.ends]
        sets = [own, mended, [self.forms[end][-1] for end in system.ends]]
        slips = [at for at, form in enumerate(own) if form.tainted]
        sets += [[*own[:at], mended[at], *own[at + 1 :]] for at in slips[:4] if len(slips) > 1]
        worlds = [World(*map(np.array, zip(*forms, strict=True))) for forms in sets]
        tainted = np.array([self.fixed_end[end].tainted for end in system.ends])
        tainted |= [tainted[system.index[end[::-1]]] for end in system.ends]
        pins = [cut for cut in system.shortcuts if cut.pin]
        for equations, taints in ((self.standard(), tainted), (system.equations, tainted & False)):
            worlds += [
                World(equations, taints),
                World(system.all_shortened(equations, pins), taints),
            ]
        return list({world.equations.tobytes(): world for world in worlds}.values())
