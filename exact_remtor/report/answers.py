"""Each result in words and tables."""

from functools import singledispatch

from exact_remtor.report.blocks import Block, Paragraph, View
from exact_remtor.report.comparing import conclusion, legend
from exact_remtor.report.meaning import Neighbourhood, describe_gains, describe_point
from exact_remtor.report.verdicts import grounds, verdict
from exact_remtor.results.answers import (
    PointAnswer,
    PointIntervals,
    PointTolerance,
    Ranking,
    Verification,
    Vertices,
)
from exact_remtor.results.closed_form import size, span
from exact_remtor.results.comparison import Comparison
from exact_remtor.results.frontier import Frontier
from exact_remtor.results.numerals import counted
from exact_remtor.results.tables import tables_of
from exact_remtor.results.validation import Validation

STOPPED = "INCOMPLETE: the run was stopped early."
OBSTACLES = {
    "infeasible": "The model is infeasible: no point meets all its rows and bounds.",
    "no_efficient_point": (
        "The model has no efficient point: from any feasible point, some objective can improve without limit "
        "while none gets worse. Check each objective's sense (min or max), and look for a missing limit."
    ),
    "no_vertex": (
        "The model has efficient points, but no extreme point: its feasible set holds a whole line. "
        "Bounds on the free variables would give it some."
    ),
}
_NO_FRONTIER_VERTEX = (
    "The frontier has no vertex: the set of attained or dominated outcomes holds a whole line."
)
_ENDLESS_IN_CONE = (
    "The model has no efficient point: from any feasible point, the outcome can improve without limit in the "
    "order of its cone. Check the cone and the sense (min or max), and look for a missing limit."
)
_DISTINCT = (
    "Distinct outcomes only: one point stands for each vertex of the frontier. Other efficient extreme "
    "points, even with the same objective values, may have a larger δmax. Rays are left out."
)


@singledispatch
def describe(result: object, view: View) -> list[Block]:
    """The answer for people. Its first block is a paragraph that says what kind of answer it is."""
    raise TypeError(f"{type(result).__name__} has no description")


def obstacle(result: Vertices | Frontier) -> list[Block]:
    """Why there are no points, if the model is the reason."""
    if result.status not in OBSTACLES:
        return []
    of_outcomes = isinstance(result, Frontier) or getattr(result, "distinct_outcomes", False)
    if of_outcomes and result.status == "no_vertex":
        return [Paragraph(_NO_FRONTIER_VERTEX, "caution")]
    if result.problem.cone is not None and result.status == "no_efficient_point":
        return [Paragraph(_ENDLESS_IN_CONE, "caution")]
    lead = " These cannot all hold, though any fewer of them can:" * bool(result.conflict)
    return [Paragraph(OBSTACLES[result.status] + lead, "caution", result.conflict)]


@describe.register
def _vertices(result: Vertices, view: View) -> list[Block]:
    found = counted(len(result.points), "efficient extreme point")
    found += f" and {counted(len(result.rays), 'efficient ray')}" if result.rays else ""
    headline = Paragraph(f"{found}.", "strong")
    if result.status == "incomplete":
        headline = Paragraph(f"{STOPPED} It found {found}, and there may be more.", "caution")
    return obstacle(result) or [headline, *tables_of(result)]


@describe.register
def _frontier(result: Frontier, view: View) -> list[Block]:
    found = counted(len(result.points), "nondominated vertex", "nondominated vertices")
    found += f" and {counted(len(result.directions), 'direction')}" if result.directions else ""
    headline = Paragraph(f"{found} in objective space, with one point that attains each vertex.", "strong")
    if result.status == "incomplete":
        headline = Paragraph(f"{STOPPED} It found {found}, and there may be more.", "caution")
    facets = [Paragraph(f"--json also gives the {counted(len(result.facets), 'facet')}.", "faint")]
    return obstacle(result) or [headline, *tables_of(result), *(facets if result.facets else [])]


def ranking_headline(result: Ranking, scope: str) -> list[Block]:
    """What was ranked, and how."""
    total = len(result.points) + len(result.unranked)
    found = counted(total, "efficient extreme point")
    if result.status == "incomplete":
        ranked = sum(point.rank is not None for point in result.points)
        measured = sum(point.tolerance is not None for point in result.points)
        text = f"{STOPPED} It found {found}{'' if ranked else ', and there may be more'}."
        if total:
            text += (
                f" Proved: {counted(measured, 'tolerance')} and {counted(ranked, 'rank')}. A point "
                "without a rank is listed by its δmax, or by the upper bound on it."
            )
        headline = Paragraph(text, "caution")
    elif result.unranked:
        text = f"The first {len(result.points):,} of {found} by δmax. The rest are proved to lie below."
        headline = Paragraph(text, "strong")
    else:
        headline = Paragraph(f"{found}, ranked by tolerance δmax.", "strong")
    return [headline, Paragraph(scope), *[Paragraph(_DISTINCT, "caution")] * result.distinct_outcomes]


@describe.register
def _ranking(result: Ranking, view: View) -> list[Block]:
    if blocks := obstacle(result):
        return blocks
    neighbourhood = Neighbourhood(result.problem, result.radii, view)
    points, rays = tables_of(result, view.additive)
    blocks = [*ranking_headline(result, neighbourhood.scope()), points]
    known = [point.tolerance for point in result.points if point.tolerance]
    if len(known) == len(result.points) > view.rows:
        first, middle, last = (size(known[n], neighbourhood.percent) for n in (0, len(known) // 2, -1))
        blocks.append(Paragraph(f"δmax falls from {first} to {last}. The middle point has {middle}."))
    sizes = {(size(each, neighbourhood.percent), each.value) for each in known[: view.rows]}
    if len(dict(sizes)) < len(sizes):
        blocks.append(
            Paragraph("Some tolerances round alike but differ. The order follows the exact values.")
        )
    return [*blocks, rays]


@describe.register
def _comparison(result: Comparison, view: View) -> list[Block]:
    first = result.rankings[0]
    found = counted(len(result.standings), "efficient extreme point")
    headline = Paragraph(f"{found}, ranked under {len(result.rankings)} index sets.", "strong")
    if result.status == "incomplete":
        headline = Paragraph(
            f"{STOPPED} It found {found}. A rank that is not proved is left open.", "caution"
        )
    distinct = [Paragraph(_DISTINCT, "caution")] * first.distinct_outcomes
    tables = tables_of(result, view.additive)
    return obstacle(first) or [headline, *distinct, legend(result, view), *tables, *conclusion(result, view)]


@describe.register
def _point(result: PointAnswer, view: View) -> list[Block]:
    problem, tables = result.problem, tables_of(result, view.additive)
    if result.dominated_by is not None:
        gains = describe_gains(problem, result.point.objectives, result.dominated_by.objectives)
        return [Paragraph(f"The point is not efficient. A feasible point is {gains}.", "caution"), *tables]
    blocks: list[Block] = [Paragraph("The point is efficient.", "good")]
    if result.status == "incomplete":
        blocks = [Paragraph(f"{STOPPED} The point is efficient, and what follows is proved.", "caution")]
    if isinstance(result, PointIntervals):
        meaning = (
            f"It has {describe_point(problem, result.point, view)}. It stays efficient while one coefficient "
            "takes any value in its interval and all others stay fixed. A square bracket includes its end."
        )
        return [*blocks, Paragraph(meaning), *tables]
    if isinstance(result, PointTolerance):
        blocks += [Paragraph(Neighbourhood(problem, result.radii, view).scope()), *tables]
    return blocks


@describe.register
def _verification(result: Verification, view: View) -> list[Block]:
    if result.valid:
        return [Paragraph("VERIFIED. The certificate proves:", "good", result.claims)]
    return [Paragraph(f"REJECTED: {result.reason}", "bad")]


@describe.register
def _validation(result: Validation, view: View) -> list[Block]:
    rounding = Paragraph("The findings round their numbers. --json has the exact evidence.", "faint")
    return [verdict(result), *grounds(result), *tables_of(result), *[rounding] * bool(result.findings)]


def _leader(result: Ranking, view: View) -> list[Paragraph]:
    for point in result.points:
        if point.tolerance is not None:
            value = size(point.tolerance, Neighbourhood(result.problem, result.radii, view).percent)
            return [
                Paragraph(
                    f"The largest δmax so far is {value}, at {describe_point(result.problem, point, view)}."
                )
            ]
    return []


def explain(result: object, view: View) -> list[Paragraph]:
    """What δmax means for the recommended point or the user's own. This solves one LP."""
    if isinstance(result, PointTolerance) and result.efficient:
        neighbourhood = Neighbourhood(result.problem, result.radii, view)
        if result.tolerance is not None:
            return neighbourhood.explain(result.point.x, result.tolerance)
        if result.bounds is not None:
            return [Paragraph(f"δmax is in the range {span(result.bounds, neighbourhood.percent)}.")]
    if not isinstance(result, Ranking) or not result.points:
        return []
    winners = [point for point in result.points if point.rank == 1]
    if not winners or winners[0].tolerance is None:
        return [Paragraph("No point is recommended, since no first rank is proved."), *_leader(result, view)]
    lead = "Recommended:"
    if len(winners) > 1:
        lead = f"{len(winners):,} points tie for first place, so δmax does not choose. The first has"
    return [
        Paragraph(f"{lead} {describe_point(result.problem, winners[0], view)}.", "good"),
        *Neighbourhood(result.problem, result.radii, view).explain(
            winners[0].x, winners[0].tolerance, result.points
        ),
    ]
