"""The cantilever method's steps, in the order in which they are worked."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from problems.marking.findings import Mistake, Role
from problems.methods.approximate.building import area_of
from problems.methods.approximate.grid import Grid, Storey
from problems.methods.approximate.plan import (
    AXIAL_FORCES,
    BEAM_MOMENTS,
    BEAM_SHEARS,
    COLUMN_MOMENTS,
    STOREY_SHEARS,
    Key,
    Lapse,
    Plan,
    Way,
    balancing,
    figures,
    known,
    times,
    weighted,
)
from problems.methods.approximate.side_loads import STOREY_STAGE, add_storey_shears, floor_load
from problems.methods.approximate.stages import (
    axial_forces,
    beam_moments,
    beam_shears,
    column_moments,
)

OVERTURNING, CENTROID = "overturning_moments", "centroid"

WRONG_LEVEL = Mistake("overturning-wrong-level", "Moments taken about the wrong level")
CENTROID_AREAS = Mistake("centroid-ignores-areas", "Centroid without the areas")
CENTROID_MIDDLE = Mistake("centroid-at-middle", "Centroid taken at the middle")
AXIAL_AREAS = Mistake("axial-ignores-areas", "Axial forces without the areas")
SHEAR_OMITS_COLUMN = Mistake("beam-shear-omits-column", "Column above left out of a shear")
SHEAR_OMITS_BEAM = Mistake("beam-shear-omits-beam", "Other beam left out of a shear")
FULL_SPAN = Mistake("beam-moment-full-span", "Shear times the whole span")
OMITS_COLUMN = Mistake("column-moment-omits-column", "Column above left out of a joint")

MISTAKES = (
    WRONG_LEVEL,
    CENTROID_AREAS,
    CENTROID_MIDDLE,
    AXIAL_AREAS,
    SHEAR_OMITS_COLUMN,
    SHEAR_OMITS_BEAM,
    FULL_SPAN,
    OMITS_COLUMN,
)
STAGES = (
    replace(STOREY_STAGE, weight=5),
    replace(
        STOREY_STAGE,
        id=OVERTURNING,
        title="Overturning moments",
        label="Overturning moment",
        unit="moment",
        symbol="M",
        lesson="Take moments of the loads above a storey about its columns' points of inflection.",
    ),
    replace(
        STOREY_STAGE,
        id=CENTROID,
        title="Centroid of the columns",
        weight=10,
        role=Role.WORKING,
        label="Centroid",
        unit="length",
        symbol="x",
        lesson="The centroid of a storey's columns is at ΣAx/ΣA, with x from its first column.",
        signs="Measure from the storey's left-hand column. Storeys that are alike share one.",
    ),
    axial_forces(
        25,
        Role.WORKING,
        "Stress grows with the distance d from the centroid, so a column's force is M·A·d/ΣAd².",
        "Tension is positive; or write T or C after the size.",
    ),
    beam_shears(
        15, Role.WORKING, "Joint by joint along each floor, the vertical forces must balance."
    ),
    beam_moments(15, "Each end moment of a beam is its shear times half its span."),
    column_moments(
        15,
        "From the roof down, the head of a column balances the other moments at its joint. "
        "Its foot takes the same moment, unless it is pinned.",
    ),
)


def areas(grid: Grid, storey: Storey) -> list[float]:
    """As multiples of the frame's smallest where they have units, since only ratios matter."""
    structure = grid.structure
    measured = any(path[-1] == "A" for path in structure.written)
    unit = min(area_of(structure, column.name) for column in grid.columns) if measured else 1.0
    return [area_of(structure, column.name) / unit for column in storey.columns]


def offsets(storey: Storey) -> list[float]:
    return [column.x - storey.columns[0].x for column in storey.columns]


def build_plan(grid: Grid, sign: int, meet: int, *, from_right: bool = False) -> Plan:
    """`from_right` measures each centroid from the other side."""
    plan = Plan(sign)
    add_storey_shears(plan, grid)
    centroids: dict[tuple[float, ...], Key] = {}
    for storey in grid.storeys:
        sizes, places = areas(grid, storey), offsets(storey)
        layout = tuple(round(n, 9) for n in (*places, *(size / sizes[0] for size in sizes)))
        if from_right:
            places = [places[-1] - place for place in places]
        if layout not in centroids:
            centroids[layout] = _centroid(plan, storey, sizes, places)
        needs = (_overturning(plan, grid, storey), centroids[layout])
        _axial_forces(plan, storey, needs, sizes, places)
        _beam_shears(plan, grid, storey, meet)
        _beam_moments(plan, storey)
        _column_moments(plan, grid, storey)
    return plan


def _overturning(plan: Plan, grid: Grid, storey: Storey) -> Key:
    floors = [*reversed(grid.above(storey)), storey]
    loads = [(floor_load(grid, f), f.level - storey.level + storey.arm) for f in floors]
    moment = sum(load * arm for load, arm in loads)
    shown = " + ".join(f"{figures(load)} × {figures(arm)}" for load, arm in loads if load)
    shears = tuple((STOREY_SHEARS, floor.name) for floor in floors)
    heights = [floor.height for floor in floors[:-1]]
    ways = [known(moment, shown), Way(weighted(*heights, storey.arm), shears)]
    for upper in floors[-2:-1]:
        needs = ((OVERTURNING, upper.name), *shears[-2:])
        ways.append(Way(weighted(1, upper.height - upper.arm, storey.arm), needs))
    where = "the pinned bases" if storey.pinned else "mid-height of the storey"
    lesson = f"Take moments about {where}, where the columns have no moment of their own."
    lapses = [
        Lapse(WRONG_LEVEL, weighted(plus=moment + plan[shears[-1]] * (depth - storey.arm)), lesson)
        for depth in (storey.height, storey.height / 2)
    ]
    return plan.add((OVERTURNING, storey.name), storey.name, *ways, lapses=lapses)


def _centroid(plan: Plan, storey: Storey, sizes: list[float], places: list[float]) -> Key:
    pairs = list(zip(sizes, places, strict=True))
    terms = " + ".join(f"{figures(size)} × {figures(place)}" for size, place in pairs)
    centroid = sum(size * place for size, place in pairs) / sum(sizes)
    unweighted = "That counts every column alike. Weight each distance by the column's area."
    middle = "That is the middle of the frame, which is the centroid only if it is symmetric."
    lapses = [
        Lapse(CENTROID_AREAS, weighted(plus=sum(places) / len(places)), unweighted),
        Lapse(CENTROID_MIDDLE, weighted(plus=max(places) / 2), middle),
    ]
    way = known(centroid, f"({terms})/{figures(sum(sizes))}")
    return plan.add((CENTROID, storey.name), storey.name, way, lapses=lapses)


def _force(
    sizes: Sequence[float], places: Sequence[float], at: int, moment: float, centroid: float
) -> float:
    levers = _levers(places, centroid)
    inertia = sum(size * lever**2 for size, lever in zip(sizes, levers, strict=True))
    return moment * sizes[at] * levers[at] / inertia


def _levers(places: Sequence[float], centroid: float) -> list[float]:
    """How far each column stands to the left of the centroid, whichever side `places` start."""
    return [place - centroid if places[0] else centroid - place for place in places]


def _in_proportion(
    sizes: Sequence[float], places: Sequence[float], at: int, first: float, centroid: float
) -> float:
    levers = _levers(places, centroid)
    return first * sizes[at] * levers[at] / (sizes[0] * levers[0])


def _axial_forces(
    plan: Plan, storey: Storey, needs: tuple[Key, Key], sizes: list[float], places: list[float]
) -> None:
    levers = [round(lever, 9) for lever in _levers(places, plan[needs[1]])]
    inertia = sum(size * lever**2 for size, lever in zip(sizes, levers, strict=True))
    lesson = "It is the stress that grows with distance. A force is that stress times the area."
    first = (AXIAL_FORCES, storey.columns[0].name)
    terms = (f"{figures(A)} × {figures(abs(d))}²" for A, d in zip(sizes, levers, strict=True))
    plan.asides[first] = f"{storey.name}: ΣAd² = {' + '.join(terms)} = {figures(inertia)}"
    for at, column in enumerate(storey.columns):
        shown = f"{{}} × {figures(sizes[at])} × {figures(levers[at])}/{figures(inertia)}"
        ways = [Way(partial(_force, sizes, places, at), needs, shown)]
        ways += [Way(partial(_in_proportion, sizes, places, at), (first, needs[1]))] if at else []
        lapse = Lapse(AXIAL_AREAS, partial(_force, [1.0] * len(sizes), places, at), lesson)
        plan.add((AXIAL_FORCES, column.name), storey.name, *ways, lapses=[lapse])


def _beam_shears(plan: Plan, grid: Grid, storey: Storey, meet: int) -> None:
    for beam, near, before in storey.sweep(meet):
        joint, way = near[0], 1 if near == beam.left else -1
        terms = {(AXIAL_FORCES, grid.under[joint].name): -way}
        lapses = []
        if joint in grid.over:
            terms[AXIAL_FORCES, grid.over[joint].name] = way
            lesson = f"That leaves out the force that the column above brings to {joint}."
            lapses.append(Lapse(SHEAR_OMITS_COLUMN, weighted(-way, 0, 1), lesson))
        if before:
            lesson = f"That leaves out the shear of the beam on the other side of {joint}."
            lapses.append(Lapse(SHEAR_OMITS_BEAM, weighted(*terms.values()), lesson))
            terms[BEAM_SHEARS, grid.structure.member_at(before).name] = 1
        shown = "".join(" + {}" if weight > 0 else " − {}" for weight in terms.values())
        shown = shown.removeprefix(" + ").replace(" − ", "−", int(way > 0))
        balance = Way(weighted(*terms.values()), tuple(terms), shown)
        plan.add((BEAM_SHEARS, beam.name), storey.name, balance, lapses=lapses)


def _beam_moments(plan: Plan, storey: Storey) -> None:
    lesson = "The point of inflection is at midspan, so the lever arm is half the span."
    for beam in storey.beams:
        lever = -plan.sign * beam.span / 2
        shown = f"{'−' * (lever < 0)}{{}} × {figures(beam.span / 2)}"
        way = times((BEAM_SHEARS, beam.name), lever, shown)
        lapse = Lapse(FULL_SPAN, weighted(2 * lever), lesson)
        left = plan.add((BEAM_MOMENTS, beam.left), storey.name, way, lapses=[lapse])
        plan.add((BEAM_MOMENTS, beam.right), storey.name, times(left, 1), way)


def _column_moments(plan: Plan, grid: Grid, storey: Storey) -> None:
    for at, column in enumerate(storey.columns):
        needs = [(BEAM_MOMENTS, end) for end in storey.beam_ends(at)]
        lapses = []
        if upper := grid.over.get(column.head.name):
            lesson = "That leaves out the column above, which balances a part of the beams' moment."
            lapses.append(Lapse(OMITS_COLUMN, weighted(*[-1.0] * len(needs)), lesson))
            needs.append((COLUMN_MOMENTS, upper.bottom))
        top = plan.add((COLUMN_MOMENTS, column.top), storey.name, balancing(needs), lapses=lapses)
        foot = known(0.0) if column.pinned else times(top, 1)
        plan.add((COLUMN_MOMENTS, column.bottom), storey.name, foot)
