"""Downward loads that travel along a beam."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Train:
    """Axles at fixed spacings. Its position is that of the first."""

    axles: tuple[float, ...]
    offsets: tuple[float, ...]  # of each axle, to the right of the first
    reversible: bool = False  # it may also cross the beam turned round

    @property
    def weight(self) -> float:
        return sum(self.axles)

    @property
    def centre(self) -> float:
        """The distance of the resultant from the first axle."""
        return sum(P * x for P, x in zip(self.axles, self.offsets, strict=True)) / self.weight

    @property
    def facings(self) -> tuple[int, ...]:
        return (1, -1) if self.reversible and len(self.axles) > 1 else (1,)

    def standing(self, position: float, facing: int = 1) -> list[tuple[float, float]]:
        """Each axle's load and place."""
        return [(P, position + facing * x) for P, x in zip(self.axles, self.offsets, strict=True)]


@dataclass(frozen=True)
class Patch:
    """A uniform load of a fixed length. Its position is that of its left end."""

    intensity: float
    length: float


@dataclass(frozen=True)
class Crowd:
    """A uniform load of any length, which may cover any parts of the beam."""

    intensity: float


MovingLoad = Train | Patch | Crowd
