import highspy
import pytest

from exact_remtor import RemtorError, RemtorWarning, frontier
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import PLAN, senses


def plan():
    h = highspy.Highs()
    h.silent()
    a, b, c = h.addVariable(0, 4, name="a"), h.addVariable(-h.inf, name="b"), h.addVariable(-5, name="c")
    h.addConstr(0.1 <= a + b <= 9, name="band")
    h.addConstr(b - 0.3 * c == 1, name="link")
    h.addConstr(a + c >= -2, name="floor")
    h.setObjective(3 * a + 0.1 * b + 7.5, highspy.ObjSense.kMaximize)
    return h, a, b, c


def test_the_plan_by_rows_and_after_a_solve_by_columns():
    h, a, b, c = plan()
    for _ in range(2):
        assert from_model(h, {"profit": a + 2 * a + 0.1 * b + 7.5, "rest": 2 * c - a}) == PLAN
        h.run()
    assert float(frontier(from_model(h)).points[0].objectives[0]) == pytest.approx(h.getObjectiveValue())


def test_parts_without_names_are_numbered():
    h, a, *_ = plan()
    h.addConstr(a + h.addVariable() <= 1)
    problem = from_model(h, [a])
    assert (problem.variables[-1].name, problem.constraints[-1].name) == ("x4", "r4")


@pytest.mark.parametrize(("weight", "sense", "best"), [(1, "min", 0), (-1, "max", 4)])
def test_the_weight_of_a_linear_objective_sets_its_sense_as_in_highs(weight, sense, best):
    h, a, *_ = plan()
    objective = highspy.HighsLinearObjective()
    objective.coefficients, objective.weight, objective.offset, objective.priority = [1, 0, 0], weight, 2, 0
    h.addLinearObjective(objective)
    problem = from_model(h)
    h.run()
    assert senses(problem) == [("f1", sense)]
    assert frontier(problem).points[0].objectives == (h.val(a) + 2,) == (best + 2,)


def test_integers_are_refused_unless_relaxed():
    h, *_ = plan()
    h.addBinary(name="open")
    with pytest.raises(RemtorError, match="integer variables are not supported: open"):
        from_model(h)
    with pytest.warns(RemtorWarning, match="continuous: open"):
        assert from_model(h, relax=True).variables[-1].upper == 1


def test_refusals():
    h, a, *_ = plan()
    with pytest.raises(RemtorError, match="no single linear highspy expression"):
        from_model(h, [a <= 1])
    h.passHessian(3, 1, highspy.HessianFormat.kTriangular, [0, 1, 1, 1], [0], [-2.0])
    with pytest.raises(RemtorError, match="objective 1 is not linear"):
        from_model(h)
    h.changeColIntegrality(0, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(RemtorError, match="semi-continuous variables: a"):
        from_model(h, [a], relax=True)
