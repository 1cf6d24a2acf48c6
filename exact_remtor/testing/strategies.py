"""Hypothesis strategies for small multi-objective linear programs."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from hypothesis import strategies as st

from exact_remtor.errors import RemtorError
from exact_remtor.model.parts import Constraint, Objective, Sense, Variable, evaluate, terms_of
from exact_remtor.model.problem import Problem

Size = int | tuple[int, int]

# Hypothesis shrinks toward the first entry of each list. Repeats set the odds.
_PRESENT = st.sampled_from([False, True, True, True, True])
_COST = st.sampled_from([0, 1, -1, 2, -2, 3, -3, 4, 5, -5, 7, 9, 0, 1])
_ENTRY = st.sampled_from([0, 1, -1, 2, -2, 3, 5, 0, 1, 1])
_COORDINATE = st.sampled_from([0, 1, -1, 2, 0, 1])
_SLACK = st.sampled_from([0, 1, 2, 3, 5, 0, 0])
_SENSE: st.SearchStrategy[Sense] = st.sampled_from(["max", "min"])
_BOUNDS = st.sampled_from(["lower", "both", "free", "upper", "lower", "lower", "both"])
_LIMITS = st.sampled_from(["upper", "lower", "equal", "both", "upper", "upper"])
_DECIMAL = st.sampled_from(
    ["1", "-1", "2", "0.5", "-0.3333333333333333", "1", "-1", "0.9817234412398761", "-1250.75", "0.0001"]
).map(Fraction)
_SPARSE_BOUNDS = st.sampled_from(["lower", "both", "equal", "free", "both", "both", "both", "lower"])


def problems(
    *,
    objectives: Size = (1, 3),
    variables: Size = (1, 4),
    constraints: Size = (0, 4),
    feasible: bool = False,
    bounded: bool = False,
) -> st.SearchStrategy[Problem]:
    """Small models that are often degenerate, with zeros, free variables and irrational tolerances.

    A size is a number, or a pair (least, most). `feasible=True` promises a feasible point, and
    `bounded=True` a bounded feasible set; with both, there is an efficient extreme point. Without them,
    models of every status appear. The data are small integers, so a floating-point solver sees the very
    same model. A failing model shrinks toward fewer parts, zeros, and maximising over x >= 0.
    """
    return _problems(_sizes(objectives, variables, constraints), feasible, bounded)


def sparse_problems(
    *, objectives: Size = (1, 3), variables: Size = (3, 8), constraints: Size = (2, 7)
) -> st.SearchStrategy[Problem]:
    """Feasible models with the traits of those from practice. Sizes are as for `problems`.

    A row has up to three entries, or is a combination of two earlier rows. There are equalities, fixed and
    free variables, zero costs, and decimals that a float cannot hold.
    """
    return _sparse_problems(_sizes(objectives, variables, constraints))


def index_sets(problem: Problem) -> st.SearchStrategy[list[tuple[int, int]]]:
    """Non-empty index sets for the argument `vary`: sorted pairs (objective, variable), counted from 1."""
    pairs = list(product(range(1, len(problem.objectives) + 1), range(1, len(problem.variables) + 1)))
    flags = st.lists(st.booleans(), min_size=len(pairs), max_size=len(pairs))
    return flags.map(lambda kept: [pair for pair, keep in zip(pairs, kept, strict=True) if keep] or pairs[:1])


def _sizes(objectives: Size, variables: Size, constraints: Size) -> tuple[tuple[int, int], ...]:
    return (
        _size("objectives", objectives, 1),
        _size("variables", variables, 1),
        _size("constraints", constraints, 0),
    )


def _size(name: str, size: Size, floor: int) -> tuple[int, int]:
    pair = tuple(size) if isinstance(size, tuple | list) else (size, size)
    if len(pair) != 2 or not all(isinstance(end, int) for end in pair) or not floor <= pair[0] <= pair[1]:
        raise RemtorError(
            f"{name} must be a whole number, {floor} or more, or an ascending pair of them, not {size!r}"
        )
    return pair[0], pair[1]


def _some(
    draw: st.DrawFn, fields: Sequence[st.SearchStrategy[Any]], size: tuple[int, int]
) -> dict[int, list[Any]]:
    """Parts by position. Absent ones are drawn too, so that the shrinker drops one and moves no other.

    The fields are drawn singly: to explain a failure, Hypothesis would vary each entry of `st.tuples`
    hundreds of times.
    """
    least, most = size
    drawn = [(draw(_PRESENT), [draw(field) for field in fields]) for _ in range(most)]
    present = [position for position, (flag, _) in enumerate(drawn) if flag]
    spare = [position for position in range(most) if position not in present]
    kept = sorted(present + spare[: max(0, least - len(present))])
    return {position: drawn[position][1] for position in kept}


def _limits(kind: str, value: Fraction, below: int, above: int) -> tuple[Fraction | None, Fraction | None]:
    if kind == "equal":
        return value, value
    return (
        value - below if kind in ("lower", "both") else None,
        value + above if kind in ("upper", "both") else None,
    )


def _anchored(
    draw: st.DrawFn, kinds: st.SearchStrategy[str], size: tuple[int, int]
) -> tuple[list[int], list[Fraction], list[Variable]]:
    """The positions of some variables, a point, and the variables, whose bounds are at or near it."""
    columns = _some(draw, [kinds, _COORDINATE, _SLACK, _SLACK], size)
    anchor = [Fraction(coordinate) for _, coordinate, _, _ in columns.values()]
    variables = [
        Variable(f"x{j + 1}", *_limits(kind, anchor[j], below // 2, above))
        for j, (kind, _, below, above) in enumerate(columns.values())
    ]
    return list(columns), anchor, variables


@st.composite
def _sparse_problems(draw: st.DrawFn, sizes: tuple[tuple[int, int], ...]) -> Problem:
    columns, anchor, variables = _anchored(draw, _SPARSE_BOUNDS, sizes[1])
    goals = _some(draw, [_SENSE, _DECIMAL, *[_ENTRY] * sizes[1][1]], sizes[0])
    objectives = [
        Objective(f"f{i + 1}", sense, terms_of(unit ** (j % 2) * costs[j] for j in columns))
        for i, (sense, unit, *costs) in enumerate(goals.values())
    ]
    place = st.integers(0, len(variables) - 1)
    rows = _some(draw, [_LIMITS, _SLACK, _SLACK, _PRESENT, *[place, _DECIMAL] * 3], sizes[2])
    constraints: list[Constraint] = []
    for i, (kind, below, above, fresh, *pairs) in enumerate(rows.values()):
        entries = dict(zip(pairs[::2], pairs[1::2], strict=True))
        if constraints and not fresh:
            first, second = (dict(constraints[position % i].terms) for position in pairs[:4:2])
            entries = {j: first.get(j, 0) + pairs[1] * second.get(j, 0) for j in first | second}
        terms = terms_of(entries)
        constraints.append(
            Constraint(f"r{i + 1}", terms, *_limits(kind, evaluate(terms, anchor), below, above))
        )
    return Problem.from_parts(objectives, variables, constraints)


@st.composite
def _problems(draw: st.DrawFn, sizes: tuple[tuple[int, int], ...], feasible: bool, bounded: bool) -> Problem:
    """Every limit is placed at or near one point, the anchor: that gives feasibility and degeneracy."""
    width = sizes[1][1]
    columns, anchor, variables = _anchored(draw, _BOUNDS, sizes[1])
    goals = _some(draw, [_SENSE, _COORDINATE, *[_COST] * width], sizes[0])
    objectives = [
        Objective(f"f{i + 1}", sense, terms_of(Fraction(costs[j]) for j in columns), Fraction(constant))
        for i, (sense, constant, *costs) in enumerate(goals.values())
    ]
    miss = st.just(0) if feasible else st.sampled_from([0, -1, 3, 0, 0, -6])
    rows = _some(draw, [_LIMITS, _SLACK, _SLACK, miss, *[_ENTRY] * width], sizes[2])
    constraints = []
    for i, (kind, below, above, offset, *entries) in enumerate(rows.values()):
        terms = terms_of(Fraction(entries[j]) for j in columns)
        limits = _limits(kind, evaluate(terms, anchor) + offset, below, above)
        constraints.append(Constraint(f"r{i + 1}", terms, *limits))
    if draw(st.booleans()) or bounded:
        variables, constraints = _enclosed(variables, constraints, anchor, 1 + draw(_SLACK), boxed=bounded)
    return Problem.from_parts(objectives, variables, constraints)


def _enclosed(
    variables: list[Variable], rows: list[Constraint], anchor: list[Fraction], room: int, *, boxed: bool
) -> tuple[list[Variable], list[Constraint]]:
    """Turn the first row into a budget that stops the variables with one bound. `boxed` stops the rest."""
    if boxed:
        variables = [
            replace(variable, lower=value - room) if variable.lower is variable.upper is None else variable
            for variable, value in zip(variables, anchor, strict=True)
        ]
    escapes = {
        j: 1 if variable.upper is None else -1
        for j, variable in enumerate(variables)
        if (variable.lower is None) != (variable.upper is None)
    }
    if not rows:
        closed = list(variables)
        for j, sign in escapes.items():
            far = anchor[j] + sign * room
            closed[j] = replace(closed[j], upper=far) if sign > 0 else replace(closed[j], lower=far)
        return closed, rows
    entries = dict(rows[0].terms)
    for j, sign in escapes.items():
        entries[j] = sign * abs(entries.get(j, Fraction(1)))
    terms = terms_of(entries)
    return variables, [Constraint(rows[0].name, terms, None, evaluate(terms, anchor) + room), *rows[1:]]
