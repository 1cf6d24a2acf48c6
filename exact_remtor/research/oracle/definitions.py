"""The definitions of efficiency and tolerance, put straight to Z3.

The oracle reads a model's fields and shares no code with the engine. It knows nothing of bases, weights or
sign trees: it asks for a feasible point y that dominates x.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

import z3

from exact_remtor.research.oracle.brute_force import (
    Limit,
    Vector,
    cone_edges,
    dot,
    inner,
    satisfies,
    vertices_and_rays,
)
from exact_remtor.research.oracle.field import Element, Root, sign
from exact_remtor.research.oracle.smt import declare, every, form, number, total

if TYPE_CHECKING:
    from exact_remtor.model.problem import Problem

Matrix = Sequence[Sequence[Fraction]]


class Oracle:
    """Answers questions about one small model. `costs` is its matrix C, in the model's own signs.

    The exhaustive searches call `poll` often, which may raise to stop them. With `weak`, a point dominates
    only if it is better in every objective.
    """

    def __init__(
        self, problem: "Problem", poll: Callable[[], None] = lambda: None, *, weak: bool = False
    ) -> None:
        self._poll, self._dominates = poll, _beats_in_all if weak else _dominates
        size = len(problem.variables)

        def row(terms: Sequence[tuple[int, Fraction]]) -> Vector:
            return tuple(dict(terms).get(j, Fraction(0)) for j in range(size))

        self.costs = [row(objective.terms) for objective in problem.objectives]
        self._senses = [1 if objective.sense == "max" else -1 for objective in problem.objectives]
        self._limits = [Limit(row(each.terms), each.lower, each.upper) for each in problem.constraints]
        for j, variable in enumerate(problem.variables):
            self._limits.append(Limit(row([(j, Fraction(1))]), variable.lower, variable.upper))
        self._inequalities = [
            (row, relation, end)
            for row, lower, upper in self._limits
            for relation, end in ((">=", lower), ("<=", upper))
            if end is not None
        ]
        self._y = [f"y{j}" for j in range(size)]
        self._solver = _loaded(z3.SimpleSolver(), self._y, self._feasible(self._y))

    @cached_property
    def vertices(self) -> dict[Vector, set[Vector]]:
        """Every vertex, efficient or not, with the directions of its unbounded edges."""
        return vertices_and_rays(self._limits, len(self._y), self._poll)

    def contains(self, x: Vector) -> bool:
        return satisfies(self._limits, x)

    def feasible_point(self) -> Vector | None:
        solver = _loaded(z3.SimpleSolver(), self._y, self._feasible(self._y))
        if not _satisfiable(solver):
            return None
        values = (solver.model().eval(z3.Real(name), model_completion=True) for name in self._y)
        return tuple(Fraction(value.as_string()) for value in values)

    def has_efficient_point(self) -> bool:
        """Is there a feasible x that no feasible y dominates?"""
        x = [f"x{j}" for j in range(len(self._y))]
        rivals = " ".join(f"({name} Real)" for name in self._y)
        beaten = every([self._feasible(self._y), self._dominates(self._gains(self.costs, self._steps(x)))])
        formula = every([self._feasible(x), f"(forall ({rivals}) (not {beaten}))"])
        return _satisfiable(_loaded(z3.SolverFor("LRA"), x, formula))

    def is_efficient(self, x: Vector, costs: Matrix | None = None) -> bool:
        """Does no feasible point dominate `x`, under `costs` or else the model's own objectives?"""
        steps = self._steps([number(value) for value in x])
        return not self._exists(self._dominates(self._gains(costs or self.costs, steps)))

    def survives(self, x: Vector, radii: Matrix, delta: Fraction, down: Matrix | None = None) -> bool:
        """Is `x` efficient for every D with -delta · down <= D - C <= delta · radii? By default down = radii.

        The entries of D move independently, and more is better in each product D_ij (y_j - x_j). So y
        dominates x under some D just when it does with each entry at the end that favours y_j - x_j.
        """
        steps = self._steps([number(value) for value in x])
        parts = [f"(ite ({relation} {step} 0.0) (abs {step}) 0.0)" for relation in "><" for step in steps]
        rows = zip(self._gains(self.costs, steps), self._senses, radii, down or radii, strict=True)
        gains = [
            total([gain, form([delta * r for r in ((*rise, *fall) if sense > 0 else (*fall, *rise))], parts)])
            for gain, sense, rise, fall in rows
        ]
        return not self._exists(self._dominates(gains))

    def survives_at_root(self, x: Vector, radii: Matrix, root: Root) -> bool:
        """The question of `survives` at an irrational δ, for symmetric radii and ordinary efficiency.

        Z3's nonlinear solver can run for ever on four variables, so this goes by exhaustion. Once the signs
        of y - x are fixed, so is D, and the steps that lose in no objective form a cone. If any of them
        gains, one of its edges does. Only the limits that x meets can bar a short step.
        """
        met = [
            [a if relation == ">=" else -a for a in row]
            for row, relation, end in self._inequalities
            if dot(row, x) == end
        ]
        for ways in product((1, -1), repeat=len(x)):
            self._poll()
            walls = [[a * way for a, way in zip(row, ways, strict=True)] for row in met]
            gains = [
                [Element(root, [sense * way * c, g]) for c, g, way in zip(row, reach, ways, strict=True)]
                for sense, row, reach in zip(self._senses, self.costs, radii, strict=True)
            ]
            for edge, row in product(cone_edges([*walls, *gains], len(x)), gains):
                if sign(inner(row, edge)) > 0:
                    return False
        return True

    def _steps(self, x: Sequence[str]) -> list[str]:
        return [f"(- {y} {value})" for y, value in zip(self._y, x, strict=True)]

    def _gains(self, costs: Matrix, steps: Sequence[str]) -> list[str]:
        return [
            form([sense * cost for cost in row], steps)
            for sense, row in zip(self._senses, costs, strict=True)
        ]

    def _feasible(self, point: Sequence[str]) -> str:
        return every(
            f"({relation} {form(row, point)} {number(end)})" for row, relation, end in self._inequalities
        )

    def _exists(self, condition: str) -> bool:
        """Does a feasible y meet this condition?"""
        self._solver.push()
        try:
            self._solver.from_string(f"(assert {condition})")
            return _satisfiable(self._solver)
        finally:
            self._solver.pop()


def _loaded(solver: Any, unknowns: Sequence[str], formula: str) -> Any:
    solver.set(ctrl_c=False)
    solver.from_string(f"{declare(unknowns)}(assert {formula})")
    return solver


def _satisfiable(solver: Any) -> bool:
    answer = solver.check()
    if answer == z3.unknown:
        raise RuntimeError(f"Z3 gave no answer: {solver.reason_unknown()}")
    return bool(answer == z3.sat)


def _dominates(gains: Sequence[str]) -> str:
    """No objective loses, and one gains."""
    return every([*(f"(>= {gain} 0.0)" for gain in gains), f"(> {total(gains)} 0.0)"])


def _beats_in_all(gains: Sequence[str]) -> str:
    return every(f"(> {gain} 0.0)" for gain in gains)
