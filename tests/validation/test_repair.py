"""Results for models that are infeasible by a hair."""

from fractions import Fraction as F
from pathlib import Path

import pytest

import exact_remtor
from exact_remtor import Problem, validate

TEXT = (Path(__file__).parent / "samples" / "rounded_shares.lp").read_text()


@pytest.fixture
def shares(tmp_path):
    def read(third):
        (tmp_path / "shares.lp").write_text(TEXT.replace("0.3333333333333333", third))
        return exact_remtor.read(tmp_path / "shares.lp")

    return read


def kinds(verdict):
    return [finding.kind for finding in verdict.findings]


@pytest.mark.parametrize("solve", [exact_remtor.frontier, exact_remtor.vertices])
def test_the_answer_of_the_model_that_was_meant_passes_and_a_mistake_does_not(shares, solve):
    rounded, points = shares("0.3333333333333333"), [point.to_json() for point in solve(shares("1/3")).points]
    verdict = validate(rounded, points)
    assert (verdict.valid, verdict.status, verdict.problem) == (True, "infeasible", rounded)
    assert verdict.largest_violation == F(1, 3) - F("0.3333333333333333")
    assert kinds(validate(rounded, points[1:])) == ["missing"]
    assert kinds(validate(rounded, [[0.5, 0, 0, 0, 0.25, 0.25]], claim="efficient")) == ["infeasible"]
    assert kinds(validate(rounded, points, precision=0))[0] == "wrong_status"
    assert kinds(validate(shares("0.3333"), points))[0] == "wrong_status"


def test_to_call_it_infeasible_is_right_too(shares):
    verdict = validate(shares("0.3333333333333333"), {"status": "infeasible"})
    assert verdict.valid and verdict.notes == ()


@pytest.mark.parametrize(("lower", "is_valid"), [(0.1 + 0.2, True), (0.31, False)])
def test_crossed_bounds(lower, is_valid):
    assert validate(Problem([[1, 1]], bounds=[(lower, 0.3), (0, 1)]), [{"x": [0.3, 0]}]).valid == is_valid
