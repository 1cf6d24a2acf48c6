"""Reads a linopy `Model`.

An entry of an array is named like `flow[north,2030]`, and a masked one is left out.
"""

from collections.abc import Iterator
from importlib import import_module
from itertools import product
from typing import Any

from exact_remtor.formats.libraries.builder import Builder, Given, Pairs, refuse

linopy = import_module("linopy")

_MASKED = -1


def read(model: Any, given: Given, builder: Builder) -> None:
    refuse("semi-continuous variables", list(getattr(model.variables, "semi_continuous", ())))
    refuse("special ordered sets", list(getattr(model.variables, "sos", ())))
    refuse("indicator constraints", list(getattr(model, "indicator_constraints", ())))
    for name, array in model.variables.items():
        is_integer = bool(array.attrs["integer"] or array.attrs["binary"])
        for entry, label, lower, upper in _entries(name, array.labels, array.lower, array.upper):
            builder.variable(label, entry, lower, upper, is_integer=is_integer)
    for name, array in model.constraints.items():
        fields = array.vars, array.coeffs, array.sign, array.rhs
        for entry, _, labels, values, relation, side in _entries(name, array.labels, *fields):
            builder.comparison(entry, _pairs(labels, values), relation, side)
    if given is None:
        own = model.objective.expression
        given = [("", own)] if own.vars.size else []
    for name, expression in given:
        form = expression.to_linexpr() if hasattr(expression, "to_linexpr") else expression
        if isinstance(form, linopy.QuadraticExpression):
            raise builder.nonlinear(name)
        if not isinstance(form, linopy.LinearExpression) or form.const.size != 1:
            raise builder.foreign(name, expression)
        # The labels of another model would pass for some of this one.
        labels = [label if form.model is model else None for label in form.vars.values.ravel().tolist()]
        pairs = _pairs(labels, form.coeffs.values.ravel().tolist())
        builder.objective(name, model.objective.sense, pairs, form.const.item())


def _entries(name: str, labels: Any, *fields: Any) -> Iterator[tuple[Any, ...]]:
    """For each entry that is not masked: its name, its label, and its part of each field."""
    columns = []
    for field in (labels, *fields):
        values = field.broadcast_like(labels).transpose(*labels.dims, ...).values
        columns.append(values.reshape(labels.size, *values.shape[labels.ndim :]).tolist())
    axes = (labels.get_index(dimension) for dimension in labels.dims)
    for place, label, *parts in zip(product(*axes), *columns, strict=True):
        if label != _MASKED:
            keys = (key for each in place for key in (each if isinstance(each, tuple) else [each]))
            yield f"{name}[{','.join(map(str, keys))}]" if place else name, label, *parts


def _pairs(labels: list[Any], values: list[float]) -> Pairs:
    return (pair for pair in zip(labels, values, strict=True) if pair[0] != _MASKED)
