"""`weights`, against the vertices that brute force finds."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact_remtor as er
from exact_remtor.image.normal_cone import NormalCone
from exact_remtor.model.parts import dense
from exact_remtor.research.oracle.brute_force import Limit, dot, vertices_and_rays
from exact_remtor.runtime.deadlines import Stopped
from exact_remtor.testing import problems

KITE = er.Problem([[1, 0], [0, 1]], [[1, 2], [2, 1]], [3, 3], sense="max")
THIRD = Fraction(1, 3)


def units(size):
    return [tuple(Fraction(i == j) for j in range(size)) for i in range(size)]


def vertices(limits, size):
    return sorted(vertices_and_rays([Limit(*each) for each in limits], size, lambda: None))


def corners(problem, lower, upper):
    """The vertices of the part of the feasible set that lies in a box."""
    size = len(problem.variables)
    limits = [(dense(row.terms, size), row.lower, row.upper) for row in problem.constraints]
    for unit, each, low, high in zip(units(size), problem.variables, lower, upper, strict=True):
        low = low if each.lower is None else max(low, each.lower)
        limits.append((unit, low, high if each.upper is None else min(high, each.upper)))
    return vertices(limits, size)


def gains_near(problem, x):
    """A point is optimal exactly when none near it is better."""
    signs, own = [each.sign for each in problem.objectives], problem.outcome(x)
    near = map(problem.outcome, corners(problem, [v - 1 for v in x], [v + 1 for v in x]))
    return {tuple(s * (b - a) for s, a, b in zip(signs, own, y, strict=True)) for y in near}


@settings(max_examples=80)
@given(problems(objectives=(1, 4), variables=(1, 3), feasible=True), st.data())
def test_against_brute_force(tmp_path_factory, problem, data):
    size, count = len(problem.variables), len(problem.objectives)
    problem = er.Problem.from_parts(
        [
            replace(o, terms=tuple((j, a / n) for j, a in o.terms))
            for n, o in enumerate(problem.objectives, 1)
        ],
        problem.variables,
        problem.constraints,
    )
    known = corners(problem, [Fraction(-50)] * size, [Fraction(50)] * size)
    known = [point.x for point in er.vertices(problem).points] * 4 + known
    first, second = (data.draw(st.sampled_from(known)) for _ in range(2))
    x = data.draw(st.sampled_from([first, tuple((a + b) / 2 for a, b in zip(first, second, strict=True))]))
    at = data.draw(st.lists(st.integers(0, 4), min_size=count, max_size=count).filter(any))
    path = tmp_path_factory.getbasetemp() / "weights.json"
    found = er.weights(problem, x, at=at, certificate=path)
    verdict = er.verify(path, problem, answer=found)
    assert verdict.status == "complete", verdict.reason

    gains = gains_near(problem, x)
    limits = [((Fraction(1),) * count, 1, 1), *((unit, 0, None) for unit in units(count))]
    limits += [(gain, None, 0) for gain in gains]
    assert list(found.vertices) == vertices(limits, count)
    assert found.efficient == er.intervals(problem, x, vary="1:1").efficient

    def holds(share):
        box = product(*((max(0, w * (1 - share)), w * (1 + share)) for w in at))
        return all(dot(corner, gain) <= 0 for corner in box for gain in gains)

    assert found.optimal == holds(0)
    if found.tolerance == math.inf:
        assert holds(10**9)
    elif found.optimal:
        assert holds(found.tolerance) and not holds(found.tolerance + Fraction(1, 10**9))


def test_a_weight_counts_against_a_minimum():
    mixed = er.Problem([[1, 0], [0, -2]], [[1, 2], [2, 1]], [3, 3], sense=["max", "min"])
    found = er.weights(mixed, [1, 1], at="2,1")
    assert found.vertices == ((Fraction(1, 2), Fraction(1, 2)), (Fraction(4, 5), Fraction(1, 5)))
    assert found.tolerance == THIRD


@pytest.mark.parametrize(
    ("point", "at", "listed", "efficient", "tolerance"),
    [
        ("1,1", "1,1", [["1/3", "2/3"], ["2/3", "1/3"]], True, "1/3"),
        ("1,1", "1,3", [["1/3", "2/3"], ["2/3", "1/3"]], True, None),
        ("1/2,5/4", "1,2", [["1/3", "2/3"]], True, "0"),
        ("3/2,0", "1,0", [["2/3", "1/3"], ["1", "0"]], True, "inf"),
        ("0,0", "1,1", [], False, None),
    ],
)
def test_the_command(command, tmp_path, point, at, listed, efficient, tolerance):
    er.write(KITE, model := tmp_path / "kite.json")
    run = command("weights", model, "--point", point, "--at", at, "--json")
    shown = [run.json()[key] for key in ("vertices", "efficient", "tolerance")]
    assert (run.code, shown) == (0, [listed, efficient, tolerance])
    words = " ".join(command("weights", model, "--point", point, "--at", at).out.split())
    assert {"1/3": "is 1/3 (≈33.33%)", None: "not optimal", "0": "is 0:", "inf": "is ∞"}[tolerance] in words


def test_the_point_of_a_rank(command):
    winner = er.rank(er.read("example:market")).points[0]
    assert command("weights", "example:market", "--point", "rank:1", "--json").json()["x"] == list(
        map(str, winner.x)
    )


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ("1", "1 weight given"),
        ("1,-1", "0 or more"),
        ("0,0", "all 0"),
        ("1,a", "not a number"),
        ("", "1 weight"),
    ],
)
def test_bad_weights(at, words):
    with pytest.raises(er.RemtorError, match=words):
        er.weights(KITE, [1, 1], at=at)


def test_a_stopped_run_keeps_the_vertices_that_it_has_proved(monkeypatch, tmp_path):
    whole = NormalCone.__iter__

    def stopping(cone):
        yield next(whole(cone))
        raise Stopped

    monkeypatch.setattr(NormalCone, "__iter__", stopping)
    found = er.weights(KITE, [1, 1], at=[1, 1], certificate=tmp_path / "proof.json")
    assert (found.status, found.optimal, found.tolerance) == ("incomplete", None, None)
    assert found.vertices in (((THIRD, 2 * THIRD),), ((2 * THIRD, THIRD),))
    assert er.verify(tmp_path / "proof.json", answer=found).status == "incomplete"
    assert "INCOMPLETE" in found.to_text()


def test_another_answer_is_not_the_proved_one(tmp_path):
    found = er.weights(KITE, [1, 1], at=[1, 1], certificate=tmp_path / "proof.json")
    for change in ({"tolerance": Fraction(1, 2)}, {"vertices": found.vertices[:1]}, {"at": (THIRD, THIRD)}):
        assert not er.verify(tmp_path / "proof.json", answer=replace(found, **change))


def test_the_weight_space_of_three_objectives():
    problem = er.Problem(units(3), [[2, 1, 1], [1, 2, 1], [1, 1, 2]], [4, 4, 4], sense="max")
    found = er.weights(problem, [1, 1, 1], at=[1, 1, 1])
    polytope, box = (patch.get_xy()[:-1].round(3).tolist() for patch in found.plot().axes[0].patches)
    assert sorted(polytope) == [[0.375, 0.217], [0.5, 0.433], [0.625, 0.217]]
    assert len(box) == 6 and min(y for _, y in box) == 0.217
    assert "data:image/svg+xml" in found.to_html()


def test_the_bars_of_two_objectives():
    bars = er.weights(KITE, [1, 1]).plot().axes[0].collections[0].get_segments()
    assert [bar[:, 0].round(3).tolist() for bar in bars] == [[0.333, 0.667]] * 2
    assert "no weights" in er.weights(KITE, [0, 0]).plot().axes[0].get_title("left")


@pytest.mark.parametrize("name", ["unbuilt_store.lp", "stocfor1-3.vlp.gz"])
def test_degenerate_models_from_practice(shared, certified, name):
    problem = er.read(shared / "real" / name)
    point = er.frontier(problem).points[3]
    assert len(certified(er.weights, problem, point).vertices) >= len(problem.objectives)
