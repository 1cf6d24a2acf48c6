"""A point that is better than a given one in every objective."""

from fractions import Fraction

from exact_remtor.lp.dominance import dominating_point
from exact_remtor.model.parts import ZERO, Constraint, Objective, Variable, Vector, evaluate
from exact_remtor.model.problem import Problem


def beating_point(problem: Problem, x: Vector, *, weak: bool, guide: bool = True) -> Vector | None:
    """A feasible point that dominates `x`; with `weak`, one that is better in every objective."""
    if not weak:
        return dominating_point(problem, x, guide=guide)
    size, one = len(x), Fraction(1)
    parts: list[Objective | Variable | Constraint] = [
        *problem.objectives,
        *problem.variables,
        *problem.constraints,
    ]
    unused = "'" * max(len(part.name) for part in parts) + "margin"
    floors = [
        Constraint(
            f"{unused} {i}",
            (*((j, each.sign * value) for j, value in each.terms), (size, -one)),
            each.sign * evaluate(each.terms, x),
            None,
        )
        for i, each in enumerate(problem.objectives)
    ]
    widest = Problem.from_parts(
        [Objective(unused, "max", ((size, one),))],
        [*problem.variables, Variable(unused, ZERO, None)],
        [*problem.constraints, *floors],
    )
    found = dominating_point(widest, (*x, ZERO), guide=guide)
    return found and found[:size]
