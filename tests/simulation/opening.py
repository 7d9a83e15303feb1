"""The rows that open a table: stiffness, distribution factors and fixed-end moments."""

import math
from fractions import Fraction

import numpy as np

from tests.simulation import fixed_ends
from tests.simulation.frame import far, member_of
from tests.simulation.hand import (
    FACTOR_TOLERANCE,
    MATERIAL,
    Figure,
    Site,
    UnworkableError,
    largest,
    tolerance,
)
from tests.simulation.table import Row


def factor_rows(index, scheme, hand):
    """The optional rows of stiffnesses and carry-over factors, then the DF row."""
    slip, route = hand.named("distribution_factors"), hand.route
    stiffness = {e: _stiffness(scheme, e, slip) for e in scheme.ends}
    right, actual = scheme.factors(scheme.stiffness), scheme.factors(stiffness)
    if slip and slip.kind == "df-swapped":
        for ends in scheme.nodes.values():
            sharing = [end for end in ends if right[end]]
            if len(sharing) == 2 and (slip.repeated or slip.site.end in ends):
                actual |= {sharing[0]: right[sharing[1]], sharing[1]: right[sharing[0]]}
    cells = {
        end: hand.write(
            Site("distribution_factors", index, "DF", 0, end),
            right[end],
            FACTOR_TOLERANCE + 0.005 if right[end] < 1 or actual[end] < 1 else math.inf,
            route.factor_places,
            actual[end] if abs(actual[end] - right[end]) > 1e-12 else None,
        )
        for end in scheme.ends
    }
    rows = [Row("DF", cells)]
    if route.stiffness_row:
        rows.insert(0, Row("K", _shown_stiffness(stiffness, route.stiffness_row)))
    if route.cof_row:
        rows.append(Row("COF", {e: Figure(c, f"{c:g}") for e, c in scheme.carry.items()}))
    return rows


def _stiffness(scheme, end, slip):
    frame, right = scheme.frame, scheme.stiffness[end]
    if slip is None:
        return right
    if slip.kind == "stiffness-ignores-inertia" and (slip.repeated or end[0] == slip.site.end[0]):
        return right / frame.inertia[end]
    if slip.kind == "overhang-given-stiffness" and end in frame.overhangs:
        here = slip.repeated or end[0] == slip.site.end[0]
        return 4 * frame.inertia[end] / frame.length[end] if here else right
    if slip.kind == "modified-stiffness-misused" and scheme.carry[end] == 0.5:
        held = far(end) not in frame.pins
        at_support = not any(far(end) in ends for ends in scheme.nodes.values())
        # Beside one free pin, 3/4 of this stiffness gives the right factors for locking that pin.
        others = [e for ends in scheme.nodes.values() if end in ends for e in ends if e != end]
        held = held and not all(far(e) in scheme.free or e in frame.overhangs for e in others)
        if held and (end == slip.site.end or (slip.repeated and at_support)):
            return 0.75 * right
    return right


def _shown_stiffness(stiffness, style):
    times = 0.25 if style == "relative" else 1.0
    if style == "whole":
        least = min(k for k in stiffness.values() if k) if any(stiffness.values()) else 1.0
        ratios = [Fraction(k / least).limit_denominator(60) for k in stiffness.values()]
        times = min(math.lcm(*(ratio.denominator for ratio in ratios)), 100) / least
    return {end: Figure(k * times, f"{k * times:.4g}") for end, k in stiffness.items()}


def locked_moments(kinematics, loads, settled=True, mistake=lambda member: None):
    frame = kinematics.frame
    moments = fixed_ends.from_loads(frame, loads, mistake)
    if settled:
        moved = fixed_ends.from_supports(frame, kinematics.chords(kinematics.settlement), mistake)
        moments = {end: moments[end] + moved[end] for end in moments}
    return moments


def load_rows(scheme, hand, sign):
    """The FEM rows of the loaded frame, and the places to which its table is worked."""
    frame, slip = scheme.frame, hand.named("fixed_end_moments")
    omitted = _omitted_load(frame, slip)

    def mistake(member):
        return slip.kind if slip and (slip.repeated or member == member_of(slip.site.end)) else None

    def start(loads, settled, *how):
        moments = scheme.start(locked_moments(scheme.kinematics, loads, settled, *how), loads)
        return {end: sign * m if abs(m) > 1e-9 else 0.0 for end, m in moments.items()}

    def mistaken(loads, settled):
        return start([load for load in loads if load is not omitted], settled, mistake)

    couples = frame.couples(frame.loads).values()
    right, actual = start(frame.loads, True), mistaken(frame.loads, True)
    scale = largest(right.values(), couples)
    places = hand.places_for(min(scale, largest(actual.values(), couples)))
    parts = [part for part in _parts(frame, hand.route.fem_rows) if any(start(*part).values())]
    rows = []
    for count, part in enumerate(parts or [(frame.loads, True)]):
        site = Site("fixed_end_moments", 0, "FEM", count, "")
        rows.append(_fem_row(hand, site, start(*part), mistaken(*part), scale, places, len(parts)))
    if slip and slip.kind != "sign-convention":
        _insist_on_plain_mistake(right, actual, couples, scale, places)
    return rows, places


def _insist_on_plain_mistake(right, actual, couples, scale, places):
    def near(sign):
        return all(
            abs(sign * actual[end] - m) <= MATERIAL * tolerance(m, scale, places)
            for end, m in right.items()
        )

    if near(1) or (near(-1) and not any(couples)):
        raise UnworkableError("The rows add up to a right start, in one convention or the other.")
    if largest(actual.values(), couples) < 1e-9:
        raise UnworkableError("Nothing is left to distribute.")


def _omitted_load(frame, slip):
    if not slip or slip.kind != "fem-load-omitted":
        return None
    end = slip.site.end
    hanging = frame.beyond(end) if end in frame.overhangs else ()
    loads = [load for load in frame.loads if load.on in (end, far(end), *hanging)]
    return slip.pick(loads or [None])


def _parts(frame, habit):
    """The loads of each FEM row, and whether the row holds the support movements."""
    if habit == "one":
        return [(frame.loads, True)]
    if habit == "by cause":
        return [(frame.loads, False), ((), True)]
    layers, seen = {}, []
    for load in frame.loads:
        place = member_of(load.on)
        layers.setdefault(seen.count(place) if load.on in frame.spans else 0, []).append(load)
        seen.append(place)
    return [*((loads, False) for loads in layers.values()), ((), True)]


def _fem_row(hand, site, right, actual, scale, places, terms=1):
    cells = {
        end: hand.write(
            site._replace(end=end),
            moment,
            tolerance(max(abs(moment), scale if terms > 1 else 0), scale, places, max(terms, 1)),
            places,
            actual[end] if abs(actual[end] - moment) > 1e-9 * scale else None,
        )
        for end, moment in right.items()
    }
    return Row("FEM", cells)


def sway_moments(scheme, movement, sign, slip=None):
    frame, chords = scheme.frame, scheme.kinematics.chords(movement)
    if slip and slip.kind == "sway-beam-rotation-omitted":
        chords = {m: 0.0 if _is_beam(frame, m) else turn for m, turn in chords.items()}
    moments = fixed_ends.from_chords(frame, chords)
    if slip and slip.kind == "sway-moments-ratio" and any(chords.values()):
        # In proportion to I/L, or to 1/L², where I/L² is due; one member keeps its moments.
        by_length = slip.pick((False, True))
        wrong = {e: frame.length[e] if by_length else 1 / frame.inertia[e] for e in frame.ends}
        kept = wrong[max(moments, key=lambda end: abs(moments[end]))]
        moments = {end: moment * wrong[end] / kept for end, moment in moments.items()}
    return {end: sign * moment for end, moment in scheme.start(moments).items()}


def _is_beam(frame, member):
    supported = any(frame.joints[joint].get("support") for joint in member)
    x, y = np.abs(frame.along(member))
    return x > y and not supported


def sway_row(index, scheme, hand, movement, sign):
    """The FEM row of a sway table, and the places to which that table is worked."""
    slip = hand.named("sway_moments")
    right = sway_moments(scheme, movement, sign)
    here = slip and (slip.repeated or slip.site.table == index)
    actual = sway_moments(scheme, movement, sign, slip) if here else right
    scale = largest(right.values())
    if largest(actual.values()) < 1e-6 * scale or not scale:
        raise UnworkableError("This sway bends nothing.")
    places = hand.places_for(min(scale, largest(actual.values())))
    before = dict(hand.made)
    row = _fem_row(hand, Site("sway_moments", index, "FEM", 0, ""), right, actual, scale, places)
    if hand.made != before and _is_some_sway(scheme, row, places):
        hand.made = before
    return row, places


def _is_some_sway(scheme, row, places):
    """Any sway may be assumed, so a row that some sway would give holds no slip."""
    written = np.array([float(row.cells[end].text or 0) for end in scheme.ends])
    sways = np.array([list(sway_moments(scheme, m, 1).values()) for m in scheme.kinematics.modes]).T
    fitted = sways @ np.linalg.lstsq(sways, written, rcond=None)[0]
    scale = largest(written)
    return largest(written - fitted) <= MATERIAL * tolerance(scale, scale, places)
