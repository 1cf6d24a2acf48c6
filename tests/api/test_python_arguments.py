"""What a Python user may pass: each spelling means the right thing, or gets our own error."""

import io
import math
import operator
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest

import exact_remtor as er
from exact_remtor import AlgebraicNumber, Problem, RemtorError, Tolerance

NAMES = {"variable_names": ["a", "b"], "objective_names": ["f", "g"]}
PLAN = Problem([[1, 0], [0, 3]], A_ub=[[1, 2], [2, 1]], b_ub=[3, 4], sense="max", **NAMES)
CORNER = (0, Fraction(3, 2))


@pytest.mark.parametrize(
    "point",
    [
        "0, 3/2",
        '["0", "3/2"]',
        "b=1.5",
        MappingProxyType({"b": "3/2"}),
        er.Point((Fraction(0), Fraction(3, 2)), ()),
        np.array([0, 1.5]),
    ],
)
def test_spellings_of_a_point(point):
    assert er.tolerance(PLAN, point).point.x == CORNER == er.intervals(PLAN, point).point.x


def test_a_series_is_a_point_by_its_labels():
    for series in pd.Series({"b": 1.5, "a": 0}), pd.Series({"b": 1.5}), pd.Series([0, 1.5], ["x", "y"]):
        assert er.tolerance(PLAN, series).point.x == CORNER
    with pytest.raises(RemtorError, match="no variable named 'c'"):
        er.tolerance(PLAN, pd.Series({"b": 1, "c": 0}))


def test_labels_in_another_order_decide_a_problem():
    c = pd.DataFrame({"b": [3, 0], "a": [0, 1]}, ["g", "f"])
    rows = pd.DataFrame({"a": [1, 2], "b": [2, 1]}, ["r1", "r2"])
    sides = pd.Series({"r2": 4, "r1": 3})
    assert Problem(c, rows[["b", "a"]], sides, sense="max", **NAMES) == PLAN
    mixed = [pd.Series({"a": 1, "b": 0}), pd.Series({"b": 3, "a": 0})]
    unnamed = Problem(mixed, [rows.loc["r1"], rows.loc["r2"][::-1]], [3, 4], sense="max")
    assert unnamed == Problem([[1, 0], [0, 3]], [[1, 2], [2, 1]], [3, 4], sense="max")
    bounds = pd.DataFrame({"low": [1, 2], "high": [5, 6]}, ["b", "a"])
    problem = Problem(c, bounds=bounds, sense=pd.Series({"g": "min", "f": "max"}), **NAMES)
    assert [each.lower for each in problem.variables] == [2, 1]
    assert [each.sense for each in problem.objectives] == ["max", "min"]


C = pd.DataFrame([[30, 80], [2, 9]], ["profit", "waste"], ["chairs", "tables"])
A = pd.DataFrame([[2, 4], [1, 3]], ["labour", "wood"], C.columns)


def names(problem):
    return [
        [part.name for part in parts]
        for parts in (problem.objectives, problem.variables, problem.constraints)
    ]


def test_a_problem_keeps_the_labels():
    orders = pd.DataFrame({"tables": [1], "chairs": [2]}, ["orders"])
    problem = Problem(C, A, pd.Series({"wood": 60, "labour": 100}), orders, [30])
    assert names(problem) == [["profit", "waste"], ["chairs", "tables"], ["labour", "wood", "orders"]]
    assert [(row.terms[0][1], row.upper) for row in problem.constraints] == [(2, 100), (1, 60), (2, 30)]
    assert names(Problem(C.to_numpy(), A, [1, 2]))[:2] == [["f1", "f2"], ["chairs", "tables"]]
    assert names(Problem(C.loc["waste"], A.loc["wood"], [1])) == [["f1"], ["chairs", "tables"], ["r1"]]


@pytest.mark.filterwarnings("error")
def test_given_names_replace_labels_and_repeated_labels_are_not_kept():
    assert names(Problem(C, A, [1, 2], A, [1, 2], **NAMES)) == [
        ["f", "g"],
        ["a", "b"],
        ["r1", "r2", "r3", "r4"],
    ]


@pytest.mark.parametrize(
    "call",
    [
        lambda wrong: Problem(C, A, wrong("wood", "labor")),
        lambda wrong: Problem(C, A, wrong("Wood", "Labour")),
        lambda wrong: Problem(C, A.set_axis(["tables", "chair"], axis=1), [1, 2]),
        lambda wrong: Problem(C, A, [1, 2]).outcome(wrong("tables", "chair")),
        lambda wrong: er.market(C, wrong("tables", "chair")),
        lambda wrong: er.transportation(C, wrong("waste", "proft"), [1, 2]),
        lambda wrong: er.rank(Problem(C, A, [1, 2]), radii=C.set_axis(["waste", "proft"])),
    ],
)
def test_a_misspelt_label_never_swaps_entries(call):
    with pytest.raises(RemtorError, match=r"the label '(labor|Wood|chair|proft)' is not among the names"):
        call(lambda *labels: pd.Series([1, 2], labels))


@pytest.mark.parametrize("labels", [("labor", "wood"), ("hours", "timber")])
def test_other_labels_go_by_position_with_a_warning(labels):
    with pytest.warns(er.RemtorWarning, match=f"'{labels[0]}' is not among the names.*by position"):
        assert Problem(C, A, pd.Series([1, 2], labels)) == Problem(C, A, [1, 2])


def test_labels_decide_radii_and_the_builders():
    table = pd.DataFrame({"b": [4, 2], "a": [3, 1]}, ["g", "f"])
    assert er.rank(PLAN, radii=table).radii == ((1, 2), (3, 4))
    supply = pd.Series({"a": 5, "b": 6})
    assert er.market(table, supply) == er.market([[4, 3], [2, 1]], [6, 5])
    names = {"agents": ["f", "g"], "goods": ["a", "b"]}
    assert er.market(table, supply[::-1], **names) == er.market([[1, 2], [3, 4]], [5, 6], **names)
    offers = pd.Series({"f": 4, "g": 7})
    assert er.transportation(table, offers, supply) == er.transportation([[4, 3], [2, 1]], [7, 4], [6, 5])
    twice = er.transportation([table, table.iloc[::-1, ::-1]], offers, supply)
    assert twice == er.transportation([[[4, 3], [2, 1]]] * 2, [7, 4], [6, 5])


def test_an_outcome_is_exact():
    assert PLAN.outcome([0.1, "1/3"]) == (Fraction(1, 10), 1)


def test_spellings_of_an_index_set():
    for vary in ["2:b"], [("g", 2)], np.array([[2, 2]]):
        assert er.rank(PLAN, vary=vary).radii == ((0, 0), (0, 3))


@pytest.mark.parametrize("seconds", [Decimal(500), Fraction(1001, 2), np.float32(500), 10**400, math.inf])
def test_any_real_number_is_a_time_limit(seconds):
    assert er.rank(PLAN, time_limit=seconds).status == "complete"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: er.write("plan.vlp", PLAN), "expected a Problem, not str"),
        (lambda: er.write(PLAN, io.StringIO(), format="vlp"), "path of a file, not StringIO"),
        (lambda: er.write(PLAN, "-", format="vlp"), "give the name of a file"),
        (lambda: er.verify(None), "path of a file, not NoneType"),
        (lambda: er.verify("a\0"), "is not the path of a file"),
        (lambda: er.rank(PLAN, certificate=True), "path of a file, not bool"),
        (lambda: er.rank(PLAN, certificate="proofs/"), "it is a folder"),
        (lambda: er.rank(PLAN, checkpoint=True), "path of a file, not bool"),
        (lambda: er.rank(PLAN, checkpoint="run", certificate="./run"), "overwrite the checkpoint"),
        (lambda: er.rank(PLAN, time_limit="5"), "number of seconds, 0 or more, not '5'"),
        (lambda: er.tolerance(PLAN, [0, 0], time_limit=-1), "number of seconds"),
        (lambda: er.vertices(PLAN, progress=True), "progress must be a function"),
        (lambda: er.rank(PLAN, top=np.array([1, 2])), "top must be a whole number"),
        (lambda: er.rank(PLAN, vary="--1:1"), "no objective named '--1'"),
        (lambda: er.rank(PLAN, vary=[(True, 10**5000)]), "no objective named 'True'"),
        (lambda: er.rank(PLAN, vary=[(1, 10**5000)]), "no variable named '1000"),
        (lambda: er.tolerance(PLAN, "0,q"), "value for b: 'q' is not a number"),
        (lambda: er.tolerance(PLAN, "a=1,a=0"), "'a' is repeated"),
        (lambda: PLAN.outcome((Fraction(1),) * 3), "3 entries, but needs 2"),
    ],
)
def test_a_wrong_argument_is_named_and_nothing_is_written(call, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RemtorError, match=cause):
        call()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "holds", [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
)
def test_a_tolerance_compares_as_its_value_does(holds):
    numbers = [0, 1, Fraction(1, 10), 0.1, 0.5, Decimal("0.1"), np.int64(1), 10**400, math.inf, math.nan]
    for value in Fraction(0), Fraction(1, 10), Fraction(1, 2), Fraction(1), math.inf:
        exact = None if value == math.inf else AlgebraicNumber.from_rational(value)
        tolerance = Tolerance(exact)
        assert hash(tolerance) == hash(value)
        for number in numbers:
            assert holds(tolerance, number) == holds(value, number)
            assert holds(number, tolerance) == holds(number, value)


def test_an_irrational_tolerance_compares_beyond_a_double():
    root = Tolerance(AlgebraicNumber((1, -6, 1)), True)
    below = Decimal("0.1715728752538099023966225515806038428606")
    assert below < root < Fraction(below) + Fraction(1, 10**40)
    assert root == root.value != float(root)
    assert root <= Tolerance(root.value, False) != root
    with pytest.raises(TypeError):
        operator.lt(root, "1")


def test_verify_reports_its_progress(tmp_path):
    path, calls = tmp_path / "proof.json", []
    er.rank(er.read("example:market"), certificate=path)
    assert er.verify(path, progress=lambda *call: calls.append(call)).valid
    size = path.stat().st_size // 1000
    assert size and calls[-1] == ("kilobytes", size, size)
