"""Frontiers that are known from elsewhere, and the ways in which a run can end."""

import json
import signal
import threading
from fractions import Fraction

import pytest

from exact_remtor import Facet, Problem, RemtorError, frontier, rank, read, vertices
from exact_remtor.certificates import encoding
from exact_remtor.model.parts import Objective
from tests.image.support import (
    FREE,
    certified,
    outcomes,
    square,
    stop_after,
    strip,
    wedge,
    with_cone,
)


def distinct(problem, folder, **options):
    return certified(problem, folder, rank, distinct_outcomes=True, **options)


def assignment(size):
    """Every assignment is efficient, and the outcomes lie on one segment."""
    cells = [(i, j) for i in range(size) for j in range(size)]
    rows = [[int(cell[side] == n) for cell in cells] for side in (0, 1) for n in range(size)]
    costs = [int(i == j) for i, j in cells]
    return Problem([costs, [1 - cost for cost in costs]], A_eq=rows, b_eq=[1] * len(rows))


def test_an_unbounded_frontier_in_full(tmp_path):
    assert certified(wedge(), tmp_path).to_json() == {
        "status": "complete",
        "points": [{"x": ["0", "1"], "objectives": ["0", "1"]}, {"x": ["2", "0"], "objectives": ["2", "-2"]}],
        "directions": [["1", "-1"]],
        "cone_directions": [["0", "1"]],
        "facets": [
            {"weights": ["-3", "-2"], "offset": "-2"},
            {"weights": ["-1", "-1"], "offset": "0"},
            {"weights": ["-1", "0"], "offset": "0"},
        ],
    }


def test_mixed_senses_and_constants_keep_the_users_signs(tmp_path):
    base = square()
    first = Objective("gain", "max", ((0, Fraction(1, 2)),), Fraction(10))
    second = Objective("loss", "min", ((1, Fraction(-3)),), Fraction(1, 3))
    image = certified(Problem.from_parts([first, second], base.variables, base.constraints), tmp_path)
    assert outcomes(image) == [(Fraction(21, 2), Fraction(-17, 3)), (11, Fraction(-8, 3))]
    assert image.cone_directions == ((-1, 0), (0, 1))
    assert image.facets == (
        Facet((0, -1), Fraction(17, 3)),
        Facet((1, 0), 11),
        Facet((6, -1), Fraction(206, 3)),
    )


def test_one_objective_is_a_linear_program(tmp_path):
    image = certified(Problem([[3, 2]], [[1, 1], [3, 1]], [4, 7], sense="max"), tmp_path)
    assert [(point.x, point.objectives) for point in image.points] == [((1.5, 2.5), (9.5,))]
    assert image.facets == (Facet((1,), Fraction(19, 2)),)


def test_a_feasible_set_without_a_vertex_can_have_a_frontier(tmp_path):
    problem = Problem([[1, 1], [-1, -1]], [[1, 1], [-1, -1]], [1, 0], bounds=FREE)
    assert outcomes(certified(problem, tmp_path)) == [(0, 0), (1, -1)]
    assert distinct(problem, tmp_path).status == "no_vertex"


@pytest.mark.parametrize(
    ("problem", "status"),
    [
        (Problem([[1], [2]], [[1]], [-1]), "infeasible"),
        (Problem([[1, 0], [0, 1]], sense="max"), "no_efficient_point"),
        (Problem([[-1]]), "no_efficient_point"),
        (strip(), "no_vertex"),
    ],
)
def test_statuses(problem, status, tmp_path):
    for answer in certified(problem, tmp_path), distinct(problem, tmp_path):
        assert (answer.status, answer.points) == (status, ())
        assert answer.conflict == vertices(problem).conflict


def test_numbers_beyond_floats_and_beyond_printing(tmp_path):
    big = 10**4400
    image = certified(Problem([[big, 0], [0, 1]], [[1, big]], [1], sense="max"), tmp_path)
    assert outcomes(image) == [(0, Fraction(1, big)), (big, 0)]
    assert len(json.dumps(image.to_json())) > 4400 > len(repr(image))


def test_ties_are_not_enumerated(tmp_path):
    """There are 12! efficient extreme points."""
    assert outcomes(certified(assignment(12), tmp_path)) == [(0, 12), (12, 0)]
    ranking = distinct(assignment(7), tmp_path)
    assert sorted(outcomes(ranking)) == [(0, 7), (7, 0)] and ranking.distinct_outcomes


def test_the_guide_does_not_choose_among_tied_points():
    assert frontier(assignment(9), guide=True) == frontier(assignment(9), guide=False)


def test_a_wider_cone_dominates_more(tmp_path):
    assert outcomes(certified(with_cone(square(), [(1, 0), (0, 1), (1, 1), (0, 0)]), tmp_path)) == [
        (1, 2),
        (2, 1),
    ]
    for problem in with_cone(square(), [(2, -3), (0, 1)]), with_cone(square(), [(1, 0), (3, 2)], dual=True):
        image = certified(problem, tmp_path)
        assert (outcomes(image), image.cone_directions) == ([(2, 1)], ((-2, 3), (0, -1)))


@pytest.mark.parametrize(
    ("generators", "dual", "defect"),
    [
        ([(1, 1), (2, 2)], False, "not solid"),
        ([(0, 0)], False, "not solid"),
        ([(1, 0), (-1, 0), (0, 1)], False, "not pointed"),
        ([(1, 0), (-1, 1), (-1, -1)], False, "not pointed"),
        ([(1, 1)], True, "not pointed"),
        ([(1, 0), (-1, 0), (0, 1)], True, "not solid"),
    ],
)
def test_a_bad_cone_is_refused(generators, dual, defect):
    with pytest.raises(RemtorError, match=f"the ordering cone is {defect}"):
        frontier(with_cone(square(), generators, dual), time_limit=0)


def test_bad_arguments_are_refused(tmp_path):
    with pytest.raises(RemtorError, match="expected a Problem"):
        frontier("model.vlp")
    with pytest.raises(RemtorError, match="does not exist"):
        frontier(square(), certificate=tmp_path / "absent" / "proof.json")
    with pytest.raises(RemtorError, match="ordering cone"):
        rank(with_cone(square(), [(1, 0), (0, 1)]), distinct_outcomes=True)


def test_no_time_gives_an_empty_answer(tmp_path):
    for answer in certified(square(), tmp_path, time_limit=0), distinct(square(), tmp_path, time_limit=0):
        assert (answer.status, answer.points) == ("incomplete", ())


def test_ctrl_c_keeps_the_vertices_found(tmp_path):
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals reach the main thread only")
    problem, previous = read("example:market"), signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        image = certified(
            problem, tmp_path, progress=lambda _, done, __: done == 2 and signal.raise_signal(signal.SIGINT)
        )
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (image.status, len(image.points), image.facets) == ("incomplete", 2, ())
    assert set(image.points) < set(frontier(problem).points)


def test_a_stopped_or_short_ranking(tmp_path):
    problem = read("example:market")
    stopped = distinct(problem, tmp_path, progress=stop_after(3))
    assert (stopped.status, [point.rank for point in stopped.points]) == ("incomplete", [None] * 3)
    assert sorted(outcomes(distinct(problem, tmp_path, top=1))) == [(4, 7), (11, 0)]


def test_the_command(tmp_path, command):
    proof = str(tmp_path / "proof.json.gz")
    done = command("frontier", "example:market", "--json", "--certificate", proof)
    assert done.code == 0
    points = done.json()["points"]
    assert [point["objectives"] for point in points] == [["4", "7"], ["7", "6"], ["9", "4"], ["11", "0"]]
    assert command("verify", proof, "--model", "example:market").code == 0
    assert command("verify", proof, "--model", "example:gass-roy").code == 1
    assert command("frontier", "example:market", "--time-limit", "0").code == 3


@pytest.mark.parametrize("name", ["transport-2-10-10", "transport-2-30-30", "transport-3-10-10"])
def test_the_benchmark_frontiers(name, tmp_path, shared):
    known = json.loads((shared / "benchmark" / f"{name}.frontier.json").read_text())
    image = certified(read(shared / "benchmark" / f"{name}.vlp"), tmp_path)
    assert outcomes(image) == sorted(tuple(map(Fraction, each)) for each in known)


def test_the_bensolve_examples(tmp_path, shared):
    found = {
        n: certified(read(shared / f"public/bensolve/ex{n:02}.vlp"), tmp_path) for n in (1, 2, 3, 4, 6, 11)
    }
    assert outcomes(found[1]) == [(-6, 6), (0, 4)]
    assert [found[n].status for n in (2, 3, 4)] == ["infeasible", "no_vertex", "no_efficient_point"]
    assert outcomes(found[6]) == [(-2, 2), (0, 2), (1, 1)]
    assert found[11].directions


@pytest.mark.parametrize(
    ("name", "optimum"), [("afiro", -464.7531429), ("kb2", -1749.900130), ("boeing2", -315.0187280)]
)
def test_netlib_optima(name, optimum, tmp_path, shared):
    ((value,),) = outcomes(certified(read(shared / f"public/netlib/{name}.mps"), tmp_path))
    assert float(value) == pytest.approx(optimum, rel=1e-9)


def test_a_progress_that_is_no_function_is_named():
    with pytest.raises(RemtorError, match="progress must be"):
        frontier(square(), progress=True)


def test_an_interrupt_while_the_certificate_is_written_loses_nothing(tmp_path, monkeypatch):
    to_text, pending = encoding.to_text, [signal.SIGINT]

    def interrupted(record):
        if pending and "format" in record:
            signal.raise_signal(pending.pop())
        return to_text(record)

    monkeypatch.setattr(encoding, "to_text", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert certified(square(), tmp_path).status == "complete" and not pending
    finally:
        signal.signal(signal.SIGINT, previous)
