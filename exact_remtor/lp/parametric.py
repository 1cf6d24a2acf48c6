"""The optimal value as a function of one row's right side: the linear piece on each side of the present one.

With its moving limit set aside, the row's value is a second objective, and the piece is an edge of the
frontier of the two. The parametric simplex method follows it (Gass and Saaty 1955): the entering variable
moves the row at the least loss. Pivots that do not move settle the slope at a degenerate optimum, and pivots
at an equal loss carry the piece past the range of any one basis.

>>> from exact_remtor import Problem
>>> from exact_remtor.lp.form import Form
>>> form = Form(Problem([1, 5], [[1, 2], [3, 2]], [8, 14], sense="max"))
>>> below, above = Parametric(PricedBasis(Basis.of_slacks(form)).maximise([1])).pieces(0)[1:]
>>> print(below.slope, below.end, above.end)
5/2 0 14
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Flags, Integers
from exact_remtor.lp.basis import Basis, nonbasic_flags
from exact_remtor.lp.factorisation import factor
from exact_remtor.lp.simplex import PricedBasis, TieBreaker
from exact_remtor.model.parts import ZERO
from exact_remtor.runtime.deadlines import stop_if_due


class Tangent(NamedTuple):
    """With the moving limits set aside, the basis maximises this sum of the objective and the driven row."""

    optimum: PricedBasis
    weights: tuple[int, int]


class Piece(NamedTuple):
    """The `slope` holds as far as the right side `end`, both in the user's terms. None is infinite.

    `reached` is optimal at `end`, or is the change of all variables along a ray. `support` has the piece's
    slope, and is None where the first optimum has it too. `beyond` has a worse one, or bounds the row alone.
    """

    slope: Fraction | None
    end: Fraction | None
    reached: Basis | Integers | None = None
    support: Tangent | None = None
    beyond: Tangent | None = None


class Pieces(NamedTuple):
    """`moving` are the limits that make up the right side."""

    moving: tuple[int, ...]
    below: Piece
    above: Piece


_FLAT = Piece(ZERO, None)


class Parametric:
    """Starts every row from one `optimum` of a form with one objective.

    Without evidence, a piece may have only its slope and its end, which saves the pivot beyond it.
    """

    def __init__(self, optimum: PricedBasis, *, with_evidence: bool = False) -> None:
        core = optimum.basis.core
        self._form = core.form
        self._basis = Basis.at(factor(core.form, core.rows, core.columns), optimum.basis.sides < 0)
        table, self._denominator = optimum.prices
        self._costs = table[0].astype(object)
        self._column = lru_cache(1)(self._basis.core.column)
        self._settled = np.zeros_like(core.form.fixed) if with_evidence else self._unmoved()

    def _unmoved(self) -> Flags:
        """The variables that no edge without a cost moves. Where one of them blocks, a piece must end."""
        unmoved = np.ones_like(self._form.fixed)
        idle = nonbasic_flags(self._basis.core) & ~self._form.fixed & (self._costs == 0)
        for variable in np.flatnonzero(idle).tolist():
            stop_if_due()
            unmoved &= self._column(variable) == 0
        return unmoved

    def pieces(self, row: int) -> Pieces:
        """Of two different limits, the lower is the right side if raising it costs, and else the upper."""
        form, variable = self._form, self._form.size + row
        moving = tuple(limit for limit in (2 * variable, 2 * variable + 1) if form.finite[limit])
        if not moving:
            return Pieces(moving, _FLAT, _FLAT)
        if moving[1:] and not form.fixed[variable]:
            if self._basis.is_tight(moving[0]) and (above := self._piece(moving[:1], 1)).slope != 0:
                return Pieces(moving[:1], self._piece(moving[:1], -1), above)
            moving = moving[1:]
        return Pieces(moving, self._piece(moving, -1), self._piece(moving, 1))

    def _driving(self, variable: int, way: int) -> PricedBasis:
        """The optimum, with `way` times the row as a second objective."""
        form, basis = self._form, self._basis
        objectives = np.stack([form.costs[0], form.combined({variable: way})])
        if basis.sides[variable]:
            table = np.stack([self._costs, np.zeros_like(self._costs)])
            table[1, variable] = way * self._denominator
            return PricedBasis(basis, objectives, (table, self._denominator))
        rates, denominator = basis.core.reduced(objectives[1:])
        table = np.stack([self._costs * denominator, rates[0].astype(object) * self._denominator])
        return PricedBasis(basis, objectives, (table, self._denominator * denominator))

    def _piece(self, moving: tuple[int, ...], way: int) -> Piece:
        """A *loss* is what the objective gives up for each unit by which the row moves in this `way`.

        `first` is the loss by the optimum's dual values, and `held` that of the piece, once it is known.
        A row that is `passing` goes where a moving limit would stop it.
        """
        form, variable = self._form, moving[0] >> 1
        passing = 2 * variable + (way > 0) in moving
        loosening = passing and not moving[1:]
        if loosening and not self._costs[variable]:
            return _FLAT
        first = Fraction(int(-way * self._costs[variable]), int(self._denominator))
        held = None if self._basis.is_tight(moving[0]) else first
        scale = form.row_scales[variable - form.size]

        def end(basis: Basis, step: Fraction = ZERO) -> Fraction:
            return (int(basis.values[variable]) + step) / int(basis.denominator * form.unit * scale)

        def tangent(loss: Fraction | None) -> Tangent:
            return Tangent(here, (0, 1) if loss is None else (loss.denominator, loss.numerator))

        def slope(loss: Fraction) -> Fraction:
            return -way * loss * scale / form.cost_scales[0]

        if held is not None and self._settled[variable]:
            return Piece(ZERO, end(self._basis))
        here, ties, support = self._driving(variable, way), TieBreaker(), None
        while True:
            stop_if_due()
            basis = here.basis
            entering, loss = (variable, first) if passing and basis.sides[variable] else _cheapest(here, ties)
            if loosening and (loss is None or loss >= 0):  # The row need not follow its limit any further.
                if held is None:
                    return _FLAT._replace(support=tangent(ZERO))
                loss = ZERO
            if loss is None or (held is not None and loss != held):
                return Piece(None if held is None else slope(held), end(basis), basis, support, tangent(loss))
            sign = 1 if here.prices[0][1, entering] > 0 else -1
            rates = self._column(entering) if basis is self._basis else basis.core.column(entering)
            limited = rates.copy()
            limited[variable] *= not passing
            limits = basis.blocking(limited, sign)
            if held is None and not (limits and basis.is_tight(limits[0])):
                held, support = loss, None if loss == first else tangent(loss)
            if not limits:
                return Piece(slope(loss), None, rates * sign, support)
            last = next((limit for limit in limits if self._settled[limit >> 1]), None)
            if last is not None and held == first:
                gap = int(form.settings[last] * basis.denominator - int(basis.values[last >> 1]))
                step = Fraction(gap * int(rates[variable]), int(rates[last >> 1]))
                return Piece(slope(first), end(basis, step))
            equations = [limit for limit in limits if form.fixed[limit >> 1]]  # They never enter again.
            here = here.pivot(entering, ties.choose(basis, equations or limits), rates)


def _cheapest(here: PricedBasis, ties: TieBreaker) -> tuple[int, Fraction | None]:
    """The variable that raises the second objective at the least loss in the first, and that loss."""
    table = here.prices[0]
    improving = here.improving(table[1], ~here.basis.core.form.fixed)
    entering, by_bland = -1, ties.by_bland
    least: Any = 1
    gain: Any = 0
    for variable, cost, rate in zip(improving.tolist(), *table[:, improving].tolist(), strict=True):
        own_loss, own_gain = (-cost, rate) if rate > 0 else (cost, -rate)
        excess = own_loss * gain - least * own_gain
        if excess < 0 or (not excess and own_gain > gain and not by_bland):
            entering, least, gain = variable, own_loss, own_gain
    return entering, Fraction(int(least), int(gain)) if gain else None
