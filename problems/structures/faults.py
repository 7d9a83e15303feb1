"""What is wrong with a problem file, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

KeyPath = tuple[str | int, ...]

_LONGEST_QUOTE = 40


@dataclass(frozen=True)
class Fault:
    """`path` leads to the key at fault, such as ("loads", 0, "at"); a reader turns it to a line."""

    cause: str
    path: KeyPath = ()
    line: int | None = None

    def __str__(self) -> str:
        return self.cause if self.line is None else f"line {self.line}: {self.cause}"


class ProblemError(ValueError):
    """A problem or template that cannot be used."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__("; ".join(map(str, self.faults)))


def quote(value: object) -> str:
    """Something from a file, short enough for a message."""
    text = " ".join(str(value).split())
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:_LONGEST_QUOTE]}…'"
