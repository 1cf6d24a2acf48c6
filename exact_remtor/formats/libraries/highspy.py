"""Reads the model in a `highspy.Highs`."""

from itertools import pairwise
from typing import Any

import highspy

from exact_remtor.formats.libraries.builder import Builder, Given, refuse
from exact_remtor.model.parts import Sense


def read(model: Any, given: Given, builder: Builder) -> None:
    lp, types = model.getLp(), highspy.HighsVarType
    names = _padded(lp.col_names_, lp.num_col_, "")
    kinds = _padded(lp.integrality_, lp.num_col_, types.kContinuous)
    semi = (n for n, kind in enumerate(kinds) if kind in (types.kSemiContinuous, types.kSemiInteger))
    refuse("semi-continuous variables", [names[n] or f"x{n + 1}" for n in semi])
    for n, (name, lower, upper) in enumerate(zip(names, lp.col_lower_, lp.col_upper_, strict=True)):
        builder.variable(n, name, lower, upper, is_integer=kinds[n] != types.kContinuous)
    row_names = _padded(lp.row_names_, lp.num_row_, "")
    for row in zip(row_names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=True):
        builder.constraint(*row)

    sense: Sense = "max" if lp.sense_ == highspy.ObjSense.kMaximize else "min"
    if given is None:
        _own_objectives(model, lp, sense, builder)
    for name, each in given or ():
        form = 1 * each if isinstance(each, highspy.highs_var) else each
        if not isinstance(form, highspy.highs_linear_expression) or form.bounds is not None:
            raise builder.foreign(name, each)
        builder.objective(name, sense, zip(form.idxs, form.vals, strict=True), form.constant or 0)


def _own_objectives(model: Any, lp: Any, sense: Sense, builder: Builder) -> None:
    """Several linear objectives replace the costs. HiGHS minimises each times its weight."""
    if model.getHessianNumNz():
        raise builder.nonlinear("")
    count = model.getNumLinearObjectives() if hasattr(model, "getNumLinearObjectives") else 0
    for each in map(model.getLinearObjective, range(count)) if count else ():
        pairs = enumerate(each.coefficients)
        builder.objective("", "min", pairs, each.offset, priority=each.priority, weight=each.weight)
    if not count:
        builder.objective("", sense, enumerate(lp.col_cost_), lp.offset_)


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix = lp.a_matrix_
    indices, values, by_column = matrix.index_, matrix.value_, matrix.format_ == highspy.MatrixFormat.kColwise
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for line, (start, end) in enumerate(pairwise(matrix.start_)):
        for index, value in zip(indices[start:end], values[start:end], strict=True):
            row, column = (index, line) if by_column else (line, index)
            rows[row].append((column, value))
    return rows


def _padded(values: list[Any], size: int, filler: Any) -> list[Any]:
    return [*values, *[filler] * (size - len(values))]
