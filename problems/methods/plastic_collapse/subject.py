"""A beam or frame with its plastic moments, what is asked of it, and the answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from problems.analysis.plastic.linkage import Linkage, Mechanism, load_size
from problems.analysis.plastic.mechanisms import Family, trials
from problems.analysis.plastic.sites import Sites
from problems.structures.loads import JointCouple, JointForce
from problems.structures.structure import Structure


class Goal(StrEnum):
    LOAD_FACTOR = "load-factor"
    COLLAPSE_LOAD = "collapse-load"
    PLASTIC_MOMENT = "plastic-moment"


@dataclass(frozen=True, eq=False)
class Collapse:
    structure: Structure
    strengths: Mapping[str, float]  # multiples of the unknown Mp, where that is the goal
    goal: Goal
    load_factor: float = 1.0  # that Mp is to be found for

    @cached_property
    def linkage(self) -> Linkage:
        return Linkage(self.structure, self.strengths)

    @cached_property
    def sites(self) -> Sites:
        return Sites(self.structure, self.strengths)

    @cached_property
    def trials(self) -> dict[Family, Mechanism]:
        return trials(self.linkage, self.sites)

    @cached_property
    def governing(self) -> Mechanism:
        return min(self.trials.values(), key=lambda mechanism: mechanism.factor)

    @property
    def designing(self) -> bool:
        return self.goal is Goal.PLASTIC_MOMENT

    @property
    def unit_strength(self) -> float:
        """What the symbol Mp stands for."""
        return 1.0 if self.designing else min(self.strengths.values())

    def result(self, mechanism: Mechanism) -> float:
        """Its load factor, or the Mp that it needs."""
        return self.load_factor / mechanism.factor if self.designing else mechanism.factor

    @cached_property
    def site_counts(self) -> range:
        """The possible hinges: a span under distributed load has one, or one at each point too."""
        sites = self.sites
        points = [*sites.under_loads, *sites.steps]
        overhangs = {sites.spans[sites.members_at(tip)[0].name] for tip in sites.tips}
        spread = {sites.spans[stretch.member] for stretch in sites.stretches} - overhangs
        apart = [hinge for hinge in sites.under_loads if sites.spans[hinge.member] not in spread]
        least = len(sites.corners) + len(spread) + len(apart) + len(sites.steps)
        return range(least, len(sites.corners) + len(spread) + len(points) + 1)

    @property
    def reference_load(self) -> float:
        """W: the whole of the first load."""
        return load_size(self.structure.loads[0])

    @cached_property
    def reference_span(self) -> float:
        """L: the span that carries the first load, or the longest for a load on a corner."""
        load, sites = self.structure.loads[0], self.sites
        if not isinstance(load, JointForce | JointCouple):
            spans = [sites.spans[load.member]]
        elif load.joint in (*sites.inner_joints, *sites.tips):
            spans = [sites.spans[sites.members_at(load.joint)[0].name]]
        else:
            spans = list(sites.spans.values())
        return max(sum(self.structure.members[name].length for name in span) for span in spans)

    @property
    def collapse_load(self) -> float:
        return self.governing.factor * self.reference_load

    @property
    def coefficient(self) -> float:
        """The collapse load as a multiple of Mp/L."""
        return self.collapse_load * self.reference_span / self.unit_strength
