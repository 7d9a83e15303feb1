"""Why draws from a template were thrown away."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from problems.structures.faults import Fault

_NUMBER = re.compile(r"(?<![A-Za-z])[-−]?\d[\d.,e+-]*")


class Refusal(NamedTuple):
    fault: Fault  # the first of its kind
    draws: int


class Refusals:
    """Counts faults by kind: those on one line that differ only in their numbers are one kind."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[int | None, str]] = Counter()
        self._firsts: dict[tuple[int | None, str], Fault] = {}
        self.draws = 0

    def add(self, faults: Iterable[Fault]) -> None:
        """The faults of one draw."""
        self.draws += 1
        kinds = {(fault.line, _NUMBER.sub("#", fault.cause)): fault for fault in faults}
        self._counts.update(list(kinds))
        self._firsts = kinds | self._firsts

    def commonest(self) -> tuple[Refusal, ...]:
        return tuple(Refusal(self._firsts[kind], n) for kind, n in self._counts.most_common())
