"""The real roots of an irreducible polynomial, in integer arithmetic that a deadline can interrupt.

Descartes' rule of signs bounds the roots in an interval, and is exact when it says 0 or 1 (Collins and
Akritas 1976). The search halves the range of exponents, and then the interval. It leaps toward a cluster of
roots, as in Sagraloff and Mehlhorn (2016), and narrows a single root by quadratic interval refinement (Abbott
2014). No end of an interval is a root, since it is rational.

>>> count((-2, 0, 0, 1)), enclosure((-2, 0, 0, 1), 0, 64).str(10, radius=False)
(1, '1.259921050')
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import ne
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq, fmpz, fmpz_poly
from gmpy2 import mpz

from exact_remtor.runtime.deadlines import stop_if_due

LONG = 4096
"""Work on numbers with fewer bits than this is over too soon to need a look at the deadline."""

_SHIFT = fmpz_poly([1, 1])


class _Cell(NamedTuple):
    """The open interval from `low` to `high`, times 2 ** `exponent`.

    It runs from 1 to a power of two, or else between neighbouring integers.
    """

    low: int
    high: int
    exponent: int

    def part(self, position: int, bits: int) -> "_Cell":
        """One of 2 ** `bits` equal parts."""
        low = (self.low << bits) + position
        return _Cell(low, low + 1, self.exponent - bits)

    def halves(self) -> tuple["_Cell", "_Cell"]:
        if self.high == self.low + 1:
            return self.part(0, 1), self.part(1, 1)
        half = self.high.bit_length() // 2
        return _Cell(1, 1 << half, self.exponent), _Cell(1, self.high >> half, self.exponent + half)


def count(polynomial: tuple[int, ...]) -> int:
    """How many real roots there are."""
    if len(polynomial) == 3:
        return 2 * (polynomial[1] ** 2 > 4 * polynomial[0] * polynomial[2])
    return 1 if len(polynomial) == 2 else len(_isolated(polynomial))


@lru_cache(maxsize=2048)
def enclosure(polynomial: tuple[int, ...], index: int, bits: int) -> arb:
    """A rigorous ball around the real root number `index`, with about so many correct bits.

    With 0 bits it is the interval that isolates the root, which costs no refinement.
    """
    if not 0 <= index < count(polynomial):
        raise IndexError(f"the polynomial has no real root number {index}")
    with ctx.workprec(max(bits, 32) + 4):
        if len(polynomial) == 2:
            return arb(fmpq(-polynomial[0], polynomial[1]))
        if len(polynomial) == 3:
            constant, linear, square = map(fmpz, polynomial)
            spread = arb(linear**2 - 4 * square * constant).sqrt()
            far = (spread - linear if linear < 0 else -spread - linear) / 2  # Nothing cancels.
            return far / square if bool(index) == (linear < 0) else constant / far
        sign, cell = _isolated(polynomial)[index]
        if bits:
            cell = _refined(polynomial if sign > 0 else _mirrored(polynomial), cell, bits)
        low, high, exponent = cell
        return arb((sign * (low + high), exponent - 1), (high - low, exponent - 1))


@lru_cache(maxsize=512)
def _isolated(polynomial: tuple[int, ...]) -> tuple[tuple[int, _Cell], ...]:
    """The sign of each real root, and an interval that holds its absolute value and no other. Ascending."""
    whole = _Cell(1, 1 << (_reach(polynomial) + (least := _reach(polynomial[::-1]))), -least)
    negative = [(-1, cell) for cell in _positive_roots(_mirrored(polynomial), whole)]
    return (*negative[::-1], *((1, cell) for cell in _positive_roots(polynomial, whole)))


def _mirrored(polynomial: Sequence[int]) -> list[int]:
    return [-entry if power & 1 else entry for power, entry in enumerate(polynomial)]


def _reach(polynomial: Sequence[int]) -> int:
    """Every root is smaller in size than 2 to this power (Fujiwara 1916)."""
    lead, *rest = (entry.bit_length() for entry in reversed(polynomial))
    return 1 + max(-((lead - 1 - length) // gap) for gap, length in enumerate(rest, 1) if length)


def _changes(coefficients: Sequence[Any]) -> int:
    signs = [entry > 0 for entry in coefficients if entry]
    return sum(map(ne, signs, signs[1:]))


def _on(polynomial: Sequence[int], cell: _Cell) -> list[Any]:
    """The coefficients of a positive multiple of the polynomial, as the cell is stretched over (0, 1)."""
    low, high, exponent = cell
    base = max(-exponent, 0) * (len(polynomial) - 1)
    scaled = fmpz_poly([entry << (base + exponent * power) for power, entry in enumerate(polynomial)])
    if scaled.height_bits() > LONG:
        stop_if_due()
    return scaled(fmpz_poly([low, high - low])).coeffs()


def _most_roots(polynomial: Sequence[int], cell: _Cell) -> int:
    """The cell has so many roots, or an even number fewer. The bounds of its parts add up to no more."""
    return _changes(fmpz_poly(_on(polynomial, cell)[::-1])(_SHIFT).coeffs())


def _positive_roots(polynomial: Sequence[int], whole: _Cell) -> Iterator[_Cell]:
    waiting = [(whole, _changes(polynomial), 1)]
    while waiting:
        cell, most, leap = waiting.pop()
        if most == 1:
            yield cell
        elif (
            most
            and leap > 1
            and _most_roots(polynomial, part := _toward_cluster(polynomial, cell, leap)) == most
        ):
            waiting.append((part, most, 2 * leap))
        elif most:
            left, right = cell.halves()
            below = _most_roots(polynomial, left)
            above = most - below if most - below < 2 else _most_roots(polynomial, right)
            together = most in (below, above) and cell.high == cell.low + 1
            leap = max(leap // 2, 2) if together else 1
            waiting += [(right, above, leap), (left, below, leap)]


def _toward_cluster(polynomial: Sequence[int], cell: _Cell, bits: int) -> _Cell:
    """The part that Schröder's iteration reaches from the middle. It suits a root of any multiplicity."""
    value, slope, bend = _on(polynomial, cell.part(1, 1))[:3]
    step = (-value * slope << bits - 1) // (slope**2 - 2 * value * bend or 1)
    return cell.part(int(min(max((1 << bits - 1) + step, 0), (1 << bits) - 1)), bits)


def _refined(polynomial: Sequence[int], cell: _Cell, bits: int) -> _Cell:
    """Narrow the cell of a single root until its ends have so many bits."""
    long = max(bits, *(entry.bit_length() for entry in polynomial)) > LONG
    lead, *rest = map(mpz if long else int, reversed(polynomial))

    def value(numerator: int, exponent: int) -> Any:
        """The polynomial at numerator · 2 ** exponent, times a power of two that the exponent decides."""
        if long:
            stop_if_due()
        if exponent > 0:
            numerator, exponent = numerator << exponent, 0
        total, places = lead, 0
        for entry in rest:
            places -= exponent
            total = total * numerator + (entry << places)
        return total

    rising = value(cell.low, cell.exponent) < 0
    low, high, exponent = cell
    above = exponent + (high - low).bit_length()
    while above > exponent + 1:
        middle = (exponent + above) // 2
        exponent, above = (middle, above) if (value(1, middle) < 0) == rising else (exponent, middle)
    first, last, leap = value(low, exponent), value(low + 1, exponent), 2
    while (missing := bits - low.bit_length()) > 0:
        leap = min(leap, missing)
        # The secant points to one of the inner marks. Try the part beside it, on the side of the root.
        position = min(max(((first << leap + 1) // (first - last) + 1) >> 1, 1), (1 << leap) - 1)
        mark = (low << leap) + int(position)
        near = value(mark, exponent - leap)
        step = 1 if (near < 0) == rising else -1
        far = value(mark + step, exponent - leap)
        if (near < 0) == (far < 0):
            leap = (leap + 1) // 2
            continue
        low, first, last = (mark, near, far) if step > 0 else (mark - 1, far, near)
        exponent, leap = exponent - leap, 2 * leap
    return _Cell(low, low + 1, exponent)
