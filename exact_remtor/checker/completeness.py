"""No efficient extreme point or ray is missing (proofs/completeness.md)."""

from itertools import compress
from operator import mul
from typing import Any, NamedTuple

from .algebra import Row, dot, invert, sparse_dot
from .frame import Frame
from .leaves import check_efficient
from .model import Model
from .reading import fields, integer, require, sequence

Gains = dict[int, tuple[int, ...]]


class Visit(NamedTuple):
    """A basis, named by the bit set of its edges, and those of them that must lead to another basis."""

    name: int
    leading: set[int]
    anchored: bool
    rays: list[Row]


class Graph:
    """The listed bases as vertices of the perturbed polyhedron."""

    def __init__(self, model: Model, perturbation: Any) -> None:
        self.perturbation = Perturbation(model, perturbation)
        self._bases: set[int] = set()
        self._loose_edges: set[int] = set()
        self._anchored = False

    def add(self, visit: Visit) -> None:
        require(visit.name not in self._bases, "a basis is listed twice")
        self._bases.add(visit.name)
        self._anchored |= visit.anchored
        # The basis at an edge's far end names it by the same tight limits.
        self._loose_edges ^= {visit.name ^ (1 << edge) for edge in visit.leading}

    def require_closed(self) -> None:
        require(self._anchored, "no listed basis is shown to be efficient")
        require(not self._loose_edges, "an edge leads to no listed basis, so a point or ray may be missing")


class Perturbation:
    """What the check of one basis needs to know of the graph."""

    def __init__(self, model: Model, shifts: Any) -> None:
        self._shifts = [integer(shift) for shift in sequence(shifts, len(model.bounds))]
        self._implied: set[frozenset[int]] = set()

    def check_visit(self, frame: Frame, visit: Any) -> Visit:
        """Account for every edge of one basis."""
        _, reasons, rays, weights = fields(visit, "basis", "reasons", "rays", "weights")
        frame.require_vertex()
        self._require_simple(frame)
        if weights is not None:
            check_efficient(frame, [weights, []])
        gains, leading = dict(zip(frame.edges, zip(*frame.gains, strict=True), strict=True)), set(frame.edges)
        for corner, edges in sequence(reasons):
            _check_dominated(gains, sorted(sequence(corner, len(frame.gains))), sequence(edges))
            leading.difference_update(edges)
        directions = [_check_ray(frame, gains, edge, ray_weights) for edge, ray_weights in sequence(rays)]
        leading.difference_update(edge for edge, _ in rays)
        return Visit(sum(1 << edge for edge in frame.edges), leading, weights is not None, directions)

    def _require_simple(self, frame: Frame) -> None:
        """Under the perturbation, no limit outside the basis is tight or broken."""
        outside = [limit for limit in frame.tight if limit >> 1 not in frame.nonbasic]
        if not outside:
            return
        (shift,), denominator = frame.directions([[(e, -self._shifts[e]) for e in frame.edges]])
        equations = frozenset(limit for limit in outside if limit ^ 1 in frame.tight)
        for limit in outside:
            if limit not in equations:
                move = sparse_dot(frame.model.form(limit >> 1), shift)
                slack = self._shifts[limit] * denominator + (-move if limit & 1 else move)
                require(slack > 0, "a basis is degenerate or infeasible under the perturbation")
            elif limit & 1 and equations not in self._implied:
                require(not any(frame.condition(limit)[0]), "an equation is not implied")
        self._implied.add(equations)


def _check_dominated(gains: Gains, corner: list[Any], edges: list[Any]) -> None:
    """Each edge's gains are a non-negative combination of the corner's, with some of a column of -I."""
    count = len(corner)
    units = [integer(label) < 0 for label in corner]
    matrix = [
        [-(i == -1 - label) for i in range(count)] if unit else gains[label]
        for label, unit in zip(corner, units, strict=True)
    ]
    chosen = [gains[edge] for edge in edges]
    shares = [[sum(map(mul, row, own)) for own in chosen] for row in zip(*invert(matrix)[0], strict=True)]
    require(min(map(min, shares)) >= 0, "an edge is outside its reason's cone")
    of_units = zip(*compress(shares, units), [0] * len(edges), strict=True)
    require(all(map(any, of_units)), "an edge is not strictly dominated")


def _check_ray(frame: Frame, gains: Gains, edge: Any, weights: Any) -> Row:
    """The edge never ends, and stays optimal for positive weights. Returns its direction."""
    check_efficient(frame, [weights, []])
    require(not dot(list(map(integer, weights)), gains[edge]), "a ray is not efficient")
    (moves,), _ = frame.directions([[(edge, 1)]])
    direction = [moves.get(j, 0) for j in range(frame.model.size)]
    frame.model.require_recession(direction)
    return direction
