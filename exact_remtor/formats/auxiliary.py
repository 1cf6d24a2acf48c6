"""Variables that exporters add where LP or MPS lacks something, and that are no part of the model.

One fixed at 1 carries the objectives' constants. A bounded slack turns a ranged row into an equation.
"""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from exact_remtor.model.parts import ZERO, Constraint, Terms, Variable
from exact_remtor.model.problem import Problem

CARRIER = "Constant"
"""The name under which Gurobi, and we, write the variable that carries constants."""

_CARRIER = re.compile(CARRIER + r"\d*(?:#\d+)?")
_SLACK = re.compile(r"(?:MPS_)?Rg(.+)|~r_\d+")


def carriers(problem: Problem) -> set[int]:
    """The variables that only carry constants."""
    found = {
        j
        for j, part in enumerate(problem.variables)
        if _CARRIER.fullmatch(part.name) and part.lower == part.upper == 1
    }
    if found:
        found -= {j for row in problem.constraints for j, _ in row.terms}
    return found if len(found) < len(problem.variables) else set()


def slacks(problem: Problem) -> dict[int, int]:
    """The slack of each ranged row: `RgROW` of Gurobi and CPLEX, or `~r_1` of GLPK."""
    named = {j: match for j, part in enumerate(problem.variables) if (match := _SLACK.fullmatch(part.name))}
    if not named:
        return {}
    uses = Counter(j for row in problem.objectives + problem.constraints for j, _ in row.terms if j in named)
    return {
        i: j
        for i, row in enumerate(problem.constraints)
        if row.lower is not None and row.lower == row.upper
        for j, value in row.terms
        if uses[j] == 1 and abs(value) == 1 and _belongs(named[j][1], row.name)
    }


def _belongs(stem: str | None, row: str) -> bool:
    """Whether a slack is named after the row. CPLEX adds _ and #1 to a name that LP forbids."""
    return stem is None or stem.strip("_").partition("#")[0] == row.strip("_").partition("#")[0]


def folded(problem: Problem, carried: set[int], ranged: dict[int, int]) -> Problem:
    """The problem with constants and ranged rows in place of these `carriers` and `slacks`."""
    gone = carried | set(ranged.values())
    kept = [j for j in range(len(problem.variables)) if j not in gone]
    if not gone or not kept:
        return problem
    index = {j: position for position, j in enumerate(kept)}

    def remaining(terms: Terms) -> Terms:
        return tuple((index[j], value) for j, value in terms if j in index)

    rows = list(problem.constraints)
    for i, j in ranged.items():
        rows[i] = _widened(rows[i], dict(rows[i].terms)[j], problem.variables[j])
    return Problem.from_parts(
        (
            replace(
                part,
                terms=remaining(part.terms),
                constant=sum((value for j, value in part.terms if j in carried), part.constant),
            )
            for part in problem.objectives
        ),
        (problem.variables[j] for j in kept),
        (replace(row, terms=remaining(row.terms)) for row in rows),
    )


def _widened(row: Constraint, sign: Fraction, slack: Variable) -> Constraint:
    ends = (slack.upper, slack.lower) if sign > 0 else (slack.lower, slack.upper)
    lower, upper = (None if end is None else (row.lower or ZERO) - sign * end for end in ends)
    return replace(row, lower=lower, upper=upper)
