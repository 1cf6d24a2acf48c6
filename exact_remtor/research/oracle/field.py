"""Exact arithmetic with one irrational number α >= 0, for the oracle. It shares no code with the engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest

FINEST = Fraction(1, 2**4000)
"""A sign that is still open at this width belongs to a zero, which a minimal polynomial would have shown."""


@dataclass
class Root:
    """α: the root of its minimal `polynomial`, with ascending coefficients, from `lower` to `upper`."""

    polynomial: Sequence[int]
    lower: Fraction
    upper: Fraction

    def narrow(self, width: Fraction) -> None:
        """Bisect the interval down to `width`."""
        start = self._value(self.lower)
        if start * self._value(self.upper) > 0:
            raise ArithmeticError(f"the polynomial {self.polynomial} keeps its sign on its interval")
        while self.upper - self.lower > width:
            middle = (self.lower + self.upper) / 2
            if start * self._value(middle) > 0:
                self.lower = middle
            else:
                self.upper = middle

    def sign(self, coefficients: Sequence[Fraction]) -> int:
        """The sign at α of a polynomial of lower degree."""
        while any(coefficients):
            terms = [(a * self.lower**k, a * self.upper**k) for k, a in enumerate(coefficients)]
            if sum(map(min, terms)) > 0:
                return 1
            if sum(map(max, terms)) < 0:
                return -1
            if self.upper - self.lower < FINEST:
                raise ArithmeticError(f"the polynomial {self.polynomial} is not minimal")
            self.narrow((self.upper - self.lower) / 2**64)
        return 0

    def _value(self, at: Fraction) -> Fraction:
        return sum((a * at**k for k, a in enumerate(self.polynomial)), Fraction(0))


class Element:
    """A polynomial in α, kept below the degree of α. It mixes with rationals."""

    def __init__(self, root: Root, coefficients: Sequence[Fraction]) -> None:
        *rest, leading = root.polynomial
        reduced = list(coefficients)
        while len(reduced) > len(rest):
            top = reduced.pop() / leading
            for k, a in enumerate(rest, len(reduced) - len(rest)):
                reduced[k] -= top * a
        self.root, self.coefficients = root, reduced

    def __add__(self, other: "Number") -> "Element":
        pairs = zip_longest(self.coefficients, _coefficients(other), fillvalue=Fraction(0))
        return Element(self.root, [a + b for a, b in pairs])

    def __mul__(self, other: "Number") -> "Element":
        factor = _coefficients(other)
        result = [Fraction(0)] * (len(self.coefficients) + len(factor) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(factor):
                if a and b:
                    result[i + j] += a * b
        return Element(self.root, result)

    __radd__, __rmul__ = __add__, __mul__


Number = Element | Fraction | int


def sign(value: Number) -> int:
    return value.root.sign(value.coefficients) if isinstance(value, Element) else (value > 0) - (value < 0)


def _coefficients(value: Number) -> Sequence[Fraction]:
    return value.coefficients if isinstance(value, Element) else [Fraction(value)]
