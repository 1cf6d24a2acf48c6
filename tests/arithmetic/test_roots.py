"""Real roots, against FLINT's complex ones."""

import pytest
from flint import ctx, fmpz_poly
from hypothesis import example, given
from hypothesis import strategies as st

from exact_remtor import AlgebraicNumber
from exact_remtor.arithmetic import roots
from exact_remtor.runtime.deadlines import Stopped, limited

X = fmpz_poly([0, 1])
COEFFICIENTS = st.integers(0, 300).flatmap(lambda bits: st.integers(-(2**bits), 2**bits))
RANDOM = st.lists(COEFFICIENTS, min_size=2, max_size=9).map(fmpz_poly)


@st.composite
def clustered(draw):
    """Several roots, real or not, very close to one rational number."""
    top, bottom, size = draw(st.integers(-9, 9)), draw(st.integers(1, 9)), draw(st.integers(2, 4))
    return ((bottom * X - top) * 2 ** draw(st.integers(1, 60))) ** size * (X + 11) + draw(st.integers(-9, 9))


def coefficients(polynomial):
    return tuple(map(int, polynomial.coeffs()))


@given(RANDOM | clustered())
@example(fmpz_poly.chebyshev_t(16))
@example(X**9 - 2 * (1000 * X - 1) ** 2)
def test_the_enclosures_hold_the_real_roots_in_order(polynomial):
    for factor, _ in polynomial.factor()[1]:
        with ctx.workprec(600):
            real = [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]
            real.sort(key=lambda root: root.mid())
        assert roots.count(coefficients(factor)) == len(real)
        for index, root in enumerate(real):
            assert roots.enclosure(coefficients(factor), index, 0).overlaps(root)
            for bits in (128, 512):
                ball = roots.enclosure(coefficients(factor), index, bits)
                assert ball.overlaps(root)
                assert ball.rel_accuracy_bits() >= bits - 2
        with pytest.raises(IndexError):
            roots.enclosure(coefficients(factor), len(real), 128)


def test_a_cluster_takes_few_steps(monkeypatch):
    """Two roots agree in 20,000 bits, so that halving alone would take as many steps."""
    steps, most_roots = [], roots._most_roots
    monkeypatch.setattr(roots, "_most_roots", lambda *given: steps.append(1) or most_roots(*given))
    polynomial = coefficients(((3 * X - 1) * 2**20_000) ** 2 * (X + 1) - 3)
    low, high = (AlgebraicNumber(polynomial, index) for index in (1, 2))
    assert low < AlgebraicNumber((-1, 3)) < high
    assert low.interval[1] <= high.interval[0]
    assert len(steps) < 300


def test_long_work_stops_when_told():
    polynomial = coefficients(((7 * X - 1) * 2**5000) ** 2 * (X + 1) - 3)
    with limited(0), pytest.raises(Stopped):
        roots.count(polynomial)
    assert roots.count(polynomial) == 3
    with limited(0), pytest.raises(Stopped):
        roots.enclosure(polynomial, 1, 128)
