import gurobipy as gp
import numpy as np
import pytest

from exact_remtor import RemtorError, RemtorWarning, frontier
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import PLAN, senses

ENVIRONMENT = gp.Env(params={"OutputFlag": 0})


def plan():
    m = gp.Model(env=ENVIRONMENT)
    a, b, c = m.addVar(ub=4, name="a"), m.addVar(-gp.GRB.INFINITY, name="b"), m.addVar(-5, 1e20, name="c")
    m.addRange(a + b, 0.1, 9, "band")
    m.addConstr(b - 0.3 * c == 1, "link")
    m.addConstr(a + c >= -2, "floor")
    m.setObjective(3 * a + 0.1 * b + 7.5, gp.GRB.MAXIMIZE)
    return m, a, b, c


def test_the_plan():
    m, a, b, c = plan()
    assert from_model(m, {"profit": 3 * a + 0.1 * b + 7.5, "rest": 2 * c - a}) == PLAN
    m.optimize()
    assert float(frontier(from_model(m)).points[0].objectives[0]) == pytest.approx(m.ObjVal)


def test_several_objectives_and_a_negative_weight():
    m, a, b, c = plan()
    m.setObjectiveN(3 * a + 0.1 * b + 7.5, 0, name="profit")
    m.setObjectiveN(2 * c - a, 1, name="rest")
    assert from_model(m) == PLAN
    m.setObjectiveN(2 * c - a, 1, priority=2, weight=-1, name="rest")
    with pytest.warns(RemtorWarning, match="reverses rest"):
        assert senses(from_model(m)) == [("profit", "max"), ("rest", "min")]
    assert m.Params.ObjNumber == 0


def test_the_matrix_interface():
    m = gp.Model(env=ENVIRONMENT)
    x, costs = m.addMVar(2, name="x"), np.array([[1, 2], [3, 0.5]])
    m.addConstr(x.sum() <= 1)
    problem = from_model(m, [costs[0] @ x, x[1], *(costs @ x)])
    assert problem.outcome([2, 4]) == (10, 4, 10, 8)
    with pytest.raises(RemtorError, match="objective 1 is no single linear"):
        from_model(m, [x])


def test_a_repeated_name_is_no_repeated_variable():
    m, a, *_ = plan()
    twin = m.addVar(name="a")
    with pytest.warns(RemtorWarning, match="repeat a name"):
        assert from_model(m, [a + 2 * twin]).objectives[0].terms == ((0, 1), (3, 2))


def test_integers_are_refused_unless_relaxed():
    m, *_ = plan()
    m.addVar(vtype="B", name="open")
    with pytest.raises(RemtorError, match="integer variables are not supported: open"):
        from_model(m)
    with pytest.warns(RemtorWarning, match="continuous: open"):
        assert from_model(m, relax=True).variables[-1].upper == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m, a, b: m.addConstr(a * b <= 1, "culprit"), "quadratic constraints: culprit"),
        (lambda m, a, b: m.addConstr(a == gp.abs_(b), "culprit"), "general constraints: culprit"),
        (lambda m, a, b: m.addConstr(gp.nlfunc.exp(a) <= b, "culprit"), "nonlinear constraints: culprit"),
        (lambda m, a, b: m.setObjective(gp.nlfunc.exp(a)), "objective 1 is not linear"),
        (lambda m, a, b: m.addSOS(1, [a, b]), "special ordered sets: a"),
        (lambda m, a, b: m.addVar(1, 2, vtype="S", name="culprit"), "semi-continuous variables: culprit"),
        (lambda m, a, b: m.setPWLObj(b, [0, 1, 2], [0, 1, 0]), "piecewise-linear costs: b"),
        (lambda m, a, b: m.setObjective(a * b), "objective 1 is not linear"),
    ],
)
def test_what_is_no_linear_program_is_refused_by_name(change, cause):
    m, a, b, _ = plan()
    change(m, a, b)
    with pytest.raises(RemtorError, match=cause):
        from_model(m, relax=True)


def test_refused_objectives():
    (m, a, *_), (other, stranger, *_) = plan(), plan()
    other.update()
    for wrong, cause in ((stranger, "not in this model"), (gp.nlfunc.exp(a), "not linear")):
        with pytest.raises(RemtorError, match=f"the objective 'bad'.* {cause}"):
            from_model(m, {"bad": wrong})
