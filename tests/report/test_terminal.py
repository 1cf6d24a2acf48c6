"""What each command says to people."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from rich.cells import cell_len

import exact_remtor
from exact_remtor.report import meaning
from exact_remtor.report.forms import for_terminal
from exact_remtor.report.view import View
from tests.report.support import FLAWED_RESULT, MODELS, VERTEX, long_ranking, stopped_ranking

REFERENCE = Path(__file__).parents[1] / "reference" / "models"


def words_of(result):
    return " ".join(for_terminal(result, View(), 80, False, str).split())


def test_the_market_ranking(command):
    code, out, err = outcome = command("rank", "example:market")
    assert (code, err) == (0, "")
    assert re.search(r"^ +4 +9 +4 +3 - 2√2 +≈17.16% +yes +A_g1=1, A_g2=1, A_g3=1", out, re.MULTILINE)
    assert "2 points tie for first place" in outcome.words
    assert "by less than 100% of its size" in outcome.words
    assert "in utility_A: raise A_g2 from 3 to 6 - in utility_B: lower B_g2 from 1 to 0" in outcome.words
    assert "beaten by a point of rank 3" in outcome.words
    assert "6 higher in utility_A and equal in utility_B" in outcome.words


def test_one_winner_is_recommended(command):
    words = command("rank", "example:transportation").words
    assert "Recommended: cost=176, deterioration=175" in words
    assert "δmax = (55 - √2753)/24 ≈ 10.55%" in words
    assert "by at most ≈10.55%" in words
    assert "by 10.6%, which is beyond δmax" in words
    assert "lower in cost" in words


@pytest.mark.parametrize(
    "model", ["market", "transportation", "dense-3-4-4", "tiny-01", "tiny-08", "tiny-17"]
)
@pytest.mark.parametrize("additive", [False, True])
def test_following_the_words_breaks_each_point(model, additive):
    problem = exact_remtor.read(REFERENCE / f"{model}.vlp")
    ranking = exact_remtor.rank(problem, additive=additive)
    neighbourhood = meaning.Neighbourhood(problem, ranking, View(everything=True, additive=additive))
    objectives, variables = (
        [part.name for part in parts] for parts in (problem.objectives, problem.variables)
    )
    for point in ranking.points:
        moves = neighbourhood.moves(point.tolerance)
        amount = re.search(r"by (exactly|[\d.]+)(%?)", moves.text)
        delta = point.tolerance.to_fraction() if amount[1] == "exactly" else Fraction(amount[1])
        delta /= 100 if amount[2] else 1
        rows = [[dict(each.terms).get(j, 0) for j in range(len(variables))] for each in problem.objectives]
        for item in moves.items:
            names, changes = item.removeprefix("in ").split(": ")
            for i in map(objectives.index, names.split(", ")):
                for verb, chosen in (change.split(" ", 1) for change in changes.split("; ")):
                    for j in (variables.index(each.split()[0]) for each in chosen.split(", ")):
                        rows[i][j] += {"raise": 1, "lower": -1}[verb] * delta * (additive or abs(rows[i][j]))
        senses = [objective.sense for objective in problem.objectives]
        moved = exact_remtor.Problem(rows, sense=senses).objectives
        perturbed = exact_remtor.Problem.from_parts(moved, problem.variables, problem.constraints)
        assert not exact_remtor.tolerance(perturbed, point.x).efficient
    assert ranking.points


def test_only_multiplicative_radii_give_percentages(command):
    assert "%" not in command("rank", "example:market", "--additive").out
    assert "%" not in command("rank", "example:market", "--additive", "--vary", "1:4").out  # Its value is 1.
    market = exact_remtor.read("example:market")
    words = words_of(exact_remtor.rank(market, radii=[[2] * 8] * 2))
    assert "%" not in words
    assert "δ times its radius" in words


@pytest.mark.parametrize(
    ("words", "phrases"),
    [
        ("rank infeasible", ["is infeasible", "- row budget <= -1", "- bound x1 >= 0"]),
        ("frontier infeasible", ["- row budget <= -1"]),
        ("vertices unbounded", ["no efficient point"]),
        ("rank line", ["efficient points, but no extreme point"]),
        ("frontier line", ["The frontier has no vertex"]),
        ("rank fragile", ["δmax = 0", "arbitrarily small change", "beaten by"]),
        ("rank example:market --vary 1:1", ["Only 1 coefficient (utility_A:A_g1)"]),
        ("rank example:market --vary 1:5", ["No coefficient can move", "δmax = ∞"]),
        ("rank example:market --top 3", ["The first 3 of 4"]),
        ("rank example:market --distinct-outcomes", ["Distinct outcomes only"]),
        ("rank huge", ["round alike but differ", "(long) stands for", "≈1.5e5000"]),
        ("rank ray", ["Efficient rays", "1 -2 x1=2, x2=2 x1=1, x2=2"]),
        ("rank many", ["f12: 1000/3"]),
        ("vertices ray", ["2 efficient extreme points and 1 efficient ray"]),
        ("frontier ray", ["2 nondominated vertices and 1 direction", "f1 f2 1 -2"]),
        (f"tolerance example:market --point {VERTEX}", ["is efficient", "3 - 2√2 ≈ 17.16%", "beaten by"]),
        ("tolerance example:market --point 0,0,0,0,1,1,1,2", ["not efficient", "4 higher in utility_A"]),
        ("intervals example:market --point 0,0,0,0,1,1,1,2", ["not efficient", "dominating 4 7"]),
        (f"intervals example:market --point {VERTEX}", ["utility_A A_g2 3 [0.5, ∞)", "A_g4 1 (-∞, 2]"]),
    ],
)
def test_each_kind_of_answer(command, words, phrases):
    outcome = command(*words.split())
    assert (outcome.code, outcome.err) == (0, "")
    assert [phrase for phrase in phrases if phrase not in outcome.words] == []


def test_a_stopped_ranking_guesses_nothing():
    words = words_of(stopped_ranking())
    assert "4 constraints INCOMPLETE" in words
    assert "2 tolerances and 0 ranks" in words
    assert "4 7 0% to ∞" in words
    assert "11 0 66.66% to 133.4%" in words
    assert "No point is recommended" in words
    assert "so far is ≈26.79%" in words
    assert "rank utility_A" not in words


@pytest.mark.parametrize("name", ["rank", "vertices", "frontier", "compare", "tolerance", "intervals"])
def test_no_time_at_all(command, name):
    point = ["--point", VERTEX] if name in ("tolerance", "intervals") else []
    outcome = command(name, "example:market", "--time-limit", 0, *point)
    assert outcome.code == 3
    assert outcome.out.splitlines()[2].startswith("INCOMPLETE")


def test_the_answer_stands_when_the_rival_takes_too_long(command, monkeypatch):
    monkeypatch.setattr(meaning, "RIVAL_SECONDS", 0)
    outcome = command("rank", "example:transportation")
    assert outcome.code == 0
    assert "To break it" in outcome.words
    assert "beats it was stopped" in outcome.words


def test_a_long_ranking_is_summed_up(command):
    def ranks(*options):
        return len(re.findall(r" x\d+=1$", command("rank", "arc", *options).out, re.MULTILINE))

    assert ranks() == 16
    assert ranks("--all") == 40
    assert ranks("--top", 30) >= 30
    words = words_of(long_ranking(5000))
    assert "4,984 more: --all" in words
    assert "δmax falls from 50% to ≈0.02%" in words


@pytest.mark.parametrize("name", ["rank", "frontier", "compare"])
@pytest.mark.parametrize("model", MODELS)
def test_output_fits_its_width(command, monkeypatch, name, model):
    for width in (80, 40):
        monkeypatch.setenv("COLUMNS", str(width))
        outcome = command(name, model)
        assert outcome.code == 0
        assert max(map(cell_len, outcome.out.splitlines())) <= width


def test_validate(command):
    Path("result.csv").write_text(FLAWED_RESULT)
    wrong = command("validate", "example:transportation", "result.csv")
    assert wrong.code == 1
    assert wrong.out.splitlines()[2].startswith("WRONG: 2 findings (1 dominated, 1 missing).")
    assert "5 points reported, 5 exact, 4 matched, 1 missing" in wrong.words
    assert "dominated 4 The point (160, 230)" in wrong.words
    Path("result.csv").write_text(FLAWED_RESULT.replace("160,230", "156,200"))
    right = command("validate", "example:transportation", "result.csv")
    assert right.code == 0
    assert right.out.splitlines()[2].startswith("VALID")


def test_json_is_alone_on_standard_output(command):
    outcome = command("rank", "example:market", "--json", "--plot", "a.svg", "--report", "a.html")
    assert json.loads(outcome.out) == exact_remtor.rank(exact_remtor.read("example:market")).to_json()
