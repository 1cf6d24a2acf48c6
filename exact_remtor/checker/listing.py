"""A list of efficient extreme points, with their rays, tolerances and ranks (proofs/order.md)."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from .algebra import Ray, primitive
from .completeness import Graph, Perturbation, Visit
from .frame import Frame
from .leaves import check_efficient
from .model import Model
from .reading import Record, fields, integer, require, sequence
from .roots import Root
from .tolerance import Claim, check_measure, read_claim
from .workers import each_checked


class Point(NamedTuple):
    """What the list must know of a checked record. A `borrowed` claim is yet to be proved by another."""

    name: int
    outcome: Ray
    rank: Any
    claim: Claim | None
    borrowed: bool
    visits: list[Visit]
    rays: list[Ray]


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


class Run:
    """Consecutive points with one outcome. They hold at the same δ, so one's measure serves them all."""

    def __init__(self, outcome: Ray) -> None:
        self.outcome = outcome
        self._proved: list[Claim] = []
        self._owed: Claim | None = None

    def add(self, claim: Claim, borrowed: bool) -> None:
        if borrowed:
            self._owed = self._owed or claim
            require(self._owed.equals(claim), "points with one outcome borrow different claims")
        else:
            self._proved.append(claim)

    def require_proved(self) -> None:
        proved = self._owed is None or any(map(self._owed.equals, self._proved))
        require(proved, "no neighbour with the same outcome proves a point's claim")


def check_point(
    model: Model, perturbation: Perturbation | None, measured: bool, efficient: bool, record: Record
) -> Point:
    """All that one record claims of itself: a vertex, its efficiency or its measure, its bases and rays."""
    x, objectives, basis, rank, evidence, rays, listed = fields(
        record, "x", "objectives", "basis", "rank", "evidence", "rays", "visits"
    )
    frame = Frame(model, model.point(x, objectives), basis)
    frame.require_vertex()
    claim, borrowed = None, measured and "same_outcome" in evidence
    if model.weak:
        check_efficient(frame, evidence["efficient"])
        evidence = {key: value for key, value in evidence.items() if key != "efficient"}
    if borrowed:
        require(model.symmetric and not model.weak, "one outcome does not share δmax under this variant")
        claim = read_claim(evidence, "same_outcome")
        require(evidence["same_outcome"] is True, "same_outcome can only be true")
    elif measured:
        claim = check_measure(frame, evidence, efficient=efficient)
    else:
        require(rank is None, "a list of vertices has no ranks")
        check_efficient(frame, evidence)
    visits = []
    for visit in sequence(listed, None if perturbation else 0):
        other = frame if visit["basis"] == basis else Frame(model, frame.tight, visit["basis"])
        visits += [perturbation.check_visit(other, visit)] if perturbation else []
    name, outcome = sum(1 << limit for limit in frame.tight), model.outcome(objectives)
    return Point(
        name, outcome, rank, claim, borrowed, visits, sorted(_ray(model, ray) for ray in sequence(rays))
    )


def check_points(
    model: Model,
    points: Iterable[Record],
    graph: Graph | None,
    order: Order | None,
    outcomes: Counter[Ray] | None = None,
    *,
    efficient: bool = False,
    rays_at: Callable[[int], set[Ray]] | None = None,
) -> list[str]:
    """Each record is an efficient vertex that no other record lists, with all that it claims of itself.

    Their `outcomes` are counted. With `efficient`, the caller must prove that each is nondominated.
    `rays_at` has the efficient rays of a point by its name, where its visits do not prove them.
    """
    seen: set[int] = set()
    ray_count, run = 0, Run(())
    check = partial(check_point, model, graph.perturbation if graph else None, order is not None, efficient)
    for point in each_checked(check, points):
        require(point.name not in seen, "a point is listed twice")
        seen.add(point.name)
        if point.outcome != run.outcome:
            run.require_proved()
            run = Run(point.outcome)
        if order and point.claim:
            run.add(point.claim, point.borrowed)
            order.add(point.rank, point.claim.failing.root, point.claim.exact)
        if graph:
            for visit in point.visits:
                graph.add(visit)
        if outcomes is not None:
            outcomes[point.outcome] += 1
        walked = {primitive(ray) for visit in point.visits for ray in visit.rays}
        proved = rays_at(point.name) if rays_at else walked
        require(point.rays == sorted(proved), "the listed rays are not the point's efficient rays")
        ray_count += len(proved)
    run.require_proved()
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
