"""Which equilibrium equation a line is, in whatever form and scaling it is written."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.methods.slope_deflection.members import Members, World
from problems.methods.slope_deflection.notation import Written, turning_members
from problems.methods.slope_deflection.system import System

ALIKE = 0.97  # the cosine below which two equations are not worth comparing closely


class Target(NamedTuple):
    """An equation that a line may be. `mix` says how much of each of the frame's own it holds."""

    vector: Array
    mix: Array
    faulty: bool = False


class Match(NamedTuple):
    mix: Array
    tainted: bool  # by a slip in a member's equation, or in an earlier line
    faulty: bool = False  # it repeats an earlier line that is wrong


def usual_mixes(system: System) -> list[Array]:
    """Each joint's equation and each prop's, then each storey's."""
    mixes = list(np.identity(system.count))
    turns = {name: system.chord(name)[system.sways] for name in system.frame.spans}
    for first in turning_members(system) if len(system.frame.sways) > 1 else ():
        storey = [
            name
            for name, turn in turns.items()
            if turn.any() and np.linalg.matrix_rank([turn, turns[first]], tol=1e-9) == 1
        ]
        if (mix := system.lone_sway(storey)) is not None:
            mixes.append(mix)
    return mixes


class Matcher:
    def __init__(self, members: Members) -> None:
        self.system = system = members.system
        self.comparer = members.comparer
        self.worlds = members.worlds()
        self.mixes = system.frame.remember(usual_mixes, system)
        self.stiff = np.array([system.frame.stiff(end) for end in system.ends])
        symmetry = members.reading.symmetry
        self.mirrored = [
            system.unit(system.index[image]) - system.unit(system.index[end], symmetry.sign)
            for end, image in symmetry.images.items()
        ]

    def targets(self, balances: Array) -> list[Target]:
        return [Target(mix @ balances, mix) for mix in self.mixes]

    def in_moments(self, written: Written) -> bool:
        system = self.system
        turning = written.vector[system.first : system.first_sway].any()
        return bool(written.vector[: system.first][self.stiff].any() and not turning)

    def match(self, written: Written, balances: Array, earlier: Sequence[Target]) -> Match | None:
        """The soundest way in which the line is one of these equations."""
        found = list(self._in_moments(written, balances)) if self.in_moments(written) else []
        if not any(not match.tainted for match in found):
            found += self._substituted(written, [*self.targets(balances), *earlier])
        return min(found, key=lambda match: (match.tainted, not match.faulty), default=None)

    def _in_moments(self, written: Written, balances: Array) -> Iterator[Match]:
        """Any sum of the equations will do. An overhang's moment may be written as a number."""
        system = self.system
        rows = np.array([*balances, *self.mirrored])
        for world in {w.equations[~self.stiff].tobytes(): w for w in self.worlds}.values():
            known = np.where(self.stiff[:, None], 0.0, world.equations)
            moments = np.concatenate((self.stiff, np.zeros(system.count + 1)))
            own = system.substituted(written.vector, known) + written.vector * moments
            theirs = system.substituted(rows, known) + rows * moments
            mix = self.comparer.mixture(Written(own, written.rounding), theirs)
            if mix is not None:
                overhangs = np.abs((mix @ rows - written.vector)[: system.first]) * ~self.stiff
                tainted = overhangs @ world.tainted > 0.01 * np.abs(written.vector[:-1]).max()
                yield Match(mix[: system.count], bool(tainted))

    def _substituted(self, written: Written, targets: Sequence[Target]) -> Iterator[Match]:
        sizes, vectors = self.system.sizes, np.array([target.vector for target in targets])
        for world in self.worlds:
            own, theirs = self.in_unknowns(written, world), self.expected(vectors, world)
            lengths = np.linalg.norm(theirs * sizes, axis=1) * np.linalg.norm(own.vector * sizes)
            products = np.abs((theirs * sizes) @ (own.vector * sizes))
            for at in np.flatnonzero(products > ALIKE * lengths).tolist():
                target = targets[at]
                if not self.comparer.scaled_misses(own, theirs[at]):
                    spoilt = world.spoils(target.vector) or world.spoils(written.vector)
                    yield Match(target.mix, spoilt or target.faulty, target.faulty)

    def in_unknowns(self, written: Written, world: World) -> Written:
        rounding = self.system.substituted(written.rounding, np.abs(world.equations))
        vector = self.system.substituted(written.vector, world.equations)
        return self.comparer.folded(Written(vector, rounding))

    def expected(self, vectors: Array, world: World) -> Array:
        return np.asarray(self.system.substituted(vectors, world.equations) @ self.comparer.folding)

    def nearest(self, written: Written, earlier: Sequence[Target]) -> tuple[Target, Array, int]:
        """What a wrong line was meant to be, in the line's own form, and how many terms differ."""
        comparer, targets = self.comparer, [*self.targets(self.system.balances), *earlier]
        pairs = [(written, target, target.vector) for target in targets]
        if not self.in_moments(written):
            pairs = [
                (self.in_unknowns(written, world), target, self.expected(target.vector, world))
                for world in self.worlds[:1] + self.worlds[-2:]
                for target in targets
            ]
        pairs.sort(key=lambda pair: -round(comparer.likeness(pair[0].vector, pair[2]), 6))
        counted = [(t, v, len(comparer.scaled_misses(own, v))) for own, t, v in pairs[:4]]
        one_out = [each for each in counted if each[2] == 1 and np.count_nonzero(each[1]) > 2]
        return (one_out or counted)[0]
