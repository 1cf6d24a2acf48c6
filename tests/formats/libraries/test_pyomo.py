from fractions import Fraction as F

import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction
from pyomo.mpec import Complementarity, complements

from exact_remtor import RemtorError, RemtorWarning
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import PLAN, senses


def plan():
    m = pyo.ConcreteModel()
    m.a, m.b, m.c = (
        pyo.Var(within=pyo.NonNegativeReals, bounds=(None, 4)),
        pyo.Var(),
        pyo.Var(bounds=(-5, None)),
    )
    m.unused, m.price = pyo.Var(), pyo.Param(initialize=3, mutable=True)
    m.band = pyo.Constraint(expr=(1.1, m.a + m.b + 1, 10))
    m.link = pyo.Constraint(expr=m.b - 0.3 * m.c == 1)
    m.floor = pyo.Constraint(expr=m.a + m.c >= -2)
    m.off = pyo.Constraint(expr=m.a**2 <= 1)
    m.off.deactivate()
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.profit = pyo.Objective(expr=m.price * m.a + 0.1 * m.b + 7.5, sense=pyo.maximize)
    return m


def test_the_plan():
    m = plan()
    m.rest = pyo.Expression(expr=2 * m.c - m.a)
    assert from_model(m, [m.profit, m.rest]) == PLAN
    assert senses(from_model(m, [m.a, 2 * m.b])) == [("f1", "max"), ("f2", "max")]


def test_own_objectives_keep_their_senses():
    m = plan()
    m.waste = pyo.Objective(expr=m.c)
    both = [("profit", "max"), ("waste", "min")]
    assert senses(from_model(m)) == both
    m.third = pyo.Objective(expr=m.b)
    m.third.deactivate()
    with pytest.warns(RemtorWarning, match="left out: third"):
        assert senses(from_model(m)) == both
    m.waste.deactivate()
    with pytest.warns(RemtorWarning, match="used: waste, third"):
        assert senses(from_model(m)) == [*both, ("third", "min")]


def test_blocks_indices_and_fixed_variables():
    m = plan()
    m.site = pyo.Block(["north"])
    site = m.site["north"]
    site.x, site.size = pyo.Var([1, 2], bounds=(0, 1)), pyo.Var(within=pyo.Integers)
    site.size.fix(3)
    site.cap = pyo.Constraint(expr=site.size * site.x[1] + site.x[2] + site.size <= 4)
    problem = from_model(m)
    assert [variable.name for variable in problem.variables][3:] == ["site[north].x[1]", "site[north].x[2]"]
    assert (problem.constraints[-1].terms, problem.constraints[-1].upper) == (((3, F(3)), (4, F(1))), 1)
    site.deactivate()
    assert from_model(m).constraints == PLAN.constraints


def test_integers_are_refused_unless_relaxed():
    m = plan()
    m.a.domain = pyo.Binary
    with pytest.raises(RemtorError, match="integer variables are not supported: a"):
        from_model(m)
    with pytest.warns(RemtorWarning, match="continuous: a"):
        assert from_model(m, relax=True).variables[0].upper == 1


@pytest.mark.parametrize(
    "part",
    [
        lambda m: pyo.Constraint(expr=m.a * m.b <= 1),
        lambda m: pyo.Constraint(expr=abs(m.b) <= 1),
        lambda m: pyo.Constraint(expr=m.a <= m.empty),
        lambda m: pyo.Constraint(expr=m.empty * m.a <= 1),
        lambda m: pyo.Objective(expr=pyo.exp(m.a)),
        lambda m: pyo.SOSConstraint(var=m.pair, sos=1),
        lambda m: Disjunction(expr=[[m.a <= 1], [m.a >= 2]]),
        lambda m: Complementarity(expr=complements(m.a >= 0, m.b >= 0)),
        lambda m: pyo.LogicalConstraint(expr=m.flag),
    ],
)
def test_what_is_no_linear_program_is_refused_by_name(part):
    m = plan()
    m.pair, m.flag, m.empty = pyo.Var([1, 2], bounds=(0, 1)), pyo.BooleanVar(), pyo.Param(mutable=True)
    m.culprit = part(m)
    with pytest.raises(RemtorError, match="culprit"):
        from_model(m)


def test_refusals():
    m, other = plan(), plan()
    m.pair = pyo.Var([1, 2])
    for wrong, cause in (
        (other.a, "not in this model"),
        (m.pair, "IndexedVar"),
        (m.a <= 1, "no single linear"),
    ):
        with pytest.raises(RemtorError, match=cause):
            from_model(m, [wrong])
    with pytest.raises(RemtorError, match="create_instance"):
        from_model(pyo.AbstractModel())
