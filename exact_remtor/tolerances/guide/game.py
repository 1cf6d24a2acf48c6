"""One node's LP in floating point, by the tableau simplex method."""

from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Floats
from exact_remtor.runtime.deadlines import stop_if_due

PIVOT, OPTIMAL = 1e-9, 1e-13
"""The least entry to pivot on, and the least reduced cost that counts, with all rows scaled to about 1."""


class Solution(NamedTuple):
    margin: float
    steps: Floats
    multipliers: Floats


def best_margin(gains: Floats, conditions: Floats, lengths: Floats) -> Solution | None:
    """Maximise v subject to gains · t >= v, conditions · t >= 0, lengths · t = 1 and t >= 0.

    No gain may exceed its column's length in size. A margin of -2 means that no t is feasible.
    """
    count, width = gains.shape
    height = count + len(conditions) + 1
    table = np.zeros(
        (height + 1, width + 3)
    )  # The columns t and v, then the true and a perturbed right side.
    table[:count, :width] = -2 * lengths - gains
    table[count : height - 1, :width] = -conditions
    table[height - 1, :width] = lengths
    table[:count, width], table[height, width] = 1, -1
    table[count : height - 1, -1] = 1e-10 * (1 + np.arange(len(conditions)) * 0.618034 % 1)
    table[height - 1, -2:] = 1
    basic, nonbasic = list(range(width + 1, width + 1 + height)), list(range(width + 1))
    for turn in range(50 + 30 * height):
        costs = table[height, :-2]
        if len(conditions) > 3:  # The steepest edge saves most of the degenerate pivots.
            stop_if_due()
            costs = costs / np.sqrt(1 + np.einsum("ij,ij->j", table[:height, :-2], table[:height, :-2]))
        across = int(costs.argmin())
        column = table[:, across].copy()
        if not column[height] < -OPTIMAL:
            break
        rising = (column[:height] > PIVOT).nonzero()[0]
        if not len(rising) or turn == 49 + 30 * height:
            return None
        down = int(rising[((table[rising, -1] + 1e-14) / column[rising]).argmin()])
        table[:, across] = 0
        table[down, across] = 1
        row = table[down] / column[down]
        table -= column[:, None] * row
        table[down] = row
        basic[down], nonbasic[across] = nonbasic[across], basic[down]
    primal, dual = np.zeros((2, width + 1 + height))
    primal[basic], dual[nonbasic] = table[:height, -2], table[height, :-2]
    return Solution(table[height, -2] - 2, np.maximum(primal[:width], 0), np.maximum(dual[width + 1 : -1], 0))
