"""The worked solution's equations and numbers, and its sheet."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.methods.method import Options, Problem
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.matching import usual_mixes
from problems.methods.slope_deflection.solving import Coverage
from problems.methods.slope_deflection.system import System, system_of
from problems.methods.slope_deflection.writing import equation, expression
from problems.sheets.numbers import format_figures
from problems.structures.structure import Structure

FIGURES = 4
FEM_ROW, FINAL_ROW = "FEM", "Final"

TextRow = tuple[str, tuple[str, ...]]


class WorkedRoute(Options):
    """The route that the worked solution takes. Students may take any."""

    pins: Literal["modified", "standard"] = "modified"


class SlopeDeflectionOptions(Options):
    route: WorkedRoute = WorkedRoute()


class Balance(NamedTuple):
    label: str
    in_moments: Array
    in_unknowns: Array


class Worked:
    def __init__(self, system: System, *, modified: bool) -> None:
        self.system = system
        self.taken = [cut for cut in system.shortcuts if cut.pin and modified]
        self.equations = system.all_shortened(system.equations, self.taken)
        released = {cut.column for cut in self.taken}
        self.columns = [c for c in range(system.first, system.size - 1) if c not in released]

    @cached_property
    def balances(self) -> list[Balance]:
        """The joints', then the shears': storey by storey, where the frame has storeys."""
        system, joints = self.system, len(self.system.frame.nodes)
        mixes = usual_mixes(system)
        covered = Coverage(cut.mix for cut in self.taken)
        ordered = [*mixes[:joints], *mixes[system.count :], *mixes[joints : system.count]]
        balances, shears = [], 0
        for n, mix in enumerate(ordered):
            if not covered.add(mix):
                continue
            shears += n >= joints
            number = f" {shears}" if len(system.frame.sways) > 1 else ""
            label = f"Joint {system.symbols[n].subscript}" if n < joints else f"Shear{number}"
            vector = mix @ system.balances
            vector = np.where(np.abs(vector) > 1e-12 * np.abs(vector[:-1]).max(), vector, 0.0)
            balances.append(Balance(label, vector, system.substituted(vector, self.equations)))
        return balances

    def rows(self, step: str) -> list[TextRow]:
        system = self.system
        if step == steps.MEMBERS:
            return [
                (f"M{end}", (_plain(expression(system, vector, FIGURES)),))
                for end, vector in zip(system.ends, self.equations, strict=True)
            ]
        if step == steps.EQUILIBRIUM:
            return [(b.label, (_plain(equation(system, b.in_moments)),)) for b in self.balances]
        if step == steps.ROTATIONS:
            return [
                (f"EI{system.symbols[c - system.first]}", (format_figures(system.true(c), 5),))
                for c in self.columns
            ]
        moments = system.fixed_end if step == steps.FIXED_END else system.finals
        label = FEM_ROW if step == steps.FIXED_END else FINAL_ROW
        return [(label, tuple(format_figures(moments[end], FIGURES) for end in system.ends))]


def _plain(text: str) -> str:
    return text.replace("−", "-")


def worked(problem: Problem[Structure]) -> Worked:
    assert isinstance(problem.options, SlopeDeflectionOptions)
    if "worked" not in problem.cache:
        modified = problem.options.route.pins == "modified"
        problem.cache["worked"] = Worked(system_of(problem), modified=modified)
    solution: Worked = problem.cache["worked"]
    return solution
