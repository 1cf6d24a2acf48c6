"""Answers that a planner can act on: what was read, why a ranking says little, and readable numbers."""

import csv
import json
import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact_remtor as er
from exact_remtor.api.breach import breach
from exact_remtor.model.limits import violated_limits
from exact_remtor.report import details
from exact_remtor.report.tables import tables_of
from exact_remtor.report.view import View
from tests.report.support import CASES, MODELS, OBJECTIVES, VERTEX, stopped_ranking

MARKET = er.read("example:market")


@pytest.mark.parametrize("name", ["rank", "vertices", "frontier", "compare", "tolerance", "intervals"])
def test_an_answer_opens_with_what_was_read(command, name):
    point = ["--point", VERTEX] if name in ("tolerance", "intervals") else []
    out = command(name, "example:market", *point).out
    assert out.startswith("max utility_A, max utility_B; 8 variables, 4 constraints\n")


def test_an_assumption_is_in_the_answer_and_on_the_page(command):
    Path("a.vlp").write_text("p vlp max 0 1 0 1 1\no 1 1 1\nj 1 d 0 1\n")
    outcome = command("rank", "a.vlp", "--report", "a.html")
    assert re.match(r"max \w+; 1 variable, 0 constraints - a.vlp.* the file may be cut short", outcome.words)
    assert "the file may be cut short" in outcome.err
    assert re.search("0 constraints</p><ul><li>a.vlp.*cut short</li>", Path("a.html").read_text("utf-8"))


def test_infeasible_by_a_hair(command):
    model = CASES / "rounded_shares.lp"
    for name in ("rank", "vertices", "frontier", "compare"):
        assert Fraction(json.loads(command(name, model, "--json").out)["violation"]) == Fraction(2, 10**17)
    words = command("rank", model).words
    assert "least violation is 2e-17" in words
    assert "--rationalize" in words
    assert "Any fewer of them can, though that is not certified" in words


def test_a_real_conflict_is_not_blamed_on_rounding(command):
    words = command("rank", "infeasible").words
    assert "least violation is 1/3" in words
    assert "--rationalize" not in words


def test_a_line_in_the_feasible_set_is_not_one_in_the_frontier(command):
    assert (
        "its feasible set holds a whole line"
        in command("rank", CASES / "line.json", "--distinct-outcomes").words
    )
    er.write(er.Problem([[1, -1], [-1, 1]]), "wedge.json")
    assert "The frontier has no vertex" in command("rank", "wedge.json", "--distinct-outcomes").words


def test_objectives_of_one_variable(command):
    model = CASES / "one_variable_objectives.lp"
    words = command("rank", model).words
    assert all(each in words for each in ("Every point ties", "Each objective is one variable", "--additive"))
    assert "--additive" not in command("rank", model, "--additive").words
    assert "--additive" not in command("rank", "example:market").words


def test_doing_nothing_wins_until_a_floor_is_set(command):
    words = command("rank", "idle").words
    assert "winner is to do nothing" in words
    assert "Proportional changes favour" in words
    floored = command("rank", "idle", "--where", re.search("--where '(.*?)'", words)[1]).words
    assert "do nothing" not in floored
    assert "among those shown" in floored


def test_points_that_share_an_outcome_stand_together(command):
    out = command("rank", "twins").out
    assert "4 efficient extreme points with 2 distinct outcomes" in out
    assert re.findall(r"^ +1 +(\d) +(\d) +\d", out, re.MULTILINE) == [("1", "1")] * 2 + [("2", "3")] * 2


def test_a_long_list_has_one_row_for_each_outcome():
    listed = er.vertices(er.Problem([[1, 0] * 15, [0, 1] * 15], A_eq=[[1] * 30], b_eq=[1]))
    assert re.findall(r"^ +(\d+) +\d +\d  x", listed.to_text(), re.MULTILINE) == ["15", "15"]
    assert len(re.findall(r"x\d+=1", listed.to_text(all=True))) == 30


@pytest.mark.parametrize(
    ("conditions", "outcomes"),
    [
        (["utility_A >= 7"], [(11, 0), (7, 6), (9, 4)]),
        (["utility_A>7"], [(11, 0), (9, 4)]),
        (["utility_A ≥ 7, 2 >= 9/2"], [(7, 6)]),
        (["utility_A <= 9 and utility_B < 7"], [(7, 6), (9, 4)]),
        (["utility_A >= 5", "utility_B = 4"], [(9, 4)]),
        (["utility_A >= 1e3"], []),
    ],
)
def test_where_keeps_the_ranks_of_the_whole_model(command, conditions, outcomes):
    whole = er.rank(MARKET)
    shown = whole.where(*conditions)
    assert list(shown.points) == [point for point in whole.points if point.objectives in outcomes]
    assert shown.left_out == 4 - len(outcomes)
    options = [word for each in conditions for word in ("--where", each)]
    assert json.loads(command("rank", "example:market", *options, "--json").out) == shown.to_json()
    for name in ("rank", "vertices", "frontier", "compare"):
        words = command(name, "example:market", *options).words
        assert (f"the {len(outcomes)} of 4 with" if outcomes else "No listed point has") in words


def test_where_recommends_the_best_that_is_left(command):
    options = ["example:market", "--where", "utility_A >= 5, utility_B >= 1"]
    assert "(rank 3 in the whole model): utility_A=7" in command("rank", *options).words
    cut = command("rank", *options, "--top", 1).words
    assert "lacks the 2 of them that lie below" in cut
    assert "Recommended" not in cut


def test_where_takes_any_name():
    ranking = er.rank(MODELS["names"])
    shown = ranking.where(f"{OBJECTIVES[0]} >= 4, {OBJECTIVES[1]} >= 4")
    assert [point.objectives for point in shown.points] == [(4, 4)]


def test_decimals(command):
    words = command("rank", "example:market", "--decimals", 2).words
    assert "4 9.00 4.00 ≈0.17 ≈17.16% yes A_g1=1.00" in words
    *_, last = csv.reader(
        command("rank", "example:market", "--decimals", 3, "--format", "csv").out.splitlines()
    )
    assert last[:9] == ["4", "9.000", "9.000", "4.000", "4.000", "0.172", "0.172", "true", "1.000"]
    assert "66% to 134%" in stopped_ranking().to_text(decimals=0)
    assert ",0.6,1.4," in stopped_ranking().to_text("csv", decimals=1)


def test_objectives_come_before_closed_forms(command):
    assert re.search(
        r"^rank .*Cost.*CO2.*Jobs +percent", command("rank", CASES / "three.csv").out, re.MULTILINE
    )
    assert re.search(r"^rank .*Jobs.*Import +percent", command("rank", CASES / "five.csv").out, re.MULTILINE)


def test_alike_rows(command):
    out = command("vertices", CASES / "alike_rows.lp").out
    assert "y≈0.99999993" in out
    assert "y≈0.99999997" in out


NEAR = st.sampled_from(
    [0, 1, Fraction(1, 3), 1 + Fraction(1, 10**9), 1 + Fraction(1, 10**40), Fraction(1, 10**9)]
)


@given(st.sets(st.tuples(NEAR, NEAR, NEAR), min_size=2), st.sampled_from([None, 0, 3]), st.integers(0, 12))
def test_different_points_never_print_alike(tails, decimals, common):
    points = tuple(er.Point((Fraction(1),) * common + tail, (Fraction(0),)) for tail in tails)
    listed, view = er.Vertices(er.Problem([0] * (common + 3)), "complete", points), View(decimals=decimals)
    rows = tables_of(listed, view)[0].cells(view)
    assert len({str(row).replace("≈", "=") for row in rows}) == len(points)


@pytest.mark.parametrize("problem", [er.read(CASES / "five.csv"), MODELS["ray"], MODELS["twins"]])
def test_every_row_of_the_page_has_a_true_rival(problem):
    ranking = er.rank(problem, additive=True)
    for point in ranking.points:
        found = breach(problem, ranking.radii, point.x, point.tolerance)
        pairs = zip(problem.objectives, *map(found.perturbed.outcome, (point.x, found.rival)), strict=True)
        gains = [objective.sign * (new - old) for objective, old, new in pairs]
        assert min(gains) >= 0 < max(gains)
        assert not violated_limits(problem, found.rival)
    rivals = [dict(each[:2] for each in more)["What beats it"] for _, more in details.of(ranking, View())]
    assert len(rivals) == len(ranking.points)
    assert all("beaten by" in text and "not certified" in text for text in rivals)


def test_a_workbook_has_numbers_exact_values_and_words(command):
    assert command("rank", "example:market", "--xlsx", "a.xlsx", "--decimals", 2).code == 0
    answer, exact, about = openpyxl.load_workbook("a.xlsx")
    head, *_, last = answer.values
    assert head[:6] == ("rank", "utility_A", "utility_B", "tolerance", "tolerance_decimal", "attained")
    assert last[:6] == (4, 9, 4, "3 - 2√2", pytest.approx(0.17157287525381), True)
    assert answer["E5"].number_format == "0.00"
    assert list(exact.values)[-1][:5] == (4, "9", "4", "3 - 2√2", "0.17157287525380990240")
    assert about["A1"].value == "max utility_A, max utility_B; 8 variables, 4 constraints"


def test_a_workbook_holds_no_formula_and_owns_up_to_a_stop(tmp_path):
    er.rank(MODELS["names"]).to_excel(path := tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path)
    assert book.active["C1"].value == OBJECTIVES[1]
    assert "f" not in {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    stopped_ranking().to_excel(path)
    assert openpyxl.load_workbook(path).active.title.startswith("INCOMPLETE")
