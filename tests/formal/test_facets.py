"""A point without a tree is proved efficient from the facets of the frontier."""

import json

import pytest
from hypothesis import assume, given, settings

import exact_remtor
from exact_remtor.formal import check_formally
from exact_remtor.testing import problems


@pytest.mark.coq
@settings(max_examples=60)
@given(problems(objectives=(2, 3), feasible=True))
def test_the_facets_stand_in_for_a_tree(tmp_path_factory, problem):
    path = tmp_path_factory.getbasetemp() / "facets.json"
    points = exact_remtor.rank(problem, distinct_outcomes=True, certificate=path).points
    assume(points)
    records = json.loads(path.read_text())
    for record in records[-len(points) :]:
        record.update(rank=None, evidence={"bounds": [0, None], "tree": None, "witness": None})
    path.write_text(json.dumps(records))
    assert len(check_formally(path).brackets) == len(points)
