"""Signs of integer polynomials at real algebraic numbers (proofs/algebra.md)."""

import math
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from operator import mul

from .algebra import HEADROOM, Rational, Row, combine, sign, whole
from .reading import MAX_WORK, at_most, require

Polynomial = Sequence[int]
BELOW, AT, ABOVE = -1, 0, 1


def combine_polynomials(factors: Sequence[Polynomial], rows: Sequence[Row], width: int) -> list[Polynomial]:
    """The sum of factor · row for factors that are polynomials: one polynomial for each column."""
    by_degree = [combine(each, rows, width) for each in zip_longest(*factors, fillvalue=0)]
    return list(zip(*by_degree, strict=True)) if by_degree else [()] * width


def _sign_at(polynomial: Polynomial, point: Rational) -> int:
    total, power, (top, bottom) = 0, 1, point.as_integer_ratio()
    for coefficient in reversed(polynomial):
        total, power = total * top + coefficient * power, power * bottom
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
        require(any(polynomial[-1:]), "a polynomial's leading coefficient is zero")
        require(0 <= lower <= upper, "an interval is negative or reversed")
        slope, error = self.estimate(_derivative(polynomial), len(polynomial))
        ends = _sign_at(polynomial, lower) * _sign_at(polynomial, upper)
        require(ends == 0 if lower == upper else ends < 0, "a polynomial does not cross 0 in its interval")
        require(abs(slope) >= error or self._tarski([1]) == 1, "an interval holds more than one root")

    @classmethod
    def of(cls, value: Rational) -> "Root":
        return cls([-value.numerator, value.denominator], value, value)

    def estimate(self, other: Polynomial, size: int) -> tuple[int, int]:
        """v and e with |s · other - v| <= e on the interval, for an s > 0 that depends on `size` alone."""
        if size not in self._powers:
            (low, high), scale = whole([self.lower, self.upper])
            at_most((size - 1) ** 2 * max(high, scale).bit_length(), MAX_WORK, "degree² × interval bits")
            lows, highs = ([end**p * scale ** (size - 1 - p) for p in range(size)] for end in (low, high))
            self._powers[size] = lows, [b - a for a, b in zip(lows, highs, strict=True)]
        lows, widths = self._powers[size]
        return sum(map(mul, other, lows)), sum(map(mul, map(abs, other), widths))

    def _tarski(self, other: Polynomial) -> int:
        """The sum of the signs of `other` at the distinct roots in the interval (Sturm and Tarski)."""
        bits = max(map(abs, [*other, *self.polynomial])).bit_length()
        degree = len(self.polynomial) - 1
        at_most(max(len(other) - 1, degree) ** 2 * bits, MAX_WORK, "degree² × coefficient bits")
        rest, slope = _remainder(other, self.polynomial), _derivative(self.polynomial)
        if not rest:
            return 0
        at_most(degree**3 * bits, MAX_WORK, "degree³ × coefficient bits")
        shifts = [[0] * power + slope + [0] * (len(rest) - 1 - power) for power in range(len(rest))]
        chain = [self.polynomial, _remainder(combine(rest, shifts, 0), self.polynomial)]
        while chain[-1]:
            chain.append([-coefficient for coefficient in _remainder(chain[-2], chain[-1])])
        ends = [[s for link in chain if (s := _sign_at(link, end))] for end in (self.lower, self.upper)]
        before, after = (sum(a != b for a, b in pairwise(signs)) for signs in ends)
        return before - after

    def sign(self, other: Polynomial) -> int:
        """The sign of `other` at the root: from a bound over the whole interval, or else exactly."""
        value, error = self.estimate(other, len(other))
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
        self.is_zero = root is not None and root.upper == 0 and side == AT

    def sign(self, polynomial: Polynomial) -> int:
        if self.root is None or not any(polynomial[1:]):
            return next((sign(coefficient) for coefficient in reversed(polynomial) if coefficient), 0)
        return self.root.sign(polynomial) or (self.side and self.side * self.sign(_derivative(polynomial)))

    def equals(self, other: "Level") -> bool:
        if self.root is None or other.root is None:
            return self.root is other.root
        return self.side == other.side and not self.root.compare(other.root)

    def estimate(self, polynomials: Sequence[Polynomial]) -> tuple[Row, Row]:
        """Integers near one positive multiple of the values here, and a bound on the error of each."""
        if self.root is None:
            return [0] * len(polynomials), [1] * len(polynomials)
        size = max(map(len, polynomials))
        values, errors = zip(*(self.root.estimate(each, size) for each in polynomials), strict=True)
        # Beside the root the values differ a little from those at it, and the last unit covers that.
        return [value << HEADROOM for value in values], [(e << HEADROOM) + abs(self.side) for e in errors]
