"""How near a written number must be."""

from dataclasses import dataclass

ROUNDING_LIMIT = 0.02  # of the scale: the most that rounding can add to a tolerance


@dataclass(frozen=True)
class Tolerance:
    """A value passes within `of_value` of itself or `of_scale` of its scale, whichever is more."""

    of_value: float = 0.01
    of_scale: float = 0.005

    def band(self, value: float, scale: float) -> float:
        return max(self.of_value * abs(value), self.of_scale * scale)
