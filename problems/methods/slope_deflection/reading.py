"""The ways in which a sheet can be read: its sign convention, its symmetry and its notation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from problems.methods.method import Problem
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.expressions import Terms, read_equation, read_expression
from problems.methods.slope_deflection.layout import Layout, Typed, read_layout
from problems.methods.slope_deflection.notation import Notation, Written, notations, usual_notation
from problems.methods.slope_deflection.symmetry import Symmetry, symmetries
from problems.methods.slope_deflection.system import System, system_of
from problems.methods.slope_deflection.tokens import CHORD, MOMENT, SWAY, EquationError
from problems.sheets.sheet import Sheet
from problems.structures.structure import Structure

MOST_NOTATIONS = 3

Parsed = Terms | str  # or why it cannot be read


@dataclass(frozen=True)
class Equations:
    """A sheet's equations, parsed once for all its readings."""

    members: dict[str, Parsed]
    balances: list[tuple[Typed, Parsed]]

    @cached_property
    def letters(self) -> set[str]:
        every = [*self.members.values(), *(parsed for _, parsed in self.balances)]
        return {k.symbol.letter for t in every if not isinstance(t, str) for k in t if k.symbol}


@dataclass(frozen=True)
class Reading:
    layout: Layout
    equations: Equations
    notation: Notation
    symmetry: Symmetry
    given: frozenset[str] = frozenset()
    undeclared: bool = False  # it takes the other sign convention, without saying so

    @property
    def system(self) -> System:
        return self.notation.system


def parse(system: System, layout: Layout) -> Equations:
    def attempt(typed: Typed, *, whole: bool) -> Parsed:
        read = read_equation if whole else read_expression
        try:
            return read(typed.text, system.subscripts, layout.decimal_mark)
        except EquationError as error:
            return str(error)

    members = layout.cells[steps.MEMBERS]
    return Equations(
        {end: attempt(typed, whole=False) for end, typed in members.items() if not typed.blank},
        [(typed, attempt(typed, whole=True)) for typed in layout.equations if not typed.blank],
    )


def vectors(notation: Notation, parsed: Parsed, end: str = "") -> list[Written] | str:
    """Each thing that an equation may mean, or why it means nothing. `end` is a member's."""
    if isinstance(parsed, str):
        return parsed
    if end and any(key.symbol and key.symbol.letter == MOMENT for key in parsed):
        return "Write it in rotations and sways, without other end moments."
    try:
        return notation.vectors(parsed, end)
    except EquationError as error:
        return str(error)


def readings(problem: Problem[Structure], sheet: Sheet) -> Iterator[Reading]:
    layout = asked_part(problem, read_layout(system_of(problem), sheet))
    equations = parse(system_of(problem), layout)
    sign = layout.declared or problem.subject.positive.sign
    for undeclared in (False, True)[: 1 + _may_be_reversed(system_of(problem, sign), layout)]:
        system = system_of(problem, -sign if undeclared else sign)
        for notation in _likely_notations(system, equations):
            for symmetry in system.frame.remember(symmetries, system):
                yield Reading(layout, equations, notation, symmetry, problem.given, undeclared)


def _may_be_reversed(system: System, layout: Layout) -> bool:
    """Unless its moments mostly have the signs that are expected."""
    agreeing = [
        (layout.entry(step, end).value or 0.0) * moment
        for step, moments in ((steps.FIXED_END, system.fixed_end), (steps.FINALS, system.finals))
        for end, moment in moments.items()
    ]
    return sum(agreeing) <= 0


def asked_part(problem: Problem[Structure], layout: Layout) -> Layout:
    """Steps that are not asked are taken as done exactly, whatever the sheet shows of them."""
    return replace(
        layout,
        cells={step: cells if problem.asks(step) else {} for step, cells in layout.cells.items()},
        equations=layout.equations if problem.asks(steps.EQUILIBRIUM) else [],
    )


def _likely_notations(system: System, equations: Equations) -> list[Notation]:
    """Those under which the most sway terms of the member equations are right."""
    if not system.frame.sways or equations.letters.isdisjoint((SWAY, CHORD)):
        return [usual_notation(system)]
    open_to = [n for n in notations(system) if (CHORD if n.chord else SWAY) in equations.letters]
    counts = {n: _sway_misses(n, equations) for n in (usual_notation(system), *open_to)}
    fewest = min(counts.values())
    likely = {(n.sways.tobytes(), n.chord): n for n, count in counts.items() if count == fewest}
    return list(likely.values())[:MOST_NOTATIONS]


def _sway_misses(notation: Notation, equations: Equations) -> int:
    system, count = notation.system, 0
    for end, parsed in equations.members.items():
        found = vectors(notation, parsed, end)
        if not isinstance(found, str):
            true = system.equations[system.index[end], system.sways]
            # The equation for a member with a pinned end has half the usual sway term.
            count += not any(
                np.allclose(written.vector[system.sways], share * true, rtol=0.06, atol=1e-12)
                for written in found
                for share in (1.0, 0.5)
            )
    return count
