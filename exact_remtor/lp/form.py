"""The problem in integers, as the simplex method sees it.

Variables 0..n-1 are the user's, and variable n + i is the value of row i. A *limit* is one side of one
variable: 2v is the lower limit of variable v, and 2v + 1 its upper limit.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, magnitude
from exact_remtor.arithmetic.numbers import common_denominator, whole
from exact_remtor.errors import RemtorError
from exact_remtor.model.parts import ZERO, Terms, Vector, terms_of
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii

MAX_CELLS = 50_000_000
"""The engine keeps its matrices dense, so rows × variables is limited."""

MACHINE_LIMIT = 2**62

_shared_fraction = lru_cache(maxsize=4096)(Fraction)
"""Short values recur from vertex to vertex, and a Fraction is slow to make."""


def scaled_rows(rows: Sequence[Terms], scales: Sequence[int], size: int) -> Integers:
    """The dense matrix of the rows, each multiplied by a scale that makes it whole."""
    matrix = np.zeros((len(rows), size), dtype=object)
    for target, terms, scale in zip(matrix, rows, scales, strict=True):
        if scale == 1:
            target[[index for index, _ in terms]] = [value.numerator for _, value in terms]
        else:
            for index, value in terms:
                target[index] = value.numerator * (scale // value.denominator)
    return matrix


class Form:
    """Maximise `costs` · x subject to `bounds[2v] <= unit · (x, matrix · x)[v] <= bounds[2v + 1]`.

    Each row is multiplied by the least common denominator of its coefficients (`row_scales`), and each
    objective and its `radii` by that of both, the objective negated for a minimum (`cost_scales`). `unit`
    makes every bound whole.
    """

    def __init__(self, problem: Problem, radii: Radii | None = None) -> None:
        self.size = len(problem.variables)
        rows, objectives = problem.constraints, problem.objectives
        if (len(rows) + len(objectives)) * self.size > MAX_CELLS:
            raise RemtorError(
                f"the model has {len(rows):,} rows and {self.size:,} variables; "
                f"the engine takes at most {MAX_CELLS:,} for their product"
            )
        self.row_scales = [common_denominator(value for _, value in row.terms) for row in rows]
        reach = [terms_of(row) for row in radii] if radii else [()] * len(objectives)
        self.cost_scales = [
            each.sign * common_denominator(value for _, value in each.terms + terms)
            for each, terms in zip(objectives, reach, strict=True)
        ]
        self.radii = scaled_rows(reach, [abs(scale) for scale in self.cost_scales], self.size)
        self.matrix = scaled_rows([row.terms for row in rows], self.row_scales, self.size)
        self.costs = scaled_rows([each.terms for each in objectives], self.cost_scales, self.size)
        self.constants = [each.constant for each in objectives]

        bounds = [bound for each in problem.variables for bound in (each.lower, each.upper)]
        for row, scale in zip(rows, self.row_scales, strict=True):
            bounds += [None if bound is None else bound * scale for bound in (row.lower, row.upper)]
        self.unit = common_denominator(bound for bound in bounds if bound is not None)
        self.bounds = [None if b is None else b.numerator * (self.unit // b.denominator) for b in bounds]
        self.lower, self.upper = self.bounds[0::2], self.bounds[1::2]
        self.fixed = np.array([a is not None and a == b for a, b in zip(self.lower, self.upper, strict=True)])
        self._allow_machine_integers()

    def _allow_machine_integers(self) -> None:
        """Find `narrow_limit`: a basis whose inverse stays within it can work in 64-bit integers.

        With M the largest entry of the inverse and L the largest absolute row or column sum, a tableau
        entry is at most T = 2L²M, a value at most T · variables · bound, and a pivot multiplies two of these.
        """
        absolute = abs(self.matrix)
        norm = max(magnitude(absolute.sum(axis=0)), magnitude(absolute.sum(axis=1)), 1)
        self.growth = 2 * norm**2 * len(self.lower)
        largest = max((abs(bound) for bound in self.bounds if bound), default=1)
        self.narrow_limit = min(
            math.isqrt(MACHINE_LIMIT // (8 * norm**2 * self.growth * largest)),
            MACHINE_LIMIT // (self.growth * max(magnitude(self.costs), 1)),
        )
        self.narrow_matrix = self.matrix.astype(np.int64) if self.narrow_limit else self.matrix
        self.narrow_costs = self.costs.astype(np.int64) if self.narrow_limit else self.costs

    def point(self, numerators: Sequence[int], denominator: int) -> Vector:
        """The user's variables from scaled values over a common denominator."""
        denominator *= self.unit
        return tuple([Fraction(value, denominator) if value else ZERO for value in numerators[: self.size]])

    def change(self, direction: Sequence[int], denominator: int = 1) -> Vector:
        """The change in the user's objectives along `direction` / `denominator`."""
        moving = [index for index in range(self.size) if direction[index]]
        totals = self.costs[:, moving] @ np.array([direction[index] for index in moving], dtype=object)
        return tuple(Fraction(t, s * denominator) for t, s in zip(totals, self.cost_scales, strict=True))

    def outcome(self, numerators: Sequence[int], denominator: int) -> Vector:
        """The user's objective values at `point(numerators, denominator)`."""
        values = self.change(numerators, denominator * self.unit)
        return tuple(v + c if c else v for v, c in zip(values, self.constants, strict=True))

    def locate(self, numerators: dict[int, int], denominator: int) -> tuple[Vector, Vector]:
        """`point` and `outcome` from the non-zero values alone."""
        denominator *= self.unit
        x = [ZERO] * self.size
        fraction = _shared_fraction if denominator < 2**16 else Fraction
        for index, value in numerators.items():
            x[index] = fraction(value, denominator)
        totals = self.costs.take(list(numerators), axis=1) @ np.array(list(numerators.values()), dtype=object)
        values = zip(totals, self.cost_scales, self.constants, strict=True)
        return tuple(x), tuple(
            [Fraction(t, s * denominator) + c if c else Fraction(t, s * denominator) for t, s, c in values]
        )

    def scaled(self, x: Sequence[Fraction]) -> tuple[list[int], int]:
        """The scaled values of all variables, rows included, over a common denominator."""
        entries, denominator = whole(x)
        values = np.array(entries, dtype=object) * self.unit
        used = np.flatnonzero(values)
        return values.tolist() + (self.matrix[:, used] @ values[used]).tolist(), denominator
