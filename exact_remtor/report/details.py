"""What the HTML page tells of one row when it is opened. Here nothing is cut short."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.report.blocks import View
from exact_remtor.report.meaning import Neighbourhood
from exact_remtor.results.answers import Ranking
from exact_remtor.results.closed_form import full_form, span
from exact_remtor.results.numerals import exact_number
from exact_remtor.results.tables import variable_column
from exact_remtor.results.validation import Validation
from exact_remtor.results.values import Tolerance

Details = list[tuple[str, ...]]
"""Each entry is a heading, followed by its lines."""


def of(result: Ranking | Validation, view: View) -> Iterator[tuple[Vector | None, Details]]:
    """For each row of the result's main table: the outcome that it is about, if any, and its details."""
    return _points(result, view) if isinstance(result, Ranking) else _findings(result)


def _points(result: Ranking, view: View) -> Iterator[tuple[Vector, Details]]:
    neighbourhood = Neighbourhood(result.problem, result.radii, replace(view, everything=True))
    variables = variable_column(result.problem, [point.x for point in result.points])
    for row, point in enumerate(result.points):
        details: Details = []
        if point.tolerance is not None:
            details.append(("Tolerance", neighbourhood.meaning(point.tolerance)))
            if moves := neighbourhood.moves(point.tolerance):
                details.append(("What breaks it", moves.text, *moves.items))
            details.append(("Exact δmax", full_form(point.tolerance)))
        elif point.bounds is not None:
            details.append(
                ("Tolerance", f"δmax is in the range {span(point.bounds, neighbourhood.percent)}.")
            )
        details.append(("Exact objectives", _exact(result.problem, point.objectives)))
        details.append(("Exact variables", variables.full(row)))
        yield point.objectives, details


def _findings(result: Validation) -> Iterator[tuple[Vector | None, Details]]:
    for finding in result.findings:
        evidence, outcome = finding.evidence, None
        if finding.point is not None:
            outcome = result.reported[finding.point].objectives
        elif finding.kind == "missing" and "direction" not in evidence:
            outcome = evidence.get("objectives")
        yield outcome, [(key.replace("_", " "), _spelled(value)) for key, value in evidence.items()]


def _exact(problem: Problem, outcome: Vector) -> str:
    pairs = zip(problem.objectives, outcome, strict=True)
    return ", ".join(f"{objective.name}={exact_number(value)}" for objective, value in pairs)


def _spelled(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case Fraction() | int():
            return exact_number(value)
        case Tolerance():
            return full_form(value)
        case list() | tuple():
            return f"({', '.join(map(_spelled, value))})"
        case Mapping():
            return "; ".join(f"{key}: {_spelled(entry)}" for key, entry in value.items())
    return _spelled(value.to_json()) if hasattr(value, "to_json") else str(value)
