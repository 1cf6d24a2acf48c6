"""Rewritings of a model that must leave its ranking as it is."""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from exact_remtor.api.rank import rank
from exact_remtor.model.parts import Constraint, Objective, Terms, Variable, Vector, dense, terms_of
from exact_remtor.model.problem import Problem
from exact_remtor.research.oracle.brute_force import normalised
from exact_remtor.research.theorems.instances import (
    Instance,
    Pairs,
    require,
    show_pairs,
    show_point,
    show_tolerance,
)
from exact_remtor.results.answers import Ranking

Limited = TypeVar("Limited", Variable, Constraint)
Row = TypeVar("Row", Objective, Constraint)

FACTORS = ("2", "-1", "1/3", "-7/2", "1", "1e-9", "-1e20", "1e400")
"""The far ones leave the floating-point guide without precision, or without range."""


def permuted(instance: Instance) -> None:
    """Reordering objectives, variables and rows changes nothing."""
    problem, chance = instance.problem, random.Random(instance.salt)
    goals, columns, rows = (
        chance.sample(range(len(parts)), len(parts))
        for parts in (problem.objectives, problem.variables, problem.constraints)
    )

    def moved(row: Row) -> Row:
        return replace(row, terms=terms_of({columns.index(j): value for j, value in row.terms}))

    rewritten = Problem.from_parts(
        [moved(problem.objectives[i]) for i in goals],
        [problem.variables[j] for j in columns],
        [moved(problem.constraints[i]) for i in rows],
    )
    order = [part.name for part in rewritten.objectives + rewritten.variables + rewritten.constraints]
    _compare(
        instance,
        rewritten,
        f"in the order {', '.join(order)}",
        lambda x: tuple(x[columns.index(j)] for j in range(len(x))),
        tuple((goals.index(i - 1) + 1, columns.index(j - 1) + 1) for i, j in instance.wider),
    )


def scaled_rows(instance: Instance) -> None:
    """Multiplying rows changes nothing."""
    problem = instance.problem
    factors, words = _factors(instance, len(problem.constraints))
    rows = [
        replace(_scaled_limits(row, factor), terms=_scaled(row.terms, factor))
        for row, factor in zip(problem.constraints, factors, strict=True)
    ]
    _compare(
        instance, Problem.from_parts(problem.objectives, problem.variables, rows), f"with the rows {words}"
    )


def scaled_objectives(instance: Instance) -> None:
    """Multiplying objectives changes nothing."""
    problem = instance.problem
    factors, words = _factors(instance, len(problem.objectives))
    goals = [
        Objective(goal.name, "max" if goal.sign * factor > 0 else "min", _scaled(goal.terms, factor))
        for goal, factor in zip(problem.objectives, factors, strict=True)
    ]
    rewritten = Problem.from_parts(goals, problem.variables, problem.constraints)
    _compare(instance, rewritten, f"with the objectives {words}")


def scaled_variables(instance: Instance) -> None:
    """A change of units or signs keeps every tolerance."""
    problem = instance.problem
    factors, words = _factors(instance, len(problem.variables))

    def converted(row: Row) -> Row:
        return replace(row, terms=tuple((j, value / factors[j]) for j, value in row.terms))

    rewritten = Problem.from_parts(
        [converted(goal) for goal in problem.objectives],
        [_scaled_limits(variable, factors[j]) for j, variable in enumerate(problem.variables)],
        [converted(row) for row in problem.constraints],
    )
    _compare(
        instance,
        rewritten,
        f"with the variables {words}",
        lambda x: tuple(value / factor for value, factor in zip(x, factors, strict=True)),
    )


def redundant_rows(instance: Instance) -> None:
    """Rows that the others imply change nothing."""
    problem, chance = instance.problem, random.Random(instance.salt)
    size = len(problem.variables)
    bounds = [
        Constraint(v.name, ((j, Fraction(1)),), v.lower, v.upper) for j, v in enumerate(problem.variables)
    ]
    caps = [
        (f"{side} limit of {row.name}", dense(_scaled(row.terms, sign), size), sign * end)
        for row in (*problem.constraints, *bounds)
        for side, sign, end in (("lower", Fraction(-1), row.lower), ("upper", Fraction(1), row.upper))
        if end is not None
    ]
    rows, words = [Constraint("empty", (), None, Fraction(0))], ["0 <= 0"]
    for number in range(3 if caps else 0):
        names, forms, ends = zip(*chance.choices(caps, k=number + 1), strict=True)
        terms = terms_of(sum(column, Fraction(0)) for column in zip(*forms, strict=True))
        rows.append(Constraint(f"implied{number + 1}", terms, None, sum(ends, Fraction(0))))
        words.append(" + ".join(names))
    rewritten = Problem.from_parts(problem.objectives, problem.variables, (*rows, *problem.constraints))
    _compare(instance, rewritten, f"with these rows put first ({'; '.join(words)})")


def _factors(instance: Instance, count: int) -> tuple[list[Fraction], str]:
    chosen = random.Random(instance.salt).choices(FACTORS, k=count)
    return list(map(Fraction, chosen)), f"multiplied by {', '.join(chosen)}"


def _scaled(terms: Terms, factor: Fraction) -> Terms:
    return tuple((j, value * factor) for j, value in terms)


def _scaled_limits(part: Limited, factor: Fraction) -> Limited:
    ends = [None if end is None else end * factor for end in (part.lower, part.upper)]
    lower, upper = ends if factor > 0 else reversed(ends)
    return replace(part, lower=lower, upper=upper)


def _compare(
    instance: Instance,
    rewritten: Problem,
    how: str,
    restore: Callable[[Sequence[Fraction]], Vector] = tuple,
    vary: Pairs | None = None,
) -> None:
    """`restore` takes the points of `rewritten` back, and `vary` is its own name for the index set."""
    before = _facts(rank(instance.problem, vary=instance.wider), tuple)
    after = _facts(rank(rewritten, vary=vary or instance.wider), restore)
    require(
        before == after,
        f"with --vary {show_pairs(instance.wider)}, the ranking has "
        f"{[fact for fact, exact in before if (fact, exact) not in after]}; {how}, it has "
        f"{[fact for fact, exact in after if (fact, exact) not in before]}",
    )


def _facts(ranking: Ranking, restore: Callable[[Sequence[Fraction]], Vector]) -> list[tuple[str, object]]:
    """What a ranking says, in words, each with the exact value that the words may round."""
    facts: list[tuple[str, object]] = [(f"the status {ranking.status}", None)]
    for point in ranking.points:
        words = f"{show_point(restore(point.x))} at rank {point.rank} with {show_tolerance(point.tolerance)}"
        facts.append((words, point.tolerance))
    for ray in ranking.rays:
        direction = normalised(restore(ray.direction))
        facts.append((f"the ray from {show_point(restore(ray.x))} along {show_point(direction)}", None))
    return sorted(facts, key=lambda fact: fact[0])
