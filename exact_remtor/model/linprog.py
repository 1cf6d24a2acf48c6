"""The parts of a problem from arguments in the style of `scipy.optimize.linprog`."""

from fractions import Fraction
from typing import Any

from exact_remtor.errors import RemtorError
from exact_remtor.model.arrays import (
    Floats,
    entries,
    flat,
    is_scalar,
    to_limit,
    to_names,
    to_number,
    to_senses,
    to_sparse_rows,
)
from exact_remtor.model.parts import Constraint, Objective, Terms, Variable


def objectives(c: Any, sense: Any, names: Any, floats: Floats) -> tuple[tuple[Objective, ...], int]:
    """The objectives, and the number of variables."""
    rows, size = to_sparse_rows(c, "c", floats=floats)
    if not size:
        raise RemtorError("c is empty: it needs a row for each objective and a column for each variable")
    labels = to_names(names, "objective_names", len(rows), "f")
    return tuple(map(Objective, labels, to_senses(sense, len(rows)), rows)), size


def variables(bounds: Any, size: int, names: Any, floats: Floats) -> tuple[Variable, ...]:
    """The variables, from one pair of bounds, a pair for each, or a `scipy.optimize.Bounds`."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        pairs = list(zip(flat(bounds.lb, "bounds.lb"), flat(bounds.ub, "bounds.ub"), strict=True))
    else:
        pairs = [(0, None)] if bounds is None else entries(bounds, "bounds")
        if len(pairs) == 2 and all(map(is_scalar, pairs)):
            pairs = [(pairs[0], pairs[1])]
    if len(pairs) not in (1, size) or any(map(is_scalar, pairs)):
        raise RemtorError(
            f"bounds must be one pair (lower, upper), or a pair for each of the {size} variables"
        )
    limits = []
    for j, pair in enumerate(pairs):
        place = "bounds" if len(pairs) == 1 else f"bounds[{j}]"
        lower, upper = flat(pair, place, 2)
        limits.append((to_limit(lower, place, "lower", floats), to_limit(upper, place, "upper", floats)))
    labels = to_names(names, "variable_names", size, "x")
    return tuple(Variable(name, *limits[j % len(limits)]) for j, name in enumerate(labels))


def constraints(
    inequalities: tuple[Any, Any], equalities: tuple[Any, Any], size: int, names: Any, floats: Floats
) -> tuple[Constraint, ...]:
    """The rows of `(A_ub, b_ub)` and then those of `(A_eq, b_eq)`."""
    rows: list[tuple[Terms, Fraction | None, Fraction | None]] = []
    for i, (terms, side) in enumerate(_system(*inequalities, "ub", size, floats)):
        rows.append((terms, None, to_limit(side, f"b_ub[{i}]", "upper", floats)))
    for i, (terms, side) in enumerate(_system(*equalities, "eq", size, floats)):
        value = to_number(side, f"b_eq[{i}]", floats)
        rows.append((terms, value, value))
    labels = to_names(names, "constraint_names", len(rows), "r")
    return tuple(Constraint(name, *row) for name, row in zip(labels, rows, strict=True))


def _system(matrix: Any, sides: Any, kind: str, size: int, floats: Floats) -> list[tuple[Terms, Any]]:
    if (matrix is None) != (sides is None):
        raise RemtorError(f"A_{kind} and b_{kind} must be given together")
    if matrix is None:
        return []
    rows, _ = to_sparse_rows(matrix, f"A_{kind}", size, floats=floats)
    values = flat(sides, f"b_{kind}", len(rows))
    if any(value is None for value in values):
        raise RemtorError(f"b_{kind} holds None, which is not a number")
    return list(zip(rows, values, strict=True))
