"""Marking a truss's table: P, u, L/AE and e, their products, and the sums."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from problems.analysis.flexibility import Release
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.values import Value, add, exact
from problems.methods.force import mistakes, steps
from problems.methods.force.deflections import Deflection, check_deflection, small_unit
from problems.methods.force.form import directions
from problems.methods.force.judge import Judge, Scaled, always, common_factor, giving
from problems.methods.force.key import truss_columns
from problems.methods.force.propagation import Equations
from problems.methods.force.reading import Reading
from problems.methods.force.task import EXTENSIONS, FLEXIBILITY, LOADS, SUM, Task, Term
from problems.sheets.sheet import Entry
from problems.structures.truss import Truss

Column = dict[str, Value]  # by member

_CUT = "The member that you cut is still there: it carries the unit redundant, and so stretches."


class TrussTable:
    def __init__(
        self, task: Task, truss: Truss, reading: Reading, release: Release, judge: Judge
    ) -> None:
        self.task, self.truss, self.release, self.judge = task, truss, release, judge
        self.cells, self.members = reading.cells, list(truss.members)
        self.sign = task.sign(self.members[0], reading.convention)
        rows = [task.model.index[name] for name in self.members]
        self.true = {
            heading: dict(zip(self.members, column[rows].tolist(), strict=True))
            for heading, column in truss_columns(task, release).items()
        }
        self.columns: dict[str, Column] = {}
        self.factors = self._usual_factors()

    def _usual_factors(self) -> list[float]:
        """E or AE may be left out; with US units, feet and inches may be mixed."""
        truss = self.truss
        constants = [q.value for q in (truss.modulus, truss.reference) if q]
        factors = [1.0, *constants, *sorted(set(truss.rigidities.values()))]
        mixed = (1, 12, 1 / 12, 1 / 144) if truss.units.customary else (1,)
        return list(dict.fromkeys(factor * inches for inches in mixed for factor in factors))

    def run(self, equations: Equations) -> dict[Term, Deflection]:
        for heading, step in self.task.table.items():
            if step != steps.FLEXIBILITIES:
                self.columns[heading] = self._forces(step, heading, equations)
        self.columns[FLEXIBILITY] = self._flexibilities()
        if "e" in self.task.table:
            self.columns["e"] = self._extensions()
        return {term: self._products(term) for term in self.task.terms}

    def _entries(self, heading: str, words: Mapping[str, float] | None = None) -> dict[str, Entry]:
        return {name: self.cells.entry((name, heading), words) for name in self.members}

    def _point(self, step: str, name: str, heading: str, entry: Entry, begun: bool) -> Checkpoint:
        """A blank in a column that is otherwise filled in is how a zero is often written."""
        true = self.true[heading]
        return Checkpoint(
            step,
            entry,
            f"the value of {heading} for {name}",
            always(true[name]),
            scale=max(map(abs, true.values())) or self._usual_size(heading),
            tags=(("member", name), ("quantity", heading)),
            trivial=not true[name],
            blank_is_zero=begun or not true[name],
        )

    def _usual_size(self, heading: str) -> float:
        """For a column that holds only zeros."""
        force = float(np.abs(self.release.forces).max())
        return force * (1.0 if heading == "P" else max(self.true[FLEXIBILITY].values()))

    def _forces(self, step: str, heading: str, equations: Equations) -> Column:
        words = {w: f * self.sign for w, f in directions(self.task, self.members[0]).items()}
        entries = self._entries(heading, words)
        begun = any(entry.value for entry in entries.values())
        points = {}
        for name, entry in entries.items():
            true, cut = self.true[heading][name], name in self.release.redundants
            hint = (
                f"Your {heading} for {name} has the right size. Check its tension or compression."
            )
            named = [giving(mistakes.FORCE_SIGN, -true, hint)]
            named += [giving(mistakes.CUT_MEMBER_OMITTED, 0.0, _CUT)] * cut
            point = self._point(step, name, heading, entry, begun)._replace(
                advice="Take the equilibrium of a joint or a section of the released truss.",
                diagnoses=partial(list, named),
            )
            points[name] = Scaled(point, self.sign)
        return self.judge.together(points, equations)

    def _flexibilities(self) -> Column:
        """The column may be skipped where the products are shown, as may a member with no u."""
        entries, true = self._entries(FLEXIBILITY), self.true[FLEXIBILITY]
        factor = common_factor(((entries[name], true[name]) for name in true), self.factors)
        self.factors.insert(0, factor)
        products = (
            e for t in self.task.terms for e in self._entries(self.task.product(t)).values()
        )
        skipped = all(e.blank for e in entries.values()) and any(e.value for e in products)
        column = {}
        for name, entry in entries.items():
            idle = not self.release.units[self.task.model.index[name]].any()
            if entry.blank and (skipped or idle):
                column[name] = exact(true[name])
                continue
            length, hint = self.truss.members[name].length, f"Use {name}'s own area in its L/AE."
            others = self.truss.rigidities.values()
            named = [giving(mistakes.AREA_IGNORED, length / other, hint) for other in others]
            point = self._point(steps.FLEXIBILITIES, name, FLEXIBILITY, entry, begun=False)
            # One wrong E, or one wrong unit, puts every cell out in the same ratio.
            slip = f"{(entry.value or 0) / true[name]:.2g}"
            point = point._replace(slip=slip, diagnoses=partial(list, named))
            column[name] = self.judge.check(point, factor)
        return column

    def _extensions(self) -> Column:
        entries, true = self._entries("e"), self.true["e"]
        usual = [1.0, small_unit(self.task), *self.factors]
        factor = common_factor(((entries[name], true[name]) for name in true), usual)
        self.factors.append(factor)
        if self.sign < 0 and sum((entries[name].value or 0) * true[name] for name in true) < 0:
            factor = -factor  # shortening goes with compression
        hint = "A member that is too long, or is warmed, has a positive extension e."
        column = {}
        for name, entry in entries.items():
            point = self._point(steps.FLEXIBILITIES, name, "e", entry, begun=False)._replace(
                advice="Add its lack of fit to αLΔT.",
                slip=f"e {(entry.value or 0) / (true[name] or 1):.2g}",
                diagnoses=partial(list, [giving(mistakes.MISFIT_SIGN, -true[name], hint)]),
            )
            column[name] = self.judge.check(point, factor)
        return column

    def _inputs(self, term: Term, name: str) -> tuple[Value, ...]:
        if isinstance(term.cause, int):
            others = [self.task.unit(term.cause)] * (term.cause != term.at) + [FLEXIBILITY]
        else:
            others = ["P", FLEXIBILITY] if term.cause == LOADS else ["e"]
        return tuple(self.columns[h][name] for h in (self.task.unit(term.at), *others))

    def _products(self, term: Term) -> Deflection:
        heading, squared = self.task.product(term), term.cause == term.at
        entries = self._entries(heading)
        begun = any(entry.value for entry in entries.values())

        def rule(u: float, *others: float) -> float:
            return math.prod(others) * (u * u if squared else u)

        own = {n: rule(*(value.written for value in self._inputs(term, n))) for n in self.members}
        pairs = [(entries[name], own[name]) for name in own]
        pairs.append((self.cells.entry((SUM, heading)), sum(own.values())))
        factor = common_factor(pairs, self.factors)
        if term.cause == EXTENSIONS and self.sign < 0:
            factor = math.copysign(factor, sum((entry.value or 0) * v for entry, v in pairs))
        column = {}
        for name, entry in entries.items():
            point = self._point(steps.PRODUCTS, name, heading, entry, begun)._replace(
                rule=rule,
                needs=self._inputs(term, name),
                diagnoses=partial(self._product_mistakes, name, squared),
            )
            column[name] = self.judge.check(point, factor)
        cuts = [column[name].written for name in self.release.redundants if name in column]
        named = [
            Diagnosis(mistakes.CUT_MEMBER_OMITTED, partial(add, -cut), _CUT) for cut in cuts if cut
        ]
        point = Checkpoint(
            steps.DEFLECTIONS,
            self.cells.entry((SUM, heading)),
            f"the sum of {heading}",
            add,
            tuple(column.values()),
            scale=max(map(abs, self.true[heading].values())) or self._usual_size(heading),
            diagnoses=lambda: named,
            is_sum=True,
        )
        return check_deflection(self.judge, self.release, term, Scaled(point, factor))

    def _product_mistakes(self, name: str, squared: bool) -> Iterator[Diagnosis]:
        if name in self.release.redundants:
            yield giving(mistakes.CUT_MEMBER_OMITTED, 0.0, _CUT)
        if squared:
            hint = "Square u: the unit redundant both stretches the member and measures the gap."
            yield Diagnosis(mistakes.NOT_SQUARED, lambda *inputs: math.prod(inputs), hint)
