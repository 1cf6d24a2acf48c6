"""A problem as an HTML table, for notebooks."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape

from exact_remtor.arithmetic.numbers import format_number
from exact_remtor.model.parts import Constraint, Objective, Terms, Variable

_SHOWN = 20


def html_table(
    caption: str,
    objectives: Sequence[Objective],
    variables: Sequence[Variable],
    constraints: Sequence[Constraint],
) -> str:
    """The first rows and columns of the model, laid out as in a table file."""
    shown = variables[:_SHOWN]
    more = ["…"] * (len(variables) > _SHOWN)

    def cells(terms: Terms) -> list[str]:
        values = dict(terms[:_SHOWN])
        return [_number(values.get(j), "") for j in range(len(shown))] + more

    rows = [_row("", [variable.name for variable in shown] + more + [""], "th")]
    for objective in objectives[:_SHOWN]:
        constant = f", constant {_number(objective.constant, '')}" if objective.constant else ""
        rows.append(_row(objective.name, [*cells(objective.terms), objective.sense + constant]))
    rows += [_row("…", [])] * (len(objectives) > _SHOWN)
    rows += [_row(row.name, [*cells(row.terms), _relation(row)]) for row in constraints[:_SHOWN]]
    rows += [_row("…", [])] * (len(constraints) > _SHOWN)
    rows.append(_row("lower bound", [_number(variable.lower, "−∞") for variable in shown] + more + [""]))
    rows.append(_row("upper bound", [_number(variable.upper, "∞") for variable in shown] + more + [""]))
    # The classes keep MathJax from reading a name such as $x$ as mathematics.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<caption>{escape(caption)}</caption>{''.join(rows)}</table>"


def _row(label: str, cells: Iterable[str], tag: str = "td") -> str:
    return f"<tr><th>{escape(label)}</th>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _number(value: Fraction | None, absent: str) -> str:
    return absent if value is None else format_number(value)


def _relation(row: Constraint) -> str:
    lower, upper = _number(row.lower, ""), _number(row.upper, "∞")
    if row.lower is None:
        return f"≤ {upper}"
    if row.upper is None:
        return f"≥ {lower}"
    return f"= {lower}" if row.lower == row.upper else f"{lower} to {upper}"
