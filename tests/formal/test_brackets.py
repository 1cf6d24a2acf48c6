"""The ends around an algebraic δmax, and the values of polynomials there."""

import pytest
from gmpy2 import mpq

from exact_remtor.formal.brackets import ends


def measure(polynomial, interval, attained):
    return {"tolerance": {"polynomial": polynomial, "interval": interval, "attained": attained}}


@pytest.mark.parametrize("attained", [True, False])
def test_a_witness_is_evaluated_above_an_irrational_root_or_exactly_at_it(attained):
    span = ends(measure([6, -2, -3, 1], [1, 2], attained), 21)  # (δ² - 2)(δ - 3)
    assert span.lower**2 < 2 < span.upper**2
    assert span.upper - span.lower <= mpq(2, 10**21)
    assert span.minimal == (-2, 0, 1)
    assert span.step([0, -2, 0, 1]) > 0 if attained else span.step([0, -2, 0, 1]) == 0


def test_a_rational_root_is_one_of_the_ends():
    root = mpq(1, 10**30)
    assert ends(measure([-1, 10**30], [0, 1], True), 21).lower == root
    span = ends(measure([-1, 10**30], [0, 1], False), 21)
    assert 0 < span.lower < span.upper == root
