"""A concrete perturbation that breaks a point, and the point that then beats it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exact_remtor.lp.dominance import dominating_point
from exact_remtor.model.parts import Vector, dense, terms_of
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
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


def worst_case(problem: Problem, radii: Radii, signs: Sequence[int], delta: Fraction) -> Problem:
    """The problem with every coefficient moved by `delta` in favour of a direction with these signs."""
    objectives = []
    for objective, reach in zip(problem.objectives, radii, strict=True):
        row = zip(dense(objective.terms, len(signs)), reach, signs, strict=True)
        moved = [
            value + objective.sign * sign * delta * radius if sign else value for value, radius, sign in row
        ]
        objectives.append(replace(objective, terms=terms_of(moved)))
    return Problem.from_parts(objectives, problem.variables, problem.constraints)


def breach(
    problem: Problem, radii: Radii, x: Vector, tolerance: Tolerance, delta: Fraction | None = None
) -> Breach | None:
    """How `x` is beaten at `delta`, by default the `first_failing_delta`. None if it stays efficient."""
    delta = first_failing_delta(tolerance) if delta is None else delta
    if delta is None or tolerance.infinite:
        return None
    perturbed = worst_case(problem, radii, tolerance.signs, delta)
    rival = dominating_point(perturbed, x)
    return None if rival is None else Breach(delta, perturbed, rival)
