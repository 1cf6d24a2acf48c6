"""`compare`: how much the ranking depends on which coefficients may move."""

from collections.abc import Iterable
from typing import Any

from exact_remtor.api.rank import rankings
from exact_remtor.jobs.running import running
from exact_remtor.model.limits import require_componentwise_order
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import IndexSet, index_set
from exact_remtor.model.variants import radii_and_variant
from exact_remtor.results.comparison import Comparison
from exact_remtor.runtime.deadlines import Progress, check_run
from exact_remtor.runtime.workers import Scheduler

_EVERYTHING = "*:*"


def compare(
    problem: Problem,
    vary: str | Iterable[IndexSet] | None = None,
    *,
    additive: bool = False,
    radii: Any = None,
    only: str | None = None,
    radii_up: Any = None,
    radii_down: Any = None,
    weak: bool = False,
    distinct_outcomes: bool = False,
    time_limit: float | None = None,
    jobs: int | None = 1,
    scheduler: Scheduler | None = None,
    progress: Progress | None = None,
    guide: bool = True,
) -> Comparison:
    """One ranking for each index set in `vary`. The other arguments are those of `rank`.

    A single set is compared with all coefficients. Without any, all coefficients are compared with those of
    each objective alone. The points are found once, and `time_limit` is for all the rankings together.

    >>> from exact_remtor import read
    >>> compare(read("example:market")).index_sets
    ('*:*', 'utility_A:*', 'utility_B:*')
    """
    require_componentwise_order(problem)
    check_run(time_limit, progress, jobs=jobs)
    given: list[Any] = [vary] * (vary is not None)
    if isinstance(vary, Iterable) and not isinstance(vary, str):
        given = list(vary)
    sets = [_as_text(problem, each) for each in given] or [_EVERYTHING, *_each_objective(problem)]
    if len(sets) == 1:
        sets.insert(0, _EVERYTHING)
    matrices = [
        radii_and_variant(problem, each, additive, radii, only, radii_up, radii_down, weak) for each in sets
    ]
    with running(time_limit, jobs, scheduler) as run:
        found = rankings(problem, matrices, run, None, distinct_outcomes, None, progress, guide=guide)
        return Comparison(tuple(sets), tuple(found))


def _as_text(problem: Problem, vary: IndexSet) -> str:
    if isinstance(vary, str):
        return vary
    return ",".join(f"{i + 1}:{j + 1}" for i, j in sorted(index_set(problem, vary)))


def _each_objective(problem: Problem) -> list[str]:
    """By name, unless `vary` would read the name as something else."""
    names = [objective.name for objective in problem.objectives]
    plain = [name[0].isalpha() and name[-1].isalnum() and not set(name) & set(",:([{") for name in names]
    return [f"{name if plain[i] else i + 1}:*" for i, name in enumerate(names)]
