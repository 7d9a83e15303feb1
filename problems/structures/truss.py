"""A plane pin-jointed truss. Tension and lengthening are positive."""

from collections.abc import Mapping
from dataclasses import dataclass

from problems.structures.quantities import Quantity
from problems.structures.structure import Structure


@dataclass(frozen=True)
class Misfit:
    member: str
    excess: Quantity  # by which it was made too long


@dataclass(frozen=True)
class Heating:
    member: str
    rise: float  # degrees


@dataclass(frozen=True, eq=False, kw_only=True)
class Truss(Structure):
    """Every member is hinged at both ends, and every load is a force on a joint."""

    rigidities: Mapping[str, float]  # each member's AE, or a multiple of one AE
    areas: Mapping[str, Quantity]  # where they are real areas, and not multiples
    modulus: Quantity | None = None  # E
    reference: Quantity | None = None  # AE of a member whose multiple is 1
    alpha: float = 0.0  # strain per degree
    strains: tuple[Misfit | Heating, ...] = ()

    def extension(self, member: str) -> float:
        """How much too long it would be with no force in it."""
        per_degree = self.alpha * self.members[member].length
        return sum(
            strain.excess.value if isinstance(strain, Misfit) else per_degree * strain.rise
            for strain in self.strains
            if strain.member == member
        )
