"""What `rank`, `vertices`, `tolerance`, `intervals` and `verify` return."""

from dataclasses import dataclass, field

from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
from exact_remtor.results.display import Tabular
from exact_remtor.results.values import (
    Bounds,
    Document,
    Interval,
    Point,
    Ray,
    Status,
    Tolerance,
    each_to_json,
    measure_json,
)


@dataclass(frozen=True, repr=False)
class Vertices(Tabular):
    """The efficient extreme points, by their objective values, and the efficient rays.

    For an infeasible model, `conflict` names limits that cannot all hold, though any fewer of them can.
    """

    problem: Problem = field(repr=False)
    status: Status
    points: tuple[Point, ...] = ()
    rays: tuple[Ray, ...] = ()
    conflict: tuple[str, ...] = ()

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document: Document = {
            "status": self.status,
            "points": each_to_json(self.points),
            "rays": each_to_json(self.rays),
        }
        return document | ({"conflict": list(self.conflict)} if self.conflict else {})


@dataclass(frozen=True, repr=False)
class Ranking(Vertices):
    """The points by falling δmax under the radius matrix `radii`.

    With `top`, `points` has the first ranks and `unranked` the points that are proved to lie below them.
    With `distinct_outcomes`, there is one point for each vertex of the frontier, and no rays.
    """

    radii: Radii = field(default=(), repr=False)
    unranked: tuple[Point, ...] = ()
    distinct_outcomes: bool = False

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document = super().to_json()
        if self.unranked:
            document["unranked"] = each_to_json(self.unranked)
        if self.distinct_outcomes:
            document["distinct_outcomes"] = True
        return document


@dataclass(frozen=True, repr=False)
class PointAnswer(Tabular):
    """A feasible point, and if it is not efficient, a feasible point that dominates it."""

    problem: Problem = field(repr=False)
    status: Status
    point: Point
    dominated_by: Point | None = None

    @property
    def efficient(self) -> bool:
        return self.dominated_by is None

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document = {"status": self.status, **self.point.to_json(), "efficient": self.efficient}
        return document | ({"dominated_by": self.dominated_by.to_json()} if self.dominated_by else {})


@dataclass(frozen=True, repr=False)
class PointTolerance(PointAnswer):
    """δmax of an efficient point under `radii`; `bounds` on it instead if the run was stopped."""

    tolerance: Tolerance | None = None
    bounds: Bounds | None = None
    radii: Radii = field(default=(), repr=False)

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        return super().to_json() | measure_json(self.tolerance, self.bounds)


@dataclass(frozen=True, repr=False)
class PointIntervals(PointAnswer):
    """T_x of an efficient point for each coefficient, objective by objective."""

    intervals: tuple[Interval, ...] = ()

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        return super().to_json() | {"intervals": each_to_json(self.intervals)}


@dataclass(frozen=True)
class Verification:
    """The `claims` that a certificate proves, or the `reason` why it was rejected. True if it is `valid`."""

    valid: bool
    claims: tuple[str, ...] = ()
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        return {"valid": self.valid, "claims": list(self.claims), "reason": self.reason}
