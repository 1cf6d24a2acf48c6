"""The one model that each library's test builds: a range, an equality, constants and all kinds of bound."""

from fractions import Fraction as F

from exact_remtor.model.parts import Constraint, Objective, Variable
from exact_remtor.model.problem import Problem

PLAN = Problem.from_parts(
    [
        Objective("profit", "max", ((0, F(3)), (1, F(1, 10))), F(15, 2)),
        Objective("rest", "max", ((0, F(-1)), (2, F(2))), F(0)),
    ],
    [Variable("a", F(0), F(4)), Variable("b", None, None), Variable("c", F(-5), None)],
    [
        Constraint("band", ((0, F(1)), (1, F(1))), F(1, 10), F(9)),
        Constraint("link", ((1, F(1)), (2, F(-3, 10))), F(1), F(1)),
        Constraint("floor", ((0, F(1)), (2, F(1))), F(-2), None),
    ],
)
SPLIT = Problem.from_parts(
    PLAN.objectives,
    PLAN.variables,
    [
        Constraint("low", PLAN.constraints[0].terms, F(1, 10), None),
        Constraint("high", PLAN.constraints[0].terms, None, F(9)),
        *PLAN.constraints[1:],
    ],
)
"""The same, for the libraries that have no ranges."""


def senses(problem):
    return [(objective.name, objective.sense) for objective in problem.objectives]
