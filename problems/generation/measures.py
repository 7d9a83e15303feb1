"""What each number in a problem file measures."""

from collections.abc import Iterator, Mapping
from typing import Any

from problems.structures import quantities
from problems.structures.faults import KeyPath
from problems.structures.quantities import Dimension

# Lengths that are given in millimetres or inches, however long the spans are.
MOVEMENT = Dimension("a movement", "5 mm", length=1)
SECTION_SIZE = Dimension("a section's size", "200 mm", length=1)
STRENGTH = Dimension("a yield stress", "250 MPa", force=1, length=-2)
RATIO = Dimension("a plain number", "2")

_KEYS = {
    quantities.LENGTH: "at from to span spacing length positions",
    quantities.FORCE: "point force axles AE",
    quantities.FORCE_PER_LENGTH: "uniform linear stiffness",
    quantities.MOMENT: "couple Mp",
    quantities.RIGIDITY: "EI",
    quantities.STRESS: "E",
    quantities.SECOND_MOMENT: "I",
    quantities.AREA: "A",
    MOVEMENT: "settles lack_of_fit",
    STRENGTH: "yield_stress",
    RATIO: "rotates temperature alpha load_factor",
}
_BY_KEY = {key: dimension for dimension, keys in _KEYS.items() for key in keys.split()}
_BY_GROUP = {"section": SECTION_SIZE, "effect": quantities.LENGTH}
_UNMEASURED = ("title", "text", "meta", "method", "units")


def numbers(data: Mapping[str, Any]) -> Iterator[tuple[KeyPath, float | str]]:
    """Every number in a problem, bare or with its unit, and where it stands."""
    for key, value in data.items():
        if key not in _UNMEASURED:
            yield from _numbers(value, (key,))


def _numbers(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, float | str]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(item, (*path, key))
    elif type(value) in (int, float) or (
        isinstance(value, str) and value.lstrip("+-−. ")[:1].isdigit()
    ):
        yield path, value


def measure(data: Mapping[str, Any], path: KeyPath, *, bare: bool) -> Dimension | None:
    """None for a key that is not known here."""
    key = next(part for part in reversed(path) if isinstance(part, str))
    if bare and _is_multiple(data, key, of_member=len(path) > 1):
        return RATIO
    return _BY_GROUP.get(str(path[0])) or _BY_KEY.get(key)


def _is_multiple(data: Mapping[str, Any], key: str, *, of_member: bool) -> bool:
    """A bare section is a real size or only a multiple, according to the rest of the file."""
    if key == "Mp":
        return "load_factor" in data or (of_member and key in data)
    if key == "I" and of_member and key in data:
        return True
    return key in ("I", "A") and "E" not in data
