import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from exact_remtor import AlgebraicNumber
from exact_remtor.arithmetic.arrays import integers, invert, padded
from exact_remtor.arithmetic.levels import ABOVE, AT, BELOW, Level
from exact_remtor.linalg.enclosures import UNKNOWN, Enclosure, Squares, bit_lengths

SMALL_ROOT = AlgebraicNumber((1, -6, 1), 0)  # 3 - 2√2


def test_closed_form_decimal_and_interval():
    assert SMALL_ROOT.to_sympy() == 3 - 2 * sympy.sqrt(2)
    assert AlgebraicNumber((1, -6, 1), 1).to_sympy() == 3 + 2 * sympy.sqrt(2)
    assert SMALL_ROOT.decimal() == "0.17157287525380990240"
    lower, upper = SMALL_ROOT.interval
    assert lower < SMALL_ROOT < upper
    assert pickle.loads(pickle.dumps(SMALL_ROOT)) == SMALL_ROOT


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(0), "0.00000000000000000000"),
        (Fraction(2, 3), "0.66666666666666666667"),
        (Fraction(1, 12), "0.083333333333333333333"),
        (Fraction(1, 1000), "0.0010000000000000000000"),
        (Fraction(41, 2), "20.50000000000000000000"),
    ],
)
def test_decimals_have_twenty_significant_digits(value, text):
    assert AlgebraicNumber.from_rational(value).decimal() == text


def test_roots_closer_than_any_double_are_told_apart():
    scale = 10**120  # The roots are 1 ± √2 / 10**60.
    low, high = (AlgebraicNumber((scale // 2 - 1, -scale, scale // 2), index) for index in (0, 1))
    assert low < 1 < high
    assert low.interval[1] <= high.interval[0]
    assert sorted([high, AlgebraicNumber.from_rational(1), low]) == [low, 1, high]


@pytest.mark.parametrize("index", [0, 1])
@pytest.mark.parametrize("power", [1, 2, 3])
def test_signs_beside_a_root(index, power):
    number = AlgebraicNumber((1, -6, 1), index)
    element = fmpz_poly([1, -6, 1]) ** power * fmpz_poly([1, 1])
    rising = 1 if index else -1
    signs = [Level(number, side).sign(element) for side in (BELOW, AT, ABOVE)]
    assert signs == [(-rising) ** power, 0, rising**power]
    assert Level(None).sign(-element) == -1


def test_a_sign_that_needs_more_precision():
    lower, upper = (
        Fraction(str(sympy.N(3 - 2 * sympy.sqrt(2), 300))) + Fraction(s, 10**280) for s in (-1, 1)
    )
    assert Level(SMALL_ROOT).sign(fmpz_poly([-lower.numerator, lower.denominator])) == 1
    assert Level(SMALL_ROOT).sign(fmpz_poly([-upper.numerator, upper.denominator])) == -1


def test_the_next_root_below_is_strictly_below():
    elements = [fmpz_poly([1, -6, 1]) * fmpz_poly([-1, 10]), fmpz_poly([1, 1]), 5]
    assert Level(None).root_below(elements) == AlgebraicNumber((1, -6, 1), 1)
    assert Level.at(1).root_below(elements) == SMALL_ROOT
    assert Level(SMALL_ROOT).root_below(elements) == Fraction(1, 10)
    assert Level.at(Fraction(1, 10)).root_below(elements) == 0


def matrices(rows, columns):
    entries = st.integers(0, 200).flatmap(lambda bits: st.integers(-(2**bits), 2**bits))
    return st.lists(st.lists(entries, min_size=columns, max_size=columns), min_size=rows, max_size=rows).map(
        integers
    )


@given(matrices(3, 3))
def test_inverse(matrix):
    determinant = sympy.Matrix(matrix.tolist()).det()
    if determinant == 0:
        with pytest.raises(ZeroDivisionError):
            invert(matrix)
        return
    inverse, denominator = invert(matrix)
    assert denominator == abs(determinant)
    assert (matrix @ inverse == np.eye(3, dtype=object) * denominator).all()


@given(matrices(2, 4), matrices(4, 5))
def test_an_enclosure_holds_the_exact_product(factors, matrix):
    values, error, lengths = Enclosure(matrix).combine(factors, slice(None))
    exact = factors @ matrix
    for row, approximate, length in zip(exact, values.tolist(), lengths.ravel(), strict=True):
        unit = Fraction(2 ** (61 - (4).bit_length()), 2**length)
        assert all(abs(entry * unit - value) <= error for entry, value in zip(row, approximate, strict=True))


@pytest.mark.parametrize("noise", [0, 1e-9, 1e-3, 0.3, 10, 1e300, np.nan])
@pytest.mark.parametrize("bits", [2, 7, 27])
def test_an_elimination_is_within_its_error_whatever_the_floats_say(bits, noise):
    draw = np.random.default_rng(bits)
    matrix = (draw.integers(-(2**bits), 2**bits, (8, 9)) >> draw.integers(0, bits, (8, 1))).astype(object)
    picks = [(draw.permutation(6)[:size], draw.permutation(9)[:size]) for size in [0, 1, 2, 3, 4, 5] * 8]
    picks = [(r, c) for r, c in picks if sympy.Matrix(matrix[r][:, c]).det()]
    rows, columns = (padded([pick[side] for pick in picks], int) for side in (0, 1))
    squares = Squares(rows, columns, padded([[True] * len(r) for r, _ in picks], bool))
    inverses = np.linalg.inv(squares.of((matrix / 2 ** bit_lengths(matrix)).astype(float)))
    with np.errstate(all="ignore"):
        inverses *= 1 + noise * draw.normal(size=inverses.shape)
        answer = Enclosure(matrix).eliminate(np.array([6, 7]), squares, inverses)
    for (r, c), values, error, lengths in zip(picks, *answer, strict=True):
        inverse, denominator = invert(matrix[r][:, c])
        exact = matrix[6:] * denominator - matrix[6:, c] @ inverse @ matrix[r]
        units = Fraction(2) ** (bit_lengths(matrix).max() - lengths) / denominator
        assert error == UNKNOWN or abs(exact * units - values.astype(object)).max() <= error
        assert noise or error < 2 ** (bits + 24)
