"""Weak duality, and sparse directions (proofs/weights.md)."""

from collections import Counter
from typing import Any, NamedTuple

from .algebra import Rational, Row, combine, dot
from .model import Model
from .reading import fields, index, integer, require, sequence


class Bound(NamedTuple):
    """The sum of the costs with these `factors` is at most `total`.

    If a row's limit moves, `total` follows it at its entry of `rates`.
    """

    factors: Row
    total: Rational
    rates: Counter[int]


def check_bound(model: Model, record: Any) -> Bound:
    written, multipliers = fields(record, "factors", "multipliers")
    factors = list(map(integer, sequence(written, len(model.costs))))
    rest, rates = combine(factors, model.costs, model.size), Counter[int]()
    for limit, value in sequence(multipliers):
        multiplier = integer(value)
        require(multiplier >= 0, "a multiplier is negative")
        signed = multiplier if index(limit, len(model.bounds)) & 1 else -multiplier
        rates[limit] += signed
        for j, entry in model.form(limit >> 1).items():
            rest[j] -= signed * entry
    terms = [*rates.items(), *((2 * j + (rate > 0), rate) for j, rate in enumerate(rest) if rate)]
    limits = [(rate, model.bounds[limit]) for limit, rate in terms]
    require(all(value is not None for _, value in limits), "a bound rests on an infinite limit")
    return Bound(factors, sum(rate * value for rate, value in limits if value), rates)


def changes(model: Model, steps: Any) -> tuple[Row, Row]:
    """How the costs change along a sparse direction, and how the variables do, rows included."""
    moved = [(index(j, model.size), integer(step)) for j, step in sequence(steps)]
    return [sum(row[j] * step for j, step in moved) for row in model.costs], model.extend(moved)


def approached(rates: Row) -> set[int]:
    """The limits toward which the variables move."""
    return {2 * variable + (rate > 0) for variable, rate in enumerate(rates) if rate}


def attains(model: Model, bound: Bound, outcome: list[Rational]) -> bool:
    """Whether these objective values meet the bound with equality."""
    parts = zip(outcome, model.constants, model.scales, strict=True)
    return bool(
        dot(bound.factors, [(value - constant) * scale for value, constant, scale in parts]) == bound.total
    )
