"""What `frontier` returns."""

from dataclasses import dataclass
from fractions import Fraction

from exact_remtor.arithmetic.numbers import format_number, format_vector
from exact_remtor.model.parts import Vector
from exact_remtor.results.answers import PointList
from exact_remtor.results.display import Brief
from exact_remtor.results.values import Document, each_to_json


@dataclass(frozen=True, repr=False)
class Facet(Brief):
    """The inequality `weights` · y <= `offset`, which the objective values y of every feasible point meet.

    y is in the model's own signs, constants included. The weights are coprime integers. Without an ordering
    cone, a weight is >= 0 for an objective that is maximised and <= 0 for one that is minimised.
    """

    weights: Vector
    offset: Fraction

    def to_json(self) -> Document:
        return {"weights": format_vector(self.weights), "offset": format_number(self.offset)}


@dataclass(frozen=True, repr=False)
class Frontier(PointList):
    """The *image*: the objective values that a feasible point attains or dominates.

    `points` are its vertices, each with one x that attains it. Its extreme directions are `directions`, along
    which the nondominated set is unbounded, and `cone_directions`, along which outcomes only get worse. They
    are coprime integers in the model's own signs. The image is exactly the set that meets all `facets`.
    Each tuple is in ascending order. An "incomplete" answer has some of the vertices and nothing else.

    An infeasible model has a `conflict` and a least `violation`.
    """

    directions: tuple[Vector, ...] = ()
    facets: tuple[Facet, ...] = ()
    conflict: tuple[str, ...] = ()
    cone_directions: tuple[Vector, ...] = ()

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document: Document = {
            "status": self.status,
            "points": each_to_json(self.points),
            "directions": [format_vector(direction) for direction in self.directions],
            "cone_directions": [format_vector(direction) for direction in self.cone_directions],
            "facets": [facet.to_json() for facet in self.facets],
        }
        return document | self._remarks(self.conflict)
