from collections.abc import Callable
from typing import Any, NamedTuple


class Case(NamedTuple):
    name: str
    make: Callable[[], Any]
    refusal: str = ""  # words of the message; empty where it must be accepted


def both_sides(name: str, make: Callable[[int], Any], limit: int, refusal: str) -> list[Case]:
    return [
        Case(f"{name}: at the limit", lambda: make(limit)),
        Case(f"{name}: past it", lambda: make(limit + 1), refusal),
    ]
