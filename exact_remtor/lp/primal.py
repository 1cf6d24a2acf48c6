"""The exact primal simplex method.

It takes the steepest reduced cost, and Bland's rule from a run of degenerate pivots until the next real
step, so it cannot cycle.
"""

from dataclasses import dataclass

import numpy as np

from exact_remtor.arithmetic.arrays import Integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.lp.basis import Basis
from exact_remtor.runtime.deadlines import stop_if_due

PATIENCE = 20
"""Degenerate pivots in a row before Bland's rule takes over."""


@dataclass(frozen=True)
class Infeasible:
    """Positive Farkas multipliers by limit. The limits conflict, and no proper subset of them does."""

    multipliers: dict[int, int]


@dataclass(frozen=True)
class Unbounded:
    """A feasible basis, and a direction in x that never leaves the feasible set."""

    basis: Basis
    direction: tuple[int, ...]


def maximise(basis: Basis, objective: Integers) -> Basis | Unbounded:
    """From a feasible basis, an optimal one for `objective`, a vector of Python integers."""
    return _climb(basis, objective[None], None)


def make_feasible(basis: Basis) -> Basis | Infeasible:
    """Mend one violated limit after another, never giving up a limit that holds."""
    form = basis.core.form
    for variable, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
        if lower is not None and upper is not None and lower > upper:
            return Infeasible({2 * variable: 1, 2 * variable + 1: 1})
    for limit in range(len(form.bounds)):
        if _violated(basis, limit):
            objective = basis.core.row(limit >> 1).astype(object) * (-1 if limit & 1 else 1)
            reached = _climb(basis, objective, limit)
            basis = reached.basis if isinstance(reached, Unbounded) else reached
            if _violated(basis, limit):
                return _conflict(basis, objective, limit)
    return basis


def make_vertex(basis: Basis) -> Basis | Unbounded:
    """From a feasible basis, one with no free nonbasic variable and as many fixed ones as possible.

    If the feasible set has no vertex, the answer's direction is that of a line in it.
    """
    form = basis.core.form
    for variable in basis.core.nonbasic().tolist():
        if not basis.sides[variable]:
            stop_if_due()
            rates = basis.core.direction(variable)
            limits = basis.blocking(rates) or basis.blocking(-rates)
            if not limits:
                return Unbounded(basis, primitive(rates[: form.size].tolist()))
            basis = basis.pivot(variable, limits[0], rates)
    for variable in np.flatnonzero(form.fixed & (basis.sides == 0)).tolist():
        stop_if_due()
        nonbasic = basis.core.nonbasic()
        usable = nonbasic[(basis.core.express(basis.core.row(variable))[0] != 0) & ~form.fixed[nonbasic]]
        if len(usable):
            entering = int(usable[0])
            basis = basis.pivot(entering, 2 * variable, basis.core.direction(entering))
    return basis


def _violated(basis: Basis, limit: int) -> bool:
    bound = basis.core.form.bounds[limit]
    if bound is None:
        return False
    excess = int(basis.values[limit >> 1]) - bound * basis.core.denominator
    return excess > 0 if limit & 1 else excess < 0


def _conflict(basis: Basis, objective: Integers, limit: int) -> Infeasible:
    multipliers = {limit: basis.core.denominator}
    for variable, cost in zip(basis.core.nonbasic().tolist(), basis.core.express(objective)[0], strict=True):
        if cost:
            multipliers[2 * variable + (cost > 0)] = abs(cost)
    return Infeasible(dict(sorted(zip(multipliers, primitive(multipliers.values()), strict=True))))


def _climb(basis: Basis, objective: Integers, goal: int | None) -> Basis | Unbounded:
    """Pivot until the objective is maximal, or until the violated limit `goal` holds."""
    form = basis.core.form
    stalled = 0
    while goal is None or _violated(basis, goal):
        stop_if_due()
        nonbasic = basis.core.nonbasic()
        costs = basis.core.express(objective)[0]
        sides = basis.sides[nonbasic]
        gains = np.where(sides == 0, abs(costs), costs * sides)
        improving = np.flatnonzero((gains > 0) & ~form.fixed[nonbasic])
        if not len(improving):
            break
        by_bland = stalled >= PATIENCE
        position = improving[nonbasic[improving].argmin() if by_bland else gains[improving].argmax()]
        entering = int(nonbasic[position])
        rates = basis.core.direction(entering)
        uphill = rates if costs[position] > 0 else -rates
        limits = basis.blocking(uphill)
        if limits:
            limit = limits[0]
        elif goal is not None:
            limit = goal
        else:
            return Unbounded(basis, primitive(uphill[: form.size].tolist()))
        moved = basis.pivot(entering, limit, rates)
        before, after = int(basis.values[entering]), int(moved.values[entering])
        stalled = stalled + 1 if before * moved.core.denominator == after * basis.core.denominator else 0
        basis = moved
    return basis
