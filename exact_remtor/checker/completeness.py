"""No efficient extreme point or ray is missing (proofs/completeness.md)."""

from operator import mul
from typing import Any

from .algebra import Row, combine, invert
from .frame import Frame
from .model import Model
from .reading import fields, index, integer, require, sequence
from .tolerance import check_efficient


class Graph:
    """The listed bases as vertices of the perturbed polyhedron, each named by the bit set of its edges."""

    def __init__(self, model: Model, perturbation: Any) -> None:
        self.model = model
        self.perturbation = [integer(shift) for shift in sequence(perturbation, len(model.bounds))]
        self.bases: set[int] = set()
        self.loose_edges: set[int] = set()
        self.anchored = False

    def add(self, frame: Frame, visit: Any) -> list[Row]:
        """Account for every edge of one basis. Returns the directions of its efficient rays."""
        _, reasons, rays, weights = fields(visit, "basis", "reasons", "rays", "weights")
        frame.require_vertex()
        self._require_simple(frame)
        name = sum(1 << edge for edge in frame.edges)
        require(name not in self.bases, "a basis is listed twice")
        self.bases.add(name)
        if weights is not None:
            check_efficient(frame, [weights, []])
            self.anchored = True
        leading = set(frame.edges)
        columns = dict(zip(frame.edges, zip(*frame.gains, strict=True), strict=True))
        for corner, edges in sequence(reasons):
            _check_dominated(columns, sequence(corner, len(frame.gains)), sequence(edges))
            leading.difference_update(edges)
        directions = [_check_ray(frame, integer(edge), ray_weights) for edge, ray_weights in sequence(rays)]
        leading.difference_update(integer(edge) for edge, _ in rays)
        # Any other edge must have a listed basis at its far end, which names it by the same tight limits.
        self.loose_edges ^= {name ^ (1 << edge) for edge in leading}
        return directions

    def _require_simple(self, frame: Frame) -> None:
        """Under the perturbation, no limit outside the basis is tight or broken."""
        shifts = [self.perturbation[edge] for edge in frame.edges]
        for limit in frame.tight:
            if limit >> 1 not in frame.nonbasic:
                row = frame.condition(limit)
                if limit ^ 1 in frame.tight:
                    require(not any(row), "an equation outside the basis is not implied by those in it")
                else:
                    slack = self.perturbation[limit] * frame.denominator - sum(map(mul, row, shifts))
                    require(slack > 0, "a basis is degenerate or infeasible under the perturbation")

    def require_closed(self) -> None:
        require(self.anchored, "no listed basis is shown to be efficient")
        require(not self.loose_edges, "an edge leads to no listed basis, so a point or ray may be missing")


def _check_dominated(columns: dict[int, tuple[int, ...]], corner: list[Any], edges: list[Any]) -> None:
    """Each edge's gains are a non-negative combination of the corner's, with some of a unit vector -e_i."""
    count = len(corner)
    labels = [integer(label) for label in corner]
    units = [
        [-(i == index(-1 - label, count)) for i in range(count)] if label < 0 else None for label in labels
    ]
    matrix = [unit or columns[label] for label, unit in zip(labels, units, strict=True)]
    inverse = invert([list(row) for row in zip(*matrix, strict=True)])[0]
    gains = list(zip(*(columns[edge] for edge in edges), strict=True))
    shares = [combine(row, gains, 0) for row in inverse]
    require(min(map(min, shares)) >= 0, "an edge is not in the cone of its reason")
    of_units = combine([label < 0 for label in labels], shares, len(edges))
    require(min(of_units) > 0, "an edge is not strictly dominated")


def _check_ray(frame: Frame, edge: int, weights: Any) -> Row:
    """The edge never ends, and stays optimal for positive weights. Returns its direction."""
    column = frame.column_of[edge]
    check_efficient(frame, [weights, []])
    require(
        not sum(integer(w) * row[column] for w, row in zip(weights, frame.gains, strict=True)),
        "a ray is not efficient",
    )
    moving = {edge >> 1, *frame.columns}
    direction = [frame.condition(2 * j)[column] if j in moving else 0 for j in range(frame.model.size)]
    frame.model.require_recession(direction)
    return direction
