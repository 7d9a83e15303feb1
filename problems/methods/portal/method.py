"""The portal method as a plug-in."""

from collections.abc import Iterable, Iterator
from typing import Literal

from problems.methods.approximate.grid import grid_of
from problems.methods.approximate.plan import MOMENT_SIGN, Plan
from problems.methods.approximate.plugin import ApproximateMethod, Gaps
from problems.methods.approximate.side_loads import (
    NOT_CUMULATIVE,
    assumption_gaps,
    hinges,
    load_faults,
)
from problems.methods.frames.fixed_end_mistakes import SIGN_CONVENTION
from problems.methods.frames.statics.method import with_statics
from problems.methods.method import Options, Problem
from problems.methods.portal.statics import MISTAKES, STAGES, build_plan
from problems.structures.faults import Fault
from problems.structures.structure import Structure


class PortalOptions(Options):
    shares: Literal["inner-twice", "bay-width"] = "inner-twice"


def _by_width(problem: Problem[Structure]) -> bool:
    assert isinstance(problem.options, PortalOptions)
    return problem.options.shares == "bay-width"


class Portal(ApproximateMethod):
    name = "portal"
    title = "Portal method"
    version = 1
    options = PortalOptions
    stages = STAGES
    schemes = {"": tuple(stage.step for stage in STAGES)}
    mistakes = (NOT_CUMULATIVE, *MISTAKES, MOMENT_SIGN, SIGN_CONVENTION)

    def faults(self, problem: Problem[Structure]) -> Iterable[Fault]:
        return load_faults(grid_of(problem))

    def routes(self, problem: Problem[Structure], sign: int) -> Iterator[Plan]:
        grid = grid_of(problem)
        for meet in range(grid.bays, -1, -1):
            yield build_plan(grid, sign, meet, by_width=_by_width(problem))

    def assumptions(self, problem: Problem[Structure]) -> str:
        shares = (
            "Share each storey's shear among its bays by their widths, half to either column."
            if _by_width(problem)
            else "An inner column takes twice the shear of an outer one."
        )
        return f"{hinges(grid_of(problem))} {shares}"

    def gaps(self, problem: Problem[Structure], moments: dict[str, float]) -> Gaps:
        grid = grid_of(problem)
        yield from assumption_gaps(grid, moments)
        for storey in grid.storeys:
            first, outer = storey.beams[0], moments[storey.columns[0].top]
            halves = [beam.span / first.span if _by_width(problem) else 1 for beam in storey.beams]
            for at, column in enumerate(storey.columns):
                share = sum(halves[max(at - 1, 0) : at + 1])
                yield f"the share of {column.name}", moments[column.top] - share * outer


METHOD = with_statics(Portal())
