"""The steps that follow the end moments, their named mistakes, and the keys that ask for them."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from problems.marking.findings import Mistake, Role, Step
from problems.methods.method import Options, Problem
from problems.structures.schemas import as_list
from problems.structures.structure import Structure

SHEARS = "end_shears"
REACTIONS = "reactions"
SPANS = "span_moments"

STEPS = (
    Step(SHEARS, "End shears", 10, Role.FINAL),
    Step(REACTIONS, "Reactions", 10, Role.FINAL),
    Step(SPANS, "Span moments", 10, Role.FINAL),
)
STEP_IDS = frozenset(step.id for step in STEPS)

MOMENTS_IGNORED = Mistake("end-moments-ignored", "Treated as a simple span")
MOMENTS_REVERSED = Mistake("shear-moment-sign", "End moments turned the wrong way in a shear")
SHEAR_OMITS_LOAD = Mistake("shear-omits-load", "Load left out of a shear", limited=False)
REACTION_SIGN = Mistake("reaction-sign", "Direction of a reaction")
ONE_SIDE = Mistake("reaction-one-side", "A member left out of a reaction")
AT_MIDSPAN = Mistake("span-moment-at-midspan", "Greatest moment taken at midspan")
FROM_FAR_END = Mistake("position-from-far-end", "Position measured from the other end")

MISTAKES = (
    MOMENTS_IGNORED,
    MOMENTS_REVERSED,
    SHEAR_OMITS_LOAD,
    REACTION_SIGN,
    ONE_SIDE,
    AT_MIDSPAN,
    FROM_FAR_END,
)


class StaticsOptions(Options):
    also: Annotated[
        tuple[Literal["reactions", "end_shears", "span_moments"], ...], BeforeValidator(as_list)
    ] = Field((), title="Also ask for")
    moment_side: Literal["tension", "compression"] = Field("tension", title="Side for moments")


def options_of(problem: Problem[Structure]) -> StaticsOptions:
    assert isinstance(problem.options, StaticsOptions)
    return problem.options


def named_steps(problem: Problem[Structure]) -> tuple[Step, ...]:
    """Those that the file asks for or gives. The others are no part of the problem."""
    named = {*options_of(problem).also, *(problem.ask or ()), *problem.given}
    return tuple(step for step in STEPS if step.id in named)
