"""The image of the feasible set in objective space (proofs/frontier.md).

Vectors are in the model's own signs. A point y stands for the ray of (y, 1), a direction r for that of
(r, 0), and an inequality w · y <= b for that of (w, -b).
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from operator import mul
from typing import Any

from .algebra import Ray, combine, dot, primitive, sign, units, whole
from .frame import Frame
from .hull import Hull
from .listing import Order, check_points
from .model import Model
from .reading import Record, fields, index, integer, rational, require, sequence
from .statuses import OBSTACLES
from .workers import each_checked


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
    read = exposed if not facets else promised if claim == "distinct_outcomes" else attained
    generators = _several(partial(read, model, worse), body, listed)
    vertices = {each for each in generators if each[-1]}
    require(len(set(generators)) == listed, "a vertex or a direction is listed twice")
    require(facets or status == "incomplete", "a complete frontier has no facet")
    claims = [f"The stated outcomes are attained, and are nondominated vertices ({len(vertices):,} checked)."]
    if facets:
        inequalities = _several(partial(valid, model, worse), body, facets)
        check_descriptions(Hull(len(model.costs) + 1, generators), inequalities)
        counts = f"extreme directions ({listed - len(vertices):,}) and facets ({facets:,})"
        claims.append(f"No vertex is missing, and the image has exactly the stated {counts}.")
    if claim == "distinct_outcomes":
        order, outcomes = Order(), Counter[Ray]()
        claims += check_points(model, body, None, order, outcomes, efficient=facets > 0)
        require(outcomes == Counter(vertices), "the points are not one for each vertex")
        require(facets or not order.ranked, "a rank rests on an incomplete frontier")
        require(order.ranked or status == "incomplete", "a complete ranking ranks no point")
        claims.append("One point is listed for each stated vertex. Other efficient points are NOT ranked.")
    return claims


def _several(check: Callable[[Record], Ray], body: Iterator[Record], count: int) -> list[Ray]:
    found = list(each_checked(check, body, count))
    require(len(found) == count, "the proof ends too early")
    return found


def ordering(model: Model) -> tuple[list[Ray], list[Ray]]:
    """The cone of changes for the worse: its extreme rays, and the outer normals of its facets."""
    size, signs = len(model.scales), list(map(sign, model.scales))
    require(model.cone is None or len(set(signs)) == 1, "an ordering cone needs one sense for all objectives")
    given, dual = model.cone or (units(size), False)
    factors = signs if dual else [-each for each in signs]
    polar = list(Hull(size, [primitive(map(mul, each, factors)) for each in given]).slots)
    extreme = list(Hull(size, polar).slots)
    return (polar, extreme) if dual else (extreme, polar)


def attained(model: Model, worse: list[Ray], record: Record) -> Ray:
    """A point or a direction of the image."""
    if "x" in record:
        written, objectives = fields(record, "x", "objectives")
        model.point(written, objectives)
        return model.outcome(objectives)
    written, ray = fields(record, "direction", "ray")
    direction = primitive(model.vector(written, len(model.costs)))
    require((ray is None) == (direction in worse), "a direction needs a ray unless the order gives it")
    require(ray is None or _change(model, ray) == direction, "a ray has another direction")
    return (*direction, 0)


def promised(model: Model, worse: list[Ray], record: Record) -> Ray:
    """`attained`, or an outcome alone, which a later point must attain."""
    alone = record.keys() == {"objectives"}
    return model.outcome(record["objectives"]) if alone else attained(model, worse, record)


def exposed(model: Model, worse: list[Ray], record: Record) -> Ray:
    """A point that is the only optimum of a weighted sum over the image."""
    x, objectives, basis, written = fields(record, "x", "objectives", "basis", "weights")
    weights = list(map(integer, sequence(written, len(model.costs))))
    edges = zip(*Frame(model, model.point(x, objectives), basis).gains, strict=True)
    changes = [*edges, *(tuple(map(mul, each, model.scales)) for each in worse)]
    require(all(dot(weights, each) < 0 for each in changes if any(each)), "a point is not the only optimum")
    return model.outcome(objectives)


def valid(model: Model, worse: list[Ray], record: Record) -> Ray:
    """An inequality that holds on the image."""
    return supported(model, worse, record)[0]


def supported(model: Model, worse: list[Ray], record: Record) -> tuple[Ray, int]:
    """An inequality by weak duality, and the bit set of the limits that are tight wherever it is."""
    written, offset, scale, multipliers = fields(record, "weights", "offset", "scale", "multipliers")
    weights, offset, scale = model.vector(written, len(model.costs)), rational(offset), integer(scale)
    require(scale > 0, "a scale is not positive")
    require(all(dot(weights, each) <= 0 for each in worse), "an inequality cuts off dominated outcomes")
    factors, unit = whole(Fraction(w * scale, s) for w, s in zip(weights, model.scales, strict=True))
    # unit · scale · wᵀCx is the sum of terms[v] · v over all variables v, rows included.
    terms = combine(factors, model.costs, model.size) + [0] * len(model.rows)
    for row, value in sequence(multipliers):
        multiplier = unit * integer(value)
        terms[model.size + index(row, len(model.rows))] += multiplier
        for j, entry in model.rows[row].items():
            terms[j] -= multiplier * entry
    limits = [(term, model.bounds[2 * v + (term > 0)]) for v, term in enumerate(terms) if term]
    require(all(bound is not None for _, bound in limits), "an inequality rests on an infinite limit")
    room = unit * scale * (offset - dot(weights, model.constants))
    totals: Counter[int] = Counter()  # By denominator, which saves reducing long fractions.
    for term, bound in limits:
        if bound:
            totals[bound.denominator] += term * bound.numerator
    require(sum(map(Fraction, totals.values(), totals)) <= room, "an offset is too low")
    tight = sum(1 << 2 * v + (term > 0) for v, term in enumerate(terms) if term)
    return primitive([*weights, -offset]), tight


def check_descriptions(hull: Hull, inequalities: list[Ray]) -> None:
    """The inequalities are the facets of the generators' hull, each once, and every generator is extreme."""
    finite = [normal for normal in hull.slots if any(normal[:-1])]
    require(sorted(finite) == sorted(inequalities), "the facets are not those of the vertices and directions")
    require(all(map(hull.is_alone, range(len(hull.through)))), "a vertex or a direction is redundant")


def check_improvement(model: Model, normals: list[Ray], record: Record) -> str:
    """`check_no_efficient_point` for any order."""
    x, direction = fields(record, "x", "direction")
    model.tight_limits(model.vector(x))
    change = _change(model, direction)
    require(any(change) and all(dot(each, change) >= 0 for each in normals), "the ray is no improvement")
    return "The model is feasible and has no efficient point."


def check_line(model: Model, worse: list[Ray], record: Record) -> str:
    """Some point is efficient, and the image contains a line."""
    x, rays, support = fields(record, "x", "rays", "support")
    model.tight_limits(model.vector(x))
    normal = valid(model, worse, support)[:-1]
    require(all(dot(normal, each) for each in worse), "the weights are not strictly positive")
    forth, back = (_change(model, ray) for ray in sequence(rays, 2))
    require(any(forth) and forth == tuple(-entry for entry in back), "the rays do not make a line")
    return "The model has efficient points, and its image has no vertex."


def _change(model: Model, written: Any) -> Ray:
    """The direction of the objectives along a ray of the feasible set."""
    ray = model.vector(written)
    model.require_recession(ray)
    return primitive(map(Fraction, model.gains(ray), model.scales))
