"""`compare`."""

import csv
import json

import pytest

import exact_remtor
from exact_remtor.api.compare import compare

SETS = ["--vary", "1:1,1:2,2:2", "--vary", "*:*"]


def test_each_ranking_is_that_of_rank(command):
    document = json.loads(command("compare", "example:transportation", *SETS, "--additive", "--json").out)
    problem = exact_remtor.read("example:transportation")
    assert document["status"] == "complete"
    assert document["rankings"] == [
        {"vary": vary, **exact_remtor.rank(problem, vary=vary, additive=True).to_json()}
        for vary in SETS[1::2]
    ]


@pytest.mark.parametrize(
    ("words", "index_sets"),
    [
        (["example:market"], ["*:*", "utility_A:*", "utility_B:*"]),
        (["example:market", "--vary", "1:1"], ["*:*", "1:1"]),
        (["names"], ["*:*", "1:*", "2:*"]),
    ],
)
def test_the_default_index_sets(command, words, index_sets):
    document = json.loads(command("compare", *words, "--json").out)
    assert [ranking["vary"] for ranking in document["rankings"]] == index_sets


def test_winners_that_differ(command):
    words = command("compare", "example:transportation", *SETS).words
    assert "143 265 1 (≈166.7%) 4 (≈5.882%)" in words
    assert "depends on the index set" in words
    assert "I1: cost=143, deterioration=265 - I2: cost=176, deterioration=175" in words
    assert "never below rank 3: cost=176" in words


def test_a_common_winner(command):
    assert (
        "One point is first under every index set: - utility_A=11"
        in command("compare", "example:market").words
    )
    (point,) = json.loads(command("compare", "example:market", "--json").out)["always_first"]
    assert point["objectives"] == ["11", "0"]


def test_csv_has_the_exact_tolerances(command):
    *_, last = csv.DictReader(command("compare", "example:market", "--format", "csv").out.splitlines())
    assert [last[key] for key in ("I1_rank", "I1_tolerance", "I2_tolerance")] == ["4", "3 - 2*sqrt(2)", "1/3"]


def test_a_bad_set_is_refused_before_the_first_ranking(command, monkeypatch):
    monkeypatch.setattr(
        "exact_remtor.api.compare.rankings", lambda *_, **__: pytest.fail("the work was started")
    )
    code, out, err = command("compare", "example:market", "--vary", "1:1", "--vary", "3:1")
    assert (code, out) == (2, "")
    assert "objective 3 is out of range" in err


def test_in_python(command):
    comparison = compare(exact_remtor.read("example:transportation"), [[(1, 1), (1, 2), (2, 2)], "*:*"])
    assert comparison.to_json() == json.loads(
        command("compare", "example:transportation", *SETS, "--json").out
    )
    assert [point.objectives for point in comparison.where("cost >= 170").always_first] == [(176, 175)]
