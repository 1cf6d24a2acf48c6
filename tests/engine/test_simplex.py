import random
from fractions import Fraction

import pytest
from exact_remtor.lp.start import feasible_basis
from scipy.optimize import linprog

from exact_remtor import Problem, vertices
from exact_remtor.lp import primal
from exact_remtor.lp.form import Form
from exact_remtor.research.corpus import families


def optimum(problem, guide=False):
    form = Form(problem)
    start = feasible_basis(form, form.costs[0], guide=guide)
    if isinstance(start, primal.Infeasible):
        return start
    best = primal.maximise(start, form.costs[0])
    return best if isinstance(best, primal.Unbounded) else problem.outcome(form.point(*best.scaled_x()))[0]


def test_an_example_on_which_the_steepest_rule_cycles(monkeypatch):
    """Chvátal's example, with a fifth variable that keeps the rows whole without rescaling their slacks."""
    rows = [[1, -11, -5, 18, 2, 0], [1, -3, -1, 2, 0, 2]]
    problem = Problem([10, -57, -9, -24, 0, 0], [[1, 0, 0, 0, 0, 0]], [1], rows, [0, 0], sense="max")
    form = Form(problem)
    start = primal.Basis.at(type(feasible_basis(form, form.costs[0]).core).factor(form, [1, 2], [4, 5]))
    best = primal.maximise(start, form.costs[0])
    assert problem.outcome(form.point(*best.scaled_x())) == (1,)

    def at_most_200_pivots(left=iter(range(200))):  # noqa: B008
        next(left)

    monkeypatch.setattr(primal, "PATIENCE", 10**9)
    monkeypatch.setattr(primal, "stop_if_due", at_most_200_pivots)
    with pytest.raises(StopIteration):
        primal.maximise(start, form.costs[0])


@pytest.mark.parametrize("seed", range(60))
def test_random_programs_agree_with_highs(seed):
    draw = random.Random(seed)
    size, height = draw.randint(1, 6), draw.randint(1, 6)
    costs = [draw.randint(-3, 3) for _ in range(size)]
    rows = [[draw.randint(-3, 3) for _ in range(size)] for _ in range(height)]
    limits = [draw.randint(-2, 4) for _ in range(height)]
    bounds = [draw.choice([(0, None), (None, None), (-1, 2), (None, 1), (1, 1)]) for _ in range(size)]
    found = optimum(Problem(costs, rows, limits, bounds=bounds))
    feasible = linprog([0] * size, rows, limits, bounds=bounds).status == 0
    peer = linprog(costs, rows, limits, bounds=bounds)
    if not feasible:
        assert isinstance(found, primal.Infeasible)
    elif peer.status == 0:
        assert float(found) == pytest.approx(peer.fun)
    else:
        assert isinstance(found, primal.Unbounded)


@pytest.mark.parametrize("problem", [families.dense(1, 40, 40), families.transportation(1, 8, 9)])
def test_a_start_from_highs_gives_the_same_optimum(problem):
    assert optimum(problem, guide=True) == optimum(problem, guide=False)


@pytest.mark.parametrize("size", [2**10, 2**20, 2**31, 2**62, 2**63, 2**64])
def test_machine_integers_never_overflow(size):
    problem = Problem([size, size - 1], [[size, 1], [1, size]], [size**2, size**2], sense="max")
    assert optimum(problem) == Fraction((2 * size - 1) * size**2, size + 1)


def test_the_conflict_leaves_out_what_plays_no_part(certified):
    problem = Problem(
        [1, 1, 1],
        [[1, 1, 0], [0, 0, -1], [-1, 0, 0]],
        [1, -5, -2],
        constraint_names=["budget", "unrelated", "need"],
    )
    answer = certified(vertices, problem)
    assert answer.status == "infeasible"
    assert answer.conflict == (
        "row budget <= 1",
        "row need <= -2",
        "bound x2 >= 0 (the default in most formats)",
    )


def test_crossed_bounds_are_infeasible(certified):
    assert certified(vertices, Problem([1], bounds=(2, 1))).conflict == ("bound x1 >= 2", "bound x1 <= 1")
