"""The fraction behind a number that a program has printed as a double."""

import math
import re
import sys
from fractions import Fraction

LONG = 15
"""A decimal with this many significant digits is taken for a printed double."""

_DECIMAL = re.compile(r"\W?([0-9]*\.?[0-9]*)(?:[eEdD].+)?")


def significant_digits(decimal: str) -> int:
    """The digits from the first that is not 0, or none for a quotient."""
    match = _DECIMAL.fullmatch(decimal)
    return len(match[1].replace(".", "").lstrip("0")) if match and "/" not in decimal else 0


def rationalized(value: Fraction) -> Fraction:
    """The simplest fraction that rounds to the same double. Integers stay, as does what no double holds.

    >>> rationalized(Fraction("0.3333333333333333")), rationalized(Fraction("-0.10000000000000001"))
    (Fraction(1, 3), Fraction(-1, 10))
    """
    if value.denominator == 1 or not sys.float_info.min <= abs(value) < 2**53:
        return value
    double = float(abs(value))
    low, high = ((Fraction(double) + Fraction(math.nextafter(double, end))) / 2 for end in (0, math.inf))
    # An end has a larger denominator than the double between them, so it is never the simplest.
    simplest = _simplest_between(low, high)
    return simplest if value > 0 else -simplest


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """Follow the continued fractions of both ends while they agree."""
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while math.ceil(low) > high:
        whole = math.floor(low)
        top, bottom, last_top, last_bottom = whole * top + last_top, whole * bottom + last_bottom, top, bottom
        low, high = 1 / (high - whole), 1 / (low - whole)
    whole = math.ceil(low)
    return Fraction(whole * top + last_top, whole * bottom + last_bottom)
