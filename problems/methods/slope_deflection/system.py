"""A frame's slope-deflection equations, as vectors of coefficients.

A vector has a column for each end moment, then for EI times each rotation and each sway, and last
for the constant. It stands for their sum; as an equation, that sum is zero.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.analysis.sway import settlement_rotations
from problems.methods.frames.frame import Frame, Moments, Prop, cleaned, frame_of, largest
from problems.methods.method import Problem
from problems.methods.slope_deflection.tokens import ROTATION, SWAY, Symbol
from problems.structures.structure import Structure

NOISE = 1e-9


class Shortcut(NamedTuple):
    """An equilibrium equation of one member alone, which can take an unknown out of its equations.

    That is the rotation of a pinned end, or the sway of a member whose shear is known.
    """

    member: str
    column: int
    mix: Array  # of the equilibrium equations
    pin: str = ""


class System:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.ends = frame.ends
        self.index = {end: column for column, end in enumerate(self.ends)}
        self.EI = frame.structure.rigidity or 1.0
        self.count = len(frame.nodes) + len(frame.sways)
        self.first = len(self.ends)
        self.first_sway = self.first + len(frame.nodes)
        self.size = self.first + self.count + 1
        self.unknowns = slice(self.first, -1)
        self.sways = slice(self.first_sway, -1)
        self.turning = {e: self.first + n for n, node in enumerate(frame.nodes) for e in node.ends}
        self.subscripts = frozenset((*self.ends, *frame.structure.joints))
        self.settled = settlement_rotations(frame.structure)

    @cached_property
    def symbols(self) -> list[Symbol]:
        """Where a hinge parts a joint's members, a lone end's rotation takes that end's name."""
        frame, names = self.frame, []
        for node in frame.nodes:
            alone = len(node.ends) == 1 and sum(end[0] == node.joint for end in self.ends) > 1
            names.append(Symbol(ROTATION, node.ends[0] if alone else node.joint))
        numbers = [""] if len(frame.sways) == 1 else range(1, len(frame.sways) + 1)
        return [*names, *(Symbol(SWAY, str(number)) for number in numbers)]

    def unit(self, column: int, size: float = 1.0) -> Array:
        vector = np.zeros(self.size)
        vector[column] = size
        return vector

    def rotation(self, end: str) -> Array:
        """EI times the end's rotation, which a support may fix."""
        if end in self.turning:
            return self.unit(self.turning[end])
        return self.unit(
            -1, self.EI * self.frame.sign * self.frame.structure.joints[end[0]].rotates
        )

    def chord(self, end: str) -> Array:
        """EI times the member's chord rotation; the constant is from settlement."""
        name = self.frame.member[end].name
        vector = self.unit(-1, self.EI * self.settled[name])
        vector[self.sways] = [sway.rotations[name] for sway in self.frame.sways]
        return self.frame.sign * vector

    def stiffness(self, end: str) -> float:
        """I/L; an overhang has none."""
        member = self.frame.member[end]
        return member.inertia / member.length if self.frame.stiff(end) else 0.0

    @cached_property
    def fixed_end(self) -> Moments:
        """From the loads alone: a support's movement comes in through ψ and θ."""
        frame = self.frame
        moments = {
            end: sum(c.moments[member.ends.index(end)] for c in frame.causes[member.name] if c.load)
            for end, member in frame.member.items()
        }
        return cleaned(moments, frame.scale)

    @cached_property
    def equations(self) -> Array:
        """For each end, 2EI/L (2θ + θ′ − 3ψ) plus its fixed-end moment."""
        rows = [
            2 * self.stiffness(end) * (2 * self.rotation(end) + self.rotation(end[::-1]))
            - 6 * self.stiffness(end) * self.chord(end)
            + self.unit(-1, self.fixed_end[end])
            for end in self.ends
        ]
        return np.array(rows)

    @cached_property
    def balances(self) -> Array:
        """The equilibrium equations in end moments: each joint's, then each sway's."""
        rows = np.zeros((self.count, self.size))
        for row, node in zip(rows, self.frame.nodes, strict=False):
            row[[self.index[end] for end in node.ends]] = 1.0
            row[-1] = -node.couple
        for row, prop in zip(rows[len(self.frame.nodes) :], self.frame.props, strict=True):
            for name, lever in prop.levers.items():
                row[[self.index[name], self.index[name[::-1]]]] = lever
            row[self.sways] = np.divide(prop.springs, self.EI)
            row[-1] = prop.load_force
            row /= self.divisor(prop)
        return rows

    @staticmethod
    def divisor(prop: Prop) -> float:
        """What a shear equation is divided by, to make its largest coefficient 1."""
        return max(prop.levers.values(), key=abs, default=1.0)

    def substituted(self, vectors: Array, equations: Array) -> Array:
        """With each end moment replaced by its equation."""
        result: Array = vectors + vectors[..., : self.first] @ equations
        result[..., : self.first] = 0.0
        return result

    def lone_sway(self, members: Sequence[str]) -> Array | None:
        """The mix of shear equations, if there is one, that holds only these members' moments."""
        frame, joints = self.frame, len(self.frame.nodes)
        if not frame.sways:
            return None
        wanted = np.zeros(self.size - 1)
        for end in self.ends:
            wanted[self.index[end]] = (frame.member[end].name in members) / frame.member[end].length
        shears = self.balances[joints:, :-1].T
        mix = np.linalg.lstsq(shears, wanted / wanted.max(), rcond=None)[0]
        exact = np.allclose(shears @ mix, wanted / wanted.max(), atol=1e-8)
        return np.concatenate((np.zeros(joints), mix)) if exact else None

    @cached_property
    def shortcuts(self) -> list[Shortcut]:
        frame, found = self.frame, []
        for n, node in enumerate(frame.nodes):
            pin, *others = filter(frame.stiff, node.ends)
            if not others:
                mix = np.identity(self.count)[n]
                found.append(Shortcut(frame.member[pin].name, self.first + n, mix, pin))
        for name in frame.spans:
            if (lone := self.lone_sway([name])) is not None:
                column = self.first_sway + int(np.abs(self.chord(name)[self.sways]).argmax())
                found.append(Shortcut(name, column, lone))
        return found

    def shortened(self, end: str, equations: Array, taken: Sequence[Shortcut]) -> Array:
        """The end's equation, after those of the shortcuts that are its own member's."""
        own = [cut for cut in taken if cut.member == self.frame.member[end].name]
        rows = [self.substituted(cut.mix @ self.balances, equations) for cut in own]
        vector = np.array(equations[self.index[end]])
        limit = NOISE * np.abs(vector * self.sizes).max()
        for at, (cut, row) in enumerate(zip(own, rows, strict=True)):
            if abs(row[cut.column]) * self.sizes[cut.column] > limit:
                vector -= row * vector[cut.column] / row[cut.column]
                rows[at + 1 :] = [r - row * r[cut.column] / row[cut.column] for r in rows[at + 1 :]]
        return np.where(np.abs(vector * self.sizes) > limit, vector, 0.0)

    def routes(self, end: str) -> Iterator[tuple[Shortcut, ...]]:
        """Each choice of the shortcuts open to an end's member, starting with none."""
        own = [cut for cut in self.shortcuts if cut.member == self.frame.member[end].name]
        for count in range(len(own) + 1):
            yield from combinations(own, count)

    def all_shortened(self, equations: Array, taken: Sequence[Shortcut]) -> Array:
        return np.array([self.shortened(end, equations, taken) for end in self.ends])

    @cached_property
    def solution(self) -> Array:
        """The true value of every column, the constant's being 1."""
        rows = self.substituted(self.balances, self.equations)
        values = self.unit(-1)
        values[self.unknowns] = np.linalg.solve(rows[:, self.unknowns], -rows[:, -1])
        values[: self.first] = self.equations @ values
        return values

    @cached_property
    def finals(self) -> Moments:
        return cleaned(dict(zip(self.ends, self.solution.tolist(), strict=False)), self.frame.scale)

    @cached_property
    def sizes(self) -> Array:
        """How large each column's value runs, so that unlike terms can be weighed together."""
        sizes, true = np.ones(self.size), np.abs(self.solution)
        moment = sizes[: self.first] = largest(self.finals) or self.frame.scale
        least = 0.1 * moment / (4 * max(map(self.stiffness, self.ends)) or 1.0)
        turns = slice(self.first, self.first_sway)
        rotation = sizes[turns] = true[turns].max(initial=least)
        shortest = min(member.length for member in self.frame.member.values())
        sizes[self.sways] = true[self.sways].max(initial=0.25 * rotation * shortest)
        return sizes

    def true(self, column: int) -> float:
        value = float(self.solution[column])
        return value if abs(value) > NOISE * self.sizes[column] else 0.0


def system_of(problem: Problem[Structure], sign: int | None = None) -> System:
    frame = frame_of(problem, sign)
    return frame.remember(System, frame)
