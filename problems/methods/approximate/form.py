"""The tables: one to a step, with the storeys from the top down."""

from collections.abc import Iterator, Sequence

from problems.methods.approximate.plan import BEAM_MOMENTS, COLUMN_MOMENTS, Plan, Stage
from problems.methods.frames.convention import convention_block
from problems.methods.method import Problem
from problems.sheets.form import Block, Field, Row
from problems.sheets.numbers import format_figures
from problems.structures.structure import Structure

GIVEN_FIGURES = 5


def blocks(problem: Problem[Structure], stages: Sequence[Stage], plan: Plan) -> Iterator[Block]:
    moments = {BEAM_MOMENTS, COLUMN_MOMENTS}
    if problem.given.isdisjoint(moments) and any(map(problem.asks, moments)):
        yield convention_block(problem.subject)
    for stage in stages:
        if problem.asks(stage.id) or stage.id in problem.given:
            yield _block(problem, stage, plan)


def _block(problem: Problem[Structure], stage: Stage, plan: Plan) -> Block:
    quantities = [each for key, each in plan.quantities.items() if key[0] == stage.id]
    grouped = stage.corner != "Storey" and len({each.group for each in quantities}) > 1
    columns = tuple(
        Field(each.key[1], group=each.group * grouped, suffixes=stage.suffixes)
        for each in quantities
    )
    supplied = stage.id in problem.given
    given = tuple(format_figures(each.true, GIVEN_FIGURES) for each in quantities) * supplied
    meaning = f"{stage.title}, {getattr(problem.units, stage.unit)}"
    row = Row(stage.label, meaning, given=given, step=stage.id)
    signs = stage.signs or "Only the size is marked, not the sign."
    return Block(stage.id, stage.title, stage.corner, columns, (row,), help=signs * (not supplied))
