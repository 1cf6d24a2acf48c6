"""A sign closes the opposite edge of a free variable, and a measure may bring its own basis."""

import pytest

from exact_remtor import checker
from tests.checker.flawed import NO_ROWS, SEGMENT, at, certificate, measure, value
from tests.checker.support import claims


def inside_the_segment(claim, rising, falling, **more):
    """max (x, -x) at x = 1/2, where δmax = 1. Each leaf's weights suit one edge only."""
    nodes = [0, ["level", rising, []], ["level", falling, []]]
    evidence = measure(claim, nodes, [[0, 1]]) | more
    record = at("1/2", SEGMENT, basis=NO_ROWS, evidence=evidence)
    return certificate("tolerance", SEGMENT, record, radii=[[1], [1]], status="incomplete")


def test_each_leaf_needs_only_its_own_edge():
    assert "within the stated bounds" in claims(inside_the_segment(["1/2", 1], [1, 3], [3, 1]))[1]


@pytest.mark.parametrize(
    "records",
    [
        inside_the_segment(["1/2", 1], [3, 1], [1, 3]),
        inside_the_segment(["1/2", 1], [1, 2], [3, 1]),
        inside_the_segment(["1/2", 1], [1, 3], [2, 1]),
        inside_the_segment(value(1), [1, 3], [3, 1]),
    ],
)
def test_the_open_edge_is_checked(records):
    with pytest.raises(checker.Rejected, match="inequality fails"):
        claims(records)


def test_a_measures_own_basis_is_checked():
    assert claims(inside_the_segment(["1/2", 1], [1, 3], [3, 1], basis=NO_ROWS))
    with pytest.raises(checker.Rejected, match="out of range"):
        claims(inside_the_segment(["1/2", 1], [1, 3], [3, 1], basis=[[0], [0]]))
