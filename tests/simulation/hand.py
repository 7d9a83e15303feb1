"""Writing numbers down: rounding them, and making slips.

A slip is *material* when some number it changes is out by more than twice the marking tolerance
of that number, with every allowance for rounding added in. Only material slips are studied.
"""

import random
from fractions import Fraction
from typing import NamedTuple

MATERIAL = 2.0
FACTOR_TOLERANCE = 0.01
UNNAMED = ("wrong digit", "transposition", "miscopy never used", "blank")
_OPENING = ("distribution_factors", "fixed_end_moments", "sway_moments")
# The steps at which someone who otherwise keeps hidden digits goes on from the figure shown.
RETYPED = {
    "throughout": (),
    "once begun": _OPENING,
    "in the tables": ("sums", "holding_forces", "sway_factor"),
    "after the tables": (*_OPENING, "distribution", "sums"),
}


class UnworkableError(Exception):
    """Nobody would hand this in: the slip makes the table diverge, or leaves nothing to do."""


class Figure(NamedTuple):
    value: float  # what the student carries on with
    text: str


class Site(NamedTuple):
    step: str
    table: int
    row: str
    count: int
    end: str


class Slip(NamedTuple):
    kind: str  # a named mistake, or one of UNNAMED
    site: Site
    repeated: bool = False
    seed: int = 0

    @property
    def name(self):
        return None if self.kind in UNNAMED else self.kind

    def pick(self, options):
        return random.Random(self.seed).choice(options)


def tolerance(value, scale, places, terms=1):
    """The marking tolerance of a moment, or of a sum of so many rounded terms."""
    rounding = min(terms * 0.5 * 10.0**-places, 0.02 * scale)
    return max(0.01 * abs(value), 0.005 * scale) + rounding


def largest(*groups):
    return max((abs(value) for group in groups for value in group), default=0.0)


class Hand:
    def __init__(self, route, slips=()):
        self.route = route
        self.slips = {slip.site.step: slip for slip in slips}
        self.sites = []  # where a number large enough to matter was written
        self.made = {}  # each material slip, with where it first showed

    def places_for(self, scale):
        """The student's usual places, or more where rounding would pass 1 % of the scale."""
        places = self.route.places
        while scale > 1e-9 and 0.5 * 10.0**-places > 0.01 * scale:
            places += 1
        return places + self.route.spare_places

    def decimal(self, value, places):
        rounded = round(value, places) + 0.0
        text = f"{rounded:.{max(places, 0)}f}"
        if self.route.trim_zeros and "." in text:
            text = text.rstrip("0").rstrip(".")
        return Figure(value if self.route.hidden_digits else rounded, text)

    def factor(self, value, places):
        if places != "fractions":
            return self.decimal(value, places)
        fraction = Fraction(value).limit_denominator(200)
        exact = abs(fraction - value) < 1e-9
        return Figure(value, str(fraction)) if exact else self.decimal(value, 3)

    def named(self, step):
        slip = self.slips.get(step)
        return slip if slip and slip.name else None

    def write(self, site, right, allowed, places, actual=None):
        """Write `right`, or the `actual` value of a named mistake, or slip if one is due here."""
        good = self._figure(site, right, places)
        if abs(right) > MATERIAL * allowed:
            self.sites.append(site)
        slip = self.slips.get(site.step)
        if actual is not None and actual != right:
            figure = self._figure(site, actual, places)
            shown = figure.value
        elif slip and not slip.name and slip.site == site:
            text = _garble(good.text, slip)
            shown = float(Fraction(text or 0))
            used = slip.kind in ("wrong digit", "transposition")
            figure = Figure(shown if used else good.value, text)
        else:
            return good
        if abs(shown - right) > MATERIAL * allowed:
            self.note(slip, f"{figure.text or 'nothing'} for {good.text} at {site}")
        return figure

    def _figure(self, site, value, places):
        style = self.factor if site.step == "distribution_factors" else self.decimal
        figure = style(value, places)
        if site.step in RETYPED[self.route.digits_kept]:
            return figure._replace(value=float(Fraction(figure.text)))
        return figure

    def note(self, slip, how):
        self.made.setdefault(slip, how)


def _garble(text, slip):
    if slip.kind == "blank":
        return ""
    rng = random.Random(slip.seed)
    letters = list(text)
    digits = [i for i, letter in enumerate(text.partition("/")[0]) if letter.isdigit()]
    while len(digits) > 1 and text[digits[0]] == "0":
        del digits[0]
    if slip.kind == "transposition":
        first, second = digits[0], digits[:2][-1]
        letters[first], letters[second] = text[second], text[first]
    elif slip.kind == "miscopy never used" and text[0] == "-" and rng.random() < 0.4:
        # The sign of a holding force is the student's to choose, so losing it is no slip.
        return text if slip.site.step == "holding_forces" else text[1:]
    else:
        letters[rng.choice(digits[:2])] = rng.choice("123456789")
    return "".join(letters)
