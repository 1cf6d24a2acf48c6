"""A list of efficient extreme points, with their rays, tolerances and ranks (proofs/order.md)."""

from collections.abc import Iterable
from typing import Any

from .algebra import Ray, primitive
from .completeness import Graph
from .frame import Frame
from .model import Model
from .reading import Record, fields, integer, require, sequence
from .roots import Root
from .tolerance import check_efficient, check_measure


class Order:
    """Ranked points come first, by falling tolerance; every other point lies strictly below them all."""

    def __init__(self) -> None:
        self.ranked = self.exact = self.bounded = self._rank = 0
        self._last: Root | None = None

    def add(self, rank: Any, upper: Root | None, exact: bool) -> None:
        self.exact += exact
        self.bounded += not exact
        if not self.ranked:
            drop = 1
        elif upper is None or self._last is None:
            drop = (self._last is None) - (upper is None)
        else:
            drop = self._last.compare(upper)
        if rank is None:
            require(drop > 0, "a point without a rank may belong among the ranked ones")
            return
        self.ranked += 1
        require(self.ranked == self.exact and not self.bounded, "a rank rests on bounds or follows no rank")
        require(drop >= 0, "the points are out of order")
        self._rank, self._last = self.ranked if drop else self._rank, upper
        require(integer(rank) == self._rank, "a rank is wrong")


def check_points(
    model: Model, points: Iterable[Record], graph: Graph | None, order: Order | None
) -> list[str]:
    """Each record is an efficient vertex that no other record lists, with all that it claims of itself."""
    seen: set[int] = set()
    ray_count = 0
    for point in points:
        listed, objectives, basis, rank, evidence, rays, visits = fields(
            point, "x", "objectives", "basis", "rank", "evidence", "rays", "visits"
        )
        x = model.vector(listed)
        frame = Frame(model, model.tight_limits(x), basis)
        frame.require_vertex()
        model.require_outcome(x, objectives)
        name = sum(1 << limit for limit in frame.tight)
        require(name not in seen, "a point is listed twice")
        seen.add(name)
        if order is None:
            require(rank is None, "a list of vertices has no ranks")
            check_efficient(frame, evidence)
        else:
            order.add(rank, *check_measure(frame, evidence))
        proved: set[Ray] = set()
        for visit in sequence(visits, None if graph else 0):
            other = frame if visit["basis"] == basis else Frame(model, frame.tight, visit["basis"])
            proved.update(map(primitive, graph.add(other, visit) if graph else []))
        claimed = [_ray(model, ray) for ray in sequence(rays)]
        require(sorted(claimed) == sorted(proved), "the listed rays are not the point's efficient rays")
        ray_count += len(claimed)
    exact, bounded, ranked = (order.exact, order.bounded, order.ranked) if order else (0, 0, 0)
    count = len(seen)
    counted = {
        "The listed points are distinct efficient extreme points, with the stated objective values": count,
        "The listed rays are efficient unbounded edges": ray_count,
        "δmax, and whether it is attained, are exactly as stated": exact,
        "δmax lies within the stated bounds": bounded,
        "The stated ranks and ties are right, and every listed point without a rank is lower": ranked,
    }
    return [f"{claim} ({number:,} checked)." for claim, number in counted.items() if number]


def _ray(model: Model, ray: Any) -> Ray:
    listed, objectives = fields(ray, "direction", "objectives")
    direction = model.vector(listed)
    model.require_outcome(direction, objectives, direction=True)
    return primitive(direction)
