"""Why a model has no efficient extreme point (proofs/statuses.md)."""

from collections import Counter
from typing import Any

from .algebra import Rational
from .frame import Frame
from .model import Model
from .reading import Record, fields, index, integer, require, sequence
from .tolerance import check_efficient


def check_infeasible(model: Model, record: Record) -> str:
    """A positive combination of limits reads 0 >= something positive."""
    normal: Counter[int] = Counter()
    total: Rational = 0
    for limit, written in sequence(fields(record, "multipliers")[0]):
        bound, multiplier = model.bounds[index(limit, len(model.bounds))], integer(written)
        require(multiplier >= 0, "a multiplier is negative")
        require(bound is not None, "a multiplier belongs to an infinite limit")
        signed = -multiplier if limit & 1 else multiplier
        total += signed * (bound or 0)
        normal.update({j: signed * entry for j, entry in model.form(limit >> 1).items()})
    require(not any(normal.values()), "the limits do not cancel")
    require(total > 0, "the limits do not conflict")
    return "The model is infeasible."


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
    require(max(gains) > 0, "the improvement improves no objective")


OBSTACLES = {
    "infeasible": check_infeasible,
    "no_efficient_point": check_no_efficient_point,
    "no_vertex": check_no_vertex,
}
