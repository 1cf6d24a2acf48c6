"""The best degenerate bound at a direction, from the duals of a small LP for each variable.

With t the direction's steps, the most that max(-d_j, 0) can be over the parts u of t, with u and t - u both
in the cone, is the least value that any correction gives t.
"""

import math
from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from exact_remtor.arithmetic.arrays import Floats
from exact_remtor.runtime.deadlines import stop_if_due

BITS = 24


def best_corrections(moves: Floats, rates: Floats) -> Iterator[dict[int, mpq]]:
    """For each row of `moves`, γ by row of `rates`. Their columns are the members, times their steps."""
    import highspy

    heights = abs(rates).max(axis=1)
    rates, (height, width) = rates / heights[:, None], rates.shape
    rows, columns = rates.nonzero()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.addVars(width, np.zeros(width), np.ones(width))
    starts, room = np.searchsorted(rows, np.arange(height)), np.maximum(rates.sum(axis=1), 0)
    solver.addRows(height, np.zeros(height), room, len(rows), starts, columns, rates[rows, columns])
    for row in moves:
        stop_if_due()
        size = abs(row).max()
        solver.changeColsCost(width, np.arange(width), row / size)
        solver.run()
        duals = np.array(solver.getSolution().row_dual)
        used = (abs(duals) > 1e-9).nonzero()[0].tolist()
        yield {position: _short(-duals[position] * size / heights[position]) for position in used}


def _short(value: float) -> mpq:
    mantissa, power = math.frexp(value)
    return mpq(math.ldexp(round(mantissa * 2**BITS), power - BITS))
