"""The iteration itself, cycle by cycle, without rounding."""

from collections.abc import Iterator
from itertools import islice

from problems.methods.frames.frame import Moments, largest
from problems.methods.kani.options import Stop
from problems.methods.kani.scheme import Scheme

MOST_CYCLES = 100
_SETTLED = 5e-4  # of the largest starting moment: where the worked solution would like to stop
_ENOUGH_CYCLES = 15  # after which it stops as soon as a student may


def cycles(scheme: Scheme, *, together: bool = False) -> Iterator[Moments]:
    """`together` works all the joints from the cycle before, not from the newest values."""
    latest: Moments = {}
    starts = [group.start.of(scheme.starts) for group in scheme.groups]
    while True:
        before, latest = latest, dict(latest)
        for group, start in zip(scheme.groups, starts, strict=True):
            whole = start + group.inputs.of(before if together and not group.storey else latest)
            latest |= {cell: factor * whole for cell, factor in group.factors.items()}
        yield latest


def next_change(scheme: Scheme, latest: Moments) -> float:
    """The most that working any joint or storey again would alter, as a share of the scale."""
    changes = {
        cell: factor * whole - latest.get(cell, 0.0)
        for group in scheme.groups
        for whole in [group.start.of(scheme.starts) + group.inputs.of(latest)]
        for cell, factor in group.factors.items()
    }
    return largest(changes) / scheme.scale


def until_allowed(scheme: Scheme, stop: Stop, *, together: bool = False) -> list[Moments]:
    """The fewest cycles that a student may do."""
    done: list[Moments] = []
    for latest in islice(cycles(scheme, together=together), stop.cycles or MOST_CYCLES):
        if next_change(scheme, done[-1] if done else {}) <= stop.limit:
            break
        done.append(latest)
    return done


def worked_cycles(scheme: Scheme, stop: Stop) -> list[Moments]:
    done: list[Moments] = []
    for latest in islice(cycles(scheme), stop.cycles or MOST_CYCLES):
        limit = 0.9 * stop.limit if len(done) >= _ENOUGH_CYCLES else min(_SETTLED, stop.limit)
        if next_change(scheme, done[-1] if done else {}) <= limit:
            break
        done.append(latest)
    return done


def drift(scheme: Scheme, stop: Stop) -> float:
    """How far from the exact moments a table may end that was stopped as soon as allowed."""
    tables = (until_allowed(scheme, stop, together=together) for together in (False, True))
    endings = (scheme.finals_from(table[-1] if table else {}) for table in tables)
    gaps = (abs(moments[end] - true) for moments in endings for end, true in scheme.finals.items())
    return max(1.5 * max(gaps), 2 * stop.limit * scheme.scale * (len(scheme.groups) > 1))
