"""A model's bounds and rows as one list of limits, and their slacks at a point."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exact_remtor.arithmetic.numbers import whole
from exact_remtor.model.limits import describe_limits
from exact_remtor.model.parts import ZERO, Constraint, Terms, Variable, Vector
from exact_remtor.model.problem import Problem
from exact_remtor.validation.boxes import ONE


class Limit(NamedTuple):
    """The upper (`side` 1) or the lower (-1) limit of a `part`. The variables come first, then the rows."""

    part: int
    side: int


class Slacks:
    """Each part is scaled to whole numbers and kept by columns, because most entries of x are 0."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.parts: tuple[Variable | Constraint, ...] = problem.variables + problem.constraints
        self._columns: list[list[tuple[int, int]]] = [[] for _ in problem.variables]
        self._limits: list[tuple[Limit, int, int]] = []
        for number, part in enumerate(self.parts):
            terms = self.terms(number)
            (lower, upper, *values), scale = whole(
                [part.lower or ZERO, part.upper or ZERO, *(value for _, value in terms)]
            )
            for (index, _), value in zip(terms, values, strict=True):
                self._columns[index].append((number, value))
            for side, given, bound in ((-1, part.lower, lower), (1, part.upper, upper)):
                self._limits += [(Limit(number, side), bound, scale)] * (given is not None)

    def terms(self, number: int) -> Terms:
        part = self.parts[number]
        return part.terms if isinstance(part, Constraint) else ((number, ONE),)

    def bound(self, limit: Limit) -> Fraction:
        part = self.parts[limit.part]
        return (part.upper if limit.side > 0 else part.lower) or ZERO

    def in_words(self, limit: Limit) -> str:
        (words,) = describe_limits(self._problem, [2 * limit.part + (limit.side > 0)])
        return words.removesuffix(" (the default in most formats)")

    def at(self, x: Vector, *, negative: bool = False) -> Iterator[tuple[Limit, Fraction]]:
        """Each finite limit with its slack, or only those where that is `negative`."""
        values, denominator = whole(x)
        totals = [0] * len(self.parts)
        for value, column in zip(values, self._columns, strict=True):
            if value:
                for number, coefficient in column:
                    totals[number] += coefficient * value
        for limit, bound, scale in self._limits:
            slack = (bound * denominator - totals[limit.part]) * limit.side
            if slack < 0 or not negative:
                yield limit, Fraction(slack, denominator * scale)
