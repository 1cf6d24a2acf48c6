"""What we write means the same to the real solvers, and what they write means the same to us."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from exact_remtor import Problem, frontier, rank, read, write
from exact_remtor.model.parts import Constraint, Objective, Variable, terms_of
from tests.formats import solvers
from tests.formats.support import names, recorded

EXPORTS = Path(__file__).parent / "exports"
NAMES = {
    "plain": ["a", "b", "c", "d", "f", "g", "h", "k", "unused"],
    "hyphens": [
        "a-1",
        "buy_2024-01",
        "f[San-Diego,NY]",
        "2x",
        "12",
        "a+b",
        "x.y",
        "long_name_of_a_column",
        "u",
    ],
    "reserved": ["e", "e1", "ee", "int", "Constant", "inflow", "ranges", "v" * 300, "v" * 301],
    "foreign": ["größe", "β", "価格", "d€", "é", "m²", "a b", "x,y", "u"],
}
OPTIMUM = Fraction(603, 10)


def model(labels, sense="min"):
    """Every kind of bound and row, and a constant. The maximum is 60.3, and the minimum its negative."""
    sign = 1 if sense == "max" else -1
    costs = [sign * Fraction(cost) for cost in (3, -1, -2, 1, 1, -1, 4, "0.1", 0)]
    bounds = [
        (0, None),
        (None, None),
        (-5, -1),
        (Fraction(5, 2),) * 2,
        (None, -2),
        (-3, None),
        (0, 4),
        (None, 7),
    ]
    rows = [
        Constraint("R1", terms_of({0: 1, 6: 1}), 2, 9),
        Constraint("R-2", terms_of({1: 1, 3: 1}), -6, 3),
        Constraint("eq", terms_of({5: -1, 7: 1}), 1, 1),
        Constraint("ge", terms_of({0: 1, 1: 1, 4: 1}), -20, None),
        Constraint("le", terms_of({0: Fraction(1, 3), 2: 2}), None, 30),
    ]
    variables = [Variable(name, *ends) for name, ends in zip(labels, [*bounds, (0, None)], strict=True)]
    return Problem.from_parts(
        [Objective("goal", sense, terms_of(costs), sign * Fraction(15, 2))], variables, rows
    )


def best(path):
    with recorded():
        (point,) = frontier(read(path)).points
    return point.objectives[0]


@pytest.mark.parametrize("solver", solvers.SOLVERS)
@pytest.mark.parametrize("kind", NAMES)
def test_solvers_find_our_optimum(tmp_path, solver, kind):
    for suffix in ("mps",) if solver == "ortools" else ("mps", "lp"):
        path = tmp_path / f"ours.{suffix}"
        with recorded():
            write(model(NAMES[kind]), path, dialect=solver if kind == "foreign" else None)
        assert solvers.optimum(solver, path) == pytest.approx(-60.3)
        assert best(path) == -OPTIMUM


@pytest.mark.parametrize("solver", solvers.SOLVERS)
def test_a_maximum_in_each_dialect_of_mps(tmp_path, solver):
    with recorded() as messages:
        write(model(NAMES["plain"], "max"), tmp_path / "ours.mps", dialect=solver)
    negated = any("negated" in message for message in messages)
    assert negated == (solver in ("glpk", "cbc"))
    assert solvers.optimum(solver, tmp_path / "ours.mps") == pytest.approx(-60.3 if negated else 60.3)


@pytest.mark.parametrize("solver", solvers.SOLVERS)
@pytest.mark.parametrize("kind", ["plain", "hyphens", "foreign"])
def test_we_find_the_optimum_of_what_solvers_write(tmp_path, solver, kind):
    with recorded():
        write(model(NAMES[kind]), tmp_path / "ours.mps")
    solvers.optimum(solver, tmp_path / "ours.mps", [tmp_path / "theirs.lp", tmp_path / "theirs.mps"])
    copies = list(tmp_path.glob("theirs.*"))
    assert [float(best(path)) for path in copies] == pytest.approx([-60.3] * 2)
    with recorded():
        assert kind != "plain" or {len(read(path).variables) for path in copies} <= {8, 9}


TWO = Problem.from_parts(
    [Objective("gain", "max", terms_of([-3, 3]), 10), Objective("loss", "min", terms_of([-5, 2]), 5)],
    [Variable("x", 0, 3), Variable("y", 0, 3)],
    [Constraint("band", terms_of([1, 1]), 1, 4)],
)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("solver", ["gurobi", "cplex", "xpress"])
def test_several_objectives_with_constants_go_there_and_back(tmp_path, solver, suffix):
    with recorded():
        write(TWO, tmp_path / f"ours.{suffix}", dialect=solver)
        solvers.optimum(solver, tmp_path / f"ours.{suffix}", [tmp_path / "theirs.lp"])
        again = read(tmp_path / "theirs.lp")
    assert [replace(part, name="") for part in again.objectives] == [
        replace(part, name="") for part in TWO.objectives
    ]
    assert [point.x for point in rank(again).points] == [point.x for point in rank(TWO).points]


def test_mop_keeps_constants_off_the_right_sides(tmp_path):
    with recorded():
        write(TWO, tmp_path / "ours.mop")
    sides = (tmp_path / "ours.mop").read_text().partition("\nRHS\n")[2].partition("RANGES")[0]
    assert sides.split() == ["RHS", "band", "1"]
    assert read(tmp_path / "ours.mop").outcome([0, 0]) == (10, -5)


def test_glpk_takes_a_model_with_no_row_in_its_dialect(tmp_path):
    write(Problem([2], bounds=(3, 4)), tmp_path / "ours.lp", dialect="glpk")
    assert solvers.optimum("glpk", tmp_path / "ours.lp") == 6


@pytest.mark.parametrize("solver", ["xpress", "glpk", "ortools"])
def test_a_free_row_of_a_signed_file_is_no_objective(tmp_path, solver):
    problem = model(NAMES["plain"])
    rows = [*problem.constraints, Constraint("total", terms_of([1, 1]))]
    with recorded():
        write(Problem.from_parts(problem.objectives, problem.variables, rows), tmp_path / "ours.mps")
    solvers.optimum(solver, tmp_path / "ours.mps", [tmp_path / "theirs.mps"])
    assert float(best(tmp_path / "theirs.mps")) == pytest.approx(-60.3)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("gurobi_date.lp", 3),
        ("gurobi_dash.lp", 3),
        ("gurobi_hyph.lp", 60.3),
        ("gurobi_uni.lp", 60.3),
        ("docplex_plain.lp", 60.3),
        ("highs_plain.lp", 60.3),
        ("ortools_plain.lp", 60.3),
        ("ortools_plain.mps", 60.3),
        ("glpk_plain.lp", 60.3),
        ("mip_plain.lp", -52.8),
    ],
)
def test_stored_exports(name, optimum):
    assert float(best(EXPORTS / name)) == pytest.approx(optimum)


def test_glpks_mps_has_its_own_sign_and_no_sense():
    with recorded() as messages:
        assert read(EXPORTS / "glpk_plain.mps").objectives[0].constant == Fraction(15, 2)
    assert "holds no sense" in messages[0]


def test_a_free_row_of_highs_is_noted():
    with recorded() as messages:
        assert names(read(EXPORTS / "highs_freerow.mps").objectives) == ["Obj", "total_y"]
    assert messages[0].endswith("total_y")


@pytest.mark.parametrize("path", sorted(EXPORTS.glob("range_*")), ids=lambda path: path.name)
def test_the_slack_of_a_range_is_not_perturbed(path):
    with recorded():
        problem = read(path)
    tolerances = {point.tolerance for point in rank(problem, additive=True).points}
    assert tolerances == {3, 2, Fraction(9, 13)}
    assert problem == read(EXPORTS / "range_native.csv")
