"""The shadow prices of one objective on each side, and how far they hold (proofs/ranging.md).

Here a row's right side and the objective are scaled as in `Model`, and the objective is a maximum.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .algebra import Rational, whole
from .duality import Bound, approached, attains, changes, check_bound
from .model import Model
from .reading import Record, fields, index, integer, rational, require, sequence
from .statuses import OBSTACLES


def check_ranging(model: Model, status: str, body: Iterator[Record]) -> list[str]:
    chosen = index(fields(next(body), "objective")[0], len(model.costs))
    claims = [f"Only objective {chosen + 1} counts in what follows."] * (len(model.costs) > 1)
    for part in ("costs", "scales", "constants"):
        setattr(model, part, [getattr(model, part)[chosen]])
    if status in OBSTACLES:
        return [*claims, OBSTACLES[status](model, next(body))]
    record, count = next(body, None), 0
    if record is not None:
        optimum = Optimum(model, record)
        claims.append("The point is optimal, with the stated value.")
        for count, row in enumerate(body, 1):
            optimum.check_row(count - 1, row)
    require(
        status == "incomplete" or (record and count == len(model.rows)), "the optimum or a row is missing"
    )
    rows = f"{count:,} of the {len(model.rows):,} rows"
    return [*claims, f"The price on each side, and where it ends, are exactly as stated for {rows}."]


class Optimum:
    """A point that attains its `_bound`. `_room` says how far it lies within each finite limit."""

    def __init__(self, model: Model, record: Record) -> None:
        written, objectives, proof = fields(record, "x", "objectives", "bound")
        model.point(written, objectives)
        self._model, self._outcome, self._bound = (
            model,
            model.vector(objectives, 1),
            check_bound(model, proof),
        )
        self._require_support(self._bound)
        x, scale = whole(model.vector(written))
        values = [Fraction(value, scale) for value in model.extend(enumerate(x))]
        limits = ((n, bound) for n, bound in enumerate(model.bounds) if bound is not None)
        self._room: dict[int, Any] = {n: abs(bound - values[n >> 1]) for n, bound in limits}

    def _require_support(self, bound: Bound) -> None:
        require(bound.factors[0] > 0, "a bound is not on the objective")
        require(attains(self._model, bound, self._outcome), "the point does not attain a bound")

    def check_row(self, row: int, record: Record) -> None:
        listed, below, above = fields(record, "moving", "below", "above")
        bounds, lower = self._model.bounds, 2 * (self._model.size + row)
        finite = [limit for limit in (lower, lower + 1) if bounds[limit] is not None]
        choices = [finite] if bounds[lower] == bounds[lower + 1] else [[limit] for limit in finite]
        moving = [index(limit, len(bounds)) for limit in sequence(listed)]
        require(moving in choices, "the moving limits are not a right side of the row")
        self._check_side(row, moving, -1, below)
        self._check_side(row, moving, 1, above)

    def _check_side(self, row: int, moving: list[int], way: int, record: Any) -> None:
        model, keys = self._model, ("price", "end", "support", "scale", "steps", "beyond")
        price, end, support, scale, steps, beyond = fields(record, *keys)
        unit = model.units[model.size + row]
        side = (model.bounds[moving[0]] or 0) if moving else 0
        shift = way * unit if end is None else rational(end) * unit - side
        slope = Fraction(0 if price is None else rational(price) * model.scales[0], unit)
        if price is None:
            require(not shift, "an infinite price holds over a range")
        else:
            require(way * shift > 0, "a range ends on the wrong side")
            bound = self._bound
            if support is not None:
                bound = check_bound(model, support)
                self._require_support(bound)
            require(_rate(bound, moving) == slope * bound.factors[0], "a price is not the slope of its bound")
            self._require_move(
                steps, integer(scale), dict.fromkeys(moving, shift), slope * shift, end is None
            )
        if end is not None:
            bound = check_bound(model, beyond)
            factor, rate = bound.factors[0], _rate(bound, moving)
            require(price is not None or not factor, "an infinite price rests on the objective")
            moved = bound._replace(total=bound.total + (rate - factor * slope) * shift)
            require(attains(model, moved, self._outcome), "a bound is not tight at the end of a range")
            require(way * (rate - factor * slope) < 0, "a price may hold beyond its end")

    def _require_move(
        self, steps: Any, scale: int, shifts: dict[int, Rational], gain: Rational, ray: bool
    ) -> None:
        """Adding `steps` / `scale` keeps the shifted limits, and adds `gain`. A `ray` may use no room."""
        require(scale > 0, "a scale is not positive")
        gains, rates = changes(self._model, steps)
        require(gains[0] == gain * scale, "a move does not gain what the price says")
        for limit in approached(rates).union(shifts) & self._room.keys():
            sign = 1 if limit & 1 else -1
            room = (0 if ray else self._room[limit]) + sign * shifts.get(limit, 0)
            used = sign * rates[limit >> 1]
            require(used * room.denominator <= room.numerator * scale, "a move breaks a limit")


def _rate(bound: Bound, moving: list[int]) -> int:
    return sum(bound.rates[limit] for limit in moving)
