"""Every reference case: the same points, polynomials and attainment, with and without the guide."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from exact_remtor import rank, read, tolerance, vertices

REFERENCE = Path(__file__).parents[1] / "reference"
CASES = [json.loads(line) for line in (REFERENCE / "expected.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("guide", [True, False], ids=["guided", "unguided"])
@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{Path(c['model']).stem}-{c['vary']}-{c['additive']}")
def test_reference_case(case, guide, certified):
    problem = read(REFERENCE / case["model"])
    options = {"vary": case["vary"], "additive": case["additive"], "guide": guide}
    ranking = certified(rank, problem, **options)
    found = {tuple(point["x"]): point for point in ranking.to_json()["points"]}
    assert found.keys() == {tuple(point["x"]) for point in case["points"]}
    assert (ranking.status == "complete") == bool(case["points"])

    values = [float(point["tolerance"]) for point in case["points"]]
    for expected, value in zip(case["points"], values, strict=True):
        point = found[tuple(expected["x"])]
        assert point["objectives"] == expected["objectives"]
        assert point["rank"] == 1 + sum(other > value for other in values)
        if expected["tolerance"] == "inf":
            assert point["tolerance"] == {"infinite": True}
            continue
        assert point["tolerance"]["polynomial"] == [str(c) for c in expected["polynomial"]]
        assert abs(Fraction(point["tolerance"]["decimal"]) - Fraction(expected["tolerance"])) <= Fraction(
            1, 10**20
        )
        assert expected["attained"] in (None, point["tolerance"]["attained"])
    for point in ranking.points:
        assert certified(tolerance, problem, point.x, **options).tolerance == point.tolerance


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("dense-2-50-50", 51),
        ("dense-3-50-50", 709),
        ("dense-4-20-20", 441),
        ("transport-3-10-10", 457),
        ("assignment-3-10", 36),
        ("market-4-10", 286),
    ],
)
def test_benchmark_counts(name, count, shared, certified):
    assert len(certified(vertices, read(shared / "benchmark" / f"{name}.vlp")).points) == count
