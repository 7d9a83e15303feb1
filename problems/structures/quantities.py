"""Numbers that may carry their own unit, such as `5 mm`, `200 GPa` or `8e6 mm4`."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from problems.structures.faults import quote
from problems.structures.limits import LARGEST_NUMBER, SMALLEST_NUMBER
from problems.structures.units import Units


class Dimension(NamedTuple):
    name: str
    example: str
    force: int = 0
    length: int = 0
    angle: int = 0


LENGTH = Dimension("a length", "5 mm", length=1)
AREA = Dimension("an area", "400 mm2", length=2)
SECTION_MODULUS = Dimension("a section modulus", "3e5 mm3", length=3)
SECOND_MOMENT = Dimension("a second moment of area", "8e6 mm4", length=4)
FORCE = Dimension("a force", "20 kN", force=1)
FORCE_PER_LENGTH = Dimension("a force per length", "5 kN/m", force=1, length=-1)
MOMENT = Dimension("a moment", "15 kN·m", force=1, length=1)
STRESS = Dimension("a stress", "200 GPa", force=1, length=-2)
RIGIDITY = Dimension("a flexural rigidity", "80000 kN·m2", force=1, length=2)
ANGLE = Dimension("an angle", "0.002 rad", angle=1)


class Quantity(NamedTuple):
    value: float  # in the problem's units
    number: float  # as it stood, before any conversion
    written: str = ""  # the whole text, where it carried its own unit


class _Unit(NamedTuple):
    size: float  # in newtons, metres and radians
    force: int = 0
    length: int = 0
    angle: int = 0


_KILOGRAM, _POUND, _INCH, _FOOT = 9.80665, 4.4482216152605, 0.0254, 0.3048
_SIZES = {
    (0, 1, 0): {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in inch inches": _INCH, "ft foot feet": _FOOT},
    (1, 0, 0): {
        "n": 1.0,
        "kn": 1e3,
        "mn": 1e6,
        "kg kgf": _KILOGRAM,
        "t tf tonne tonnes": 1e3 * _KILOGRAM,
        "lb lbs lbf": _POUND,
        "k kip kips": 1e3 * _POUND,
    },
    (1, -1, 0): {"plf": _POUND / _FOOT, "klf": 1e3 * _POUND / _FOOT},
    (1, -2, 0): {
        "pa": 1.0,
        "kpa": 1e3,
        "mpa": 1e6,
        "gpa": 1e9,
        "psi": _POUND / _INCH**2,
        "ksi": 1e3 * _POUND / _INCH**2,
        "psf": _POUND / _FOOT**2,
        "ksf": 1e3 * _POUND / _FOOT**2,
    },
    (0, 0, 1): {"rad radian radians": 1.0, "mrad": 1e-3, "° deg degree degrees": math.pi / 180},
}
_UNITS = {
    symbol: _Unit(size, *powers)
    for powers, sizes in _SIZES.items()
    for symbols, size in sizes.items()
    for symbol in symbols.split()
}
_FACTOR = re.compile(
    rf"[ ·⋅.*-]*(/?) *({'|'.join(sorted(_UNITS, key=len, reverse=True))})(?:\^?([1-4]))?"
)
_QUANTITY = re.compile(
    r"(?P<digits>[-+]?(?:[0-9]{1,3}(?: [0-9]{3})+(?:\.[0-9]*)?|[0-9]+\.?[0-9]*|\.[0-9]+))"
    r"(?:(?:e| ?[x×*] ?10\^)(?P<power>[-+]?[0-9]+))? ?(?P<unit>.*)"
)
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴-⁹]+")
_DASHES = str.maketrans("−–", "--")
_LONGEST = 60


def read_quantity(value: object, dimension: Dimension, units: Units, bare: str = "") -> Quantity:
    """A bare number is in the unit `bare`, or else the problem's. Raises ValueError with a cause.

    The cause reads on from the name of the key: "must be a number".
    """
    if isinstance(value, str):
        number, unit = _split(value, dimension)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        number, unit = value, ""
    else:
        raise ValueError("must be a number")
    converted = number = _sensible(number)
    if unit or bare:
        own = _unit(unit or bare.lower())
        if own is None or own[1:] != dimension[2:]:
            raise ValueError(
                f"must be a number or {dimension.name} such as {dimension.example}, "
                f"not {quote(value)}"
            )
        force, length = _UNITS[units.force.lower()].size, _UNITS[units.length].size
        converted = float(f"{number * own.size / force**own.force / length**own.length:.14g}")
    return Quantity(_sensible(converted), number, " ".join(str(value).split()) if unit else "")


def _split(text: str, dimension: Dimension) -> tuple[float, str]:
    plain = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\g<0>", text[: _LONGEST + 1]))
    found = _QUANTITY.fullmatch(" ".join(plain.translate(_DASHES).lower().split()))
    if not found or len(text) > _LONGEST:
        raise ValueError(
            f"must be a number or {dimension.name} such as {dimension.example}, not {quote(text)}"
        )
    if found["unit"].startswith(","):
        raise ValueError(f"has a comma in {quote(text)}. Write numbers as 2.5 and 1250")
    return float(f"{found['digits'].replace(' ', '')}e{found['power'] or 0}"), found["unit"]


def _sensible(number: float) -> float:
    if not abs(number) <= LARGEST_NUMBER:
        raise ValueError(f"must be a finite number, no larger than {LARGEST_NUMBER:g}")
    return float(number) if abs(number) >= SMALLEST_NUMBER else 0.0


@lru_cache(maxsize=256)
def _unit(text: str) -> _Unit | None:
    """A product of known units, in lower case, such as "kn·m2" or "n/mm^2"."""
    whole = _Unit(1.0)
    position = 0
    for _ in range(3):
        factor = _FACTOR.match(text, position)
        if not factor:
            return None
        unit, power = _UNITS[factor[2]], int(factor[3] or 1) * (-1 if factor[1] else 1)
        whole = _Unit(
            whole.size * unit.size**power,
            whole.force + unit.force * power,
            whole.length + unit.length * power,
            whole.angle + unit.angle * power,
        )
        position = factor.end()
        if text[position:] in ("", "."):
            return whole
    return None
