"""An approximate analysis as a chain of statics: each quantity, and the ways to reach it.

Shears are clockwise positive, axial forces are positive in tension, and end moments are clockwise
times the plan's `sign`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from problems.marking.findings import Mistake, Role, Step
from problems.marking.values import Rule
from problems.sheets.numbers import format_figures

STOREY_SHEARS = "storey_shears"
COLUMN_SHEARS = "column_shears"
COLUMN_MOMENTS = "column_moments"
BEAM_MOMENTS = "beam_moments"
BEAM_SHEARS = "beam_shears"
AXIAL_FORCES = "axial_forces"

MOMENT_SIGN = Mistake("moment-sign", "Sign of an end moment")

Key = tuple[str, str]  # a step, and a heading in its table


@dataclass(frozen=True)
class Stage:
    """One step, with its table on the sheet and its part of the worked solution."""

    id: str
    title: str
    weight: float
    role: Role
    label: str  # of its row
    corner: str  # what its headings name
    unit: str  # an attribute of Units
    symbol: str
    lesson: str  # how it is worked out, with no value of the key
    signs: str = ""  # how signs are taken; empty where only sizes are judged
    suffixes: Mapping[str, float] | None = field(default=None, hash=False)

    @property
    def step(self) -> Step:
        return Step(self.id, self.title, self.weight, self.role)

    def noun(self, heading: str) -> str:
        place = {"End": f"at {heading}", "Storey": f"of {heading.lower()}"}
        return f"the {self.label.lower()} {place.get(self.corner, f'in {heading}')}"


class Way(NamedTuple):
    """`shown` is the arithmetic for the worked solution, with {} for each of `needs`."""

    rule: Rule
    needs: tuple[Key, ...] = ()
    shown: str = ""


class Lapse(NamedTuple):
    """A named mistake, and what it gives from the needs of a quantity's first way."""

    mistake: Mistake
    rule: Rule
    lesson: str


class Quantity(NamedTuple):
    key: Key
    group: str  # its storey
    true: float
    ways: tuple[Way, ...]
    lapses: tuple[Lapse, ...]


class Plan:
    """Quantities in the order in which one route works them out."""

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.quantities: dict[Key, Quantity] = {}
        self.asides: dict[Key, str] = {}  # working that is shown before a quantity's own

    def add(self, key: Key, group: str, *ways: Way, lapses: Sequence[Lapse] = ()) -> Key:
        """A value may also be copied from an earlier one of its storey that is just as large."""
        inputs = [self[need] for need in ways[0].needs]
        true = ways[0].rule(*inputs)
        size = max(self.scale(key[0]), *map(abs, inputs), 0.0)
        true = true if abs(true) > 1e-10 * size else 0.0
        copies = [
            times(other.key, round(true / other.true))
            for other in self.quantities.values()
            if (other.key[0], other.group) == (key[0], group)
            and abs(abs(other.true) - abs(true)) < 1e-9 * abs(true)
        ]
        self.quantities[key] = Quantity(key, group, true, (*ways, *copies), tuple(lapses))
        return key

    def __getitem__(self, key: Key) -> float:
        return self.quantities[key].true

    def values(self, step: str) -> dict[str, float]:
        return {key[1]: each.true for key, each in self.quantities.items() if key[0] == step}

    def scale(self, step: str) -> float:
        return max(map(abs, self.values(step).values()), default=0.0)

    @property
    def end_moments(self) -> dict[str, float]:
        return dict(sorted((self.values(COLUMN_MOMENTS) | self.values(BEAM_MOMENTS)).items()))


def figures(value: float) -> str:
    """As a term of a sum."""
    return f"({format_figures(value)})" if value < 0 else format_figures(value)


def known(value: float, shown: str = "") -> Way:
    return Way(partial(float, value), (), shown)


def weighted(*weights: float, plus: float = 0.0) -> Rule:
    """The sum of the first few needs, each times its weight."""
    return lambda *values: plus + sum(w * v for w, v in zip(weights, values, strict=False))


def times(need: Key, factor: float, shown: str = "") -> Way:
    return Way(weighted(factor), (need,), shown)


def balancing(needs: Sequence[Key]) -> Way:
    """The end moment that balances the others at its joint."""
    shown = "−{}" if len(needs) == 1 else f"−({' + '.join(['{}'] * len(needs))})"
    return Way(weighted(*[-1.0] * len(needs)), tuple(needs), shown)
