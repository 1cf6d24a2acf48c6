"""Real solvers' files, where the shared folder is present."""

import pytest

import exact_remtor


def judge(shared, model, algorithm):
    problem = exact_remtor.read(shared / "benchmark" / f"{model}.vlp")
    return exact_remtor.validate(problem, shared / "solver-output" / f"{model}-{algorithm}_img_p.sol")


def test_the_dominated_point_of_the_dual_algorithm(shared):
    (finding,) = judge(shared, "transport-2-30-30", "dual").findings
    assert (finding.kind, finding.evidence["objectives"]) == ("dominated", (13836, 83904))
    assert finding.evidence["dominated_by"]["objectives"] == (13836, 83416)


def test_the_repeated_vertex_of_the_primal_algorithm(shared):
    (finding,) = judge(shared, "transport-3-10-10", "primal").findings
    assert (finding.kind, finding.evidence["vertex"].objectives) == ("duplicate", (27369, 16873, 24244))


@pytest.mark.parametrize(
    ("model", "algorithm", "count"),
    [("transport-2-30-30", "primal", 136), ("transport-3-10-10", "dual", 457)],
)
def test_the_right_files_pass(shared, model, algorithm, count):
    verdict = judge(shared, model, algorithm)
    assert verdict.valid and verdict.counts["matched"] == count
