"""The shape factor of a section as a plug-in."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from problems.analysis.sections import integrated
from problems.drawing.sections import draw_section, draw_stress_blocks
from problems.drawing.text import number
from problems.marking.findings import Step
from problems.marking.marker import Marker
from problems.methods.method import Method, Problem, Solution
from problems.methods.parts import Part, Text
from problems.methods.shape_factor import scheme
from problems.methods.shape_factor.examination import Examination, Reading
from problems.methods.shape_factor.explanation import explain
from problems.methods.shape_factor.form import BLOCK, items
from problems.methods.shape_factor.subject import Specimen, read_specimen
from problems.methods.worksheets.items import item_block, keys_of
from problems.sheets.blocks import fill, read_blocks
from problems.sheets.form import Block
from problems.sheets.sheet import Sheet
from problems.structures.faults import Fault
from problems.structures.units import Units

AGREEMENT = 1e-5  # between the formulae and numerical integration

_AXES = (scheme.CENTROID, scheme.EQUAL_AREA_AXIS)
_FROM_BOTTOM = ((), _AXES, _AXES[:1], _AXES[1:])


class ShapeFactor(Method[Specimen, Reading]):
    name = "shape-factor"
    title = "Shape factor"
    version = 1
    mistakes = scheme.MISTAKES
    schemes = {"": scheme.STEPS}

    def read_subject(self, data: Mapping[str, Any], units: Units) -> Specimen:
        return read_specimen(data, units)

    def steps(self, problem: Problem[Specimen]) -> tuple[Step, ...]:
        return tuple(step for step in scheme.STEPS if step.id in problem.subject.key)

    def question(self, problem: Problem[Specimen]) -> list[Part]:
        specimen = problem.subject
        wording = "Find the elastic and plastic moduli of the section, and its shape factor."
        parts: list[Part] = [
            Text(problem.text or wording),
            draw_section(specimen.section, specimen.size_unit),
        ]
        if specimen.yield_stress:
            stress = f"{number(specimen.yield_stress)} {specimen.stress_unit}"
            parts.append(Text(f"The yield stress is {stress}, in tension and in compression."))
        return parts

    def form(self, problem: Problem[Specimen]) -> list[Block]:
        return item_block(problem, BLOCK, "Section", items(problem.subject))

    def read(self, problem: Problem[Specimen], sheet: Sheet) -> Iterable[Reading]:
        tables = read_blocks(self.form(problem), sheet)
        return [Reading(tables, frozenset(axes)) for axes in _FROM_BOTTOM]

    def examine(self, problem: Problem[Specimen], reading: Reading, marker: Marker) -> None:
        Examination(problem.subject, reading, marker).run()

    def solve(self, problem: Problem[Specimen]) -> Solution:
        specimen = problem.subject
        sheet = fill(self.form(problem), {BLOCK: keys_of(items(specimen))})
        answers = {"area": specimen.properties.area, **specimen.key}
        return Solution(answers, sheet, tuple(explain(specimen)))

    def verify(self, problem: Problem[Specimen]) -> list[Fault]:
        by_strips = asdict(integrated(problem.subject.section))
        return [
            Fault(f"The formulae and numerical integration disagree on {name.replace('_', ' ')}.")
            for name, value in asdict(problem.subject.properties).items()
            if not math.isclose(value, by_strips[name], rel_tol=AGREEMENT)
        ]

    def unfit(self, problem: Problem[Specimen]) -> list[Fault]:
        found = problem.subject.properties
        apart = abs(found.centroid - found.equal_area_axis) / found.depth
        if 1e-9 < apart < 0.02:
            return [Fault("The equal-area axis is too near the centroid to tell them apart.")]
        return []

    def review(
        self, problem: Problem[Specimen], answers: Mapping[str, float], *, released: bool
    ) -> list[Part]:
        specimen = problem.subject
        if not released:
            return []
        return [draw_stress_blocks(specimen.section, specimen.properties, specimen.size_unit)]


METHOD = ShapeFactor()
