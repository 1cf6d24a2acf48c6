"""Rational ends around a δmax, at which the certificate's evidence is valid if they are close enough.

Evidence for "just below α" serves at the lower end, and evidence for "just above α" at the upper end. A tree
at an irrational α itself is checked there. A witness at an irrational α is reduced by α's minimal polynomial
and evaluated much closer to α than the upper end is: what is 0 at α stays 0, and all else keeps its sign.
"""

from dataclasses import dataclass, field
from typing import Any

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact_remtor.formal.reading import Rational, Record, polynomial, rational


@dataclass(frozen=True)
class Ends:
    """The bracket, where an upper end of None is infinite.

    An irrational δmax has the `minimal` polynomial, which rises through it, and is very `near` a rational.
    """

    lower: Rational
    upper: Rational | None
    minimal: tuple[int, ...] = ()
    near: Rational = field(default=None, compare=False)
    attained: bool = False

    def step(self, written: Any) -> Rational:
        """The value of one of the witness's polynomials."""
        if self.attained or not self.minimal:
            return _evaluate(polynomial(written), self.upper)
        rest = fmpq_poly(polynomial(written)) % fmpq_poly(list(self.minimal))
        return _evaluate([mpq(int(each.p), int(each.q)) for each in rest.coeffs()], self.near)


def ends(measure: Record, digits: int) -> Ends:
    """The stated bounds, or ends about 10^-digits apart. An infinite δmax gets the lower end 10^digits."""
    if "bounds" in measure:
        lower, upper = measure["bounds"]
        return Ends(rational(lower), None if upper is None else rational(upper))
    value, step = measure["tolerance"], mpq(1, 10**digits)
    if value == "infinite":
        return Ends(1 / step, None)
    left, right = map(rational, value["interval"])
    minimal = _minimal(polynomial(value["polynomial"]), left, right)
    if len(minimal) == 2:
        root = mpq(-minimal[0], minimal[1])
        return Ends(root, root + step) if value["attained"] else Ends(max(root - step, root / 2), root)
    while right - left > step**2:
        middle = (left + right) / 2
        left, right = (middle, right) if _evaluate(minimal, middle) < 0 else (left, middle)
    return Ends(left // step * step, (right // step + 1) * step, tuple(minimal), left, value["attained"])


def _evaluate(coefficients: list[Any], point: Rational) -> Rational:
    total = mpq(0)
    for coefficient in reversed(coefficients):
        total = total * point + coefficient
    return total


def _minimal(coefficients: list[int], left: Rational, right: Rational) -> list[int]:
    """The irreducible factor that has a root in the interval, with the sign that makes it rise there."""
    for factor, _ in fmpz_poly(coefficients).factor()[1]:
        for sign in (1, -1):
            signed = [sign * int(each) for each in factor.coeffs()]
            if _evaluate(signed, left) <= 0 <= _evaluate(signed, right):
                return signed
    raise ValueError
