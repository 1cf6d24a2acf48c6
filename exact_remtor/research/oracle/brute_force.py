"""Vertices and edges by exhaustion, for the oracle. It shares no code with the engine."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from exact_remtor.research.oracle.field import Number, sign

Vector = tuple[Fraction, ...]


class Limit(NamedTuple):
    """lower <= row · x <= upper, for a constraint or a variable. None is infinite."""

    row: Vector
    lower: Fraction | None
    upper: Fraction | None


def dot(row: Sequence[Fraction], x: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(row, x, strict=True) if a), Fraction(0))


def satisfies(limits: Sequence[Limit], x: Vector) -> bool:
    return all(
        (lower is None or dot(row, x) >= lower) and (upper is None or dot(row, x) <= upper)
        for row, lower, upper in limits
    )


def normalised(direction: Sequence[Fraction]) -> Vector:
    """The positive multiple whose largest entry has size 1."""
    size = max(map(abs, direction))
    return tuple(step / size for step in direction)


def vertices_and_rays(
    limits: Sequence[Limit], size: int, poll: Callable[[], None]
) -> dict[Vector, set[Vector]]:
    """Each vertex, with the `normalised` directions of the unbounded edges that leave it."""
    zero = Fraction(0)
    recession = [
        Limit(row, None if lower is None else zero, None if upper is None else zero)
        for row, lower, upper in limits
    ]
    found: dict[Vector, set[Vector]] = {}
    for chosen in combinations(
        [limit for limit in limits if (limit.lower, limit.upper) != (None, None)], size
    ):
        poll()
        inverse = _inverse([limit.row for limit in chosen])
        if inverse is None:
            continue
        # A column of the inverse keeps all the chosen limits tight but one.
        edges = [
            tuple(way * step for step in column) for column in zip(*inverse, strict=True) for way in (1, -1)
        ]
        rays = None
        for sides in product(*({end for end in limit[1:] if end is not None} for limit in chosen)):
            x = tuple(dot(row, sides) for row in inverse)
            if satisfies(limits, x):
                if rays is None:
                    rays = {normalised(edge) for edge in edges if satisfies(recession, edge)}
                found.setdefault(x, set()).update(rays)
    return found


def inner(row: Sequence[Number], edge: Sequence[Number]) -> Number:
    return sum(a * b for a, b in zip(row, edge, strict=True) if a and b)


def cone_edges(rows: Sequence[Sequence[Number]], size: int) -> list[Sequence[Number]]:
    """The edges of the cone t >= 0, rows · t >= 0.

    Each row cuts the cone so far. Two edges on opposite sides give a new one if they are neighbours, which
    they are when no third edge lies on every plane that both lie on.
    """
    edges: list[tuple[Sequence[Number], set[int]]] = [
        ([int(i == j) for j in range(size)], set(range(size)) - {i}) for i in range(size)
    ]
    for plane, row in enumerate(rows, size):
        sides: dict[int, list[tuple[Number, Sequence[Number], set[int]]]] = {-1: [], 0: [], 1: []}
        for edge, on in edges:
            value = inner(row, edge)
            sides[sign(value)].append((value, edge, on))
        kept = [(edge, on) for _, edge, on in sides[1]] + [(edge, on | {plane}) for _, edge, on in sides[0]]
        for (above, first, on_first), (below, second, on_second) in product(sides[1], sides[-1]):
            shared = on_first & on_second
            if sum(shared <= on for _, on in edges) == 2:
                crossing = [inner((above, -1 * below), pair) for pair in zip(second, first, strict=True)]
                kept.append((crossing, shared | {plane}))
        edges = kept
    return [edge for edge, _ in edges]


def _inverse(matrix: Sequence[Vector]) -> list[list[Fraction]] | None:
    size = len(matrix)
    rows = [[*row, *(Fraction(i == j) for j in range(size))] for i, row in enumerate(matrix)]
    for j in range(size):
        source = next((i for i in range(j, size) if rows[i][j]), None)
        if source is None:
            return None
        pivot = [value / rows[source][j] for value in rows[source]]
        rows[source] = rows[j]
        rows[j] = pivot
        for i, row in enumerate(rows):
            if i != j and row[j]:
                rows[i] = [value - row[j] * step for value, step in zip(row, pivot, strict=True)]
    return [row[size:] for row in rows]
