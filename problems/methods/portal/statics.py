"""The portal method's steps, in the order in which they are worked."""

from dataclasses import replace

from problems.marking.findings import Mistake, Role
from problems.methods.approximate.grid import Grid, Storey
from problems.methods.approximate.plan import (
    BEAM_MOMENTS,
    BEAM_SHEARS,
    COLUMN_MOMENTS,
    COLUMN_SHEARS,
    STOREY_SHEARS,
    Lapse,
    Plan,
    Way,
    balancing,
    figures,
    times,
    weighted,
)
from problems.methods.approximate.side_loads import STOREY_STAGE, add_storey_shears
from problems.methods.approximate.stages import beam_moments, beam_shears, column_moments

SHARED_EQUALLY = Mistake("column-shears-equal", "Storey shear shared equally")
OTHER_SHARES = Mistake("column-shears-other-rule", "Storey shear shared by the other rule")
FULL_HEIGHT = Mistake("column-moment-full-height", "Shear times the whole height")
PIN_IGNORED = Mistake("pinned-base-ignored", "Pinned base taken as fixed")
OMITS_COLUMN = Mistake("beam-moment-omits-column", "Column above left out of a joint")
OMITS_BEAM = Mistake("beam-moment-omits-beam", "Other beam left out of a joint")
ONE_MOMENT = Mistake("beam-shear-one-moment", "Beam shear from one end moment")

MISTAKES = (
    SHARED_EQUALLY,
    OTHER_SHARES,
    FULL_HEIGHT,
    PIN_IGNORED,
    OMITS_COLUMN,
    OMITS_BEAM,
    ONE_MOMENT,
)
STAGES = (
    STOREY_STAGE,
    replace(
        STOREY_STAGE,
        id=COLUMN_SHEARS,
        title="Column shears",
        weight=25,
        role=Role.WORKING,
        label="Column shear",
        corner="Column",
        lesson="Each column takes its share of its storey's shear.",
    ),
    column_moments(
        25, "A column's end moment is its shear times the distance to its point of inflection."
    ),
    beam_moments(
        20,
        "Joint by joint along each floor, the next beam balances the columns and the beam before. "
        "With its point of inflection at midspan, both its ends take the same moment.",
    ),
    beam_shears(15, Role.FINAL, "A beam's shear is the sum of its end moments over its span."),
)


def shares(storey: Storey, *, by_width: bool) -> list[float]:
    """Each bay is a portal that gives half of its shear to either column."""
    bays = [0.0, *(beam.span if by_width else 1.0 for beam in storey.beams), 0.0]
    return [bays[at] + bays[at + 1] for at in range(len(storey.columns))]


def build_plan(grid: Grid, sign: int, meet: int, *, by_width: bool) -> Plan:
    plan = Plan(sign)
    add_storey_shears(plan, grid)
    for storey in grid.storeys:
        _column_shears(plan, storey, by_width)
        _column_moments(plan, storey)
        _beam_moments(plan, grid, storey, meet)
        _beam_shears(plan, storey)
    return plan


def _column_shears(plan: Plan, storey: Storey, by_width: bool) -> None:
    own, other = shares(storey, by_width=by_width), shares(storey, by_width=not by_width)
    rule = (
        "each column takes shear in proportion to the width of floor that it carries"
        if by_width
        else "an inner column takes twice the shear of an outer one, whatever the bays' widths"
    )
    first = (COLUMN_SHEARS, storey.columns[0].name)
    for at, column in enumerate(storey.columns):
        shown = f"{{}} × {figures(own[at])}/{figures(sum(own))}"
        ways = [times((STOREY_SHEARS, storey.name), own[at] / sum(own), shown)]
        ways += [times(first, own[at] / own[0])] if at else []
        lapses = [
            Lapse(SHARED_EQUALLY, weighted(1 / len(own)), f"That is an equal share, but {rule}."),
            Lapse(OTHER_SHARES, weighted(other[at] / sum(other)), f"In this problem {rule}."),
        ]
        plan.add((COLUMN_SHEARS, column.name), storey.name, *ways, lapses=lapses)


def _column_moments(plan: Plan, storey: Storey) -> None:
    lever = -plan.sign * storey.arm
    if storey.pinned:
        lesson = "A pinned base is the point of inflection, so the lever arm is the whole height."
        lapse = Lapse(PIN_IGNORED, weighted(lever / 2), lesson)
    else:
        lesson = "The point of inflection is at mid-height, so the lever arm is half the height."
        lapse = Lapse(FULL_HEIGHT, weighted(2 * lever), lesson)
    for column in storey.columns:
        shown = f"{'−' * (lever < 0)}{{}} × {figures(storey.arm)}"
        way = times((COLUMN_SHEARS, column.name), lever, shown)
        plan.add((COLUMN_MOMENTS, column.top), storey.name, way, lapses=[lapse])
        if column.pinned:
            foot = way._replace(rule=weighted(0), shown="")
            plan.add((COLUMN_MOMENTS, column.bottom), storey.name, foot, lapses=[lapse])
        else:
            top = times((COLUMN_MOMENTS, column.top), 1)
            plan.add((COLUMN_MOMENTS, column.bottom), storey.name, top, way)


def _beam_moments(plan: Plan, grid: Grid, storey: Storey, meet: int) -> None:
    for _, near, before in storey.sweep(meet):
        upper = grid.over.get(near[0])
        needs = [(COLUMN_MOMENTS, grid.under[near[0]].top)]
        lapses = []
        if upper:
            needs.append((COLUMN_MOMENTS, upper.bottom))
            lesson = f"That leaves out the column above {near[0]}, whose foot turns the joint too."
            lapses.append(Lapse(OMITS_COLUMN, weighted(-1, 0, -1), lesson))
        if before:
            lesson = f"That leaves out the beam on the other side of {near[0]}, which takes a part."
            lapses.append(Lapse(OMITS_BEAM, weighted(*[-1.0] * len(needs)), lesson))
            needs.append((BEAM_MOMENTS, before))
        key = plan.add((BEAM_MOMENTS, near), storey.name, balancing(needs), lapses=lapses)
        plan.add((BEAM_MOMENTS, near[::-1]), storey.name, times(key, 1))


def _beam_shears(plan: Plan, storey: Storey) -> None:
    lesson = "That is one end moment over the whole span. Use both, or one over half the span."
    for beam in storey.beams:
        lever = -plan.sign / beam.span
        ends = ((BEAM_MOMENTS, beam.left), (BEAM_MOMENTS, beam.right))
        shown = f"{'−' * (lever < 0)}({{}} + {{}})/{figures(beam.span)}"
        ways = [Way(weighted(lever, lever), ends, shown), *(times(end, 2 * lever) for end in ends)]
        lapse = Lapse(ONE_MOMENT, weighted(lever), lesson)
        plan.add((BEAM_SHEARS, beam.name), storey.name, *ways, lapses=[lapse])
