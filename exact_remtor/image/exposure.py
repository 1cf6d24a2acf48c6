"""From the optimum of a weighted sum to a vertex of the image, and to an x that depends on no path."""

import random
from collections.abc import Sequence
from functools import partial
from itertools import count

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.image.hull import Whole
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Unbounded
from exact_remtor.lp.weighted import Mask, Position, Prices

TIE_BITS = 20


def bounded(found: Position | Unbounded) -> Position:
    """The optimum of an objective that is known to have one."""
    if isinstance(found, Unbounded):
        raise ArithmeticError("a bounded objective has no optimum")
    return found


class Exposer:
    """Breaks ties. The `central` sum falls along every direction of the image, those in `worse` included."""

    def __init__(self, form: Form, central: Whole, worse: Sequence[Whole]) -> None:
        size = len(central)
        self._form, self._worse = form, integers(worse).T
        self._tie_breakers = [central, *(tuple(int(i == j) for j in range(size)) for i in range(size))]
        self._preferences: list[Integers] = []

    def expose(self, here: Position, weights: Whole) -> tuple[Position, Whole]:
        """A vertex of the image among the optima for `weights`, and weights for which it is the only one."""
        stages = [weights]
        movable = ~self._form.fixed
        for following in self._tie_breakers:
            nonbasic, table = here.prices.nonbasic, here.prices.table
            movable[nonbasic[here.prices.weighted(stages[-1]) != 0]] = False
            if len(stages) > 1 and not table[:, movable[nonbasic]].any():
                break
            stages.append(following)
            here = bounded(here.climb(partial(Prices.weighted, weights=following), movable))
        here = self._settle(here)
        return here, self._merge(here, stages)

    def _merge(self, here: Position, stages: list[Whole]) -> Whole:
        """Single weights that order the edges of a basis as the stages do, one after another."""
        nonbasic = here.prices.nonbasic
        sides = np.where(self._form.fixed[nonbasic], 0, here.basis.sides[nonbasic])
        rates = [
            np.append(here.prices.weighted(each) * sides, integers(each) @ self._worse) for each in stages
        ]
        weights, total = integers(stages[-1]), rates[-1]
        for stage, own in zip(stages[-2::-1], rates[-2::-1], strict=True):
            contested = (own < 0) & (total >= 0)
            factor = 1 + (total[contested] // -own[contested]).max(initial=0)
            weights, total = integers(stage) * factor + weights, own * factor + total
        return primitive(weights.tolist())

    def _settle(self, here: Position) -> Position:
        """Of the extreme points with this outcome, the one that a fixed sequence of objectives prefers."""
        movable: Mask = ~self._form.fixed
        movable[here.prices.nonbasic[(here.prices.table != 0).any(axis=0)]] = False
        for draw in count():
            nonbasic = here.prices.nonbasic
            if not (movable[nonbasic] & (here.basis.sides[nonbasic] != 0)).any():
                break
            if draw == len(self._preferences):
                self._preferences.append(self._preference(draw))
            reduced_costs = partial(Prices.of, objective=self._preferences[draw])
            here = bounded(here.climb(reduced_costs, movable))
            movable[here.prices.nonbasic[reduced_costs(here.prices) != 0]] = False
        return here

    def _preference(self, seed: int) -> Integers:
        """An objective that pulls each variable and row toward one of its limits, and so is bounded."""
        form, chance = self._form, random.Random(seed)
        pulls = integers(
            (-1 if lower is not None else upper is not None) * (1 + chance.getrandbits(TIE_BITS))
            for lower, upper in zip(form.lower, form.upper, strict=True)
        )
        own = pulls[: form.size]
        return own if own.all() else own + pulls[form.size :] @ form.matrix
