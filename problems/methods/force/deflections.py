"""Marking the deflections of the released structure."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from problems.analysis.flexibility import Release
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.values import Value, attempt, either, exact, total
from problems.methods.force import mistakes, steps
from problems.methods.force.cells import Cells
from problems.methods.force.judge import Judge, Scaled, always, common_factor, giving
from problems.methods.force.key import settlement, spring_part, term_value
from problems.methods.force.task import LOADS, Task, Term

_SMALL_UNITS = {"m": 1000.0, "ft": 12.0}


class Deflection(NamedTuple):
    members: Value  # the part that comes of the members' strain
    springs: float  # the part that flexible supports add

    @property
    def whole(self) -> Value:
        return total(self.members, exact(self.springs))


def small_unit(task: Task) -> float:
    """Millimetres in a metre, or inches in a foot."""
    return _SMALL_UNITS.get(task.structure.units.length, 1.0)


def support_parts(release: Release, term: Term) -> list[float]:
    """What of the supports' movement a student may count here, or else leave to the equation."""
    springs = spring_part(release, term)
    moved = float(settlement(release)[0][term.at]) if term.cause == LOADS else 0.0
    return list(dict.fromkeys((0.0, springs, moved, springs + moved)))


def check_deflection(judge: Judge, release: Release, term: Term, cell: Scaled) -> Deflection:
    """The checkpoint's rule gives the members' part alone."""
    point, factor = cell
    number = (point.entry.value or 0.0) / factor
    bare = attempt(point.rule, [need.written for need in point.needs])
    parts = support_parts(release, term)

    def gap(part: float) -> float:
        return abs(abs(number) - abs(bare + part) if point.either_sign else number - bare - part)

    counted = min(parts, key=gap) if number else 0.0
    nothing = not term_value(release, term, release.model.bare) and not counted
    marked = point._replace(
        rule=lambda *needs: point.rule(*needs) + counted,
        tags=(("quantity", term.symbol),),
        trivial=nothing and not any(need.true for need in point.needs),
        blank_is_zero=nothing,
    )
    value = judge.check(marked, factor)
    members = total(value, exact(-counted))
    for part in parts if value.tainted else ():
        members = either(members, total(value, exact(-part)))
    return Deflection(members, spring_part(release, term))


def bending_deflections(
    task: Task, cells: Cells, release: Release, judge: Judge
) -> dict[Term, Deflection]:
    """Books measure these in either direction, so only their sizes are judged here."""
    model = task.model
    true = {term: term_value(release, term, model.bare) for term in task.terms}
    entries = {term: cells.entry(task.term_slot(term)) for term in task.terms}
    pairs = {t: [(entries[t], true[t] + part) for part in support_parts(release, t)] for t in true}
    rigidities = [task.rigidity * member.inertia for member in task.structure.members.values()]
    real = [1.0, small_unit(task)] if task.structure.rigidity else []
    every = [pair for own in pairs.values() for pair in own]
    common = common_factor(every, [task.rigidity, *real, *rigidities])
    flexibility = release.coefficients(model.bare).diagonal()
    reach = max(
        abs(true.get(Term(i, LOADS), 0)) / math.sqrt(f or 1) for i, f in enumerate(flexibility)
    )
    found = {}
    for term in task.terms:
        alike = [p for t in pairs if (t.cause == LOADS) == (term.cause == LOADS) for p in pairs[t]]
        factor = common_factor(alike, [common, task.rigidity, *real], powers=False)
        other = math.sqrt(flexibility[term.cause]) if isinstance(term.cause, int) else reach
        point = Checkpoint(
            steps.DEFLECTIONS,
            entries[term],
            f"the deflection {term.symbol}",
            always(true[term]),
            scale=math.sqrt(flexibility[term.at]) * other,
            advice=f"It is {term.words}, in the released structure.",
            diagnoses=partial(_mistakes, release, term),
            slip=term.symbol,  # as one slip, a table left blank would give a foothold
            either_sign=True,
        )
        found[term] = check_deflection(judge, release, term, Scaled(point, factor))
    return found


def _mistakes(release: Release, term: Term) -> Iterator[Diagnosis]:
    model = release.model
    loads = model.structure.loads
    uniform = term_value(release, term, model.members(loads, uniform=True))
    hint = f"Your {term.symbol} takes I as the same throughout. Divide each length by its own EI."
    yield giving(mistakes.INERTIA_IGNORED, uniform, hint)
    for index in range(len(loads)) if term.cause == LOADS and len(loads) > 1 else ():
        rest = [*loads[:index], *loads[index + 1 :]]
        gaps = release.gaps(model.members(rest), release.carrying(model.balancing(rest)))
        hint = f"Your {term.symbol} leaves out one of the loads. Add the movement due to each."
        yield giving(mistakes.LOAD_OMITTED, float(gaps[term.at]), hint)
