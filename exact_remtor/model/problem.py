"""The multi-objective linear program."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.errors import RemtorError
from exact_remtor.model import linprog
from exact_remtor.model.arrays import Floats, to_vector
from exact_remtor.model.labels import aligned, aligned_table, labels
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Variable, Vector, evaluate

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """Optimise several linear objectives over a polyhedron. Every number is an exact rational.

    The arguments are those of `scipy.optimize.linprog`, except that `c` has a row for each objective:
    optimise `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, which is one pair
    (lower, upper) for all variables or one for each, with `None` for no limit.

    `sense` is "min" or "max", for all objectives or for each. `constraint_names` covers the rows of
    `A_ub` and then those of `A_eq`. A float means its shortest decimal, so 0.1 is 1/10, or with
    `floats="binary"` the value of its bits.

    >>> Problem([[1, 0], [0, 1]], A_ub=[[1, "1/3"]], b_ub=[0.5], sense="max")
    <Problem: 2 objectives, 2 variables, 1 constraint>
    """

    objectives: tuple[Objective, ...]
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    cone: OrderingCone | None

    def __init__(
        self,
        c: Any,
        A_ub: Any = None,
        b_ub: Any = None,
        A_eq: Any = None,
        b_eq: Any = None,
        bounds: Any = (0, None),
        *,
        sense: str | Sequence[str] = "min",
        objective_names: Sequence[str] | None = None,
        variable_names: Sequence[str] | None = None,
        constraint_names: Sequence[str] | None = None,
        floats: Floats = "decimal",
    ) -> None:
        c = aligned_table(c, objective_names, variable_names)
        columns = labels(c) or variable_names
        objectives, size = linprog.objectives(
            c, aligned(sense, labels(c, 0) or objective_names), objective_names, floats
        )
        variables = linprog.variables(aligned(bounds, columns, 0), size, variable_names, floats)
        inequalities, equalities = (
            (aligned(matrix, columns), aligned(sides, labels(matrix, 0), 0))
            for matrix, sides in ((A_ub, b_ub), (A_eq, b_eq))
        )
        constraints = linprog.constraints(inequalities, equalities, size, constraint_names, floats)
        self._assemble(objectives, variables, constraints, None)

    @classmethod
    def from_parts(
        cls,
        objectives: Iterable[Objective],
        variables: Iterable[Variable],
        constraints: Iterable[Constraint] = (),
        cone: OrderingCone | None = None,
    ) -> Self:
        """A problem from its named parts, whose numbers are fractions already."""
        problem = cls.__new__(cls)
        problem._assemble(tuple(objectives), tuple(variables), tuple(constraints), cone)
        return problem

    def _assemble(self, *parts: Any) -> None:
        for field, part in zip(("objectives", "variables", "constraints", "cone"), parts, strict=True):
            object.__setattr__(self, field, part)
        if not self.objectives:
            raise RemtorError("the model has no objective")
        if not self.variables:
            raise RemtorError("the model has no variable")
        _check_names("objective", [part.name for part in self.objectives])
        _check_names("variable", [part.name for part in self.variables])
        _check_names("constraint", [part.name for part in self.constraints])
        for row in self.objectives + self.constraints:
            _check_terms(row, len(self.variables))
        senses = {objective.sense for objective in self.objectives}
        if not senses <= {"min", "max"}:
            raise RemtorError("an objective's sense is 'min' or 'max'")
        if self.cone is not None:
            if len(senses) > 1:
                raise RemtorError("with an ordering cone, all objectives must share one sense")
            if {len(generator) for generator in self.cone.generators} != {len(self.objectives)}:
                raise RemtorError("an ordering cone needs generators, each with one entry for each objective")

    def outcome(self, x: Any) -> Vector:
        """The exact objective values at `x`, in the model's own signs."""
        if type(x) is not tuple or len(x) != len(self.variables) or set(map(type, x)) != {Fraction}:
            names = [variable.name for variable in self.variables]
            x = to_vector(aligned(x, names), "x", len(names))
        return tuple(evaluate(objective.terms, x) + objective.constant for objective in self.objectives)

    def __repr__(self) -> str:
        counts = {"objective": self.objectives, "variable": self.variables, "constraint": self.constraints}
        sizes = ", ".join(f"{len(parts)} {what}{'s' * (len(parts) != 1)}" for what, parts in counts.items())
        return f"<Problem: {sizes}{', an ordering cone' * (self.cone is not None)}>"

    def _repr_html_(self) -> str:
        from exact_remtor.model.display import html_table

        return html_table(repr(self)[1:-1], self.objectives, self.variables, self.constraints)


def _check_names(what: str, names: list[str]) -> None:
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise RemtorError(f"every {what} needs a name that is not blank")
    joined = "".join(names)
    if not joined.isascii():  # An accent may be part of its letter or follow it, and looks the same.
        names = [unicodedata.normalize("NFC", name) for name in names]
    if _UNPRINTABLE.search(joined):
        name = next(filter(_UNPRINTABLE.search, names))
        raise RemtorError(f"the {what} name {quoted(name)} holds a control character")
    if len(set(names)) < len(names):
        raise RemtorError(f"two {what}s are named {quoted(Counter(names).most_common(1)[0][0])}")


def _check_terms(row: Objective | Constraint, size: int) -> None:
    previous = -1
    for index, _ in row.terms:
        if not previous < index < size:
            raise RemtorError(f"the terms of {quoted(row.name)} need ascending indices from 0 to {size - 1}")
        previous = index
