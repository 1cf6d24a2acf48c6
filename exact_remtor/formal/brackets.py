"""Rational ends around a δmax, and rational values for the evidence's polynomials in δ.

Evidence for "just below α" is evaluated at the lower end, and evidence for "just above α" at the upper end.
Evidence at an irrational α itself is reduced by α's minimal polynomial and evaluated much closer to α than
the ends are. What is 0 at α is then exactly 0, and all else keeps its sign.
"""

from dataclasses import dataclass
from typing import Any

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact_remtor.formal.reading import Rational, Record, rational

Polynomial = list[Rational]


def _polynomial(written: Any) -> Polynomial:
    return [rational(each) for each in (written if isinstance(written, list) else [written])]


def _evaluate(polynomial: Polynomial, point: Rational) -> Rational:
    total = mpq(0)
    for coefficient in reversed(polynomial):
        total = total * point + coefficient
    return total


def _coefficients(polynomial: Any) -> Polynomial:
    return [mpq(int(each.p), int(each.q)) for each in fmpq_poly(polynomial).coeffs()]


@dataclass(frozen=True)
class Level:
    """Where polynomials are evaluated: at `point`, and modulo `minimal` if that is given."""

    point: Rational
    minimal: Any = None

    def value(self, written: Any, power: int = 0) -> Rational:
        """The value of a polynomial of the certificate, times δ to the `power`."""
        polynomial = [0] * power + _polynomial(written)
        if self.minimal is not None and len(polynomial) > self.minimal.degree():
            polynomial = _coefficients(fmpq_poly(list(map(int, polynomial))) % self.minimal)
        return _evaluate(polynomial, self.point)


@dataclass(frozen=True)
class Ends:
    """The bracket, with the levels of the tree and of the witness. An upper end of None is infinite."""

    lower: Rational
    upper: Rational | None
    holding: Level
    failing: Level | None


def ends(measure: Record, digits: int) -> Ends:
    """The stated bounds, or ends within 10^-digits of δmax. An infinite δmax gets the lower end 10^digits."""
    if "bounds" in measure:
        lower, upper = (None if end is None else rational(end) for end in measure["bounds"])
        return Ends(lower, upper, Level(lower), None if upper is None else Level(upper))
    value, step = measure["tolerance"], mpq(1, 10**digits)
    if value == "infinite":
        return Ends(1 / step, None, Level(1 / step), None)
    left, right = map(rational, value["interval"])
    minimal = _minimal(value["polynomial"], left, right)
    coefficients = _coefficients(minimal)
    if minimal.degree() == 1:
        root = -coefficients[0] / coefficients[1]
        lower, upper = (root, root + step) if value["attained"] else (max(root - step, root / 2), root)
        return Ends(lower, upper, Level(lower), Level(upper))
    left, right = _narrow(coefficients, left, right, step**2)
    lower, upper = left // step * step, (right // step + 1) * step
    at = Level(left, fmpq_poly(minimal))
    return Ends(lower, upper, *((at, Level(upper)) if value["attained"] else (Level(lower), at)))


def _minimal(written: Any, left: Rational, right: Rational) -> Any:
    """The irreducible factor that has the root."""
    for factor, _ in fmpz_poly(list(map(int, _polynomial(written)))).factor()[1]:
        coefficients = _coefficients(factor)
        if _evaluate(coefficients, left) * _evaluate(coefficients, right) <= 0:
            return factor
    raise ValueError


def _narrow(polynomial: Polynomial, left: Rational, right: Rational, width: Rational) -> tuple[Rational, ...]:
    """Bisect an interval in which the polynomial changes its sign."""
    positive = _evaluate(polynomial, left) > 0
    while right - left > width:
        middle = (left + right) / 2
        left, right = (middle, right) if (_evaluate(polynomial, middle) > 0) == positive else (left, middle)
    return left, right
