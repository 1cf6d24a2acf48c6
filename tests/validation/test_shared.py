"""Real solvers' files, where the shared folder is present."""

from pathlib import Path

import pytest

import exact_remtor

SHARED = Path(__file__).parents[3] / "shared"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def judge(model, algorithm):
    problem = exact_remtor.read(SHARED / "benchmark" / f"{model}.vlp")
    return exact_remtor.validate(problem, SHARED / "solver-output" / f"{model}-{algorithm}_img_p.sol")


def test_the_dominated_point_of_the_dual_algorithm():
    (finding,) = judge("transport-2-30-30", "dual").findings
    assert (finding.kind, finding.evidence["objectives"]) == ("dominated", (13836, 83904))
    assert finding.evidence["dominated_by"]["objectives"] == (13836, 83416)


def test_the_repeated_vertex_of_the_primal_algorithm():
    (finding,) = judge("transport-3-10-10", "primal").findings
    assert (finding.kind, finding.evidence["vertex"].objectives) == ("duplicate", (27369, 16873, 24244))


@pytest.mark.parametrize(
    ("model", "algorithm", "count"),
    [("transport-2-30-30", "primal", 136), ("transport-3-10-10", "dual", 457)],
)
def test_the_right_files_pass(model, algorithm, count):
    verdict = judge(model, algorithm)
    assert verdict.valid and verdict.counts["matched"] == count
