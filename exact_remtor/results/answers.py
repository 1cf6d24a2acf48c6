"""What `rank`, `vertices`, `tolerance`, `intervals` and `verify` return."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, Self

from exact_remtor.arithmetic.numbers import format_number, format_optional
from exact_remtor.model.floors import read_floors
from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
from exact_remtor.model.variants import ORDINARY, Variant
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
class PointList(Tabular):
    """What `Vertices`, `Ranking` and `Frontier` share.

    For an infeasible model, `conflict` names limits that cannot all hold, though any fewer of them can, and
    `violation` is the least v such that widening every row and bound by v makes the model feasible.
    After `where`, `floors` has the conditions, and `left_out` counts the points that fail them.
    """

    problem: Problem = field(repr=False)
    status: Status
    points: tuple[Point, ...] = ()
    _: KW_ONLY
    violation: Fraction | None = field(default=None, compare=False)
    floors: tuple[str, ...] = ()
    left_out: int = field(default=0, repr=False)

    def where(self, *conditions: str) -> Self:
        """Only the points whose objectives meet conditions such as "profit >= 9000", and the rays from them.

        Tolerances and ranks stay those of the whole model.
        """
        floors = read_floors(self.problem, conditions)
        kept = self._kept(lambda outcome: all(floor.admits(outcome) for floor in floors))
        gone = sum(len(getattr(self, name)) - len(kept[name]) for name in kept.keys() - {"rays"})
        return replace(self, **kept, floors=(*self.floors, *map(str, floors)), left_out=self.left_out + gone)

    def _kept(self, admits: Callable[[Vector], bool]) -> dict[str, Any]:
        return {"points": tuple(point for point in self.points if admits(point.objectives))}

    def _remarks(self, conflict: tuple[str, ...]) -> Document:
        """The keys that appear only where they apply."""
        document: Document = {"conflict": list(conflict)} if conflict else {}
        if self.violation is not None:
            document["violation"] = format_number(self.violation)
        return document | ({"where": list(self.floors), "left_out": self.left_out} if self.floors else {})


@dataclass(frozen=True, repr=False)
class Vertices(PointList):
    """The efficient extreme points, by their objective values, and the efficient rays.

    An infeasible model has a `conflict` and a least `violation`.
    """

    rays: tuple[Ray, ...] = ()
    conflict: tuple[str, ...] = ()

    def _kept(self, admits: Callable[[Vector], bool]) -> dict[str, Any]:
        rays = tuple(ray for ray in self.rays if admits(self.problem.outcome(ray.x)))
        return super()._kept(admits) | {"rays": rays}

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        listed = {"points": each_to_json(self.points), "rays": each_to_json(self.rays)}
        return {"status": self.status, **listed, **self._remarks(self.conflict)}


def _marks(variant: Variant) -> Document:
    return {"weak": True} if variant.weak else {}


class Best(NamedTuple):
    """No efficient point of the model, listed or not, has a larger δmax than `point`.

    The largest δmax is reached at a vertex of the frontier, and the first `compared` points that were
    found attain them all. Each of those was measured or bounded.
    """

    point: Point
    compared: int

    def to_json(self) -> Document:
        return self.point.to_json() | {"compared": self.compared}


@dataclass(frozen=True, repr=False)
class Ranking(Vertices):
    """The points by falling δmax under the radius matrix `radii`.

    With `top`, `points` has the first ranks and `unranked` the points that are proved to lie below them.
    With `distinct_outcomes`, there is one point for each vertex of the frontier, and no rays.
    A stopped run lists proved tolerances before bounds, and has the `best` one if it got that far.
    The `variant` has the radii of each side if they differ, and says whether δmax is for weak efficiency.
    """

    radii: Radii = field(default=(), repr=False)
    unranked: tuple[Point, ...] = ()
    distinct_outcomes: bool = False
    best: Best | None = field(default=None, kw_only=True, repr=False)
    variant: Variant = field(default=ORDINARY, kw_only=True, repr=False)

    @property
    def winners(self) -> tuple[Point, ...]:
        """The points with the best proved rank, which is 1 unless `where` has left that out."""
        return tuple(point for point in self.points if point.rank and point.rank == self.points[0].rank)

    def _kept(self, admits: Callable[[Vector], bool]) -> dict[str, Any]:
        unranked = tuple(point for point in self.unranked if admits(point.objectives))
        return super()._kept(admits) | {"unranked": unranked}

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document = super().to_json()
        if self.unranked:
            document["unranked"] = each_to_json(self.unranked)
        if self.distinct_outcomes:
            document["distinct_outcomes"] = True
        if self.best:
            document["best"] = self.best.to_json()
        return document | _marks(self.variant)


@dataclass(frozen=True, repr=False)
class PointAnswer(Tabular):
    """A feasible point, and if it is not efficient, a feasible point that dominates it.

    If the run was stopped before that was `decided`, `efficient` is None.
    """

    problem: Problem = field(repr=False)
    status: Status
    point: Point
    dominated_by: Point | None = None
    decided: bool = field(default=True, kw_only=True, repr=False)
    variant: Variant = field(default=ORDINARY, kw_only=True, repr=False)

    @property
    def efficient(self) -> bool | None:
        return self.dominated_by is None if self.decided else None

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document = {"status": self.status, **self.point.to_json(), "efficient": self.efficient}
        document |= _marks(self.variant)
        return document | ({"dominated_by": self.dominated_by.to_json()} if self.dominated_by else {})


@dataclass(frozen=True, repr=False)
class PointTolerance(PointAnswer):
    """δmax of an efficient point under `radii`; `bounds` on it instead if the run was stopped.

    The point is efficient on the whole of the `box`, if one was asked for. No finite side of it can grow by
    the `share` of its length, which is None if the run was stopped first.
    """

    tolerance: Tolerance | None = None
    bounds: Bounds | None = None
    radii: Radii = field(default=(), repr=False)
    box: tuple[Interval, ...] | None = field(default=None, kw_only=True)
    share: Fraction | None = field(default=None, kw_only=True, repr=False)

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document = super().to_json() | measure_json(self.tolerance, self.bounds)
        if self.box is not None:
            document |= {"box": each_to_json(self.box), "share": format_optional(self.share)}
        return document


@dataclass(frozen=True, repr=False)
class PointIntervals(PointAnswer):
    """T_x of an efficient point for each coefficient, objective by objective."""

    intervals: tuple[Interval, ...] = ()

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        return super().to_json() | {"intervals": each_to_json(self.intervals)}


class Counts(NamedTuple):
    """How much a certificate lists. `first` counts the points of rank 1."""

    points: int = 0
    ranked: int = 0
    first: int = 0
    intervals: int = 0


@dataclass(frozen=True)
class Verification:
    """The `claims` that a certificate proves, or the `reason` why it was rejected. True if it is `valid`.

    A valid certificate may prove only part of an answer: its `status` is then "incomplete". `claim` is the
    kind of answer, such as "rank". `point` is the winner of a ranking, or the one point that was asked about,
    and `efficient` is false if that is dominated. `model_checked` and `answer_checked` say what the
    certificate was compared with, and `renamed` pairs its names with the model's where they differ.
    """

    valid: bool
    claims: tuple[str, ...] = ()
    reason: str | None = None
    status: Status | None = None
    claim: str | None = None
    model_checked: bool = False
    answer_checked: bool = False
    counts: Counts = field(default=Counts(), repr=False)
    point: Point | None = field(default=None, repr=False)
    efficient: bool | None = field(default=None, repr=False)
    renamed: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    problem: Problem | None = field(default=None, repr=False)
    radii: Radii = field(default=(), repr=False)
    variant: Variant = field(default=ORDINARY, kw_only=True, repr=False)

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        plain = ("valid", "status", "claim", "model_checked", "answer_checked")
        return {key: getattr(self, key) for key in plain} | {
            "counts": self.counts._asdict(),
            "point": self.point and self.point.to_json() | {"efficient": self.efficient},
            "renamed": list(map(list, self.renamed)),
            "claims": list(self.claims),
            "reason": self.reason,
        }
