"""The worked solution's numbers, rounded as they are written."""

import math
from dataclasses import dataclass
from functools import partial

from problems.methods.frames.forces import force_scale, superpose, sway_factors
from problems.methods.frames.frame import Moments, frame_of, largest
from problems.methods.method import Problem
from problems.methods.moment_distribution.by_hand import HandTable
from problems.methods.moment_distribution.key import can_release, forces_of, usual_sway
from problems.methods.moment_distribution.options import DistributionOptions, options_of, stop_of
from problems.methods.moment_distribution.routes import WHOLE, Route, route_of
from problems.methods.moment_distribution.shortcuts import FreePin
from problems.sheets.numbers import format_number
from problems.structures.structure import Structure

FACTOR_PLACES = 3
THOROUGH = 0.002  # the worked solution goes on until this much is left, to end near the exact


@dataclass(frozen=True)
class WorkedTable:
    hand: HandTable
    places: int
    movement: list[float] | None
    forces: list[str]

    def shown(self, moment: float) -> str:
        return format_number(moment, self.places)


@dataclass(frozen=True)
class Worked:
    route: Route
    factors: Moments
    loads: WorkedTable
    sways: list[WorkedTable]
    sway_factors: list[float]
    finals: Moments
    final_places: int


def worked_route(problem: Problem[Structure]) -> Route:
    frame = frame_of(problem)
    pins = route_of(frame).pins if options_of(problem).route.pins == "free" else ()
    return route_of(frame, WHOLE, map(FreePin, pins))


def worked(problem: Problem[Structure]) -> Worked:
    if "worked" not in problem.cache:
        options = options_of(problem).model_copy(update={"stop": stop_of(problem)})
        problem.cache["worked"] = _work(worked_route(problem), options)
    found: Worked = problem.cache["worked"]
    return found


def _work(route: Route, options: DistributionOptions) -> Worked:
    frame = route.frame
    factors = {end: round(factor, FACTOR_PLACES) for end, factor in route.factors.items()}
    loads = _table(route, factors, route.start(frame.fixed_end), None, options)
    if can_release(frame, route.sums):
        return Worked(route, factors, loads, [], [], loads.hand.sums, loads.places)
    sways = [
        _table(route, factors, start, movement, options)
        for movement, start in (usual_sway(route, number) for number in range(len(frame.props)))
    ]
    holding, *swaying = ([float(force) for force in table.forces] for table in (loads, *sways))
    ks = [float(f"{factor:.4g}") + 0.0 for factor in sway_factors(holding, swaying)]
    finals = superpose(loads.hand.sums, [table.hand.sums for table in sways], ks)
    return Worked(route, factors, loads, sways, ks, finals, _places(largest(finals)))


def _table(
    route: Route,
    factors: Moments,
    start: Moments,
    movement: list[float] | None,
    options: DistributionOptions,
) -> WorkedTable:
    stop, loaded = options.stop, movement is None
    limit = min(stop.limit / 2, THOROUGH)
    scale = max([largest(start), *(abs(node.couple) * loaded for node in route.nodes)])
    places = _places(scale * limit / THOROUGH)
    hand = HandTable(route, factors, start, loaded, partial(_rounded, places))
    hand.release()
    for balanced in hand.work(options.route.joints == "in-turn"):
        if balanced and (hand.within(limit) or hand.cycles == stop.cycles):
            break
    hand.carry(to_supports_only=True)
    forces = [
        format_number(force, _places(force_scale(prop, hand.sums, movement)))
        for prop, force in zip(
            route.frame.props, forces_of(route.frame, hand.sums, movement), strict=True
        )
    ]
    return WorkedTable(hand, places, movement, forces)


def _rounded(places: int, moment: float) -> float:
    """Halves go away from zero, as they do by hand."""
    return round(moment * (1 + 1e-12), places) + 0.0


def _places(scale: float) -> int:
    """Enough for four figures, and two at least while that does not make more than six."""
    if not scale:
        return 2
    needed = 3 - math.floor(math.log10(scale))
    return max(needed, min(2, needed + 2), 0)
