"""What the portal and cantilever methods share: loads at the floors, and storey shears."""

from collections.abc import Iterator

from problems.marking.findings import Mistake, Role
from problems.methods.approximate.grid import Grid, Storey
from problems.methods.approximate.plan import (
    STOREY_SHEARS,
    Lapse,
    Plan,
    Stage,
    Way,
    figures,
    weighted,
)
from problems.structures.faults import Fault
from problems.structures.loads import JointForce
from problems.structures.validation import fault_at

NOT_CUMULATIVE = Mistake("storey-shear-not-cumulative", "Loads of higher floors left out")

STOREY_STAGE = Stage(
    STOREY_SHEARS,
    "Storey shears",
    15,
    Role.OPENING,
    "Storey shear",
    "Storey",
    "force",
    "V",
    "The shear in a storey is the sum of all the side loads above it.",
)


def load_faults(grid: Grid) -> Iterator[Fault]:
    structure = grid.structure
    faults = [
        fault_at(
            ("loads", index),
            "is not a side load: this method takes only forces to the left or right, "
            "at joints above the ground",
        )
        for index, load in enumerate(structure.loads)
        if not (
            isinstance(load, JointForce) and load.direction.value[0] and load.joint in grid.under
        )
    ]
    yield from faults
    if not faults and not any(floor_load(grid, storey) for storey in grid.storeys):
        yield Fault("The frame has no side load to carry.", ("loads",))
    ground = grid.storeys[-1]
    for column in ground.columns:
        if column.pinned != ground.pinned:
            complaint = "differs from the first base: they must be all fixed or all pinned"
            yield fault_at(("joints", column.foot.name, "support"), complaint)


def floor_load(grid: Grid, storey: Storey) -> float:
    """To the right, on the floor that a storey carries."""
    joints = {column.head.name for column in storey.columns}
    return sum(
        load.force * load.direction.value[0]
        for load in grid.structure.loads
        if isinstance(load, JointForce) and load.joint in joints
    )


def add_storey_shears(plan: Plan, grid: Grid) -> None:
    lesson = "That is the load on one floor alone. A storey carries every side load above it."
    for storey in grid.storeys:
        load = floor_load(grid, storey)
        higher = [(STOREY_SHEARS, each.name) for each in grid.above(storey)[:1]]
        way = Way(weighted(1, plus=load), tuple(higher), f"{{}} + {figures(load)}" * len(higher))
        alone = Lapse(NOT_CUMULATIVE, weighted(plus=load), lesson)
        plan.add((STOREY_SHEARS, storey.name), storey.name, way, lapses=[alone] * len(higher))


def hinges(grid: Grid) -> str:
    pinned = ", except that those on pinned bases have theirs at the base"
    return (
        "Assume a point of inflection at the middle of every beam and of every column"
        f"{pinned * grid.storeys[-1].pinned}."
    )


def assumption_gaps(grid: Grid, moments: dict[str, float]) -> Iterator[tuple[str, float]]:
    """From clockwise end moments: what is left over in each storey's shear, and at each hinge."""
    for storey in grid.storeys:
        shear = sum(floor_load(grid, each) for each in (storey, *grid.above(storey)))
        resisted = sum(moments[c.top] + moments[c.bottom] for c in storey.columns)
        yield f"the shear of {storey.name.lower()}", resisted + shear * storey.height
        for column in storey.columns:
            foot = 0.0 if column.pinned else moments[column.top]
            yield f"the hinge in {column.name}", moments[column.bottom] - foot
        for beam in storey.beams:
            yield f"the hinge in {beam.name}", moments[beam.left] - moments[beam.right]
