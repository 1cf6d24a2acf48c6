"""A concrete perturbation that breaks a point, and the point that then beats it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exact_remtor.arithmetic.numbers import whole
from exact_remtor.lp.weak_dominance import beating_point
from exact_remtor.model.parts import ZERO, Constraint, Terms, Variable, Vector, dense, terms_of
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
from exact_remtor.model.variants import ORDINARY, Sides, Variant
from exact_remtor.results.values import Tolerance


@dataclass(frozen=True)
class Breach:
    """In `perturbed`, the problem with its coefficients moved by `delta`, `rival` dominates the point."""

    delta: Fraction
    perturbed: Problem
    rival: Vector


def first_failing_delta(tolerance: Tolerance) -> Fraction | None:
    """δmax if the point fails there and it is rational, or else the next decimal of three digits above it."""
    if tolerance.value is None:
        return None
    upper = tolerance.value.interval[1]
    if upper == tolerance.value and not tolerance.attained:
        return upper
    unit = Fraction(1, 1000)
    while 0 < upper < 100 * unit:
        unit /= 10
    return (upper // unit + 1) * unit


def worst_case(problem: Problem, radii: Radii | Sides, signs: Sequence[int], delta: Fraction) -> Problem:
    """The problem with every coefficient moved by `delta` in favour of a direction with these signs."""
    objectives = []
    sides = radii if isinstance(radii, Sides) else Sides(radii, radii)
    for objective, *reach in zip(problem.objectives, *sides, strict=True):
        row = zip(dense(objective.terms, len(signs)), *reach, signs, strict=True)
        moved = [
            value + delta * (up if sign == objective.sign else -down) if sign else value
            for value, up, down, sign in row
        ]
        objectives.append(replace(objective, terms=terms_of(moved)))
    return Problem.from_parts(objectives, problem.variables, problem.constraints)


def breach(
    problem: Problem,
    radii: Radii,
    x: Vector,
    tolerance: Tolerance,
    delta: Fraction | None = None,
    variant: Variant = ORDINARY,
) -> Breach | None:
    """How `x` is beaten at `delta`, by default the `first_failing_delta`. None if it stays efficient."""
    delta = first_failing_delta(tolerance) if delta is None else delta
    if delta is None or tolerance.infinite:
        return None
    perturbed = worst_case(problem, variant.sides or radii, tolerance.signs, delta)
    weak = variant.weak
    rival = rival_along(perturbed, x, tolerance.signs, weak=weak) or beating_point(perturbed, x, weak=weak)
    return None if rival is None else Breach(delta, perturbed, rival)


def rival_along(
    problem: Problem, x: Vector, signs: Sequence[int], *, weak: bool, guide: bool = True
) -> Vector | None:
    """A dominating point in a direction with these signs.

    The LP is small: it has only the variables that move and the rows that are tight at `x`. A ratio test
    then goes as far along its direction as the other limits allow.
    """
    place = {j: n for n, j in enumerate(j for j, sign in enumerate(signs) if sign)}
    if not place:
        return None

    def moving(terms: Terms) -> Terms:
        return tuple((place[j], value) for j, value in terms if j in place)

    steps = [Variable(str(j), *((ZERO, None) if signs[j] > 0 else (None, ZERO))) for j in place]
    rows = [row for row in problem.constraints if any(j in place for j, _ in row.terms)]
    values = _row_values(rows, x)
    tight = [
        Constraint(
            row.name,
            moving(row.terms),
            *(ZERO if limit == value else None for limit in (row.lower, row.upper)),
        )
        for row, value in zip(rows, values, strict=True)
        if value in (row.lower, row.upper)
    ]
    gains = [replace(objective, terms=moving(objective.terms)) for objective in problem.objectives]
    direction = beating_point(
        Problem.from_parts(gains, steps, tight), (ZERO,) * len(place), weak=weak, guide=guide
    )
    if direction is None:
        return None
    step = dense(tuple(zip(place, direction, strict=True)), len(x))
    parts: list[Variable | Constraint] = [*problem.variables, *rows]
    rates = zip(parts, (*x, *values), (*step, *_row_values(rows, step)), strict=True)
    reaches = (
        (limit - value) / rate
        for part, value, rate in rates
        if rate and (limit := part.upper if rate > 0 else part.lower) is not None
    )
    length = min(reaches, default=1 / max(map(abs, direction)))
    return tuple(a + length * b if b else a for a, b in zip(x, step, strict=True)) if length else None


def _row_values(rows: Sequence[Constraint], x: Vector) -> list[Fraction]:
    """The sums are taken in integers where they can be, which is several times quicker."""
    entries, scale = whole(x)
    sums = (
        sum((a.numerator if a.denominator == 1 else a) * entries[j] for j, a in row.terms if entries[j])
        for row in rows
    )
    return [Fraction(total, scale) for total in sums]
