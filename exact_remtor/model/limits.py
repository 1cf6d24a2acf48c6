"""A model's rows and bounds in words, and the check that a point meets them."""

from collections.abc import Iterable
from typing import Any

from exact_remtor.arithmetic.numbers import format_number, format_optional
from exact_remtor.errors import RemtorError
from exact_remtor.model.arrays import to_vector
from exact_remtor.model.parts import Constraint, Variable, Vector, evaluate
from exact_remtor.model.problem import Problem


def describe_limits(problem: Problem, limits: Iterable[int]) -> tuple[str, ...]:
    """Limits in words, rows first. 2v and 2v + 1 are the two sides of variable v, or of row v - n."""
    parts: tuple[Variable | Constraint, ...] = problem.variables + problem.constraints
    words = []
    for limit in sorted(limits, key=lambda limit: (limit >> 1 < len(problem.variables), limit)):
        part = parts[limit >> 1]
        relation = "=" if part.lower == part.upper else "<=" if limit & 1 else ">="
        value = format_optional(part.upper if limit & 1 else part.lower)
        text = f"{'row' if isinstance(part, Constraint) else 'bound'} {part.name} {relation} {value}"
        implicit = isinstance(part, Variable) and (relation, value) == (">=", "0")
        words.append(text + " (the default in most formats)" * implicit)
    return tuple(words)


def violated_limits(problem: Problem, x: Vector) -> list[int]:
    """The limits that `x` breaks."""
    values = [*x, *(evaluate(row.terms, x) for row in problem.constraints)]
    parts: tuple[Variable | Constraint, ...] = problem.variables + problem.constraints
    broken = []
    for variable, (part, value) in enumerate(zip(parts, values, strict=True)):
        if part.lower is not None and value < part.lower:
            broken.append(2 * variable)
        if part.upper is not None and value > part.upper:
            broken.append(2 * variable + 1)
    return broken


def feasible_point(problem: Problem, point: Any) -> Vector:
    """The user's point: one value for each variable, or a mapping by name in which the others are 0."""
    names = [variable.name for variable in problem.variables]
    if isinstance(point, dict):
        for name in point.keys() - names:
            raise RemtorError(f"point: the model has no variable named {name!r}")
        point = [point.get(name, 0) for name in names]
    x = to_vector(point, "point")
    if len(x) != len(names):
        raise RemtorError(f"the point has {len(x)} values, but the model has {len(names)} variables")
    broken = violated_limits(problem, x)
    if broken:
        variable = broken[0] >> 1
        value = (
            x[variable] if variable < len(x) else evaluate(problem.constraints[variable - len(x)].terms, x)
        )
        limit = describe_limits(problem, broken[:1])[0] + (
            f" (and {len(broken) - 1} more)" if broken[1:] else ""
        )
        raise RemtorError(f"the point is infeasible: it has {format_number(value)} against {limit}")
    return x


def require_componentwise_order(problem: Problem) -> None:
    """Efficient extreme points and tolerances are defined for the usual order only."""
    if not isinstance(problem, Problem):
        raise RemtorError(
            f"expected a Problem, not {type(problem).__name__}: read(path) loads one from a file"
        )
    if problem.cone is not None:
        raise RemtorError("the model has an ordering cone, which only `frontier` supports")
