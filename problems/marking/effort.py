"""A bound on the search for what explains wrong numbers, which is most of the cost of garbage.

It is counted and not timed, so that a sheet gets the same mark on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MOST_EFFORT = 5_000  # in wrong cells looked into, over all the readings of one sheet

_left: ContextVar[int | None] = ContextVar("effort left", default=None)


class Exhausted(Exception):
    pass


@contextmanager
def bounded() -> Iterator[None]:
    """Within this, `spend` may raise Exhausted."""
    token = _left.set(MOST_EFFORT)
    try:
        yield
    finally:
        _left.reset(token)


def spend(cells: int = 1) -> None:
    if (left := _left.get()) is not None:
        if cells > left:
            raise Exhausted
        _left.set(left - cells)
