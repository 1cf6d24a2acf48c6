"""The least violation, against its definition."""

from dataclasses import replace
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from exact_remtor import Problem, frontier
from exact_remtor.api.violation import least_violation
from exact_remtor.model.limits import violated_limits
from exact_remtor.model.parts import Constraint, Objective, Variable, terms_of

NUMBER = st.integers(-4, 4).map(Fraction)
LIMITS = st.tuples(st.none() | NUMBER, st.none() | NUMBER)


def widened(problem, amount):
    def wider(part):
        lower, upper = (
            None if end is None else end + way * amount for end, way in ((part.lower, -1), (part.upper, 1))
        )
        return replace(part, lower=lower, upper=upper)

    return Problem.from_parts(
        problem.objectives, map(wider, problem.variables), map(wider, problem.constraints)
    )


@settings(max_examples=60)
@given(st.tuples(LIMITS, LIMITS), st.lists(st.tuples(st.tuples(NUMBER, NUMBER), LIMITS), max_size=3))
def test_it_is_enough_and_no_less_is(bounds, rows):
    problem = Problem.from_parts(
        [Objective("f", "min", ())],
        [Variable(f"x{j}", *limits) for j, limits in enumerate(bounds)],
        [Constraint(f"r{i}", terms_of(row), *limits) for i, (row, limits) in enumerate(rows)],
    )
    amount, x = least_violation(problem)
    assert not violated_limits(widened(problem, amount), x)
    assert amount == 0 or frontier(widened(problem, amount - Fraction(1, 10**9))).status == "infeasible"


def test_a_stopped_search_claims_nothing():
    assert least_violation(Problem([1, 1], [[1, 1]], [-1]), time_limit=0) is None
