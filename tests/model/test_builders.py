import numpy as np
import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.formats import read
from exact_remtor.model.builders import market, transportation

COSTS = [[1, 2], [3, 4]]


def limits(problem):
    return [(row.lower, row.upper) for row in problem.constraints]


def test_the_papers_market():
    problem = market(
        [[4, 3, 2, 1], [0, 1, 2, 2]], [1, 1, 1, 2], agents=["A", "B"], goods=["g1", "g2", "g3", "g4"]
    )
    assert problem == read("example:market")
    assert problem.outcome([1, 1, 1, 0, 0, 0, 0, 2]) == (9, 4)


def test_the_papers_transportation():
    costs = {
        "cost": [[1, 2, 7, 7], [1, 9, 3, 4], [8, 9, 4, 6]],
        "deterioration": np.array([[4, 4, 3, 4], [5, 8, 9, 10], [6, 2, 5, 1]]),
    }
    places = {"sources": ["F1", "F2", "F3"], "destinations": ["W1", "W2", "W3", "W4"]}
    assert transportation(costs, [8, 19, 17], [11, 3, 14, 16], **places) == read("example:transportation")


@pytest.mark.parametrize(("costs", "names"), [(COSTS, ["cost"]), (np.array([COSTS] * 2), ["cost1", "cost2"])])
def test_one_matrix_or_several(costs, names):
    problem = transportation(costs, [1, 1], [1, 1])
    assert [objective.name for objective in problem.objectives] == names
    assert problem.outcome([0, 1, 0, 0])[0] == 2
    assert problem.variables[1].name == "source1_destination2"


def test_surplus_stays_at_the_sources():
    assert limits(transportation([COSTS], [5, 5], [1, 2])) == [(None, 5), (None, 5), (1, 1), (2, 2)]


def test_a_shortage_is_explained():
    with pytest.warns(RemtorWarning, match="demand exceeds supply by 7"):
        assert limits(transportation([COSTS], [1, 2], [5, 5])) == [(1, 1), (2, 2), (None, 5), (None, 5)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: market(COSTS, [1, 2, 3]), r"utilities\[0\] has 2 entries, but needs 3"),
        (lambda: market(COSTS, [1, -2]), r"supply\[1\] is negative"),
        (lambda: market(COSTS, [1, 2], agents=["a"]), "agents has 1 entries"),
        (lambda: transportation([COSTS], [1, 1, 1], [1, 2]), "has 2 rows, but needs 3"),
        (lambda: transportation([], [1], [1]), "no objective"),
    ],
)
def test_bad_data(build, message):
    with pytest.raises(RemtorError, match=message):
        build()
