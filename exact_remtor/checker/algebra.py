"""Integer linear algebra (proofs/algebra.md)."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import compress, repeat
from operator import mul
from typing import Any

from .reading import require

Rational = Fraction | int
Row = list[int]
Ray = tuple[int, ...]
Sparse = dict[int, int]
HEADROOM = 40


def sign(value: Rational) -> int:
    return (value > 0) - (value < 0)


def whole(values: Iterable[Rational]) -> tuple[Row, int]:
    """The values times their least common denominator, and that denominator."""
    entries = list(values)
    scale = math.lcm(*{value.denominator for value in entries})
    return [value.numerator * (scale // value.denominator) for value in entries], scale


def primitive(vector: Iterable[Rational]) -> Ray:
    """The positive multiple whose entries are integers with no common divisor."""
    entries = whole(vector)[0]
    divisor = math.gcd(*entries) or 1
    return tuple([entry // divisor for entry in entries])


def units(size: int) -> list[Ray]:
    return [tuple(int(i == j) for j in range(size)) for i in range(size)]


def dot(first: Sequence[Rational], second: Sequence[Rational]) -> Any:
    return sum(map(mul, first, second))


def sparse_dot(first: Sparse, second: Sparse) -> int:
    short, long = (first, second) if len(first) < len(second) else (second, first)
    return sum(map(mul, short.values(), map(long.get, short, repeat(0))))


def combine(factors: Sequence[int], rows: Sequence[Sequence[int]], width: int) -> Row:
    """The sum of factor · row, for rows of `width` entries."""
    used = [row for factor, row in zip(factors, rows, strict=True) if factor]
    factors = [factor for factor in factors if factor]
    return [sum(map(mul, factors, column)) for column in zip(*used, strict=True)] if used else [0] * width


def invert(matrix: Sequence[Sequence[int]]) -> tuple[list[Row], int]:
    """N and d > 0 with matrix⁻¹ = N / d, by fraction-free Gauss-Jordan exchange steps."""
    table, previous = [list(row) for row in matrix], 1
    order: list[int] = []
    for step, _ in enumerate(table):
        across = next((c for c in compress(range(len(table)), table[step]) if c not in order), -1)
        require(across >= 0, "a basis is singular")
        side = sign(table[step][across])
        chosen = [side * entry for entry in table[step]]
        pivot = chosen[across]
        # A pivot equal to the last one changes only the columns in which its row is not 0.
        columns = list(compress(range(len(table)), chosen)) if pivot == previous else range(len(table))
        for row in table:
            if ((factor := row[across]) or pivot != previous) and row is not table[step]:
                for c in columns:
                    row[c] = (pivot * row[c] - factor * chosen[c]) // previous
                row[across] = side * factor
        table[step] = [-entry for entry in chosen]
        table[step][across], previous = side * previous, pivot
        order.append(across)
    solved = dict(zip(order, table, strict=True))
    return [list(map(solved[variable].__getitem__, order)) for variable in sorted(order)], previous


class Packing:
    """Holds a row v of `width` integers as the one integer Σ v_c 2^(bc), so that rows add and scale at once.

    No row has an entry above `bound` in size, and b leaves room for 2^HEADROOM times as much.
    """

    def __init__(self, width: int, bound: int) -> None:
        self._width, self._bound = width, bound
        self._size = (bound.bit_length() + HEADROOM) // 8 + 1
        self._half = 1 << (8 * self._size - 1)
        self._ones = int.from_bytes((1).to_bytes(self._size, "little") * width, "little")
        # Adding this makes every entry a digit, whose top bit is set exactly when the entry is >= 0.
        self._tops = self._ones * self._half

    def pack(self, entries: Iterable[tuple[int, int]]) -> int:
        """The row with these (column, entry) pairs, and zeros elsewhere."""
        size, half = self._size, self._half
        digits = [half.to_bytes(size, "little")] * self._width
        for column, entry in entries:
            digits[column] = (entry + half).to_bytes(size, "little")
        return int.from_bytes(b"".join(digits), "little") - self._tops

    def _bytes(self, value: int) -> bytes:
        return value.to_bytes(self._width * self._size, "little")

    def unpack(self, row: int, columns: Iterable[int]) -> Row:
        data, size, half = self._bytes(row + self._tops), self._size, self._half
        return [int.from_bytes(data[c * size : (c + 1) * size], "little") - half for c in columns]

    def positive_part(self, row: int) -> int:
        """max(v, 0), entry by entry."""
        digits = row + self._tops
        flags = digits & self._tops
        return digits & (flags - (flags >> (8 * self._size - 1)))

    def doubtful(self, factors: Row, error: int, rows: Sequence[int]) -> list[int]:
        """The columns in which Σ factor · row may be positive, if the factors are off by `error` in all."""
        excess = (sum(map(abs, factors)) + error).bit_length() - (HEADROOM - 1)
        if excess > 0:
            factors, error = [factor >> excess for factor in factors], (error >> excess) + len(factors) + 1
        total = sum(map(mul, factors, rows), (error * self._bound - 1) * self._ones)
        if not (flags := (total + self._tops) & self._tops):
            return []
        return list(compress(range(self._width), self._bytes(flags)[self._size - 1 :: self._size]))
