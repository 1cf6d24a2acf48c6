"""Integer linear algebra, and signs of integer polynomials at real algebraic numbers."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise, zip_longest
from operator import mul

from .reading import Rejected, require

Rational = Fraction | int
Row = list[int]
Polynomial = Sequence[int]
BELOW, AT, ABOVE = -1, 0, 1


def sign(value: Rational) -> int:
    return (value > 0) - (value < 0)


def whole(values: Iterable[Rational]) -> tuple[Row, int]:
    """The values times their least common denominator, and that denominator."""
    entries = list(values)
    scale = math.lcm(*{value.denominator for value in entries})
    return [value.numerator * (scale // value.denominator) for value in entries], scale


def combine(factors: Sequence[int], rows: Sequence[Sequence[int]], width: int) -> Row:
    """The sum of factor · row, for rows of `width` entries."""
    used = [row for factor, row in zip(factors, rows, strict=True) if factor]
    factors = [factor for factor in factors if factor]
    return [sum(map(mul, factors, column)) for column in zip(*used, strict=True)] if used else [0] * width


def combine_polynomials(factors: Sequence[Polynomial], rows: Sequence[Row], width: int) -> list[Polynomial]:
    """The same for factors that are polynomials: one polynomial for each column."""
    by_degree = [combine(each, rows, width) for each in zip_longest(*factors, fillvalue=0)]
    return list(zip(*by_degree, strict=True)) if by_degree else [()] * width


def invert(matrix: Sequence[Row]) -> tuple[list[Row], int]:
    """N and d > 0 with matrix⁻¹ = N / d, by fraction-free Gauss-Jordan exchange steps."""
    table, previous = [list(row) for row in matrix], 1
    order: list[int] = []
    for step, _ in enumerate(table):
        across = next((c for c, entry in enumerate(table[step]) if entry and c not in order), None)
        if across is None:
            raise Rejected("a basis is singular")
        side = sign(table[step][across])
        chosen = [side * entry for entry in table[step]]
        pivot = chosen[across]
        for down, row in enumerate(table):
            factor = row[across]
            if down != step and (factor or pivot != previous):
                table[down] = [(pivot * a - factor * b) // previous for a, b in zip(row, chosen, strict=True)]
                table[down][across] = side * factor
        table[step] = [-entry for entry in chosen]
        table[step][across], previous = side * previous, pivot
        order.append(across)
    solved = dict(zip(order, table, strict=True))
    return [[solved[variable][across] for across in order] for variable in sorted(order)], previous


def _sign_at(polynomial: Polynomial, point: Rational) -> int:
    total, power = 0, 1
    for coefficient in reversed(polynomial):
        total, power = total * point.numerator + coefficient * power, power * point.denominator
    return sign(total)


def _derivative(polynomial: Polynomial) -> Row:
    return [power * coefficient for power, coefficient in enumerate(polynomial)][1:]


def _remainder(dividend: Polynomial, divisor: Polynomial) -> Row:
    """A positive multiple of the remainder, without leading zeros. The divisor has none either."""
    rest, lead = list(dividend), divisor[-1]
    while rest and (not rest[-1] or len(rest) >= len(divisor)):
        factor = rest.pop() * sign(lead)
        if factor:
            shifted = [0] * (len(rest) + 1 - len(divisor)) + list(divisor[:-1])
            rest = [abs(lead) * a - factor * b for a, b in zip(rest, shifted, strict=True)]
    content = math.gcd(*rest)
    return [coefficient // content for coefficient in rest]


class Root:
    """The only root of `polynomial` in [lower, upper]. The polynomial need not be irreducible."""

    def __init__(self, polynomial: Polynomial, lower: Rational, upper: Rational) -> None:
        self.polynomial, self.lower, self.upper = polynomial, lower, upper
        self._powers: dict[int, tuple[Row, Row]] = {}
        require(len(polynomial) > 1 and polynomial[-1], "a polynomial is constant or has a leading zero")
        require(0 <= lower <= upper, "an interval is negative or reversed")
        ends = _sign_at(polynomial, lower) * _sign_at(polynomial, upper)
        alone = ends == 0 if lower == upper else ends < 0 and self._tarski([1]) == 1
        require(alone, "an interval does not isolate one root of its polynomial")

    @classmethod
    def of(cls, value: Rational) -> "Root":
        return cls([-value.numerator, value.denominator], value, value)

    def _tarski(self, other: Polynomial) -> int:
        """The sum of the signs of `other` at the distinct roots in the interval (Sturm and Tarski)."""
        slope = _derivative(self.polynomial)
        shifts = [[0] * power + slope + [0] * (len(other) - 1 - power) for power in range(len(other))]
        product = combine(other, shifts, 0)
        chain = [self.polynomial, _remainder(product, self.polynomial)]
        while chain[-1]:
            chain.append([-coefficient for coefficient in _remainder(chain[-2], chain[-1])])
        ends = [[s for link in chain if (s := _sign_at(link, end))] for end in (self.lower, self.upper)]
        before, after = (sum(a != b for a, b in pairwise(signs)) for signs in ends)
        return before - after

    def sign(self, other: Polynomial) -> int:
        """The sign of `other` at the root: from a bound over the whole interval, or else exactly."""
        size = len(other)
        if size not in self._powers:
            (low, high), scale = whole([self.lower, self.upper])
            lows, highs = ([end**p * scale ** (size - 1 - p) for p in range(size)] for end in (low, high))
            self._powers[size] = lows, [b - a for a, b in zip(lows, highs, strict=True)]
        lows, widths = self._powers[size]
        value, error = sum(map(mul, other, lows)), sum(map(mul, map(abs, other), widths))
        return sign(value) if abs(value) > error or not error else self._tarski(other)

    def compare(self, other: "Root") -> int:
        """The sign of this root minus the other."""
        if self.sign([-other.lower.numerator, other.lower.denominator]) < 0:
            return -1
        if self.sign([-other.upper.numerator, other.upper.denominator]) > 0:
            return 1
        return -self.sign(other.polynomial) * _sign_at(other.polynomial, other.lower)


class Level:
    """Where signs are read: at a root, just below or above it, or at infinity if `root` is None."""

    def __init__(self, root: Root | None, side: int = AT) -> None:
        require(root is None or side != BELOW or root.sign([0, 1]) > 0, "a tolerance of 0 is always attained")
        self.root, self.side = root, side

    def sign(self, polynomial: Polynomial) -> int:
        if self.root is None:
            return next((sign(coefficient) for coefficient in reversed(polynomial) if coefficient), 0)
        value = self.root.sign(polynomial)
        if value or self.side == AT or not any(polynomial):
            return value
        return self.side * self.sign(_derivative(polynomial))
