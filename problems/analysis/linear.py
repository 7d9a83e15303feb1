"""Linear equations that may be too few, or repeat one another."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_NEGLIGIBLE = 1e-9


class Decomposition:
    """The singular value decomposition of a matrix whose entries are of the order of 1."""

    def __init__(self, matrix: Array) -> None:
        left, values, right = np.linalg.svd(matrix)
        rank = int(np.count_nonzero(values > _NEGLIGIBLE))
        self.values: Array = values[:rank]
        self.row_space: Array = right[:rank].T
        self.null_space: Array = right[rank:].T
        self._column_space: Array = left[:, :rank]

    def solve(self, target: Array) -> Array:
        """The shortest vector that the matrix takes nearest to the target."""
        return self.row_space @ (self._column_space.T @ target / self.values)
