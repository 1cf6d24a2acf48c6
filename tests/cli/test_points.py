"""`--point` by rank, and with values from a rounded table."""

import re

import pytest

from tests.report.support import CASES

THREE = CASES / "three.csv"
COPIED = "Gas≈1826.2, Wind≈3877.28, Solar≈1496.52, Nuclear=3000, Hydro=1800"


@pytest.mark.parametrize("options", [[], ["--additive"], ["--vary", "1:1,1:2,2:2"]])
@pytest.mark.parametrize("name", ["tolerance", "intervals"])
def test_a_rank_names_a_point_of_the_ranking_with_the_same_options(command, name, options):
    asked = ["example:transportation", *options, "--json"]
    first = command("rank", *asked).json()["points"][0]
    assert command(name, *asked, "--point", "rank:1").json()["x"] == first["x"]


@pytest.mark.parametrize(
    ("words", "code", "cause"),
    [
        ("rank:2", 2, "2 points share rank 1"),
        ("rank:5", 2, "the model has 4 efficient extreme points"),
        ("rank:0", 2, "1 or more"),
        ("rank:first", 2, "1 or more"),
        ("rank:1 --time-limit 0", 3, "stopped before the point of rank 1 was known"),
    ],
)
def test_a_rank_that_names_no_point(command, words, code, cause):
    run = command("tolerance", "example:market", "--point", *words.split())
    assert (run.code, run.out, run.err.count("\n")) == (code, "", 1)
    assert cause in run.err


@pytest.mark.parametrize(
    "copied",
    [COPIED, COPIED.replace("≈", "="), COPIED.replace("≈", "~"), "0,≈1826.2,3877.28,1496.52,3000,1800"],
)
def test_rounded_values_get_an_offer_that_works(command, copied):
    run = command("tolerance", THREE, "--point", copied)
    assert (run.code, run.err.count("\n")) == (2, 1)
    offered = re.search("infeasible.*nearest efficient extreme point is --point '(.*)'", run.err)[1]
    winner = command("rank", THREE, "--json").json()["points"][0]
    assert command("tolerance", THREE, "--point", offered, "--json").json()["x"] == winner["x"]


@pytest.mark.parametrize(("point", "warned"), [("0.33,0.33", True), ("0.11,0.11", False), ("1/3,1/3", False)])
def test_a_feasible_rounded_point_is_answered_as_given(command, tmp_path, point, warned):
    (model := tmp_path / "a.lp").write_text(
        "Maximize\n f: x + y\nSubject To\n 2 x + y <= 1\n x + 2 y <= 1\nEnd\n"
    )
    run = command("tolerance", model, "--point", point, "--json")
    assert (run.code, run.json()["efficient"]) == (0, "/" in point)
    assert ("--point 'x=1/3,y=1/3'" in run.err) == warned
