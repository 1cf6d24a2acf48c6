"""Reads a PuLP `LpProblem`."""

from importlib import import_module
from typing import Any

from exact_remtor.formats.libraries.builder import Builder, Given, Pairs, refuse

pulp = import_module("pulp")

_RELATIONS = {pulp.LpConstraintLE: "<", pulp.LpConstraintEQ: "=", pulp.LpConstraintGE: ">"}


def read(model: Any, given: Given, builder: Builder) -> None:
    refuse("special ordered sets", [str(name) for name in (*model.sos1, *model.sos2)])
    if given is None:
        given = [] if model.objective is None else [("", model.objective)]
    forms = [(name, pulp.LpAffineExpression(e) if isinstance(e, pulp.LpVariable) else e) for name, e in given]
    # A variable belongs to no model in PuLP, so an objective may bring its own.
    brought = (each for _, form in forms if isinstance(form, pulp.LpAffineExpression) for each in form)
    for key, each in {id(each): each for each in (*model.variables(), *brought)}.items():
        if each is not model.dummyVar:
            builder.variable(key, each.name, each.lowBound, each.upBound, is_integer=each.cat != "Continuous")

    def pairs(form: Any) -> Pairs:
        return ((id(each), value) for each, value in form.items() if each is not model.dummyVar)

    # From PuLP 3.3 on, the public mapping warns that it is deprecated.
    rows = model._constraints if hasattr(model, "_constraints") else model.constraints
    for name, row in rows.items():
        builder.comparison(name, pairs(row), _RELATIONS[row.sense], -row.constant)
    for name, form in forms:
        if not isinstance(form, pulp.LpAffineExpression) or isinstance(form, pulp.LpConstraint):
            raise builder.foreign(name, form)
        builder.objective(
            name or form.name or "",
            "max" if model.sense == pulp.LpMaximize else "min",
            pairs(form),
            form.constant,
        )
