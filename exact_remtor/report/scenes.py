"""What a picture of each result holds, apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.report.axes import Scale
from exact_remtor.report.tables import is_percentage, points_of
from exact_remtor.report.view import View
from exact_remtor.results.answers import PointAnswer, Ranking, Vertices
from exact_remtor.results.comparison import Comparison
from exact_remtor.results.frontier import Frontier
from exact_remtor.results.ranging import Ranging
from exact_remtor.results.validation import Validation

BLUE, RED, ORANGE, GREY = "#0072b2", "#d7191c", "#e69f00", "#8c8c8c"


@dataclass(frozen=True)
class Layer:
    """Outcomes that are drawn alike: in one `colour`, or by their `shades`. A `ring` marks a point."""

    label: str
    outcomes: Sequence[Vector]
    colour: str = BLUE
    marker: str = "o"
    shades: Sequence[float] | None = None
    ring: bool = False


@dataclass(frozen=True)
class Scene:
    """Later layers lie on top. With two objectives, `path` is joined by lines and `rays` leave it."""

    problem: Problem
    layers: Sequence[Layer]
    note: str = ""
    shade_label: str = ""
    path: Sequence[Vector] = ()
    rays: Sequence[tuple[Vector, Vector]] = ()


def scene_of(
    result: Vertices | Frontier | Validation | Comparison | PointAnswer | Ranging, view: View
) -> Scene:
    note = "" if result.status == "complete" else result.status.replace("_", " ")
    if isinstance(result, Validation):
        return _validation(result, note)
    problem = result.problem
    if isinstance(result, Comparison | PointAnswer | Ranging):
        return Scene(problem, [Layer("", [point.objectives for point in points_of(result)])], note)
    outcomes = [point.objectives for point in (*result.points, *getattr(result, "unranked", ()))]
    path = _path(result, outcomes)
    if isinstance(result, Frontier):
        rays = [
            (path[-1 if step[0] > 0 else 0], step)
            for step in result.directions
            if path and not result.left_out
        ]
        return Scene(problem, [Layer("", outcomes)], note, "", path, rays)
    rays = [(problem.outcome(ray.x), ray.objectives) for ray in result.rays if any(ray.objectives)]
    if not isinstance(result, Ranking):
        return Scene(problem, [Layer("", outcomes)], note, "", path, rays)
    layers, label = _by_tolerance(result, is_percentage(problem, result, view.additive))
    if result.winners:  # In a legend, a ring would look like one more point.
        mark = "Red rings" if len(problem.objectives) <= 2 else "Red lines"
        note = f"{note}{'. ' * bool(note)}{mark} mark rank {result.winners[0].rank:,}"
    return Scene(problem, layers, note, label, path, rays)


def _path(result: Vertices | Frontier | Validation, outcomes: list[Vector]) -> list[Vector]:
    """In the plane, the nondominated set joins neighbouring outcomes, provided that none is left out."""
    problem = result.problem
    joined = result.status == "complete" and problem.cone is None and len(problem.objectives) == 2
    return sorted(set(outcomes)) if joined else []


def _by_tolerance(result: Ranking, percent: bool) -> tuple[list[Layer], str]:
    finite: list[Vector] = []
    values: list[Fraction] = []
    infinite, unknown = [], [point.objectives for point in result.unranked]
    for point in reversed(result.points):
        if point.tolerance is None:
            unknown.append(point.objectives)
        elif point.tolerance.value is None:
            infinite.append(point.objectives)
        else:
            finite.append(point.objectives)
            values.append(point.tolerance.value.interval[0] * (100 if percent else 1))
    scale = Scale([Fraction(0), *values])
    layers = [
        Layer("below the top ranks" if result.unranked else "δmax not known", unknown, GREY),
        Layer("", finite, shades=[scale(value) for value in values]),
        Layer("δmax = ∞", infinite, ORANGE, "D"),
        Layer("", [point.objectives for point in result.winners], RED, ring=True),
    ]
    return layers, scale.label("tolerance δmax (%)" if percent else "tolerance δmax")


def _validation(result: Validation, note: str) -> Scene:
    exact = [point.objectives for point in result.exact]
    faulty = {finding.point for finding in result.findings}
    reported = list(enumerate(point.objectives for point in result.reported))
    layers = [
        Layer("exact", exact, "#bbbbbb"),
        Layer("reported", [outcome for n, outcome in reported if n not in faulty], BLUE, "+"),
        Layer("reported, with a finding", [outcome for n, outcome in reported if n in faulty], RED, "x"),
        Layer("missing", [result.exact[n].objectives for n in result.missing], ORANGE, ring=True),
    ]
    return Scene(result.problem, layers, note, path=_path(result, exact))
