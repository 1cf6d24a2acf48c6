"""The inverses and the ratio tests of many bases at once. The first axis runs over the bases."""

import numpy as np

from exact_remtor.arithmetic.arrays import Flags, Floats, Indices, Integers, Words
from exact_remtor.linalg.enclosures import Squares, bit_lengths
from exact_remtor.lp.limits import inward, variable_of

CLEAR_WIN = 1 + 1e-5
"""A ratio test is left to exact arithmetic unless the second limit is so many times as far as the first."""


def _unit_rows(rows: Integers) -> Floats:
    return np.asarray(rows / (1 << bit_lengths(rows)), dtype=float)


class FloatModel:
    """The `matrix`, and the `limits` that can be met, with their variables as linear `forms` in x."""

    def __init__(self, matrix: Integers, limits: Indices, forms: Integers) -> None:
        self._matrix, self._limits = _unit_rows(matrix), limits
        self._slopes = (_unit_rows(forms) * inward(limits)[:, None]).T

    def inverses(self, cores: Squares) -> Floats:
        """Not-a-number throughout if floats take one of the cores for singular."""
        matrices = cores.of(self._matrix)
        try:
            return np.asarray(np.linalg.inv(matrices), dtype=float)
        except np.linalg.LinAlgError:
            return np.full_like(matrices, np.nan)

    def ratio_tests(
        self, cores: Squares, inverses: Floats, bases: Indices, lefts: Indices, loose: Flags, slacks: Words
    ) -> Indices:
        """The `loose` limit that each edge seems to meet first, or -1 if floats cannot tell."""
        size, each, rows = self._matrix.shape[1], np.arange(len(bases)), cores.rows
        variables = variable_of(lefts)[:, None]
        pushes = np.where(
            variables < size, -self._matrix[rows[bases], variables % size], rows[bases] == variables - size
        )
        directions = np.zeros((len(bases), size + 1))
        directions[each[:, None], np.where(cores.used, cores.columns, size)[bases]] = (
            inverses[bases] @ pushes[:, :, None]
        )[:, :, 0]
        directions[each, np.minimum(variables[:, 0], size)] = 1
        falls = (directions[:, :size] @ self._slopes) * -inward(lefts)[:, None]
        room = np.where(loose, slacks, np.inf)[bases]
        distances = np.where(falls > 1e-11 * np.abs(falls).max(axis=1, keepdims=True), room / falls, np.inf)
        first = distances.argmin(axis=1)
        nearest = distances[each, first]
        distances[each, first] = np.inf
        return np.where(nearest * CLEAR_WIN < distances.min(axis=1), self._limits[first], -1)
