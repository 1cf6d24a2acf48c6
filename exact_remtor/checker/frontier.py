"""The image of the feasible set in objective space (proofs/frontier.md).

Vectors are in the model's own signs. A point y stands for the ray of (y, 1), a direction r for that of
(r, 0), and an inequality w · y <= b for that of (w, -b).
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate
from operator import and_, mul, or_
from typing import Any

from .algebra import Rational, combine, sign, whole
from .frame import Frame
from .listing import Order, check_points
from .model import Model
from .reading import Record, fields, index, integer, rational, require, sequence
from .statuses import OBSTACLES

Ray = tuple[int, ...]


def check_frontier(model: Model, claim: str, status: str, body: Iterator[Record]) -> list[str]:
    worse, normals = ordering(model)
    first = next(body)
    if status == "no_efficient_point":
        return [check_improvement(model, normals, first)]
    if status == "no_vertex" and (claim == "frontier" or "line" not in first):
        return [check_line(model, worse, first)]
    if status in OBSTACLES:
        return [OBSTACLES[status](model, first)]
    listed, facets = (index(count, 2**53) for count in fields(first, "generators", "facets"))
    read = attained if facets else exposed
    generators = [read(model, worse, next(body)) for _ in range(listed)]
    vertices = {each for each in generators if each[-1]}
    require(len(set(generators)) == listed, "a vertex or a direction is listed twice")
    require(facets or status == "incomplete", "a complete frontier has no facet")
    claims = [f"The stated outcomes are attained, and are nondominated vertices ({len(vertices):,} checked)."]
    if facets:
        inequalities = [valid(model, worse, next(body)) for _ in range(facets)]
        check_descriptions(Hull(len(model.costs) + 1, generators), inequalities)
        counts = f"extreme directions ({listed - len(vertices):,}) and facets ({facets:,})"
        claims.append(f"No vertex is missing, and the image has exactly the stated {counts}.")
    if claim == "distinct_outcomes":
        order, outcomes = Order(), Counter[Ray]()

        def noted(point: Record) -> Record:
            outcomes[_ray([*model.vector(point["objectives"], len(model.costs)), 1])] += 1
            return point

        claims += check_points(model, map(noted, body), None, order)
        require(outcomes == Counter(vertices), "the points are not one for each vertex")
        require(facets or not order.ranked, "a rank rests on an incomplete frontier")
        require(order.ranked or status == "incomplete", "a complete ranking ranks no point")
        claims.append("One point is listed for each stated vertex. Other efficient points are NOT ranked.")
    return claims


def ordering(model: Model) -> tuple[list[Ray], list[Ray]]:
    """The cone of changes for the worse: its extreme rays, and the outer normals of its facets."""
    size, signs = len(model.scales), list(map(sign, model.scales))
    require(model.cone is None or len(set(signs)) == 1, "an ordering cone needs one sense for all objectives")
    given, dual = model.cone or (_units(size), False)
    polar = list(Hull(size, [_ray(map(mul, g, signs if dual else [-s for s in signs])) for g in given]).slots)
    extreme = list(Hull(size, polar).slots)
    return (polar, extreme) if dual else (extreme, polar)


def attained(model: Model, worse: list[Ray], record: Record) -> Ray:
    """A point or a direction of the image."""
    if "x" in record:
        written, objectives = fields(record, "x", "objectives")
        model.tight_limits(x := model.vector(written))
        model.require_outcome(x, objectives)
        return _ray([*model.vector(objectives, len(model.costs)), 1])
    written, ray = fields(record, "direction", "ray")
    direction = _ray(model.vector(written, len(model.costs)))
    require((ray is None) == (direction in worse), "a direction needs a ray unless the order gives it")
    require(ray is None or _change(model, ray) == direction, "a ray has another direction")
    return (*direction, 0)


def exposed(model: Model, worse: list[Ray], record: Record) -> Ray:
    """A point that is the only optimum of a weighted sum over the image."""
    x, objectives, basis, written = fields(record, "x", "objectives", "basis", "weights")
    weights = list(map(integer, sequence(written, len(model.costs))))
    edges = zip(*Frame(model, model.tight_limits(model.vector(x)), basis).gains, strict=True)
    changes = [*edges, *(tuple(map(mul, each, model.scales)) for each in worse)]
    require(all(_dot(weights, each) < 0 for each in changes if any(each)), "a point is not the only optimum")
    return attained(model, worse, {"x": x, "objectives": objectives})


def valid(model: Model, worse: list[Ray], record: Record) -> Ray:
    """An inequality that holds on the image, by weak duality."""
    written, offset, scale, multipliers = fields(record, "weights", "offset", "scale", "multipliers")
    weights = model.vector(written, len(model.costs))
    require(integer(scale) > 0, "a scale is not positive")
    require(all(_dot(weights, each) <= 0 for each in worse), "an inequality cuts off dominated outcomes")
    factors, unit = whole(Fraction(w * integer(scale), s) for w, s in zip(weights, model.scales, strict=True))
    # unit · scale · wᵀCx is the sum of terms[v] · v over all variables v, rows included.
    terms = combine(factors, model.costs, model.size) + [0] * len(model.rows)
    for row, value in sequence(multipliers):
        multiplier = unit * integer(value)
        terms[model.size + index(row, len(model.rows))] += multiplier
        for j, entry in model.rows[row].items():
            terms[j] -= multiplier * entry
    limits = [(term, model.bounds[2 * v + (term > 0)]) for v, term in enumerate(terms) if term]
    require(all(bound is not None for _, bound in limits), "an inequality rests on an infinite limit")
    room = unit * integer(scale) * (rational(offset) - _dot(weights, model.constants))
    require(sum(term * bound for term, bound in limits if bound) <= room, "an offset is too low")
    return _ray([*weights, -rational(offset)])


def check_descriptions(hull: "Hull", inequalities: list[Ray]) -> None:
    """The inequalities are the facets of the generators' hull, each once, and every generator is extreme."""
    finite = [normal for normal in hull.slots if any(normal[:-1])]
    require(sorted(finite) == sorted(inequalities), "the facets are not those of the vertices and directions")
    for position, through in enumerate(hull.through):
        beside = min((hull.on[slot] for slot in _bits(through)), key=len, default=range(len(hull.through)))
        alone = not any(hull.through[other] & through == through for other in beside if other != position)
        require(alone, "a vertex or a direction is redundant")


def check_improvement(model: Model, normals: list[Ray], record: Record) -> str:
    """`check_no_efficient_point` for any order."""
    x, direction = fields(record, "x", "direction")
    model.tight_limits(model.vector(x))
    change = _change(model, direction)
    require(any(change) and all(_dot(each, change) >= 0 for each in normals), "the ray is no improvement")
    return "The model is feasible and has no efficient point."


def check_line(model: Model, worse: list[Ray], record: Record) -> str:
    """Some point is efficient, and the image contains a line."""
    x, rays, support = fields(record, "x", "rays", "support")
    model.tight_limits(model.vector(x))
    normal = valid(model, worse, support)[:-1]
    require(all(_dot(normal, each) for each in worse), "the weights are not strictly positive")
    forth, back = (_change(model, ray) for ray in sequence(rays, 2))
    require(any(forth) and forth == tuple(-entry for entry in back), "the rays do not make a line")
    return "The model has efficient points, and its image has no vertex."


class Hull:
    """The facets of the cone that `generators` span, which must be solid, by double description.

    `slots` numbers the outer normals, and `on` has the generators on each. A set of facets has a bit for each
    slot: `through` has one such set for each generator.
    """

    def __init__(self, size: int, generators: Sequence[Ray]) -> None:
        self.slots: dict[Ray, int] = {}
        self.on: dict[int, set[int]] = {}
        self.through = [0] * len(generators)
        self._normals: dict[int, Ray] = {}
        self._all, flat = 0, _units(size)
        for new, vector in enumerate(generators):
            lift = next((form for form in flat if _dot(form, vector)), None)
            if lift is None:
                self._cut(new, vector, size - len(flat))
                continue
            flat = [_meet(form, lift, vector) for form in flat if form is not lift]
            tilted = {_meet(normal, lift, vector): self.on[s] | {new} for normal, s in self.slots.items()}
            tilted[_ray(-_dot(lift, vector) * entry for entry in lift)] = set(range(new))
            self._replace(list(self.on), tilted)
        require(not flat, "a cone is not solid, or its polar is not")

    def _cut(self, new: int, vector: Ray, rank: int) -> None:
        """Walk from one violated facet over all of them, and put a new facet on each ridge that ends them."""
        violated = next(([s] for normal, s in reversed(self.slots.items()) if _dot(normal, vector) > 0), [])
        unseen = self._all ^ sum(1 << slot for slot in violated)
        inside, level, created = 0, list[int](), {}
        for outer in violated:
            sets = [self.through[each] for each in self.on[outer]]
            counts = [self._all] * (len(sets) - max(rank - 2, 0) + 1)
            for step in range(rank - 2):
                counts = list(accumulate(map(and_, counts, sets[step:]), or_))
            near = counts[-1]  # The facets that share rank - 2 generators with this one, or more.
            for slot in _bits(near & unseen):
                excess = _dot(self._normals[slot], vector)
                inside |= (excess < 0) << slot
                if excess >= 0:
                    (violated if excess else level).append(slot)
            unseen &= ~near
            for inner in _bits(near & inside):
                ridge = self.on[outer] & self.on[inner]
                if reduce(and_, map(self.through.__getitem__, ridge), near).bit_count() == 2:
                    created[_meet(self._normals[inner], self._normals[outer], vector)] = ridge | {new}
        for slot in level if violated else [s for n, s in self.slots.items() if not _dot(n, vector)]:
            self.on[slot].add(new)
            self.through[new] |= 1 << slot
        self._replace(violated, created)

    def _replace(self, slots: list[int], facets: dict[Ray, set[int]]) -> None:
        for slot in slots:
            del self.slots[self._normals.pop(slot)]
            self._flip(slot, self.on.pop(slot))
        for normal, on in facets.items():
            slot = (~self._all & (self._all + 1)).bit_length() - 1  # The first that is free.
            self.slots[normal], self._normals[slot], self.on[slot] = slot, normal, on
            self._flip(slot, on)

    def _flip(self, slot: int, on: set[int]) -> None:
        bit = 1 << slot
        self._all ^= bit
        for each in on:
            self.through[each] ^= bit


def _change(model: Model, written: Any) -> Ray:
    """The direction of the objectives along a ray of the feasible set."""
    ray = model.vector(written)
    model.require_recession(ray)
    return _ray(map(Fraction, model.gains(ray), model.scales))


def _meet(kept: Ray, other: Ray, vector: Ray) -> Ray:
    """A positive multiple of `kept` plus the multiple of `other` that makes it vanish on `vector`."""
    own, theirs = _dot(kept, vector), _dot(other, vector)
    return _ray(combine([abs(theirs), -own * sign(theirs)], [kept, other], len(kept)))


def _ray(vector: Iterable[Rational]) -> Ray:
    entries = whole(vector)[0]
    divisor = math.gcd(*entries) or 1
    return tuple([entry // divisor for entry in entries])


def _dot(first: Sequence[Rational], second: Sequence[Rational]) -> Any:
    return sum(map(mul, first, second))


def _units(size: int) -> list[Ray]:
    return [tuple(int(i == j) for j in range(size)) for i in range(size)]


def _bits(members: int) -> Iterator[int]:
    while members:
        yield (top := members.bit_length() - 1)
        members ^= 1 << top
