"""Writes MPS and MOP: free MPS, whose fields also fall in the fixed columns where they fit."""

import re
from collections.abc import Iterator

from exact_remtor.formats.adapting import legal_names, refuse_cone, split_rows, with_one_sense
from exact_remtor.formats.mps.records import KEYWORDS
from exact_remtor.formats.spelling import Decimals
from exact_remtor.model.parts import Constraint, Objective, Variable
from exact_remtor.model.problem import Problem

_RESERVED = KEYWORDS | {"RNG", "BND", "MARKER"}


def mps_text(problem: Problem) -> str:
    """The model as MPS, with an N row for each objective."""
    refuse_cone(problem, "MPS")
    number = Decimals("MPS")
    objectives = with_one_sense(problem.objectives, "MPS")
    constraints = split_rows(
        problem.constraints, _is_crossed, "MPS cannot hold a lower limit above an upper one"
    )
    parts: list[Objective | Constraint] = [*objectives, *constraints]
    rows = legal_names([part.name for part in parts], _legal, "MPS")
    columns = legal_names([part.name for part in problem.variables], _legal, "MPS")
    entries: list[list[str]] = [[] for _ in columns]
    for name, part in zip(rows, parts, strict=True):
        for j, value in part.terms:
            entries[j].append(_record("", columns[j], name, number(value)))
    declared, sides, ranges = [], [], []
    for name, objective in zip(rows, objectives, strict=False):
        declared.append(f" N  {name}")
        if objective.constant:
            sides.append(_record("", "RHS", name, number(-objective.constant)))
    for name, row in zip(rows[len(objectives) :], constraints, strict=True):
        side = row.upper if row.lower is None else row.lower
        declared.append(f" {'L' if row.lower is None else 'E' if row.lower == row.upper else 'G'}  {name}")
        if side != 0:
            sides.append(_record("", "RHS", name, "1e30" if side is None else number.limit(side)))
        if row.lower is not None and row.upper is not None and row.lower != row.upper:
            ranges.append(_record("", "RNG", name, number.limit(row.upper - row.lower)))
    bounds = [
        line for pair in zip(columns, problem.variables, strict=True) for line in _bounds(*pair, number)
    ]
    lines = [f"* {note}" for note in number.notes()] + ["NAME          MODEL"]
    lines += ["OBJSENSE", "    MAX"] if objectives[0].sense == "max" else []
    lines += ["ROWS", *declared, "COLUMNS"]
    for name, column in zip(columns, entries, strict=True):
        lines += column or [_record("", name, rows[0], "0")]
    lines += [
        "RHS",
        *sides,
        *(["RANGES", *ranges] if ranges else []),
        *(["BOUNDS", *bounds] if bounds else []),
    ]
    return "\n".join([*lines, "ENDATA\n"])


def _is_crossed(row: Constraint) -> bool:
    return row.lower is not None and row.upper is not None and row.lower > row.upper


def _legal(name: str) -> str:
    name = re.sub(r"[\s\u200b]|^[$*'\"‘’]", "_", name)
    return name + "_" if name.upper() in _RESERVED else name


def _record(kind: str, first: str, second: str, value: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {value:>12}".rstrip()


def _bounds(name: str, variable: Variable, number: Decimals) -> Iterator[str]:
    lower, upper = variable.lower, variable.upper
    if lower is None:
        yield _record("FR" if upper is None else "MI", "BND", name)
    elif lower == upper:
        yield _record("FX", "BND", name, number.limit(lower))
        return
    elif lower or (upper is not None and upper < 0):
        yield _record("LO", "BND", name, number.limit(lower))
    if upper is not None:
        yield _record("UP", "BND", name, number.limit(upper))
