"""The words and signs that give the rows and columns of a model table their meaning."""

import re

from exact_remtor.model.arrays import SENSES
from exact_remtor.model.parts import Sense


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


NAME_TITLES = _words(
    "name, names, label, row, row name, item, id, no, nr, #, objective, constraint, variable, variables"
)
RELATION_TITLES = _words("relation, rel, sense, sign, operator, op, type, direction, goal")
PLAIN_SIDE_TITLES = _words("rhs, r.h.s, right side, right hand side")
SIDE_TITLES = PLAIN_SIDE_TITLES | _words("right, limit, bound, value, available, capacity, amount, required")
NOTE_TITLES = _words(
    "note, notes, comment, comments, description, remark, remarks, unit, units, category, group, kind"
)
TOTAL_TITLES = _words("total, totals, sum, lhs, left side, left hand side, used, usage, grand total")
WEIGHT_TITLES = _words("weight, weights, priority, importance")
PLAN_TITLES = _words("solution, plan, decision, decisions, decision variables, changing cells")
QUANTITIES = _words("order, orders, demand, sales, production, capacity, limit, quantity, stock, units")
"""After max or min, these name a row of bounds as readily as an objective."""
MISSING = _words("n/a, na, nan, null, tbd, ?")
HEADINGS = _words(
    "objective, objectives, goals, constraint, constraints, subject to, such that, s.t, st, bound, bounds"
)

_ROLES: dict[str, str] = {
    **SENSES,
    **dict.fromkeys(_words("le, leq, at most"), "<="),
    **dict.fromkeys(_words("ge, geq, at least"), ">="),
    **dict.fromkeys(_words("eq, equal, equals, equal to, exactly"), "="),
    **dict.fromkeys(_words("between, range"), "between"),
    **dict.fromkeys(_words("lower, lower bound, lower bounds, lower limit, lower limits, lb"), "lower"),
    **dict.fromkeys(_words("upper, upper bound, upper bounds, upper limit, upper limits, ub"), "upper"),
    **dict.fromkeys(_words("integer, integers, integrality"), "integer"),
}
RELATIONS = ("<=", ">=", "=", "between")
MARKS = ("min", "max", *RELATIONS)
_SIGN = re.compile(r"(?:(< ?=|= ?<|[<≤≦⩽])|(> ?=|= ?>|[>≥≧⩾])|==?|＝) ?((?:[-+−$€£¥]*[.,]?[0-9].*)?)")


def word(cell: str) -> str:
    """The cell in lower case, without the punctuation that people vary."""
    return cell.lower().replace("_", " ").replace("-", " ").rstrip(":. ")


def is_total(title: str) -> bool:
    """Whether a title speaks of sums, as `Hours used` does."""
    return not TOTAL_TITLES.isdisjoint([word(title), *word(title).split()])


def role_of(cell: str) -> str | None:
    """min, max, lower, upper, integer or one of `RELATIONS`, if the cell says so."""
    if cell[:1].isalpha():
        return _ROLES.get(word(cell))
    sign = None if cell[:1].isdigit() else _SIGN.fullmatch(cell)
    if sign is None:
        return None
    return "<=" if sign[1] else ">=" if sign[2] else "="


def attached_side(cell: str) -> str:
    """The number in a cell such as `<= 10`."""
    return sign[3] if (sign := _SIGN.fullmatch(cell)) else ""


def labelled_sense(cell: str) -> tuple[Sense, str] | None:
    """The sense and the name in a label such as `max profit` or `profit (max)`."""
    match = re.fullmatch(r"(m[a-z]{2,7})[:. ]++(.+)", cell, re.IGNORECASE)
    if match and match[1].lower() in SENSES:
        return SENSES[match[1].lower()], match[2]
    name, _, rest = cell.rpartition("(")
    sense = SENSES.get(rest.lower().removesuffix(")"))
    return (sense, name.strip()) if sense and name else None
