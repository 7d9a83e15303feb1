"""Everything that an approximate method does, once it has said how its statics go."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar

from problems.analysis.stiffness import stability_faults
from problems.drawing.structure import draw_structure
from problems.marking.marker import Marker
from problems.marking.values import Value, scaled
from problems.methods.approximate.building import read_building
from problems.methods.approximate.examination import Examination, Reading
from problems.methods.approximate.explanation import comparison, explain
from problems.methods.approximate.form import blocks
from problems.methods.approximate.grid import grid_of
from problems.methods.approximate.plan import BEAM_MOMENTS, COLUMN_MOMENTS, Plan, Stage
from problems.methods.frames.convention import declared_sign
from problems.methods.frames.statics.method import EndMomentMethod
from problems.methods.method import Problem, Solution
from problems.methods.parts import Part, Text
from problems.sheets.blocks import fill, read_blocks
from problems.sheets.form import Block
from problems.sheets.sheet import Sheet
from problems.structures.faults import Fault
from problems.structures.structure import Structure
from problems.structures.units import Units

AGREEMENT = 1e-7  # between the key and equilibrium, as a share of the largest moment
LEAST_VALUE = 0.02  # of the largest in its step

Gaps = Iterator[tuple[str, float]]


class ApproximateMethod(EndMomentMethod[Reading]):
    stages: ClassVar[tuple[Stage, ...]]

    @abstractmethod
    def faults(self, problem: Problem[Structure]) -> Iterable[Fault]:
        """Why the method does not apply to a frame that is regular."""

    @abstractmethod
    def routes(self, problem: Problem[Structure], sign: int) -> Iterator[Plan]:
        """Every order of working that carries a slip differently; the worked solution's first."""

    @abstractmethod
    def assumptions(self, problem: Problem[Structure]) -> str:
        """As the question states them."""

    @abstractmethod
    def gaps(self, problem: Problem[Structure], moments: dict[str, float]) -> Gaps:
        """How far clockwise end moments are from meeting each assumption, as moments."""

    def labels(self, problem: Problem[Structure]) -> Mapping[str, str] | None:
        """What the figure says of each member; None for its I."""
        return {}

    def plans(self, problem: Problem[Structure], sign: int = 0) -> list[Plan]:
        sign = sign or problem.subject.positive.sign
        key = f"plans{sign:+}"
        if key not in problem.cache:
            problem.cache[key] = list(self.routes(problem, sign))
        plans: list[Plan] = problem.cache[key]
        return plans

    def plan(self, problem: Problem[Structure]) -> Plan:
        if "plan" not in problem.cache:
            problem.cache["plan"] = next(self.routes(problem, problem.subject.positive.sign))
        plan: Plan = problem.cache["plan"]
        return plan

    def read_subject(self, data: Mapping[str, Any], units: Units) -> Structure:
        return read_building(data, units)

    def check(self, problem: Problem[Structure]) -> list[Fault]:
        return (
            grid_of(problem).layout_faults()
            or stability_faults(problem.subject)
            or list(self.faults(problem))
        )

    def question(self, problem: Problem[Structure]) -> list[Part]:
        wording = problem.text or f"Analyse the frame by the {self.title.lower()}."
        figure = draw_structure(problem.subject, member_labels=self.labels(problem))
        numbering = " Storeys are numbered from the ground." * (len(grid_of(problem).storeys) > 1)
        return [Text(wording), figure, Text(self.assumptions(problem) + numbering)]

    def form(self, problem: Problem[Structure]) -> list[Block]:
        return list(blocks(problem, self.stages, self.plan(problem)))

    def read(self, problem: Problem[Structure], sheet: Sheet) -> Iterator[Reading]:
        tables = read_blocks(self.form(problem), sheet)
        sign = declared_sign(problem.subject, tables)
        yield from (Reading(tables, plan, False) for plan in self.plans(problem, sign))
        if all(map(problem.asks, (BEAM_MOMENTS, COLUMN_MOMENTS))):
            yield from (Reading(tables, plan, True) for plan in self.plans(problem, -sign))

    def examine_moments(
        self, problem: Problem[Structure], reading: Reading, marker: Marker
    ) -> Mapping[str, Value]:
        moments = Examination(self.stages, reading, marker).run()
        return {end: scaled(value, reading.plan.sign) for end, value in moments.items()}

    def convention(self, problem: Problem[Structure], reading: Reading) -> int:
        return reading.plan.sign

    def key_moments(self, problem: Problem[Structure]) -> dict[str, float]:
        plan = self.plan(problem)
        return {end: plan.sign * moment + 0.0 for end, moment in plan.end_moments.items()}

    def solve(self, problem: Problem[Structure]) -> Solution:
        plan = self.plan(problem)
        steps = {stage.id: plan.values(stage.id) for stage in self.stages}
        rows = {stage.id: {stage.label: list(steps[stage.id].values())} for stage in self.stages}
        others = {k: v for k, v in steps.items() if k not in (BEAM_MOMENTS, COLUMN_MOMENTS)}
        return Solution(
            {"end_moments": plan.end_moments, **others},
            fill(self.form(problem), rows),
            tuple(explain(problem.subject, self.stages, plan)),
        )

    def verify(self, problem: Problem[Structure]) -> list[Fault]:
        """Balanced joints and the method's assumptions leave only one set of end moments."""
        moments = self.key_moments(problem)
        joints = (
            (f"the balance of joint {joint}", sum(m for e, m in moments.items() if e[0] == joint))
            for joint in grid_of(problem).under
        )
        limit = AGREEMENT * max(map(abs, moments.values()))
        return [
            Fault(f"The end moments do not satisfy {what}.")
            for what, gap in (*joints, *self.gaps(problem, moments))
            if not abs(gap) <= limit
        ]

    def unfit(self, problem: Problem[Structure]) -> list[Fault]:
        plan = self.plan(problem)
        return [
            Fault(f"One of the {stage.title.lower()} is too near zero to be marked.")
            for stage in self.stages
            for sizes in [[abs(value) for value in plan.values(stage.id).values() if value]]
            if sizes and min(sizes) < LEAST_VALUE * max(sizes)
        ]

    def review(
        self, problem: Problem[Structure], answers: Mapping[str, float], *, released: bool
    ) -> list[Part]:
        return list(comparison(problem.subject, self.plan(problem).end_moments)) if released else []
