"""One search serves every point of an outcome, and one listing every index set."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_remtor import Problem, compare, frontier, rank, read, tolerance, verify, vertices
from exact_remtor.api.breach import breach
from exact_remtor.api.vertices import Listing
from exact_remtor.enumeration.faces import FaceEnumeration
from exact_remtor.jobs import tasks
from exact_remtor.lp.dominance import dominating_point
from exact_remtor.report.answers import explain
from exact_remtor.report.view import View
from exact_remtor.research.corpus import families
from exact_remtor.runtime import spool
from exact_remtor.runtime.deadlines import Stopped

ROW = st.lists(st.integers(-1, 2), min_size=3, max_size=3)


@st.composite
def tied(draw):
    """One variable has a twin, and another costs nothing."""
    costs = [[*row, row[0], 0] for row in draw(st.lists(ROW, min_size=2, max_size=3))]
    rows = [[*row, row[0], 0] for row in draw(st.lists(ROW, min_size=1, max_size=2))]
    return Problem(costs, rows, [2] * len(rows), bounds=(0, 1), sense="max")


@pytest.fixture
def measured(monkeypatch):
    """The points that get a search."""
    points, measure = [], tasks.Job.measure
    monkeypatch.setattr(
        tasks.Job, "measure", lambda job, sites, exact: points.extend(sites) or measure(job, sites, exact)
    )
    return points


@settings(max_examples=12)
@given(tied(), st.sampled_from([None, "*:2,*:3"]), st.booleans(), st.sampled_from([None, 1, 3]))
def test_a_shared_tolerance_is_the_points_own(tmp_path_factory, problem, vary, additive, top):
    path = tmp_path_factory.mktemp("tied") / "c.json"
    ranking = rank(problem, vary=vary, additive=additive, top=top, certificate=path)
    assert verify(path, problem).valid
    for point in ranking.points[:8]:
        assert point.tolerance == tolerance(problem, point.x, vary=vary, additive=additive).tolerance
        if not point.tolerance.infinite:
            found = breach(problem, ranking.radii, point.x, point.tolerance)
            assert found.perturbed.outcome(found.rival) != found.perturbed.outcome(point.x)
            assert dominating_point(found.perturbed, point.x) is not None


def test_each_outcome_is_searched_once(measured):
    problem = Problem([[1, 0, 0, 0], [0, 1, 0, 0]], [[2, 2, 0, 0]], [3], bounds=(0, 1), sense="max")
    ranking = rank(problem)
    assert (len(ranking.points), len(measured)) == (8, 2)


def test_a_point_that_shares_an_outcome_fails_toward_the_measured_one(measured):
    ranking = rank(Problem([[1, 1], [1, 1]], [[1, 1]], [1], sense="max"))
    assert len(measured) == 1
    assert {point.x: point.tolerance.signs for point in ranking.points} == {(0, 1): (1, -1), (1, 0): (-1, 1)}


@pytest.mark.parametrize("top", [None, 1])
def test_a_stopped_ranking_has_the_best_tolerance(top, certified, monkeypatch):
    def stopped(_):
        raise Stopped

    problem = families.assignment(3, 5)
    expected = rank(problem).points[0].tolerance
    monkeypatch.setattr(FaceEnumeration, "others", stopped)
    ranking = certified(rank, problem, top=top)
    assert (ranking.status, ranking.winners) == ("incomplete", ())
    assert ranking.best.point.tolerance == expected
    assert ranking.to_json()["best"]["tolerance"] == expected.to_json()
    assert "The largest δmax of the whole model" in " ".join(each.text for each in explain(ranking, View()))


def test_distinct_outcomes_state_each_x_once(certified, tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "IN_MEMORY", 100)
    ranking = certified(rank, families.dense(3, 8, 8), distinct_outcomes=True, top=1)
    records = json.loads((tmp_path / "certificate.json").read_text())
    assert sum("x" in record for record in records) == len(ranking.points) + len(ranking.unranked)
    bounded = [record["evidence"] for record in records if "bounds" in record.get("evidence", ())]
    assert {evidence["tree"] for evidence in bounded} == {None}
    assert [each.name for each in tmp_path.iterdir()] == ["certificate.json"]


@pytest.mark.parametrize("additive", [False, True])
def test_compare_lists_the_points_once(additive, monkeypatch):
    problem, sets = read("example:market"), ["1:*", "2:*", "*:*"]
    radii = None if additive else [[Fraction(1, 7)] * 8, [Fraction(2, 5)] * 8]
    expected = tuple(rank(problem, vary=each, additive=additive, radii=radii) for each in sets)
    searches, search = [], Listing.first
    monkeypatch.setattr(Listing, "first", lambda listing: searches.append(1) or search(listing))
    assert compare(problem, sets, additive=additive, radii=radii).rankings == expected
    assert len(searches) == 1


@pytest.mark.parametrize("question", [rank, vertices, frontier])
def test_an_infeasible_model_has_its_least_violation_proved(question, certified, tmp_path):
    problem = Problem([[1, 0], [0, 1]], [["1/2", "1/3"]], [-1], bounds=(0, 4))
    assert certified(question, problem).violation == Fraction(6, 11)
    assert json.loads((tmp_path / "certificate.json").read_text())[1]["violation"]["amount"] == "6/11"
