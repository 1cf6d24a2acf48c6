import linopy
import pandas as pd
import pytest
import xarray as xr

from exact_remtor import RemtorError, RemtorWarning, frontier
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import SPLIT

pytestmark = pytest.mark.filterwarnings("ignore:.*absent slots")


def plan():
    m = linopy.Model()
    a, b, c = m.add_variables(0, 4, name="a"), m.add_variables(name="b"), m.add_variables(-5, name="c")
    m.add_constraints(a + b >= 0.1, name="low")
    m.add_constraints(a + b + 1 <= 10, name="high")
    m.add_constraints(b - 0.3 * c == 1, name="link")
    m.add_constraints(a + c >= -2, name="floor")
    return m, a, b, c


def test_the_plan():
    m, a, b, c = plan()
    with pytest.raises(RemtorError, match="no objective"):
        from_model(m)
    m.add_objective(a + a + b, sense="max")
    assert from_model(m, {"profit": 3 * a + 0.1 * b + 7.5, "rest": 2 * c - a}) == SPLIT
    assert from_model(m).objectives[0].terms == ((0, 2), (1, 1))
    assert from_model(m, [b]).objectives[0].terms == ((1, 1),)


def test_arrays_with_masks_have_the_optimum_that_linopy_finds():
    m, sites, years = linopy.Model(), pd.Index(["n", "s"], name="site"), pd.Index([30, 40, 50], name="year")
    cost = xr.DataArray([[1, 5, 2], [4, 2, 7]], [sites, years])
    flow = m.add_variables(0, cost + 2, name="flow", mask=cost != 5)
    m.add_constraints(flow.sum("site") >= xr.DataArray([4, 3, 5], [years]), name="demand")
    m.add_constraints(
        (flow - flow.shift(year=1)).isel(year=[2]) <= 3.5, name="ramp", mask=cost.isel(year=[2]) > 2
    )
    m.add_objective((cost.T * flow).sum())
    problem = from_model(m)
    assert [(each.name, each.upper) for each in problem.variables][:3] == [
        ("flow[n,30]", 3),
        ("flow[n,50]", 4),
        ("flow[s,30]", 6),
    ]
    assert [row.name for row in problem.constraints] == [
        "demand[30]",
        "demand[40]",
        "demand[50]",
        "ramp[s,50]",
    ]
    m.solve("highs", output_flag=False)
    assert frontier(problem).points[0].objectives == (m.objective.value,)
    assert from_model(m, [flow.at["s", 30], 2 * flow.at["s", 30]]).objectives[1].terms == ((2, 2),)
    with pytest.raises(RemtorError, match="objective 1 is no single linear"):
        from_model(m, [flow])


def test_integers_are_refused_unless_relaxed():
    m, a, *_ = plan()
    m.add_variables(binary=True, name="open")
    with pytest.raises(RemtorError, match="integer variables are not supported: open"):
        from_model(m, [a])
    with pytest.warns(RemtorWarning, match="continuous: open"):
        relaxed = from_model(m, [a], relax=True).variables[-1]
    assert (relaxed.lower, relaxed.upper) == (0, 1)


def test_refusals():
    m, a, b, _ = plan()
    with pytest.raises(RemtorError, match="the objective 'risk' is not linear"):
        from_model(m, {"risk": a * b})
    with pytest.raises(RemtorError, match="not in this model"):
        from_model(m, [plan()[1]])
    m.add_objective(a * a + b)
    with pytest.raises(RemtorError, match="objective 1 is not linear"):
        from_model(m)
    m.add_indicator_constraints(m.add_variables(binary=True, name="open"), 1, a <= 1, name="shut")
    with pytest.raises(RemtorError, match="indicator constraints: shut"):
        from_model(m, [a])
    m.add_sos_constraints(m.add_variables(0, 1, [pd.RangeIndex(2, name="k")], name="pair"), 1, "k")
    with pytest.raises(RemtorError, match="special ordered sets: pair"):
        from_model(m, [a])
    m.add_variables(1, 2, name="semi", semi_continuous=True)
    with pytest.raises(RemtorError, match="semi-continuous variables: semi"):
        from_model(m, [a])
