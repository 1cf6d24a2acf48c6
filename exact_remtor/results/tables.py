"""The tables of each result. The first is the main one, and the others may be empty."""

from collections.abc import Sequence
from functools import singledispatch

from exact_remtor.model.parts import Vector, dense
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii
from exact_remtor.results.answers import PointAnswer, PointIntervals, PointTolerance, Ranking, Vertices
from exact_remtor.results.columns import (
    ClosedForms,
    Column,
    Intervals,
    Numbers,
    Outcomes,
    Places,
    Sentences,
    Sizes,
    Table,
    Vectors,
)
from exact_remtor.results.comparison import Comparison
from exact_remtor.results.frontier import Frontier
from exact_remtor.results.validation import Validation
from exact_remtor.results.values import Point


def is_percentage(problem: Problem, radii: Radii, additive: bool) -> bool:
    """Whether each coefficient that may move does so by δ times its own size, and not just by chance."""
    rows = (dense(objective.terms, len(problem.variables)) for objective in problem.objectives)
    return not additive and all(
        not radius or radius == abs(value)
        for row, reach in zip(rows, radii, strict=False)
        for value, radius in zip(row, reach, strict=True)
    )


def outcome_columns(problem: Problem, outcomes: Sequence[Vector]) -> list[Column]:
    return [
        Outcomes(objective.name, [outcome[i] for outcome in outcomes])
        for i, objective in enumerate(problem.objectives)
    ]


def variable_column(
    problem: Problem, vectors: Sequence[Vector], title: str = "non-zero variables", key: str | None = None
) -> Vectors:
    return Vectors(title, vectors, key, [variable.name for variable in problem.variables])


def _points(
    problem: Problem, points: Sequence[Point], before: Sequence[Column] = (), after: Sequence[Column] = ()
) -> Table:
    outcomes = outcome_columns(problem, [point.objectives for point in points])
    return Table("point", [*before, *outcomes, *after, variable_column(problem, [each.x for each in points])])


def _measures(points: Sequence[Point | PointTolerance], percent: bool) -> list[Column]:
    sizes = [point.tolerance or point.bounds for point in points]
    title = "percent" if percent else "decimal"
    return [
        ClosedForms("δmax", [point.tolerance for point in points], "tolerance"),
        Sizes(
            title if any(point.tolerance for point in points) else "bounds on δmax",
            sizes,
            "tolerance",
            percent,
        ),
        Column("attained", [point.tolerance and point.tolerance.attained for point in points]),
    ]


def _rays(result: Vertices) -> Table:
    problem, rays = result.problem, result.rays
    changes = [
        Numbers(objective.name, [ray.objectives[i] for ray in rays], f"{objective.name}_change")
        for i, objective in enumerate(problem.objectives)
    ]
    starts = variable_column(problem, [ray.x for ray in rays], "from")
    directions = variable_column(problem, [ray.direction for ray in rays], "direction", "_direction")
    caption = (
        "Efficient rays: each point from + t * direction with t >= 0 is efficient. "
        "Under each objective is its change for a unit of t."
    )
    return Table("ray", [*changes, starts, directions], caption)


@singledispatch
def tables_of(result: object, additive: bool = False) -> list[Table]:
    """`additive` rules out percentages, even where the radii happen to be the coefficients' sizes."""
    raise TypeError(f"{type(result).__name__} has no table")


@tables_of.register
def _vertices(result: Vertices, additive: bool = False) -> list[Table]:
    return [_points(result.problem, result.points), _rays(result)]


@tables_of.register
def _ranking(result: Ranking, additive: bool = False) -> list[Table]:
    ranks = Numbers("rank", [point.rank for point in result.points])
    measures = _measures(result.points, is_percentage(result.problem, result.radii, additive))
    return [_points(result.problem, result.points, [ranks], measures), _rays(result)]


@tables_of.register
def _comparison(result: Comparison, additive: bool = False) -> list[Table]:
    standings, places = result.standings, []
    for n, (label, ranking) in enumerate(zip(result.labels, result.rankings, strict=True)):
        percent = is_percentage(result.problem, ranking.radii, additive)
        places.append(Places(label, [each.entries[n] for each in standings], percent=percent))
    return [_points(result.problem, [each.point for each in standings], (), places)]


@tables_of.register
def _point(result: PointAnswer, additive: bool = False) -> list[Table]:
    if result.dominated_by is not None:
        roles = Column("point", ["given", "dominating"])
        return [_points(result.problem, [result.point, result.dominated_by], [roles])]
    if isinstance(result, PointTolerance):
        measures = _measures([result], is_percentage(result.problem, result.radii, additive))
        return [_points(result.problem, [result.point], (), measures)]
    found = result.intervals if isinstance(result, PointIntervals) else ()
    columns = [
        Column("objective", [interval.objective for interval in found]),
        Column("variable", [interval.variable for interval in found]),
        Numbers("coefficient", [interval.coefficient for interval in found]),
        Intervals("stays efficient on", found),
    ]
    return [Table("interval", columns)]


@tables_of.register
def _frontier(result: Frontier, additive: bool = False) -> list[Table]:
    problem = result.problem
    directions = outcome_columns(problem, result.directions)
    caption = "The frontier is unbounded. Its extreme directions, in objective space:"
    return [_points(problem, result.points), Table("direction", directions, caption)]


@tables_of.register
def _validation(result: Validation, additive: bool = False) -> list[Table]:
    findings = result.findings
    columns = [
        Column("kind", [finding.kind for finding in findings]),
        Numbers("line", [finding.line for finding in findings]),
        Sentences("finding", [finding.message for finding in findings], "message"),
    ]
    return [Table("finding", columns)]
