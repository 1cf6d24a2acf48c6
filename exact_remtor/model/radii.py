"""The radius matrix G: how far each objective coefficient may move for each unit of δ."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from exact_remtor.arithmetic.numbers import format_number, quoted
from exact_remtor.errors import RemtorError
from exact_remtor.model.arrays import to_matrix
from exact_remtor.model.labels import aligned_table
from exact_remtor.model.parts import ZERO, Vector, dense
from exact_remtor.model.problem import Problem

Radii = tuple[Vector, ...]
IndexSet = str | Iterable[str | tuple[str | int, str | int]]
"""`objective:variable` pairs as text, or as tuples; each side is a name, a number from 1, or `*`."""


def radius_matrix(
    problem: Problem, vary: IndexSet | None = None, additive: bool = False, radii: Any = None
) -> Radii:
    """|C|, or ones if `additive`, or the user's own `radii`; and 0 outside the index set `vary`."""
    size = len(problem.variables)
    if radii is not None:
        if additive:
            raise RemtorError("give either additive or a radius matrix, not both")
        full = _checked(problem, radii)
    elif additive:
        full = ((Fraction(1),) * size,) * len(problem.objectives)
    else:
        full = tuple(tuple(map(abs, dense(objective.terms, size))) for objective in problem.objectives)
    if vary is None:
        return full
    chosen = index_set(problem, vary)
    return tuple(
        tuple(radius if (i, j) in chosen else ZERO for j, radius in enumerate(row))
        for i, row in enumerate(full)
    )


def index_set(problem: Problem, vary: IndexSet) -> set[tuple[int, int]]:
    """The pairs (objective, variable) that `vary` names, counted from 0."""
    objectives = [objective.name for objective in problem.objectives]
    variables = [variable.name for variable in problem.variables]
    try:
        entries = split_list(vary) if isinstance(vary, str) else list(vary)
    except TypeError:
        raise RemtorError(f"vary: expected text such as '1:1,2:*' or a list of pairs, not {vary!r}") from None
    chosen: set[tuple[int, int]] = set()
    for entry in entries:
        pair: Any = _split_pair(entry, objectives) if isinstance(entry, str) else entry
        pair = pair.tolist() if hasattr(pair, "tolist") else pair
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise RemtorError(f"vary: {entry!r} is not an objective:variable pair, such as 1:2")
        rows = positions_of(pair[0], objectives, "objective", prefix="vary: ")
        columns = positions_of(pair[1], variables, "variable", prefix="vary: ")
        chosen.update((row, column) for row in rows for column in columns)
    return chosen


def split_list(text: str) -> list[str]:
    """Split at the commas that stand outside brackets, so that a name may be x[1,2]."""
    entries: list[str] = []
    for piece in text.split(","):
        if entries and sum(map(entries[-1].count, "([{")) > sum(map(entries[-1].count, ")]}")):
            entries[-1] += "," + piece
        else:
            entries.append(piece)
    return entries


def _split_pair(text: str, objectives: list[str]) -> list[str]:
    """Split at the colon that ends an objective's name, or else at the first."""
    for position, character in enumerate(text):
        if character == ":" and text[:position].strip() in objectives:
            return [text[:position], text[position + 1 :]]
    return text.split(":", 1)


def positions_of(key: object, names: list[str], kind: str, *, prefix: str = "") -> Sequence[int]:
    """What a name, a number from 1 or "*" stands for. An error's message begins with `prefix`."""
    text = format_number(key) if type(key) is int else str(key).strip()
    if text == "*":
        return range(len(names))
    is_number = re.fullmatch("-?[0-9]{1,19}", text)
    if isinstance(key, str) and text in names:
        position = names.index(text)
        if is_number and 1 <= int(text) <= len(names) and int(text) != position + 1:
            raise RemtorError(
                f"{prefix}{text} is ambiguous: it is the name of {kind} number {position + 1}, "
                f"and the number of {kind} {names[int(text) - 1]!r}"
            )
        return [position]
    if not is_number:
        shown = ", ".join(names[:8]) + (", ..." if names[8:] else "")
        raise RemtorError(f"{prefix}the model has no {kind} named {quoted(text)} (it has {shown})")
    if not 1 <= int(text) <= len(names):
        raise RemtorError(f"{prefix}{kind} {text} is out of range: the model's {kind}s are 1 to {len(names)}")
    return [int(text) - 1]


def _checked(problem: Problem, radii: Any) -> Radii:
    names = ([part.name for part in parts] for parts in (problem.objectives, problem.variables))
    rows = to_matrix(aligned_table(radii, *names), "radii")
    count, size = len(problem.objectives), len(problem.variables)
    if len(rows) != count or any(len(row) != size for row in rows):
        raise RemtorError(f"radii: expected {count} rows of {size} numbers, one row for each objective")
    for objective, row in zip(problem.objectives, rows, strict=True):
        for variable, radius in zip(problem.variables, row, strict=True):
            if radius < 0:
                raise RemtorError(f"radii: the radius of {objective.name}:{variable.name} is negative")
    return rows
