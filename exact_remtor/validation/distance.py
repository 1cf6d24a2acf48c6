"""The exact distance from a point to the convex hull of points and rays, in the maximum norm.

With weights u >= 0 on the generators, maximise the points' total weight while no coordinate of the weighted
sum of their offsets exceeds its scale. The optimum is 1 / distance, and u = 0 is a feasible start.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, integers
from exact_remtor.arithmetic.numbers import whole
from exact_remtor.model.parts import ZERO, Vector
from exact_remtor.runtime.deadlines import stop_if_due


def homogeneous(vector: Sequence[Fraction], last: int = 1) -> list[int]:
    """The vector and then `last`, times their common denominator."""
    entries, scale = whole(vector)
    return [*entries, last * scale]


class Combination(NamedTuple):
    """The closest `point`, with the `weights` of the generators that give it. Rays follow the points."""

    distance: Fraction
    point: Vector
    weights: dict[int, Fraction]


class Polyhedron:
    """The convex hull of at least one point, plus the cone of some rays."""

    def __init__(self, points: Sequence[Vector], rays: Sequence[Vector] = ()) -> None:
        self._points, self._generators = points, [*points, *rays]
        self._columns = integers([*map(homogeneous, points), *(homogeneous(ray, 0) for ray in rays)])

    @cached_property
    def _exponent(self) -> int:
        """The power of two by which floats are scaled, so that tiny and huge models fit in them."""
        values = (value for point in self._points for value in point if value)
        return max((v.numerator.bit_length() - v.denominator.bit_length() for v in values), default=0)

    def _approximate(self, point: Vector) -> list[float]:
        up, down = max(-self._exponent, 0), max(self._exponent, 0)
        return [_quotient(value.numerator << up, value.denominator << down) for value in point]

    @cached_property
    def _floats(self) -> Any:
        return np.array(list(map(self._approximate, self._points)))

    def neighbours(self, target: Vector, count: int) -> list[int]:
        """Some points near the target, nearest first. Floats choose them, so they serve only as a start."""
        gaps = abs(self._floats - np.array(self._approximate(target))).max(axis=1)
        chosen: list[int] = np.argsort(gaps, kind="stable")[:count].tolist()
        return chosen

    def closest(self, target: Vector, scales: Vector | None = None) -> Combination:
        """The closest point, with each coordinate measured in its positive scale."""
        size, count = len(target), len(self._points)
        program = _Program(target, scales or (Fraction(1),) * size)
        pool = self.neighbours(target, 8 * size) + list(range(count, len(self._generators)))
        while (steps := program.optimise(self._columns, pool)) is None:
            gains = self._columns @ program.prices()
            improving = np.flatnonzero(gains > 0)
            if not len(improving):
                steps = program.solution()
                break
            pool += improving[_steepest(gains[improving], self._columns[improving], 4 * size)].tolist()
        weights = {
            n: Fraction(step * homogeneous(self._generators[n])[-1]) for n, step in steps.items() if step
        }
        total = sum(weight for n, weight in weights.items() if n < count)
        weights = {n: weights[n] / total for n in sorted(weights)}
        point = tuple(
            sum((w * self._generators[n][i] for n, w in weights.items()), ZERO) for i in range(size)
        )
        gaps = (abs(a - b) / s for a, b, s in zip(point, target, program.scales, strict=True))
        return Combination(max(gaps), point, weights)


def _quotient(top: int, bottom: int) -> float:
    try:
        return max(-1e300, min(1e300, top / bottom))
    except OverflowError:
        return 1e300 if top > 0 else -1e300


def _steepest(gains: Integers, columns: Integers, count: int) -> list[int]:
    """The positions of the largest gains for each unit of weight."""
    rates = [(gain << 32) // (scale or 1) for gain, scale in zip(gains, columns[:, -1], strict=True)]
    return sorted(range(len(rates)), key=rates.__getitem__, reverse=True)[:count]


class _Program:
    """The revised simplex method in integers. Row r of `_table` is a basic value, then a row of the inverse.

    The last row holds the objective and the duals. A lexicographic ratio test rules out cycles.
    """

    def __init__(self, target: Vector, scales: Vector) -> None:
        self.scales, size = scales, len(target)
        self._rows = np.zeros((2 * size, size + 1), dtype=object)
        self._table = np.zeros((2 * size + 1, 2 * size + 1), dtype=object)
        for row in range(2 * size):
            axis, sign = row >> 1, 1 - 2 * (row & 1)
            value, limit, whole = homogeneous((target[axis], scales[axis]))
            self._rows[row, axis], self._rows[row, -1] = sign * whole, -sign * value
            self._table[row, 0], self._table[row, row + 1] = limit, 1
        self._basic: list[int | None] = [None] * (2 * size)
        self._denominator = 1

    def prices(self) -> Integers:
        """The vector whose product with a generator is its reduced cost."""
        prices: Integers = -(self._table[-1, 1:] @ self._rows)
        prices[-1] += self._denominator
        return prices

    def solution(self) -> dict[int, int]:
        return {n: self._table[row, 0] for row, n in enumerate(self._basic) if n is not None}

    def optimise(self, columns: Integers, pool: list[int]) -> dict[int, int] | None:
        """Pivot until no generator in the pool helps. If the distance is 0, return weights that show it."""
        members = columns[pool]
        while True:
            stop_if_due()
            entering: int | None = None
            if (slack := int(self._table[-1, 1:].argmin()) + 1) and self._table[-1, slack] < 0:
                rates = self._table[:, slack].copy()
            else:
                gains = members @ self.prices()
                improving = np.flatnonzero(gains > 0)
                if not len(improving):
                    return None
                entering = pool[improving[_steepest(gains[improving], members[improving], 1)[0]]]
                rates = self._table[:, 1:] @ (self._rows @ columns[entering])
                rates[-1] -= self._denominator * columns[entering, -1]
            blocking = np.flatnonzero(rates[:-1] > 0).tolist()
            if not blocking:
                steps = {n: -rates[row] for row, n in enumerate(self._basic) if n is not None}
                return steps if entering is None else steps | {entering: self._denominator}
            self._pivot(self._first(blocking, rates), rates, entering)

    def _first(self, blocking: list[int], rates: Integers) -> int:
        best = blocking[0]
        for row in blocking[1:]:
            pairs = zip(self._table[row], self._table[best], strict=True)
            if next(gap for a, b in pairs if (gap := a * rates[best] - b * rates[row])) < 0:
                best = row
        return best

    def _pivot(self, row: int, rates: Integers, entering: int | None) -> None:
        kept = self._table[row].copy()
        self._table = (self._table * rates[row] - np.multiply.outer(rates, kept)) // self._denominator
        self._table[row], self._denominator, self._basic[row] = kept, rates[row], entering
