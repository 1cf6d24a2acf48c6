"""The multi-objective linear program."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from exact_remtor.errors import RemtorError
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Variable, Vector, evaluate


@dataclass(frozen=True, init=False)
class Problem:
    """Optimise several linear objectives over a polyhedron. Every number is an exact rational."""

    objectives: tuple[Objective, ...]
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    cone: OrderingCone | None

    @classmethod
    def from_parts(
        cls,
        objectives: Iterable[Objective],
        variables: Iterable[Variable],
        constraints: Iterable[Constraint] = (),
        cone: OrderingCone | None = None,
    ) -> Self:
        """A problem from its named parts."""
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

    def outcome(self, x: Sequence[Fraction]) -> Vector:
        """The objective values at `x`, in the model's own signs."""
        return tuple(evaluate(objective.terms, x) + objective.constant for objective in self.objectives)
