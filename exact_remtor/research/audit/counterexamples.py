"""Counterexamples to a tolerance that are small enough to check by hand."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product

from exact_remtor.api.breach import worst_case
from exact_remtor.model.limits import violated_limits
from exact_remtor.model.parts import Vector, evaluate
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
from exact_remtor.results.values import Tolerance

LARGEST_ENTRY = 4
LENGTHS = (Fraction(1), Fraction(1, 2), Fraction(1, 10), Fraction(1, 100))


@dataclass(frozen=True)
class Move:
    """In `perturbed`, whose coefficients moved by `delta` at most, `step` loses in no objective and gains."""

    delta: Fraction
    perturbed: Problem
    step: tuple[int, ...]


def simplest_move(
    problem: Problem, radii: Radii, x: Vector, tolerance: Tolerance, delta: Fraction
) -> tuple[Move, Vector]:
    """A small whole step that beats `x` at a `delta` above its δmax, and a feasible point along it.

    The search keeps to the signs in which the engine found that `x` fails first.
    """
    for largest in range(1, LARGEST_ENTRY + 1):
        for step in _steps(problem, tolerance.signs, largest):
            perturbed = worst_case(problem, radii, [(entry > 0) - (entry < 0) for entry in step], delta)
            gains = [
                goal.sign * evaluate(goal.terms, tuple(map(Fraction, step))) for goal in perturbed.objectives
            ]
            if min(gains) < 0 or not any(gains):
                continue
            for length in LENGTHS:
                rival = tuple(value + length * entry for value, entry in zip(x, step, strict=True))
                if not violated_limits(problem, rival):
                    return Move(delta, perturbed, step), rival
    raise ArithmeticError(f"no step with entries up to {LARGEST_ENTRY} beats the point at δ = {delta}")


@cache
def _steps(problem: Problem, signs: tuple[int, ...], largest: int) -> list[tuple[int, ...]]:
    """The steps with these signs, or zeros, that keep every equation. The shortest come first."""
    equations = [row.terms for row in problem.constraints if row.lower == row.upper is not None]
    choices = [[sign * size for size in range(largest + 1)] if sign else [0] for sign in signs]
    steps = [
        step
        for step in product(*choices)
        if not any(sum(value * step[j] for j, value in terms if step[j]) for terms in equations)
    ]
    return sorted(steps, key=lambda step: (sum(map(abs, step)), step))
