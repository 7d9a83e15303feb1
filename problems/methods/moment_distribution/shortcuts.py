"""The short cuts that a frame allows, each of which a student may take or leave."""

from typing import NamedTuple

import numpy as np

from problems.methods.frames.frame import Frame, largest


class FreePin(NamedTuple):
    """A pinned end left free: its member has 3EI/L, and nothing is carried over to it."""

    end: str


class Mirrored(NamedTuple):
    """A member across the centre line, with 2EI/L or 6EI/L and no carry-over."""

    member: str


class NoShear(NamedTuple):
    """Members that slide as they are balanced (EI/L, carry-over -1), so that a sway needs no table.

    Statics fixes the sum of each one's end moments.
    """

    sums: tuple[tuple[str, float], ...]
    movement: tuple[float, ...]  # of each prop, in that sway


Shortcut = FreePin | Mirrored | NoShear


def no_shear_groups(frame: Frame) -> list[NoShear]:
    """Each sway that turns one member alone, or a mirrored pair that share their shear equally."""
    if not frame.props:
        return []
    names = list(frame.spans)
    levers = np.array([[prop.levers.get(name, 0.0) for prop in frame.props] for name in names])
    springs = np.array([prop.springs for prop in frame.props])
    inverse = np.linalg.pinv(levers)
    groups = []
    for pattern in _patterns(frame):
        wanted = np.array([pattern.get(name, 0.0) for name in names])
        movement = inverse @ wanted
        stretched = np.abs(springs @ movement).max() > 1e-9 * np.abs(springs).max()
        if stretched or np.abs(levers @ movement - wanted).max() > 1e-7:
            continue
        force = float(movement @ [prop.load_force for prop in frame.props])
        sums = tuple((name, -sense * force / len(pattern)) for name, sense in pattern.items())
        if len(sums) == 1 or all(_holds(frame, name, total) for name, total in sums):
            groups.append(NoShear(sums, tuple((movement / np.abs(movement).max()).tolist())))
    alone = {group.sums[0][0] for group in groups if len(group.sums) == 1}
    return [g for g in groups if len(g.sums) == 1 or g.sums[0][0] not in alone]


def _patterns(frame: Frame) -> list[dict[str, float]]:
    patterns = [{name: 1.0} for name in frame.spans]
    for name in frame.spans if frame.reflection else ():
        twin = frame.member[frame.reflection[name]].name
        if name < twin:
            patterns += [{name: 1.0, twin: sense} for sense in (1.0, -1.0)]
    return patterns


def _holds(frame: Frame, name: str, total: float) -> bool:
    finals = frame.finals
    return abs(finals[name] + finals[name[::-1]] - total) <= 1e-6 * (largest(finals) or 1.0)
