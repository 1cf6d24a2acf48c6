"""The weights for which a point is optimal, and the tolerance of given ones (proofs/weights.md)."""

from collections.abc import Iterator
from fractions import Fraction
from operator import mul
from typing import Any

from .algebra import Ray, primitive, units
from .duality import approached, attains, changes, check_bound
from .hull import Hull
from .model import Model
from .reading import Record, fields, index, rational, require


def check_weights(model: Model, status: str, body: Iterator[Record]) -> list[str]:
    x, objectives, count, at, tolerance = fields(next(body), "x", "objectives", "cuts", "at", "tolerance")
    tight = model.point(x, objectives)
    outcome, sizes = model.vector(objectives, len(model.costs)), list(map(abs, model.scales))
    cuts = [_cut(model, tight, next(body)) for _ in range(index(count, 2**53))]
    corners = set(
        Hull(len(sizes), [*(primitive(-one for one in unit) for unit in units(len(sizes))), *cuts]).slots
    )
    total = len(corners)
    for record in body:
        written, proof = fields(record, "weights", "bound")
        weights, bound = model.vector(written, len(sizes)), check_bound(model, proof)
        require(sum(weights) == 1, "the weights do not sum to 1")
        require(primitive(weights) in corners, "the weights are no vertex, or are listed twice")
        require(
            primitive(map(mul, bound.factors, sizes)) == primitive(weights), "a bound is for other weights"
        )
        require(attains(model, bound, outcome), "the point does not attain a bound")
        corners.discard(primitive(weights))
    claims = [
        "The point is feasible, with the stated objective values.",
        f"The stated weights are vertices of those that make it optimal ({total - len(corners):,} checked).",
    ]
    if status == "complete":
        require(not corners, "a vertex of the weights is missing")
        claims.append("No vertex is missing.")
    if status == "complete" and at is not None:
        return [*claims, check_share(model, cuts, at, tolerance)]
    require(tolerance is None, "a tolerance needs given weights and every vertex")
    return claims


def _cut(model: Model, tight: set[int], record: Record) -> Ray:
    """The gains of the objectives along a feasible direction."""
    gains, rates = changes(model, *fields(record, "cut"))
    require(tight.isdisjoint(approached(rates)), "a cut breaks a limit")
    return primitive(map(Fraction, gains, map(abs, model.scales)))


def check_share(model: Model, cuts: list[Ray], at: Any, stated: Any) -> str:
    weights = model.vector(at, len(model.costs))
    require(min(weights) >= 0 and any(weights), "the given weights are negative, or all 0")
    gains = [list(map(mul, cut, weights)) for cut in cuts]
    least = min((Fraction(-sum(each), sum(map(abs, each))) for each in gains if max(each) > 0), default=None)
    proved = "inf" if least is None else None if least < 0 else least
    require(proved == (stated if stated in (None, "inf") else rational(stated)), "the tolerance is wrong")
    if proved is None:
        return "The point is not optimal for the given weights."
    return "The point is optimal for the given weights, and their tolerance is exactly as stated."
