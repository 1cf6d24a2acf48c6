"""Writes LP: the plain format for one objective, and that of CPLEX and Gurobi for several."""

import re
from collections.abc import Iterable
from fractions import Fraction

from exact_remtor.formats.adapting import legal_names, refuse_cone, split_rows
from exact_remtor.formats.lp.tokens import is_keyword
from exact_remtor.formats.spelling import Decimals
from exact_remtor.model.parts import ZERO, Constraint, Variable, dense
from exact_remtor.model.problem import Problem

_WIDTH = 100


def lp_text(problem: Problem) -> str:
    """The model as LP. An objective of the other sense than the first gets the weight -1."""
    refuse_cone(problem, "LP")
    number, objectives = Decimals("LP"), problem.objectives
    constraints = split_rows(problem.constraints, _is_ranged, "LP has no ranged rows")
    labels = legal_names([part.name for part in objectives], _legal, "LP")
    rows = legal_names([part.name for part in constraints], _legal, "LP")
    columns = legal_names([part.name for part in problem.variables], _legal, "LP")

    def signed(value: Fraction) -> str:
        return f"{'-' if value < 0 else '+'} {number(abs(value))}"

    def products(terms: Iterable[tuple[int, Fraction]]) -> list[str]:
        return [f"{signed(value)} {columns[j]}" for j, value in terms] or [f"+ 0 {columns[0]}"]

    several = len(objectives) > 1
    lines = [("Maximize" if objectives[0].sense == "max" else "Minimize") + " multi-objectives" * several]
    for i, (label, objective) in enumerate(zip(labels, objectives, strict=True)):
        # Variables are numbered as they appear, so the first objective lists them all.
        pieces = products(objective.terms if i else enumerate(dense(objective.terms, len(columns))))
        pieces += [signed(objective.constant)] if objective.constant else []
        if several:
            lines.append(
                f" {label}: Priority=0 Weight={objective.sign * objectives[0].sign} AbsTol=0 RelTol=0"
            )
        lines += _wrapped(" " if several else f" {label}:", pieces)
    lines.append("Subject To")
    for label, row in zip(rows, constraints, strict=True):
        lines += _wrapped(f" {label}:", [*products(row.terms), _relation(row, number)])
    bounded = zip(columns, problem.variables, strict=True)
    bounds = [
        _bounds(name, part, number) for name, part in bounded if (part.lower, part.upper) != (ZERO, None)
    ]
    lines += ["Bounds", *bounds] if bounds else []
    return "\n".join([*(f"\\ {note}" for note in number.notes()), *lines, "End\n"])


def _is_ranged(row: Constraint) -> bool:
    return row.lower is not None and row.upper is not None and row.lower != row.upper


def _legal(name: str) -> str:
    plain = re.sub(r"[^\w.,()#$%&@!?~{}|]|[²³]", "_", name.replace("[", "(").replace("]", ")"))
    if plain.count("(") != plain.count(")") or plain[-1] == ",":
        plain = re.sub("[(),]", "_", plain)
    # Readers that call strtod take the start of "inflow" or "nano" for a number.
    reserved = re.match(r"[\d.,()]|inf|nan|(?:free|subject|such)$", plain, re.IGNORECASE) or is_keyword(plain)
    return "_" + plain if reserved else plain


def _wrapped(start: str, pieces: list[str]) -> list[str]:
    lines = [f"{start} {pieces[0].removeprefix('+ ')}"]
    for piece in pieces[1:]:
        if len(lines[-1]) + len(piece) >= _WIDTH:
            lines.append("  ")
        lines[-1] += f" {piece}"
    return lines


def _relation(row: Constraint, number: Decimals) -> str:
    if row.lower is None:
        return "<= 1e30" if row.upper is None else f"<= {number.limit(row.upper)}"
    return f"{'>=' if row.upper is None else '='} {number.limit(row.lower)}"


def _bounds(name: str, variable: Variable, number: Decimals) -> str:
    lower, upper = variable.lower, variable.upper
    if upper is None:
        return f" {name} free" if lower is None else f" {name} >= {number.limit(lower)}"
    if lower == upper:
        return f" {name} = {number.limit(upper)}"
    return f" {'-inf' if lower is None else number.limit(lower)} <= {name} <= {number.limit(upper)}"
