"""Z[δ] as an ordered ring: signs are read at a number, just beside it, or at infinity."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

from flint import arb, ctx, fmpq, fmpz_poly

from exact_remtor.arithmetic import roots
from exact_remtor.arithmetic.algebraic import PRECISION, AlgebraicNumber

BELOW, AT, ABOVE = -1, 0, 1
DELTA = fmpz_poly([0, 1])

Polynomial = fmpz_poly | int


@dataclass(frozen=True)
class Level:
    """Where signs are read: on `side` of `number`, or at infinity when `number` is None."""

    number: AlgebraicNumber | None
    side: int = AT

    @classmethod
    def at(cls, value: Fraction | int, side: int = AT) -> Self:
        return cls(AlgebraicNumber.from_rational(value), side)

    @property
    def rational(self) -> Fraction | None:
        """The δ itself, if this level is a plain rational number."""
        return self.number.rational if self.number is not None and self.side == AT else None

    @cached_property
    def _minimal(self) -> fmpz_poly:
        return fmpz_poly(list(self.number.polynomial) if self.number is not None else [])

    @cached_property
    def _ball(self) -> arb:
        return self.number.enclosure() if self.number is not None else arb("nan")

    def sign(self, element: Polynomial) -> int:
        """An integer with the sign of `element` at this level."""
        if isinstance(element, int):
            return element
        if not element:
            return 0
        if self.number is None:
            return 1 if element.leading_coefficient() > 0 else -1
        value = element(self._ball)
        if value > 0:
            return 1
        if value < 0:
            return -1
        quotient, remainder = divmod(element, self._minimal)
        if not remainder:
            # The minimal polynomial changes sign at each of its real roots, and is positive past the last.
            later_roots = roots.count(self.number.polynomial) - 1 - self.number.index
            return self.side and self.side * (-1) ** later_roots * self.sign(quotient)
        if self.number.rational is not None:
            return 1 if element(fmpq(*self.number.rational.as_integer_ratio())) > 0 else -1
        bits = PRECISION
        while True:
            with ctx.workprec(bits):
                value = element(self.number.enclosure(bits))
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
            bits *= 2

    def approximate(self, elements: Sequence[Polynomial]) -> tuple[list[int], int | None]:
        """Integers close to one positive multiple of the elements' values, and a bound on their error.

        At infinity there is no bound, and the integers are good only for guidance.
        """
        if self.number is None:
            return [e if isinstance(e, int) else int(e(2**64)) for e in elements], None
        balls = [arb(element) if isinstance(element, int) else element(self._ball) for element in elements]
        largest = max(ball.abs_upper() for ball in balls)
        if largest > 0:
            unit = (2**40 / largest).mid()
            balls = [ball * unit for ball in balls]
        return [_floor(ball.mid()) for ball in balls], 2 + _floor(max(ball.rad() for ball in balls))

    def enclose(self, elements: Sequence[Polynomial]) -> tuple[list[int], list[int]]:
        """Lower and upper bounds on one positive multiple of elements that are >= 0 at this finite level."""
        with ctx.workprec(PRECISION):
            balls = [
                arb(element) if isinstance(element, int) else element(self._ball) for element in elements
            ]
            unit = (2**64 / min(ball.abs_upper() for ball in balls if not ball.is_zero())).mid()
            balls = [ball * unit for ball in balls]
            lows = [max(_floor(ball.lower()) - 1, 0) for ball in balls]
            return lows, [
                _floor(ball.upper()) + 2 if each else 0 for ball, each in zip(balls, elements, strict=True)
            ]

    def lowered(self, entries: Iterable[Polynomial]) -> "Level":
        """The next level to try, when a direction fails here for as long as `entries` keep their signs."""
        if self.number is None or self.side != AT:
            return Level(self.root_below(entries))
        if self.number == 0:
            raise ValueError("the point is not efficient")
        return Level(self.number, BELOW)

    def root_below(self, elements: Iterable[Polynomial]) -> AlgebraicNumber:
        """The largest root of any element that lies strictly below the number; 0 if none is positive."""
        best = AlgebraicNumber.from_rational(0)
        moving = [element for element in elements if not isinstance(element, int) and element.degree() > 0]
        # Take the likely ones first: once a close root is known, one ball clears each of the others.
        near = self._ball.union(self._ball * 0.999)
        for element in sorted(moving, key=lambda element: not element(near).contains(0)):
            if not element(self._ball.union(best.enclosure())).contains(0):
                continue
            for factor, _ in element.factor()[1]:
                polynomial = tuple(map(int, factor.coeffs()))
                for index in reversed(range(roots.count(polynomial))):
                    root = AlgebraicNumber(polynomial, index)
                    if (rough := root.enclosure(0)) < best.enclosure():
                        break
                    if not rough > self._ball and (self.number is None or root < self.number):
                        best = max(best, root)
                        break
        return best


def _floor(point: arb) -> int:
    mantissa, exponent = map(int, point.man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent


def reduced(elements: Sequence[Polynomial], level: Level) -> list[Polynomial]:
    """The elements divided by their greatest common divisor, taken positive at `level`."""
    divisor = fmpz_poly()
    for element in elements:
        divisor = divisor.gcd(fmpz_poly([element]) if isinstance(element, int) else element)
    sign = level.sign(divisor)
    if not sign:
        return list(elements)
    quotients = [element // (divisor if sign > 0 else -divisor) for element in elements]
    return [int(quotient[0]) if quotient.degree() < 1 else quotient for quotient in quotients]
