"""Whether two equations are the same, coefficient by coefficient."""

from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.marking.tolerance import ON_THE_LIMIT, ROUNDING_LIMIT, Tolerance
from problems.methods.slope_deflection.notation import Written


class Comparer(NamedTuple):
    tolerance: Tolerance
    sizes: Array  # of the columns' values
    folding: Array  # by which symmetry is assumed

    def folded(self, written: Written) -> Written:
        return Written(written.vector @ self.folding, written.rounding @ np.abs(self.folding))

    def misses(self, written: Written, expected: Array, scales: Array) -> list[int]:
        """The columns that differ. Both are folded already; `scales` has one for each column."""
        band = np.maximum(
            self.tolerance.of_value * np.abs(expected), self.tolerance.of_scale * scales
        )
        allowed = band + np.minimum(written.rounding, ROUNDING_LIMIT * scales) + 1e-9 * scales
        differing = np.abs(written.vector - expected) > allowed * ON_THE_LIMIT
        return [int(column) for column in np.flatnonzero(differing)]

    def scales(self, vector: Array) -> Array:
        """The coefficients that would make each term as large as the equation's largest."""
        return np.asarray(np.abs(vector * self.sizes).max() / self.sizes)

    def scaled_misses(self, written: Written, expected: Array) -> list[int]:
        """As `misses`, once the expected equation has been multiplied through to suit."""
        own, theirs = written.vector * self.sizes, expected * self.sizes
        shared = (own != 0) & (np.abs(theirs) > 1e-6 * np.abs(theirs).max())
        if not shared[:-1].any():
            return list(range(len(own) + 1))
        factors = [own @ theirs / (theirs @ theirs), *(own[shared] / theirs[shared])]
        fewest = list(range(len(own)))
        for factor in factors:
            found = self.misses(written, factor * expected, self.scales(factor * expected))
            if not found:
                return found
            fewest = min(fewest, found, key=len)
        return fewest

    def mixture(self, written: Written, equations: Array) -> Array | None:
        """The multiples of these equations that add up to the written one, if any do."""
        weighed, own = (equations * self.sizes).T, written.vector * self.sizes
        mix: Array = np.asarray(np.linalg.lstsq(weighed[:-1], own[:-1], rcond=1e-9)[0], float)
        fitted = mix @ equations
        return None if self.misses(written, fitted, self.scales(written.vector)) else mix

    def holds(self, written: Written, values: Array) -> bool:
        """Whether these values satisfy the equation."""
        largest = np.abs(written.vector * values).max()
        rounding = min(written.rounding @ np.abs(values), self.tolerance.of_value * largest)
        rounding += 1e-9 * np.abs(written.vector * self.sizes).max()
        return bool(abs(written.vector @ values) <= self.tolerance.of_scale * largest + rounding)

    def distance(self, written: Written, expected: Array) -> float:
        """How unlike the sizes of their terms are, in any scaling. It shows if EI was left out."""
        one, other = (np.abs(each * self.sizes) for each in (written.vector, expected))
        shared = np.flatnonzero(one * other)
        return float(np.ptp(np.log(one[shared] / other[shared]))) if shared.size else 0.0

    def likeness(self, first: Array, second: Array) -> float:
        """From 0 to 1, by the sizes of their unknowns' terms, whatever their signs."""
        one, other = (np.sqrt(np.abs(each * self.sizes))[:-1] for each in (first, second))
        return float(one @ other / (np.linalg.norm(one) * np.linalg.norm(other) or 1.0))
