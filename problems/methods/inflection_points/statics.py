"""The steps for gravity loads, in the order in which they are worked. Forces are sizes."""

from dataclasses import replace

from problems.marking.findings import Mistake, Role
from problems.methods.approximate.grid import Column, Grid, Storey
from problems.methods.approximate.plan import (
    AXIAL_FORCES,
    BEAM_MOMENTS,
    BEAM_SHEARS,
    COLUMN_MOMENTS,
    Lapse,
    Plan,
    Way,
    figures,
    known,
    times,
    weighted,
)
from problems.methods.approximate.stages import (
    axial_forces,
    beam_moments,
    beam_shears,
    column_moments,
)
from problems.methods.inflection_points.spans import Span
from problems.structures.loads import JointForce

INFLECTION_SHEARS, SPAN_MOMENTS = "inflection_shears", "sagging_moments"

SHEAR_WHOLE_SPAN = Mistake("shear-from-whole-span", "Whole span used for the middle part")
SHEAR_OMITS_LOAD = Mistake("beam-shear-omits-load", "Load on the end piece left out of a shear")
MOMENT_OMITS_LOAD = Mistake("beam-moment-omits-load", "Load on the end piece left out")
FIXED_END = Mistake("beam-moment-fixed-end", "Fixed-end moment used")
WHOLE_SPAN = Mistake("span-moment-whole-span", "Span moment of the whole span")
NOT_SHARED = Mistake("column-moment-not-shared", "One column given the whole moment")
OMITS_ABOVE = Mistake("axial-omits-floors-above", "Floors above left out")

MISTAKES = (
    SHEAR_WHOLE_SPAN,
    SHEAR_OMITS_LOAD,
    MOMENT_OMITS_LOAD,
    FIXED_END,
    WHOLE_SPAN,
    NOT_SHARED,
    OMITS_ABOVE,
)
_END_SHEARS = beam_shears(
    10, Role.WORKING, "The shear at an end is that shear plus the load on the end piece.", "End"
)
STAGES = (
    replace(
        _END_SHEARS,
        id=INFLECTION_SHEARS,
        title="Shears at the points of inflection",
        weight=20,
        role=Role.OPENING,
        label="Inflection shear",
        symbol="S",
        lesson="Between its points of inflection a beam is a simple span. Find its reactions.",
    ),
    _END_SHEARS,
    beam_moments(
        20, "Each end piece is a cantilever, which carries its own load and the simple span."
    ),
    replace(
        beam_moments(15, "The greatest sagging moment is that of the simple span."),
        id=SPAN_MOMENTS,
        title="Sagging moments",
        label="Sagging moment",
        corner="Beam",
        signs="",
    ),
    column_moments(
        20,
        "The columns at a joint balance what the beams leave over, and share it as the question "
        "says. A fixed base takes half the moment at the head of its column.",
    ),
    axial_forces(
        15, Role.FINAL, "A column carries the beams' end shears at its head, and all that is above."
    ),
)


def stiffness(grid: Grid, column: Column, *, equally: bool) -> float:
    member = grid.structure.members[column.name]
    return 1.0 if equally else member.inertia / member.length


def build_plan(grid: Grid, sign: int, share: float, *, equally: bool) -> Plan:
    plan = Plan(sign)
    for storey in grid.storeys:
        for beam in storey.beams:
            span = Span(grid.structure, beam, share)
            for end in (beam.left, beam.right):
                _beam_end(plan, storey, span, end)
            _span_moment(plan, storey, span)
        for at in range(len(storey.columns)):
            _column_moments(plan, grid, storey, at, equally)
            _axial_force(plan, grid, storey, at)
    return plan


def _beam_end(plan: Plan, storey: Storey, span: Span, end: str) -> None:
    stub, load, reaction = span.on_stub(end), span.on_middle(end), span.reaction(end)
    if span.uniform:
        shown = f"{figures(span.uniform)} × {figures(span.middle)}/2"
    elif load.force:
        arm = reaction * span.middle / load.force
        shown = f"{figures(load.force)} × {figures(arm)}/{figures(span.middle)}"
    else:
        shown = ""
    lesson = "That is the reaction of the whole span. Take only the part between the two points."
    shear = plan.add(
        (INFLECTION_SHEARS, end),
        storey.name,
        known(reaction, shown),
        known(reaction + span.on_hinge(end)),
        lapses=[Lapse(SHEAR_WHOLE_SPAN, weighted(plus=span.whole_reaction(end)), lesson)],
    )
    lesson = "That leaves out the load between the point of inflection and the column."
    plan.add(
        (BEAM_SHEARS, end),
        storey.name,
        Way(weighted(1, plus=stub.force), (shear,), f"{{}} + {figures(stub.force)}"),
        lapses=[Lapse(SHEAR_OMITS_LOAD, weighted(1), lesson)],
    )
    turn = plan.sign * (-1 if end == span.beam.left else 1)
    own = f" + {figures(stub.force)} × {figures(stub.moment / stub.force)}" if stub.force else ""
    shown = f"{{}} × {figures(span.stub)}{own}"
    lever, moment = turn * span.stub, turn * stub.moment
    fixed = "That is the moment at a fixed end. Here the points of inflection are assumed instead."
    plan.add(
        (BEAM_MOMENTS, end),
        storey.name,
        Way(weighted(lever, plus=moment), (shear,), shown if turn > 0 else f"−({shown})"),
        Way(weighted(lever, plus=moment - lever * stub.force), ((BEAM_SHEARS, end),)),
        lapses=[
            Lapse(MOMENT_OMITS_LOAD, weighted(lever), lesson),
            Lapse(FIXED_END, weighted(plus=turn * span.fixed_end(end)), fixed),
        ],
    )


def _span_moment(plan: Plan, storey: Storey, span: Span) -> None:
    beam, sign = span.beam, plan.sign
    ends = ((BEAM_MOMENTS, beam.left), (BEAM_MOMENTS, beam.right))
    from_ends = Way(lambda left, right: span.sagging(-sign * left, sign * right), ends)
    true = from_ends.rule(*(plan[end] for end in ends))
    ways = [known(true, span.working(true)), from_ends]
    for end in (beam.left, beam.right):
        shear = (INFLECTION_SHEARS, end)
        reach = span.to_peak(end)
        ways.append(Way(weighted(reach, plus=true - reach * plan[shear]), (shear,)))
        if span.uniform:
            ways.append(times(shear, span.middle / 4))
    lesson = "That is for the whole span, simply supported. Use the part between the two points."
    lapse = Lapse(WHOLE_SPAN, weighted(plus=span.sagging(0.0, 0.0)), lesson)
    plan.add((SPAN_MOMENTS, beam.name), storey.name, *ways, lapses=[lapse])


def _column_moments(plan: Plan, grid: Grid, storey: Storey, at: int, equally: bool) -> None:
    lower = storey.columns[at]
    meeting = {lower.top: lower}
    if upper := grid.over.get(lower.head.name):
        meeting = {upper.bottom: upper, **meeting}
    needs = tuple((BEAM_MOMENTS, end) for end in storey.beam_ends(at))
    whole = sum(stiffness(grid, column, equally=equally) for column in meeting.values())
    lesson = "That is all of the beams' moment. The columns above and below the joint share it."
    lapse = Lapse(NOT_SHARED, weighted(-1, -1), lesson)
    for end, column in meeting.items():
        part = stiffness(grid, column, equally=equally) / whole
        shown = "−{}" if len(needs) == 1 else "−({} + {})"
        ways = [Way(weighted(-part, -part), needs, shown + f" × {figures(part)}" * (part < 1))]
        if upper and column is lower:
            rest = (COLUMN_MOMENTS, upper.bottom)
            ways += [Way(weighted(-1, -1, -1), (*needs, rest)), times(rest, part / (1 - part))]
        group = storey.name if column is lower else grid.above(storey)[0].name
        plan.add((COLUMN_MOMENTS, end), group, *ways, lapses=[lapse])
    if storey.number == 1:
        foot = known(0.0) if lower.pinned else times((COLUMN_MOMENTS, lower.top), 0.5, "{}/2")
        plan.add((COLUMN_MOMENTS, lower.bottom), storey.name, foot)


def _axial_force(plan: Plan, grid: Grid, storey: Storey, at: int) -> None:
    column = storey.columns[at]
    needs = [(BEAM_SHEARS, end) for end in storey.beam_ends(at)]
    direct = sum(
        load.force
        for load in grid.structure.loads
        if isinstance(load, JointForce) and load.joint == column.head.name
    )
    lapses = []
    if upper := grid.over.get(column.head.name):
        lesson = "That is the load of one floor. A column also carries the column above it."
        lapses.append(Lapse(OMITS_ABOVE, weighted(*[1.0] * len(needs), plus=direct), lesson))
        needs.append((AXIAL_FORCES, upper.name))
    terms = [*["{}"] * len(needs), *([figures(direct)] if direct else [])]
    shown = " + ".join(terms) if len(terms) > 1 else ""
    way = Way(weighted(1, 1, 1, plus=direct), tuple(needs), shown)
    plan.add((AXIAL_FORCES, column.name), storey.name, way, lapses=lapses)
