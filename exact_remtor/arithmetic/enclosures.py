"""Products of big-integer matrices, cut to 64-bit integers, with a proved bound on the error.

Where an entry lies further from zero than that bound, its sign is the exact one. No float is involved.
"""

import numpy as np
from numpy.typing import NDArray

from exact_remtor.arithmetic.arrays import Integers

Words = NDArray[np.int64]
ENTRY_BITS = 28

_bit_length = np.frompyfunc(int.bit_length, 1, 1)


def bit_lengths(rows: Integers) -> Integers:
    """The bits of the largest entry along the last axis, which is kept with length 1."""
    largest = np.maximum(rows.max(-1, keepdims=True, initial=0), -rows.min(-1, keepdims=True, initial=0))
    return np.asarray(_bit_length(largest), dtype=object)


def _cut(rows: Integers, lengths: Integers, bits: int) -> Words:
    """The floor of rows · 2 ** (bits - lengths)."""
    excess = lengths - bits
    if (excess < 0).any():
        rows = rows << np.maximum(-excess, 0)
    return np.asarray(rows >> np.maximum(excess, 0), dtype=np.int64)


class Enclosure:
    """A matrix of Python integers, each row cut to the same few leading bits."""

    def __init__(self, matrix: Integers) -> None:
        lengths = bit_lengths(matrix)
        self._bits = min(ENTRY_BITS, lengths.max())
        self._exact = self._bits == lengths.max()
        self._entries = _cut(matrix, lengths, self._bits)
        self._lifts = np.where(lengths, 1 << lengths, 0)[:, 0]

    def combine(self, factors: Integers, rows: NDArray[np.intp] | slice) -> tuple[Words, int, Integers]:
        """`factors @ matrix[rows]`, the largest error, and a length for each row of the product.

        That row is scaled by 2 ** -length, and by a positive number that all rows share.
        Leading axes of `factors` and `rows` run over separate products.
        """
        terms = factors.shape[-1]
        bits = 61 - self._bits - terms.bit_length()
        lifted = factors * self._lifts[rows][..., None, :]
        # A factor of at most 2 ** bits and an entry of at most 2 ** self._bits are each off by under 1.
        error = terms * (2**self._bits + (0 if self._exact else 2**bits))
        lengths = bit_lengths(lifted)
        return _cut(lifted, lengths, bits) @ self._entries[rows], error, lengths
