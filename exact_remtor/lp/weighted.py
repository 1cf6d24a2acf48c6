"""The primal simplex method for weighted sums of the objectives, one after another.

A basis travels with the reduced costs of all objectives, so trying new weights on it costs one small product.
"""

import math
import random
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact_remtor.arithmetic.arrays import Integers, integers, magnitude
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.lp.basis import Basis, Core
from exact_remtor.lp.form import MACHINE_LIMIT
from exact_remtor.lp.primal import Unbounded, make_vertex
from exact_remtor.lp.start import SMALL, feasible_basis
from exact_remtor.runtime.deadlines import stop_if_due

PATIENCE = 500
"""Degenerate pivots in a row before Bland's rule takes over from random choices among tied limits."""

LONG_WAY, LONG_WAY_LARGE, LARGE_CORE = 100, 10, 100
"""The exact pivots that cost about as much as a new start: few for a large core of long integers."""

Mask = NDArray[Any]


class _LongWay(Exception):
    """A climb has used up its pivots."""


class Prices:
    """The objectives in terms of a core's nonbasic variables."""

    def __init__(self, core: Core) -> None:
        self.core, self.nonbasic = core, core.nonbasic()
        self._table: Integers | None = None

    @property
    def table(self) -> Integers:
        """The reduced costs of every objective."""
        if self._table is None:
            self._table = self.core.express(self.core.costs)
        return self._table

    def weighted(self, weights: Sequence[int]) -> Integers:
        """The reduced costs of a weighted sum."""
        if self._table is None and not self.core.narrow:  # One row of long integers is cheaper than all.
            return self.of(integers(weights) @ self.core.costs)
        fits = self.core.narrow and sum(map(abs, weights)) * max(magnitude(self.table), 1) < MACHINE_LIMIT
        costs: Integers = np.array(weights, dtype=np.int64 if fits else object) @ self.table
        return costs

    def of(self, objective: Integers) -> Integers:
        """The reduced costs of any objective, a vector of Python integers."""
        core = self.core
        if core.narrow:
            largest = max(magnitude(core.inverse), core.denominator) * magnitude(objective)
            objective = objective.astype(np.int64 if largest * core.form.growth < MACHINE_LIMIT else object)
        costs: Integers = core.express(objective[None])[0]
        return costs


class Position:
    """A feasible basis with its prices, which it shares with an `earlier` position on the same core."""

    def __init__(self, basis: Basis, earlier: "Position | None" = None) -> None:
        self.basis = basis
        self.prices: Prices = (
            earlier.prices if earlier and earlier.basis.core is basis.core else Prices(basis.core)
        )

    @cached_property
    def outcome(self) -> tuple[int, ...]:
        """`costs` · x as numerators and then their positive denominator, in lowest terms."""
        form = self.basis.core.form
        x = self.basis.values[: form.size]
        used = np.flatnonzero(x)
        totals = form.costs.take(used, axis=1) @ x[used].astype(object)
        return primitive([*totals.tolist(), self.basis.core.denominator * form.unit])

    def multipliers(self, weights: Sequence[int]) -> dict[int, int]:
        """The dual values of the rows, times the core's denominator."""
        core = self.basis.core
        values = self.prices.weighted(weights).take(core.columns).tolist()
        return {row: value for row, value in sorted(zip(core.rows, values, strict=True)) if value}

    def maximise(self, weights: Sequence[int], *, guide: bool = False) -> "Position | Unbounded":
        """An optimal position. With `guide`, HiGHS proposes a new start when the way proves long."""
        core, reduced_costs = self.basis.core, partial(Prices.weighted, weights=weights)
        form, here = core.form, self
        if guide and form.matrix.size > SMALL:
            try:
                most = LONG_WAY_LARGE if len(core.rows) >= LARGE_CORE and not core.narrow else LONG_WAY
                return self.climb(reduced_costs, ~form.fixed, most)
            except _LongWay:
                start = feasible_basis(form, integers(weights) @ form.costs)
            if isinstance(start, Basis):
                # Only free variables must become basic: any other pivot could spoil the optimum.
                vertex = start if start.sides[start.core.nonbasic()].all() else make_vertex(start)
                here = Position(vertex.basis if isinstance(vertex, Unbounded) else vertex)
        return here.climb(reduced_costs, ~form.fixed)

    def climb(
        self, reduced_costs: Callable[[Prices], Integers], movable: Mask, most: float = math.inf
    ) -> "Position | Unbounded":
        """Maximise the objective that has these reduced costs. Only `movable` variables enter the basis."""
        here, stalled, chance = self, 0, None
        priced, costs = self.prices, reduced_costs(self.prices)
        while True:
            stop_if_due()
            if here.prices is not priced:
                priced, costs = here.prices, reduced_costs(here.prices)
            basis, nonbasic = here.basis, priced.nonbasic
            sides = basis.sides[nonbasic]
            improving = np.flatnonzero(
                np.where(costs > 0, sides >= 0, (costs < 0) & (sides <= 0)) & movable[nonbasic]
            )
            if not len(improving):
                return here
            if (most := most - 1) < 0:
                raise _LongWay
            by_bland = stalled >= PATIENCE
            column = improving[nonbasic[improving].argmin() if by_bland else abs(costs[improving]).argmax()]
            entering = int(nonbasic[column])
            rates = basis.core.direction(entering)
            uphill = rates if costs[column] > 0 else -rates
            limits = basis.blocking(uphill)
            if not limits:
                return Unbounded(basis, primitive(uphill[: basis.core.form.size].tolist()))
            limit = min(limits)
            if stalled and not by_bland:
                chance = chance or random.Random(0)
                limit = limits[int(chance.random() * len(limits))]
            moved = basis.pivot(entering, limit, rates)
            before, after = int(basis.values[entering]), int(moved.values[entering])
            stalled = stalled + 1 if before * moved.core.denominator == after * basis.core.denominator else 0
            here = Position(moved, here)


def change_along(found: Unbounded) -> tuple[int, ...]:
    """The direction in which `costs` · x moves along a ray."""
    return primitive((found.basis.core.form.costs @ integers(found.direction)).tolist())
