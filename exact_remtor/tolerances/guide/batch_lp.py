"""Many small LPs at once, in floating point. They only guide the exact search."""

from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Floats, Indices
from exact_remtor.runtime.deadlines import stop_if_due


class BatchSolution(NamedTuple):
    """For each LP its value (NaN if it failed), its t, its dual solution, and its basic variables."""

    values: Floats
    steps: Floats
    multipliers: Floats
    basic: Indices


def solve_batch(gains: Floats, conditions: Floats, slopes: Floats) -> BatchSolution:
    """Maximise v subject to gains · t >= v · slopes, conditions · t >= 0, Σt <= 1 and t >= 0.

    The first axis of every argument runs over the LPs. This is the revised simplex method with an explicit
    inverse and a perturbed right side, all LPs in step.
    """
    total, count, width = gains.shape
    height = count + conditions.shape[1] + 1
    matrix = np.zeros((total, height + 1, width + 1 + height))  # Columns t, v, slacks; the objective is last.
    np.negative(gains, out=matrix[:, :count, :width])
    np.negative(conditions, out=matrix[:, count : height - 1, :width])
    matrix[:, height - 1, :width] = 1
    matrix[:, :count, width] = slopes
    matrix[:, height, width] = -1
    matrix[:, np.arange(height), width + 1 + np.arange(height)] = 1
    table = np.zeros((total, height + 1, height + 2))  # The inverse, then the perturbed right side.
    table[:, :, :-1] = np.eye(height + 1)
    table[:, :height, -1] = 1e-11 * (1 + np.arange(height) * 0.618034 % 1)
    table[:, height - 1, -1] = 1
    basic = np.tile(width + 1 + np.arange(height), (total, 1))

    final_table, final_basic = np.full_like(table, np.nan), basic.copy()
    active = np.arange(total)
    for _ in range(50 + 20 * height):
        stop_if_due()
        each = np.arange(len(active))
        costs = (table[:, height:, :-1] @ matrix)[:, 0]
        entering = costs.argmin(axis=1)
        running = costs[each, entering] < -1e-11
        if 2 * running.sum() <= len(active):
            final_table[active[~running]], final_basic[active[~running]] = table[~running], basic[~running]
            if not running.any():
                break
            active, table, matrix, basic = active[running], table[running], matrix[running], basic[running]
            entering, running, each = entering[running], running[running], each[: len(active)]
        column = (table[:, :, :-1] @ matrix[each, :, entering][:, :, None])[:, :, 0]
        ratios = np.where(column[:, :height] > 1e-9, table[:, :height, -1] / column[:, :height], np.inf)
        leaving = ratios.argmin(axis=1)
        pivot = np.where(running, column[each, leaving], np.inf)
        column[each, leaving] -= 1
        table -= column[:, :, None] * (table[each, leaving] / pivot[:, None])[:, None, :]
        basic[each[running], leaving[running]] = entering[running]

    solution = np.zeros((total, width + 1 + height))
    np.put_along_axis(solution, final_basic, final_table[:, :height, height - 1], axis=1)
    multipliers = np.maximum(final_table[:, height, : height - 1], 0)
    return BatchSolution(
        final_table[:, height, height - 1], np.maximum(solution[:, :width], 0), multipliers, final_basic
    )
