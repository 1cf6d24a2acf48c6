"""Why a model has no efficient extreme point (proofs/statuses.md)."""

from collections import Counter
from typing import Any

from .algebra import Rational
from .frame import Frame
from .leaves import check_efficient
from .model import Model
from .reading import Record, fields, index, integer, rational, require, sequence


def check_infeasible(model: Model, record: Record) -> str:
    """A positive combination of limits reads 0 >= something positive."""
    multipliers, *violation = fields(record, "multipliers", *{"violation"}.intersection(record))
    _check_conflict(model, multipliers)
    if not violation:
        return "The model is infeasible."
    check_violation(model, *violation)
    return "The model is infeasible, and the least widening of its limits that repairs it is as stated."


def check_violation(model: Model, violation: Any) -> None:
    """Widening every limit by the amount makes a point feasible, and by any less leaves a conflict."""
    written, x, multipliers = fields(violation, "amount", "x", "multipliers")
    amount = rational(written)
    model.require_widened(model.vector(x), amount)
    total, width = _check_conflict(model, multipliers)
    require(total >= amount * width, "a smaller violation may be enough")


def _check_conflict(model: Model, multipliers: Any) -> tuple[Rational, int]:
    """The b > 0 of a combination 0 >= b of limits, and how much it falls if each is widened by 1."""
    normal: Counter[int] = Counter()
    total: Rational = 0
    width = 0
    for limit, written in sequence(multipliers):
        bound, multiplier = model.bounds[index(limit, len(model.bounds))], integer(written)
        require(multiplier >= 0, "a multiplier is negative")
        require(bound is not None, "a multiplier belongs to an infinite limit")
        total += (-multiplier if limit & 1 else multiplier) * (bound or 0)
        width += multiplier * model.units[limit >> 1]
        normal.update({j: multiplier * entry for j, entry in model.condition(limit).items()})
    require(not any(normal.values()), "the limits do not cancel")
    require(total > 0, "the limits do not conflict")
    return total, width


def check_no_efficient_point(model: Model, record: Record) -> str:
    """The model is feasible, and one direction improves every feasible point."""
    x, direction = map(model.vector, fields(record, "x", "direction"))
    model.tight_limits(x)
    model.require_recession(direction)
    require_improvement(model, direction)
    return "The model is feasible and has no efficient point."


def check_no_vertex(model: Model, record: Record) -> str:
    """Some point is efficient, and the feasible set contains a line."""
    x, basis, leaf, written = fields(record, "x", "basis", "leaf", "line")
    check_efficient(Frame(model, model.tight_limits(model.vector(x)), basis), leaf)
    line = model.vector(written)
    require(any(line), "the line's direction is zero")
    model.require_recession(line)
    model.require_recession([-step for step in line])
    return "The model has efficient points and no vertex."


def require_improvement(model: Model, direction: Any) -> None:
    gains = model.gains(direction)
    require(min(gains) >= 0, "the improvement worsens an objective")
    require(model.improves(gains), "the improvement improves no objective" + ", or not all" * model.weak)


OBSTACLES = {
    "infeasible": check_infeasible,
    "no_efficient_point": check_no_efficient_point,
    "no_vertex": check_no_vertex,
}
