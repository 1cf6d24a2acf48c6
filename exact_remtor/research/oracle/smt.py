"""Linear formulas as SMT-LIB text, which Z3 parses many times faster than its Python operators build them."""

from collections.abc import Iterable
from fractions import Fraction


def number(value: Fraction | int) -> str:
    size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def total(terms: Iterable[str]) -> str:
    return f"(+ 0.0 {' '.join(terms)})"


def form(row: Iterable[Fraction], terms: Iterable[str]) -> str:
    return total(f"(* {number(a)} {term})" for a, term in zip(row, terms, strict=True) if a)


def every(conditions: Iterable[str]) -> str:
    return f"(and true {' '.join(conditions)})"


def declare(names: Iterable[str]) -> str:
    return "".join(f"(declare-const {name} Real)" for name in names)
