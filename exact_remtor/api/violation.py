"""How far an infeasible model is from being feasible."""

from fractions import Fraction
from typing import NamedTuple

from exact_remtor.api.frontier import frontier
from exact_remtor.model.parts import Constraint, Objective, Terms, Variable, Vector, terms_of
from exact_remtor.model.problem import Problem


class Violation(NamedTuple):
    """`x` meets every row and bound once each is widened by `amount`, and no less will do."""

    amount: Fraction
    x: Vector


def least_violation(problem: Problem, *, time_limit: float | None = None) -> Violation | None:
    """Minimise v >= 0 subject to lower - v <= each row and variable <= upper + v. None if it is stopped.

    The LP is in y = x + v for a variable with a lower bound, and y = x - v for one with only an upper bound.
    That bound then stays a bound, and needs no row.

    >>> least_violation(Problem([1], bounds=(2, 1)))
    Violation(amount=Fraction(1, 2), x=(Fraction(3, 2),))
    """
    one, size = Fraction(1), len(problem.variables)
    shifts = [1 if each.lower is not None else -(each.upper is not None) for each in problem.variables]
    variables = [
        Variable(f"y{j}", each.lower, each.upper if shifts[j] < 0 else None)
        for j, each in enumerate(problem.variables)
    ]
    limited: list[tuple[Terms, Fraction | None, Fraction | None]]
    limited = [(row.terms, row.lower, row.upper) for row in problem.constraints]
    limited += [(((j, one),), None, each.upper) for j, each in enumerate(problem.variables) if shifts[j] > 0]
    rows: list[Constraint] = []
    for terms, lower, upper in limited:
        drift = sum(value * shifts[j] for j, value in terms)
        for side, limits in ((one, (lower, None)), (-one, (None, upper))):
            if limits != (None, None):
                rows.append(
                    Constraint(f"r{len(rows)}", terms_of(dict(terms) | {size: side - drift}), *limits)
                )
    widened = Problem.from_parts([Objective("v", "min", ((size, one),))], [*variables, Variable("v")], rows)
    answer = frontier(widened, time_limit=time_limit)
    if answer.status != "complete":
        return None
    *y, amount = answer.points[0].x
    return Violation(amount, tuple(value - shift * amount for value, shift in zip(y, shifts, strict=True)))
