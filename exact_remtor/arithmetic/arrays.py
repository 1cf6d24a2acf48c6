"""NumPy arrays of exact integers.

An array holds Python integers (dtype object), or machine integers where a bound rules out overflow.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

Integers = NDArray[Any]


def integers(entries: Iterable[Any]) -> Integers:
    """An array of Python integers from a list, or from a list of equally long lists."""
    return np.array(list(entries), dtype=object)


def magnitude(array: Integers) -> int:
    """The largest absolute value of an entry; 0 for an empty array."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def to_flint(matrix: Integers) -> fmpz_mat:
    """The same matrix in FLINT."""
    return fmpz_mat(matrix.shape[0], matrix.shape[1], matrix.ravel().tolist())


def invert(matrix: Integers) -> tuple[Integers, int]:
    """The integer matrix N and the number d = |det| with matrix⁻¹ = N / d.

    Raises ZeroDivisionError for a singular matrix.
    """
    size = len(matrix)
    exact = to_flint(matrix)
    determinant = abs(exact.det())
    if not determinant:
        raise ZeroDivisionError("singular matrix")
    inverse: Any = exact.inv()
    numerators, denominator = inverse.numer_denom()
    entries = (numerators * (determinant // denominator)).entries()
    return integers(map(int, entries)).reshape(size, size), int(determinant)


def independent_columns(matrix: Integers) -> list[int]:
    """The first maximal set of linearly independent columns."""
    echelon, _, rank = to_flint(matrix).rref()
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        if len(pivots) < rank and echelon[len(pivots), column]:
            pivots.append(column)
    return pivots
