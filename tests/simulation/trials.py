"""The kinds of sheet in the study. Each maker returns None where the problem does not suit it."""

import random
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from tests.simulation.hand import (
    FACTOR_TOLERANCE,
    MATERIAL,
    UNNAMED,
    Figure,
    Site,
    Slip,
    UnworkableError,
    largest,
    tolerance,
)
from tests.simulation.layout import WORKING, Layout
from tests.simulation.route import Pin, draw_route
from tests.simulation.scheme import no_shear_modes
from tests.simulation.student import STEPS, Working, asked_steps
from tests.simulation.table import Row

NAMED = {
    "distribution_factors": (
        "stiffness-ignores-inertia",
        "df-swapped",
        "modified-stiffness-misused",
        "overhang-given-stiffness",
    ),
    "fixed_end_moments": (
        "fem-sign",
        "fem-swapped",
        "fem-simple-span",
        "fem-load-omitted",
        "settlement-sign",
        "settlement-units",
        "sign-convention",
    ),
    "distribution": (
        "balance-sign",
        "balance-one-end-only",
        "joint-couple-omitted",
        "carry-over-sign",
        "carry-over-not-halved",
        "carry-over-omitted",
        "carry-over-to-pin",
        "stopped-early",
    ),
    "sway_moments": ("sway-moments-ratio", "sway-beam-rotation-omitted"),
    "holding_forces": ("sway-ignored", "holding-force-omits-load"),
    "sway_factor": ("sway-factor-sign", "sway-factor-inverted"),
}
NAMED_SLIPS = [(step, name) for step, names in NAMED.items() for name in names]
UNNAMED_SLIPS = [(step, kind) for step in STEPS for kind in UNNAMED]
# Someone who made these at every turn, and added up whole joints, would see the table go nowhere.
SELF_DEFEATING = ("balance-sign", "balance-one-end-only", "carry-over-to-pin")


class Trial(NamedTuple):
    lines: list
    route: object
    slips: dict = {}  # each slip, with where it first showed
    balances: bool = True  # False where a slip left the table of loads with nothing to balance
    alike: bool = False  # another variant's sheet, with factors that this problem could give


def route_for(kinematics, rng):
    """A route that suits the question: givens that are not copied out are the textbook's."""
    frame = kinematics.frame
    route, given = draw_route(frame, rng), frame.data.get("given", ())
    if not given or route.given_copied:
        return route
    if no_shear_modes(kinematics, 0) or (frame.pins and "fixed_end_moments" in given):
        return route.but(given_copied=True)
    pins = {end: Pin(True, pin.start) for end, pin in route.pins.items()}
    return route.but(pins=pins, half=False)


def work_correctly(kinematics, route):
    """A student whose rounding keeps the table from settling starts again with another place."""
    for spare in (0, 1):
        with suppress(UnworkableError):
            return Working(kinematics, route.but(spare_places=spare))
    return Working(kinematics, route.but(spare_places=3, factor_places=4))


def correct(kinematics, rng):
    working = work_correctly(kinematics, route_for(kinematics, rng))
    return Trial(Layout(working).lines(), working.route)


def draw_slips(rng, count):
    """The steps and kinds of some slips, half of them named. Independent slips share no step."""
    while True:
        plan = [rng.choice(rng.choice((NAMED_SLIPS, UNNAMED_SLIPS))) for _ in range(count)]
        steps = [step for step, _ in plan]
        undone = any(kind == "sway-ignored" for _, kind in plan)
        if len(set(steps)) == count and not (undone and set(steps) & {*STEPS[3:5], STEPS[6]}):
            return plan


def could_make(kinematics, step, kind):
    """A quick test that spares working a whole sheet where the slip has no place."""
    frame = kinematics.frame
    if step not in asked_steps(frame.data) or (step in STEPS[3:7] and not kinematics.modes):
        return False
    needs = {
        "overhang-given-stiffness": frame.overhangs,
        "carry-over-to-pin": frame.pins,
        "joint-couple-omitted": any(frame.couples(frame.loads).values()),
        "stopped-early": "cycles" not in frame.data.get("stop", {}),
    }
    if kind.startswith("settlement"):
        return any("settles" in joint for joint in frame.joints.values())
    return bool(needs.get(kind, True))


def slipped(kinematics, rng, plan):
    if not all(could_make(kinematics, step, kind) for step, kind in plan):
        return None
    route, repeated = route_for(kinematics, rng), rng.random() < 0.5
    kinds = {kind for _, kind in plan}
    if "sign-convention" in kinds:
        route = route.but(other_convention=True)
    if repeated and kinds & set(SELF_DEFEATING):
        route = route.but(balancing="new arrivals")
    clean = work_correctly(kinematics, route)
    unloaded = not any(
        f.value for r in clean.tables[0] if r.kind == "FEM" for f in r.cells.values()
    )
    if unloaded and kinds & {"sign-convention", "sway-factor-sign"}:
        # With R and F counted opposite ways, these two slips would write the very same sheet.
        clean = work_correctly(kinematics, route.but(f_sign=route.r_sign))
    slips = []
    for step, kind in plan:
        sites = _sites(clean, step, kind)
        if not sites:
            return None
        slips.append(Slip(kind, rng.choice(sites), repeated, rng.getrandbits(32)))
    try:
        working = Working(kinematics, clean.route, slips)
    except UnworkableError:
        return None
    made = working.hand.made
    if set(made) != set(slips):
        return None
    balances = any(row.kind in WORKING for row in working.tables[0])
    return Trial(Layout(working).lines(), working.route, made, balances)


def _sites(working, step, kind):
    if kind == "sign-convention":
        return [Site(step, 0, "FEM", 0, working.frame.ends[0])]
    sites = [site for site in working.hand.sites if site.step == step]
    if step == "distribution" and kind not in UNNAMED:
        return [site for site in sites if site.row == "balance"]
    if kind == "overhang-given-stiffness":
        return [Site(step, 0, "DF", 0, root) for root in working.frame.overhangs]
    return sites


def zeros(kinematics, rng):
    return _overwritten(kinematics, rng, lambda row, scale: "0")


def noise(kinematics, rng):
    def number(row, scale):
        return f"{rng.random() if row.kind in ('DF', 'k') else rng.uniform(-scale, scale):.2f}"

    return _overwritten(kinematics, rng, number)


def _overwritten(kinematics, rng, number):
    """A sheet with the shape of a correct one, and other numbers in all its cells."""
    route = route_for(kinematics, rng).but(stiffness_row=None, cof_row=False, couples=None)
    working = work_correctly(kinematics, route)
    for rows in (*working.tables, working.closing):
        scale = largest(figure.value for row in rows for figure in row.cells.values())
        for row in rows:
            texts = {key: number(row, max(scale, 1.0)) for key in row.cells}
            row.cells.update({key: Figure(float(text), text) for key, text in texts.items()})
    return Trial(Layout(working).lines(), working.route)


def borrowed(kinematics, other, rng):
    """A correct sheet for another variant, most of whose factors and FEMs are not this one's."""
    if (other.frame.ends, other.frame.pins) != (kinematics.frame.ends, kinematics.frame.pins):
        return None
    route = route_for(other, rng).but(fem_rows="one", half=False)
    theirs, own = work_correctly(other, route), work_correctly(kinematics, route)
    differ = all(_mostly_differ(own, theirs, kind) for kind in ("DF", "FEM"))
    if not differ:
        return None
    return Trial(Layout(theirs).lines(), theirs.route, alike=_could_be_own_factors(own, theirs))


def _could_be_own_factors(own, theirs):
    """Whether the factors alone give the sheet a foothold on this problem, as the rules define it.

    Half of them are right by some route, or named mistakes give them all to the digits written.
    """
    frame = own.frame
    written = next(row.cells for row in theirs.tables[0] if row.kind == "DF")
    joints = [ends for ends in own.schemes[0].nodes.values() if len(ends) > 1]

    def agreeing(ends, ks, allowed):
        pairs = ((written[end], k / (sum(ks) or 1)) for end, k in zip(ends, ks, strict=True))
        return sum(
            abs(float(Fraction(f.text)) - share) < allowed(f.text) + 1e-9 for f, share in pairs
        )

    def right(ends):
        options = ([c * _stiffness(frame, e) for c in _coefficients(frame, e)] for e in ends)
        return max(
            agreeing(ends, ks, lambda text: FACTOR_TOLERANCE + min(_rounding(text), 0.02))
            for ks in product(*options)
        )

    def named(ends):
        mistaken = [
            [{c * size(end) for c in (3, 4, *_coefficients(frame, end))} for end in ends]
            for size in (partial(_stiffness, frame), lambda end: 1 / frame.length[end])
        ]
        return any(
            agreeing(ends, order, lambda text: _rounding(text) + 0.002) == len(ends)
            for options in mistaken
            for ks in product(*options)
            for order in permutations(ks)
        )

    rights = [right(ends) for ends in joints]
    return 2 * sum(rights) >= sum(map(len, joints)) or all(
        count == len(ends) or named(ends) for count, ends in zip(rights, joints, strict=True)
    )


def _rounding(text):
    return 0.0 if "/" in text else 0.5 * 10.0 ** -len(text.partition(".")[2])


def _stiffness(frame, end):
    return frame.inertia[end] / frame.length[end]


def _coefficients(frame, end):
    """The multiples of EI/L that an end may rightly be given."""
    if end in frame.overhangs:
        return (0,)
    (near, _), (far, _) = (frame.at[joint] for joint in end)
    xs = [x for x, _ in frame.at.values()]
    across_the_middle = bool(near != far and abs(near + far - min(xs) - max(xs)) < 1e-9)
    return (4, *[3] * (end[::-1] in frame.pins), *(2, 6) * across_the_middle)


def _mostly_differ(own, theirs, kind):
    """Leaving aside zeros and factors of 1, fewer than half agree in size."""
    mine, others = (
        {
            end: abs(f.value)
            for row in w.tables[0]
            if row.kind == kind
            for end, f in row.cells.items()
        }
        for w in (own, theirs)
    )
    ends = [end for end, value in mine.items() if value and (kind, value) != ("DF", 1)]

    def allowed(value):
        return FACTOR_TOLERANCE if kind == "DF" else tolerance(value, own.scale, 1)

    agreeing = sum(abs(mine[e] - others[e]) <= MATERIAL * allowed(mine[e]) for e in ends)
    return 2 * agreeing < len(ends)


def invented(kinematics, rng):
    """True totals in every table, reached by one row where honest working takes several."""
    if "distribution" not in asked_steps(kinematics.frame.data):
        return None
    route = route_for(kinematics, rng).but(
        hidden_digits=True, digits_kept="throughout", places=4, factor_places=4
    )
    try:
        working = Working(kinematics, route, stop={"within": 0.02})
    except UnworkableError:
        return None
    scheme = working.schemes[0]
    if sum(not set(ends) & set(scheme.starts) for ends in scheme.nodes.values()) < 2:
        return None
    for rows in working.tables:
        places = [n for n, row in enumerate(rows) if row.kind in WORKING]
        if places:
            span = slice(places[0], places[-1] + 1)
            rows[span] = [_one_row(working, rows[span], random.Random(route.seed))]
    return Trial(Layout(working).lines(), route)


def _one_row(working, rows, rng):
    gained = {}
    for row in rows:
        for end, figure in row.cells.items():
            gained[end] = gained.get(end, 0.0) + (row.kind != "subtotal") * figure.value
    cells = {end: working.hand.decimal(value, 4) for end, value in gained.items()}
    return Row(rng.choice(("balance", "combined")), cells)
