"""Results in Python: repr, pickle, pandas, SymPy and notebooks."""

import math
import pickle
import sys
from fractions import Fraction

import pytest
import sympy

import exact_remtor
from exact_remtor import Bounds, RemtorError
from tests.report.support import MODELS, OBJECTIVES, VERTEX, long_ranking, stopped_ranking

MARKET = exact_remtor.read("example:market")
QUESTIONS = {
    "rank": exact_remtor.rank,
    "vertices": exact_remtor.vertices,
    "frontier": exact_remtor.frontier,
    "tolerance": lambda problem: exact_remtor.tolerance(problem, [1, 1]),
    "dominated": lambda problem: exact_remtor.tolerance(problem, [0, 0]),
    "intervals": lambda problem: exact_remtor.intervals(problem, [1, 1]),
    "validate": lambda problem: exact_remtor.validate(problem, [[1, 1]], claim="frontier"),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_result_with_5000_digits(question):
    result = QUESTIONS[question](MODELS["huge"])
    assert pickle.loads(pickle.dumps(result)) == result
    parts = [part for value in vars(result).values() if isinstance(value, tuple) for part in value]
    for shown in (result, *(part for part in parts if not isinstance(part, tuple))):
        assert len(repr(shown)) < 600
    assert "<table" in result._repr_html_()
    pytest.importorskip("pandas")
    assert len(result.to_pandas()) > 0


def test_reprs():
    ranking = exact_remtor.rank(MARKET)
    assert repr(ranking) == "Ranking(status='complete', points=<4>, distinct_outcomes=False)"
    assert repr(ranking.points[3].tolerance) == "<Tolerance 0.171572875254..., attained>"
    assert repr(Bounds(Fraction(1, 10**5000), None)) == "Bounds(lower=<Fraction near 1e-5000>, upper=None)"


def test_a_ranking_as_a_data_frame():
    pytest.importorskip("pandas")
    frame = exact_remtor.rank(MARKET).to_pandas()
    assert frame["rank"].tolist() == [1, 1, 3, 4]
    assert frame["attained"].tolist() == [False, False, True, True]
    assert {type(value) for value in frame["utility_A"]} == {Fraction}
    assert frame["tolerance_decimal"].iloc[3] == pytest.approx(3 - 2 * math.sqrt(2))
    assert frame.sort_values("tolerance")["tolerance"].iloc[0].to_sympy() == 3 - 2 * sympy.sqrt(2)


def test_gaps_and_overflow_in_a_data_frame():
    pytest.importorskip("pandas")
    stopped = stopped_ranking().to_pandas()
    assert stopped["rank"].isna().all()
    assert stopped["tolerance_lower"].tolist() == [0, Fraction(2, 3), None, None]
    assert exact_remtor.vertices(MODELS["huge"]).to_pandas()["f1_decimal"].tolist() == [
        1.5,
        math.inf,
        math.inf,
    ]
    assert exact_remtor.rank(MODELS["infeasible"]).to_pandas().empty


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    ranking = exact_remtor.rank(MARKET)
    with pytest.raises(RemtorError, match=r'pip install "\.\[pandas\]"'):
        ranking.to_pandas()
    assert "<td>3 - 2√2</td>" in ranking._repr_html_()


def test_fractions_and_sympy():
    first, *_, last = (point.tolerance for point in exact_remtor.rank(MARKET).points)
    assert first.to_fraction() == 1
    with pytest.raises(RemtorError, match="not rational"):
        last.to_fraction()
    interval = exact_remtor.intervals(MARKET, VERTEX.split(","), vary="1:2").intervals[0]
    assert interval.to_sympy() == sympy.Interval(sympy.Rational(1, 2), sympy.oo)


def test_a_notebook_shows_text_and_stays_short():
    page = exact_remtor.rank(MODELS["names"])._repr_html_()
    assert OBJECTIVES[0] not in page
    assert "&lt;/script&gt;&lt;img" in page
    long = long_ranking(5000)._repr_html_()
    assert long.count("<tr>") == 21
    assert "4,980 more" in long
    assert "row budget &lt;= -1" in exact_remtor.rank(MODELS["infeasible"])._repr_html_()
