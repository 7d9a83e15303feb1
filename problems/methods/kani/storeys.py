"""A frame's sways as storeys: each turns its own columns while the other storeys stay upright."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from problems.methods.frames.frame import Frame
from problems.structures.loads import Load
from problems.structures.structure import Member


@dataclass(frozen=True)
class Storey:
    """All is for a drift of 1, which turns a column of the storey's own height clockwise."""

    name: str
    height: float
    chords: dict[str, float]  # the clockwise rotation of each member that turns
    loads: tuple[tuple[Load, float], ...]  # the work that each does: its part of the shear
    columns: dict[str, str]  # the heading of each member's displacement contribution

    @property
    def shear(self) -> float:
        return sum(work for _, work in self.loads)


def storeys_of(frame: Frame) -> tuple[Storey, ...]:
    return frame.remember(_storeys, frame)


def _storeys(frame: Frame) -> tuple[Storey, ...]:
    if not frame.sways:
        return ()
    turns = {n: np.array([sway.rotations[n] for sway in frame.sways]) for n in frame.spans}
    pivots: list[Member] = []
    for member in sorted(frame.spans.values(), key=_lowest_column):
        rows = np.array([turns[each.name] * each.length for each in (*pivots, member)])
        if np.linalg.matrix_rank(rows, tol=1e-7) > len(pivots):
            pivots.append(member)
    modes = np.linalg.pinv(np.array([turns[pivot.name] * pivot.length for pivot in pivots])).T
    chords = [
        {
            name: float(f"{turn @ mode:.12g}")
            for name, turn in turns.items()
            if abs(turn @ mode) * frame.spans[name].length > 1e-8
        }
        for mode in modes
    ]
    uses = Counter(name for each in chords for name in each)
    return tuple(
        Storey(
            f"Storey {number}",
            pivot.length,
            turned,
            _loads(frame, mode.tolist()),
            {name: name if uses[name] == 1 else f"{name} {number}" for name in turned},
        )
        for number, (pivot, mode, turned) in enumerate(zip(pivots, modes, chords, strict=True), 1)
    )


def _lowest_column(member: Member) -> tuple[float, ...]:
    start, end = member.start, member.end
    order = (abs(member.axis[0]), max(start.y, end.y), member.length, min(start.x, end.x))
    return tuple(round(size, 7) for size in order)


def _loads(frame: Frame, mode: list[float]) -> tuple[tuple[Load, float], ...]:
    works: dict[int, tuple[Load, float]] = {}
    for movement, prop in zip(mode, frame.props, strict=True):
        for load, force in prop.loads:
            if load:
                works[id(load)] = load, works.get(id(load), (load, 0.0))[1] - movement * force
    largest = max((abs(force) for prop in frame.props for _, force in prop.loads), default=0.0)
    return tuple((load, work) for load, work in works.values() if abs(work) > 1e-9 * largest)
