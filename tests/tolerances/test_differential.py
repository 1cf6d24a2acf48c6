"""The search on generators against the Z3 oracle, on small degenerate models, with every rule in use."""

import json
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact_remtor as remtor
from exact_remtor.lp.form import Form
from exact_remtor.research.theorems.differential import confirm_tolerance
from exact_remtor.research.theorems.instances import Instance
from exact_remtor.testing import index_sets, problems
from exact_remtor.tolerances.generators import cutting
from exact_remtor.tolerances.guide import growing


def degenerate(seed):
    """A model and an efficient point, off some of its bounds, at which more rows meet than it needs."""
    generator = random.Random(seed)
    count, size = 1 + seed % 4, generator.randint(3, 5)
    bounds = generator.choices([(0, None), (-1, 1)], [1, 3], k=size)
    rows = [[generator.randint(-3, 3) for _ in range(size)] for _ in range(size + generator.randint(0, 2))]
    for row in rows:  # Then (1, ..., 1) is a feasible direction.
        row[generator.randrange(size)] -= max(sum(row) + 1, 0)
    costs = [[generator.randint(-4, 4) for _ in range(size)] for _ in range(count - 1)]
    normal = [sum(column) for column in zip(*rows, strict=True)]
    costs.append([2 * total - sum(row[j] for row in costs) for j, total in enumerate(normal)])
    return remtor.Problem(costs, rows, [0] * len(rows), bounds=bounds, sense="max"), (Fraction(0),) * size


def rules_used(seeds, path, *, guide):
    used = Counter()
    for seed in seeds:
        problem, x = degenerate(seed)
        instance, additive = Instance(problem, (), ()), seed % 3 == 0
        found = remtor.tolerance(problem, x, additive=additive, guide=guide, certificate=path).tolerance
        verdict = remtor.verify(path, problem)
        assert verdict.valid, (seed, verdict.reason)
        radii = [[Fraction(1) if additive else abs(cost) for cost in row] for row in instance.oracle.costs]
        confirm_tolerance(instance, x, radii, found, f"seed {seed}")
        cover = json.loads(path.read_text())[1]["evidence"]["cover"]
        used.update([node[0] for node in cover["nodes"]] + ["cut"] * len(cover["cuts"]))
    return used


@pytest.mark.parametrize(
    ("guide", "budget", "rules"),
    [
        (False, cutting.FIRST_BUDGET, {"cut", "support", "choice", "split"}),
        (False, 0, {"branch"}),
        (True, cutting.FIRST_BUDGET, {"cut", "support", "choice", "split"}),
        (True, 1, {"branch", "bound"}),
    ],
    ids=["exact", "exact without cuts", "guided", "guided with few cuts"],
)
def test_the_oracle_confirms_each_tolerance(guide, budget, rules, tmp_path, monkeypatch):
    monkeypatch.setattr(cutting, "FIRST_BUDGET", budget)
    if guide:
        monkeypatch.setattr(Form, "_suits_a_dense_inverse", lambda form: False)
        monkeypatch.setattr(growing, "FEW_VARIABLES", 0)
    assert rules_used(range(24), tmp_path / "certificate.json", guide=guide).keys() >= rules


@settings(max_examples=25)
@given(problems(variables=(1, 3), constraints=(1, 3), feasible=True, bounded=True), st.booleans(), st.data())
def test_points_with_one_outcome_have_one_tolerance(problem, additive, data):
    """A copy of a variable, with its costs and its column, makes outcomes that several points attain."""
    size, copied = len(problem.variables), data.draw(st.integers(0, len(problem.variables) - 1))

    def widened(part):
        return replace(part, terms=(*part.terms, *((size, a) for j, a in part.terms if j == copied)))

    twin = remtor.Variable("twin", Fraction(0), Fraction(1))
    problem = remtor.Problem.from_parts(
        list(map(widened, problem.objectives)),
        [*problem.variables, twin],
        list(map(widened, problem.constraints)),
    )
    options, by_outcome = {"vary": data.draw(index_sets(problem)), "additive": additive}, {}
    for point in remtor.rank(problem, **options).points:
        alone = remtor.tolerance(problem, point.x, **options).tolerance
        stated = {(each.value, each.attained) for each in (alone, point.tolerance)}
        assert len(by_outcome.setdefault(point.objectives, stated) | stated) == 1
