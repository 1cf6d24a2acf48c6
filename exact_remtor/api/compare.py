"""`compare`: how much the ranking depends on which coefficients may move."""

from collections.abc import Iterable
from typing import Any

from exact_remtor.api.rank import rank
from exact_remtor.model.limits import require_componentwise_order
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import IndexSet, index_set
from exact_remtor.results.comparison import Comparison
from exact_remtor.runtime.deadlines import Progress, limited

_EVERYTHING = "*:*"


def compare(
    problem: Problem,
    vary: str | Iterable[IndexSet] | None = None,
    *,
    additive: bool = False,
    radii: Any = None,
    distinct_outcomes: bool = False,
    time_limit: float | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
    guide: bool = True,
) -> Comparison:
    """One ranking for each index set in `vary`. The other arguments are those of `rank`.

    A single set is compared with all coefficients. Without any, all coefficients are compared with those of
    each objective alone. `time_limit` is for all the rankings together.

    >>> from exact_remtor import read
    >>> compare(read("example:market")).index_sets
    ('*:*', 'utility_A:*', 'utility_B:*')
    """
    require_componentwise_order(problem)
    given: list[Any] = [vary] * (vary is not None)
    if isinstance(vary, Iterable) and not isinstance(vary, str):
        given = list(vary)
    sets = [_as_text(problem, each) for each in given] or [_EVERYTHING, *_each_objective(problem)]
    if len(sets) == 1:
        sets.insert(0, _EVERYTHING)
    shared = {"additive": additive, "radii": radii, "distinct_outcomes": distinct_outcomes}
    with limited(time_limit):
        rankings = [
            rank(problem, vary=each, **shared, jobs=jobs, progress=progress, guide=guide) for each in sets
        ]
    return Comparison(tuple(sets), tuple(rankings))


def _as_text(problem: Problem, vary: IndexSet) -> str:
    """The set, checked now: a slip in the last one is not to cost the first ranking."""
    pairs = sorted(index_set(problem, vary))
    return vary if isinstance(vary, str) else ",".join(f"{i + 1}:{j + 1}" for i, j in pairs)


def _each_objective(problem: Problem) -> list[str]:
    """By name, unless `vary` would read the name as something else."""
    names = [objective.name for objective in problem.objectives]
    plain = [name[0].isalpha() and name[-1].isalnum() and not set(name) & set(",:([{") for name in names]
    return [f"{name if plain[i] else i + 1}:*" for i, name in enumerate(names)]
