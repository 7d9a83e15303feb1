"""The true shears, reactions and span moments of one problem."""

from collections.abc import Mapping
from typing import Any

from problems.methods.frames.frame import cleaned, largest
from problems.methods.frames.statics import steps
from problems.methods.frames.statics.equilibrium import MOMENT, Component, Statics, X, Y
from problems.structures.structure import Structure


class Key:
    """`moments` are clockwise, and exact by the method's own assumptions."""

    def __init__(self, structure: Structure, moments: Mapping[str, float]) -> None:
        self.structure = structure
        self.statics = statics = Statics(structure)
        self.moments = dict(moments)
        self.spans = {
            name: (span.moment(*self.at_ends(name)), span.position(*self.at_ends(name)))
            for name, span in statics.spans.items()
        }
        peaks = [abs(moment) for moment, _ in self.spans.values()]
        self.moment_scale = max([largest(self.moments), *peaks]) or 1.0
        shears, reactions = statics.shears(moments), statics.reactions(moments)
        longest = max(member.length for member in structure.members.values())
        self.shear_scale = max(largest(shears), 0.1 * self.moment_scale / longest)
        forces = [abs(force) for part, force in reactions.items() if part.axis != MOMENT]
        self.force_scale = max([*forces, self.shear_scale])
        self.shears = cleaned(shears, self.shear_scale)
        self.reactions = {
            part: size if abs(size) > 1e-6 * self.scale(part) else 0.0
            for part, size in reactions.items()
        }

    def at_ends(self, member: str) -> tuple[float, float]:
        return self.moments[member], self.moments[member[::-1]]

    def scale(self, part: Component) -> float:
        return self.moment_scale if part.axis == MOMENT else self.force_scale

    def reaction(self, part: Component) -> float:
        """As it is written: a moment is in the problem's convention."""
        sign = self.structure.positive.sign if part.axis == MOMENT else 1
        return sign * self.reactions.get(part, 0.0) + 0.0

    @property
    def supports(self) -> list[str]:
        return list(dict.fromkeys(part.joint for part in self.reactions))

    def answers(self) -> dict[str, Any]:
        """By step, as `solve --json` prints them."""
        return {
            steps.REACTIONS: {
                joint: {axis: self.reaction(Component(joint, axis)) for axis in (X, Y, MOMENT)}
                for joint in self.supports
            },
            steps.SHEARS: self.shears,
            steps.SPANS: {name: {"moment": M, "at": x} for name, (M, x) in self.spans.items()},
        }
