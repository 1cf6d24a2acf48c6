"""Seeded families of models. The same arguments give the same model on every machine, for ever."""

import hashlib
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from exact_remtor.errors import RemtorError
from exact_remtor.model import builders
from exact_remtor.model.problem import Problem

Range = tuple[int, int]
"""The least and the greatest value of a whole number."""


class _Stream:
    """SHA-256 of the key and a counter. Python's `random` promises no stable integers between versions."""

    def __init__(self, *key: object) -> None:
        self._key, self._count = "/".join(map(str, key)), 0

    def integer(self, low: int, high: int) -> int:
        if low > high:
            raise RemtorError(f"the range from {low} to {high} is empty")
        self._count += 1
        digest = hashlib.sha256(f"{self._key}/{self._count}".encode()).digest()
        return low + int.from_bytes(digest) % (high - low + 1)

    def vector(self, size: int, values: Range) -> list[int]:
        return [self.integer(*values) for _ in range(size)]

    def matrix(self, rows: int, columns: int, values: Range) -> list[list[int]]:
        return [self.vector(columns, values) for _ in range(rows)]


def dense(objectives: int, rows: int, variables: int, *, seed: int = 0, costs: Range = (-20, 100)) -> Problem:
    """Maximise over Ax <= b, x >= 0, with A in 1..100 and b in 40..60 times the number of variables."""
    stream = _Stream("dense", objectives, rows, variables, seed)
    matrix = stream.matrix(rows, variables, (1, 100))
    limits = stream.vector(rows, (40 * variables, 60 * variables))
    return Problem(stream.matrix(objectives, variables, costs), matrix, limits, sense="max")


def transportation(
    objectives: int, sources: int, sinks: int, *, seed: int = 0, costs: Range = (1, 100)
) -> Problem:
    """Minimise shipping costs. Supplies are in 10..100, and their total is cut at random into demands."""
    stream = _Stream("transportation", objectives, sources, sinks, seed)
    supply = stream.vector(sources, (10, 100))
    supply[0] += max(0, sinks - sum(supply))
    total = sum(supply)
    cuts = {0, total}
    while len(cuts) <= sinks:
        cuts.add(stream.integer(1, total - 1))
    demand = [end - start for start, end in pairwise(sorted(cuts))]
    tables = [stream.matrix(sources, sinks, costs) for _ in range(objectives)]
    return builders.transportation(tables, supply, demand)


def assignment(objectives: int, size: int, *, seed: int = 0, costs: Range = (1, 100)) -> Problem:
    """Minimise over the doubly stochastic matrices, all of whose vertices are highly degenerate."""
    stream = _Stream("assignment", objectives, size, seed)
    tables = [stream.matrix(size, size, costs) for _ in range(objectives)]
    return builders.transportation(tables, [1] * size, [1] * size)


def market(agents: int, goods: int, *, seed: int = 0, costs: Range = (1, 100)) -> Problem:
    """Share out 1..5 units of each good. `costs` is the range of the utilities."""
    stream = _Stream("market", agents, goods, seed)
    supply = stream.vector(goods, (1, 5))
    return builders.market(stream.matrix(agents, goods, costs), supply)


def degenerate(
    objectives: int, rows: int, variables: int, *, seed: int = 0, costs: Range = (-1, 3)
) -> Problem:
    """Maximise tied costs in the box 0..2, cut by rows of 0..3 that all pass through its centre."""
    stream = _Stream("degenerate", objectives, rows, variables, seed)
    matrix = stream.matrix(rows, variables, (0, 3))
    gains = stream.matrix(objectives, variables, costs)
    return Problem(gains, matrix, [sum(row) for row in matrix], bounds=(0, 2), sense="max")


def ill_conditioned(
    objectives: int, rows: int, variables: int, *, seed: int = 0, costs: Range = (-20, 100)
) -> Problem:
    """A Hilbert matrix to 12 places, with all rows passing within 1e-9 of the point of ones.

    The rows are nearly dependent, so the bases are nearly singular.
    """
    stream = _Stream("ill-conditioned", objectives, rows, variables, seed)
    matrix = [[Fraction(10**12 // (i + j + 1), 10**12) for j in range(variables)] for i in range(rows)]
    limits = [sum(row) + Fraction(stream.integer(0, 1000), 10**12) for row in matrix]
    return Problem(stream.matrix(objectives, variables, costs), matrix, limits, bounds=(0, 2), sense="max")


FAMILIES: dict[str, Callable[..., Problem]] = {
    "dense": dense,
    "transportation": transportation,
    "assignment": assignment,
    "market": market,
    "degenerate": degenerate,
    "ill-conditioned": ill_conditioned,
}
