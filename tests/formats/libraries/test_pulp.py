import pulp
import pytest

from exact_remtor import RemtorError, RemtorWarning, frontier
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import SPLIT, senses

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def plan():
    model = pulp.LpProblem("plan", pulp.LpMaximize)
    a, b, c = pulp.LpVariable("a", 0, 4), pulp.LpVariable("b"), pulp.LpVariable("c", -5)
    model += 3 * a + 0.1 * b + 7.5, "profit"
    model += a + b >= 0.1, "low"
    model += a + b + 1 <= 10, "high"
    model += b == 0.3 * c + 1, "link"
    model += a + c >= -2, "floor"
    return model, a, c


def test_the_plan():
    model, a, c = plan()
    assert from_model(model, {"profit": model.objective, "rest": 2 * c - a}) == SPLIT
    assert senses(from_model(model, [model.objective, a])) == [("profit", "max"), ("f2", "max")]
    assert from_model(model).objectives == SPLIT.objectives[:1]


def test_a_solved_model_reads_the_same_and_has_the_same_optimum():
    model, *_ = plan()
    before = from_model(model)
    model.solve(pulp.HiGHS(msg=False))
    assert from_model(model) == before
    assert float(frontier(before).points[0].objectives[0]) == pytest.approx(model.objective.value())


def test_an_objective_may_bring_a_variable_and_the_dummy_is_dropped():
    model, a, _ = plan()
    model.objective = None
    with pytest.raises(RemtorError, match="no objective"):
        from_model(model)
    model.solve(pulp.COIN_CMD(msg=False))
    problem = from_model(model, [a + pulp.LpVariable("new", 0, 1)])
    assert [variable.name for variable in problem.variables] == ["a", "b", "c", "new"]


def test_integers_are_refused_unless_relaxed():
    model, a, _ = plan()
    model += a <= 4 * pulp.LpVariable("open", cat="Binary")
    with pytest.raises(RemtorError, match="PuLP model: integer variables are not supported: open"):
        from_model(model)
    with pytest.warns(RemtorWarning, match="continuous: open"):
        assert from_model(model, relax=True).variables[-1].upper == 1


def test_refusals():
    model, a, c = plan()
    for wrong in (a <= 3, "a", 3):
        with pytest.raises(RemtorError, match="objective 2 is no single linear PuLP expression"):
            from_model(model, [a, wrong])
    model.sos1["either"] = {a: 1, c: 2}
    with pytest.raises(RemtorError, match="special ordered sets: either"):
        from_model(model)
