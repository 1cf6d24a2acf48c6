import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse
import sympy

from exact_remtor.errors import RemtorError
from exact_remtor.model.arrays import to_matrix, to_vector
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Variable
from exact_remtor.model.problem import Problem

ROWS = [[0.1, 0], [-2, 3]]
EXACT = ((Fraction(1, 10), 0), (-2, 3))
ONE = Fraction(1)


@pytest.mark.parametrize(
    "matrix",
    [
        ROWS,
        [("1/10", "0"), [Decimal("-2.0"), Fraction(3)]],
        [[sympy.Rational(1, 10), flint.fmpz(0)], [np.int8(-2), sympy.Float(3)]],
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        np.array([["0.1", "0"], ["-2", "3"]]),
        scipy.sparse.csr_matrix(ROWS).todense(),
        scipy.sparse.csc_matrix(ROWS, dtype=np.float32),
        scipy.sparse.coo_array(([0.3, -0.2, -2, 3], ([0, 0, 1, 1], [0, 0, 0, 1]))),
        scipy.sparse.dok_array(np.array(ROWS)),
        pd.DataFrame(ROWS, columns=["a", "b"]),
        pd.DataFrame(ROWS, dtype="float32"),
        sympy.Matrix([["1/10", 0], [-2, 3]]),
        sympy.SparseMatrix([["1/10", 0], [-2, 3]]),
        flint.fmpq_mat([[flint.fmpq(1, 10), 0], [-2, 3]]),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_matrices(matrix):
    found = to_matrix(matrix, "m", 2, 2)
    assert found == EXACT
    assert {type(part) for row in found for entry in row for part in entry.as_integer_ratio()} == {int}


@pytest.mark.parametrize(
    "vector",
    [
        range(1, 3),
        np.array([[1], [2]]),
        sympy.Matrix([1, 2]),
        pd.Series([1, 2], index=[5, 0]),
        flint.fmpz_mat([[1, 2]]),
    ],
)
def test_vectors(vector):
    assert to_vector(vector, "v", 2) == (1, 2)


def test_large_integers_do_not_pass_through_floats():
    assert to_matrix(pd.DataFrame({"a": [2**60 + 1], "b": [0.5]}), "m")[0][0] == 2**60 + 1
    assert type(to_vector([Fraction(np.int64(3))], "v")[0].numerator) is int


def test_a_float_is_its_shortest_decimal_or_its_bits():
    assert Problem([0.1]).objectives[0].terms == ((0, Fraction(1, 10)),)
    binary = Problem([0.1], [[np.float32(0.1)]], [0.1], bounds=(0.1, None), floats="binary")
    assert binary.constraints[0].terms == ((0, Fraction(13421773, 2**27)),)
    assert binary.constraints[0].upper == binary.variables[0].lower == Fraction(0.1) != Fraction(1, 10)


def test_sympy_floats_keep_their_digits():
    values = [sympy.Float(1 / 3), sympy.Float("0.123456789012345678901234567"), np.array(0.1), np.True_]
    assert to_vector(values, "v") == (
        Fraction(repr(1 / 3)),
        Fraction("0.123456789012345678901234567"),
        EXACT[0][0],
        1,
    )
    assert to_vector([sympy.Float(-0.1)], "v", floats="binary") == (Fraction(-0.1),)


def test_arguments_are_those_of_linprog():
    problem = Problem(
        [[1, 0], [0, 1]],
        A_ub=[[1, 2], [1, 0]],
        b_ub=[4, math.inf],
        A_eq=[[1, -1]],
        b_eq=1,
        bounds=[(None, 5), (-np.inf, "inf")],
        sense=["max", "Minimize"],
        variable_names=["a", "b"],
    )
    assert problem.objectives == (Objective("f1", "max", ((0, 1),)), Objective("f2", "min", ((1, 1),)))
    assert problem.variables == (Variable("a", None, 5), Variable("b", None, None))
    assert problem.constraints == (
        Constraint("r1", ((0, 1), (1, 2)), None, 4),
        Constraint("r2", ((0, 1),), None, None),
        Constraint("r3", ((0, 1), (1, -1)), 1, 1),
    )
    assert problem.outcome((ONE, 2 * ONE)) == (1, 2)


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (None, [(0, None)] * 2),
        ((3, 1), [(3, 1)] * 2),
        ([(None, None)], [(None, None)] * 2),
        (np.array([[0, 1], [2, np.inf]]), [(0, 1), (2, None)]),
        (scipy.optimize.Bounds(-1, [1, 2]), [(-1, 1), (-1, 2)]),
        ((-sympy.oo, Decimal("Infinity")), [(None, None)] * 2),
    ],
)
def test_bounds(bounds, expected):
    assert [(part.lower, part.upper) for part in Problem([1, 1], [], [], bounds=bounds).variables] == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": [[1, math.nan]]}, r"c\[0\]\[1\]: nan is not a finite number"),
        ({"c": [[1, math.inf]]}, "not a finite number"),
        ({"c": [[1, None]]}, "not a rational number"),
        ({"c": [[1, 2j]]}, "not a rational number"),
        ({"c": [[1, sympy.sqrt(2)]]}, "not a rational number"),
        ({"c": [[1, "__import__('os')"]]}, "is not a number"),
        ({"c": [[1, 2], [3]]}, r"c\[1\] has 1 entries, but needs 2"),
        ({"c": np.zeros((2, 2, 2))}, "must be a vector"),
        ({"c": []}, "c is empty"),
        ({"c": "model.vlp"}, "c must be a list or an array"),
        ({"c": {0: 1}}, "c must be a list or an array"),
        ({"A_ub": [[1, 2]]}, "A_ub and b_ub must be given together"),
        ({"A_ub": [[1, 2, 3]], "b_ub": [1]}, "has 3 entries, but needs 2"),
        ({"A_eq": scipy.sparse.eye(3), "b_eq": [1] * 3}, "A_eq has 3 columns, but needs 2"),
        ({"A_ub": [[1, 2]], "b_ub": [1, 2]}, "b_ub has 2 entries, but needs 1"),
        ({"A_ub": [[1, 2]], "b_ub": [None]}, "holds None"),
        ({"A_eq": [[1, 2]], "b_eq": [math.inf]}, "not a finite number"),
        ({"bounds": (0, math.nan)}, "not a finite number"),
        ({"bounds": (math.inf, None)}, "lower limit cannot be inf"),
        ({"bounds": [(0, 1)] * 3}, "a pair for each of the 2 variables"),
        ({"sense": ["min", "max"]}, "sense has 2 entries, but needs 1"),
        ({"sense": "best"}, "'min' or 'max'"),
        ({"floats": "exact"}, "'decimal' or 'binary'"),
        ({"variable_names": ["a", "a"]}, "two variables are named 'a'"),
        ({"variable_names": ["é", "e\u0301"]}, "two variables are named"),
        ({"variable_names": ["a", " "]}, "not blank"),
        ({"variable_names": "ab"}, "variable_names has 1 entries"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(RemtorError, match=message):
        Problem(**{"c": [1, 2], **arguments})


@pytest.mark.parametrize("terms", [((1, ONE),), ((-1, ONE),), ((0, ONE), (0, ONE))])
def test_parts_are_checked(terms):
    with pytest.raises(RemtorError, match="ascending indices"):
        Problem.from_parts([Objective("f", "min", terms)], [Variable("x")])


GOAL, X = Objective("f", "min", ((0, ONE),)), Variable("x")


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ((GOAL, [X]), "objectives must be a list of Objective, not Objective"),
        (([X], [GOAL]), r"objectives\[0\] must be of the class Objective, not Variable"),
        (([GOAL], ["x"]), r"variables\[0\] must be of the class Variable, not str"),
        (([GOAL], [X], None), "constraints must be a list"),
        (([GOAL], [Variable(1)]), "a name that is text"),
        (([GOAL], [Variable("x", 0, math.inf)]), r"upper of 'x' \(None is no limit\) must be a Fraction"),
        (([GOAL], [X], [Constraint("r", (), "1/3")]), "lower of 'r' .* not the str '1/3'"),
        (([Objective("f", "best", ())], [X]), "sense of 'f' is 'min' or 'max', not 'best'"),
        (([Objective("f", "min", (), None)], [X]), "constant of 'f' must be a Fraction"),
        (([Objective("f", "min", ((0, 0.1),))], [X]), "coefficient of 'f' .* not the float '0.1'"),
        (([Objective("f", "min", (1, 2))], [X]), "terms of 'f' must be pairs"),
        (([Objective("f", "min", {0: 1})], [X]), "terms of 'f' must be pairs"),
        (([Objective("f", "min", (("x", 1),))], [X]), "ascending indices from 0 to 0, not 'x'"),
        (([GOAL], [X], [], [[1]]), "cone must be an OrderingCone"),
        (([GOAL], [X], [], OrderingCone((1,))), "one entry for each objective"),
        (([GOAL], [X], [], OrderingCone(((0.5,),))), "a cone's entry must be a Fraction"),
    ],
)
def test_a_wrong_part_is_named(parts, message):
    with pytest.raises(RemtorError, match=message):
        Problem.from_parts(*parts)


def test_integers_lists_and_zeros_are_put_in_the_usual_form():
    problem = Problem.from_parts(
        [Objective("f", "min", [[0, 0], [np.int64(1), 2]], 1)], [X, Variable("y", 1)]
    )
    assert problem.objectives[0].terms == ((1, 2),)
    goal = problem.objectives[0]
    assert {type(goal.terms[0][1]), type(goal.constant), type(problem.variables[1].lower)} == {Fraction}
    assert hash(problem) == hash(copy.deepcopy(problem))


def test_a_cone_must_fit_the_objectives():
    with pytest.raises(RemtorError, match="one entry for each objective"):
        Problem.from_parts([Objective("f", "min", ())], [Variable("x")], cone=OrderingCone(((ONE, ONE),)))


def test_pickle_and_copy():
    problem = Problem([["1/3", 7**9000]], [[1, 1]], [1])
    assert pickle.loads(pickle.dumps(problem)) == copy.deepcopy(problem) == problem


def test_displays_are_short_and_names_stay_text():
    problem = Problem([["1/3"] * 500], variable_names=[f"<b>{j}" for j in range(500)])
    html = problem._repr_html_()
    assert repr(problem) == "<Problem: 1 objective, 500 variables, 0 constraints>"
    assert "<th>&lt;b&gt;0</th>" in html and "<td>1/3</td>" in html
    assert "<b>" not in html and len(html) < 3000
