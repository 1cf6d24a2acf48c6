"""Judges one reported x on its own: is it feasible, is it efficient, and is it extreme?"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np

from exact_remtor.arithmetic.arrays import to_flint
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.lp.dominance import dominating_point
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Infeasible, Unbounded, maximise
from exact_remtor.lp.start import feasible_basis
from exact_remtor.model.limits import describe_limits, violated_limits
from exact_remtor.model.parts import ZERO, Constraint, Variable, Vector, evaluate
from exact_remtor.model.problem import Problem
from exact_remtor.results.numerals import rounded
from exact_remtor.results.values import Point
from exact_remtor.validation.boxes import ONE, Box, Gauge
from exact_remtor.validation.faults import Fault, amount, spelled

_Part = TypeVar("_Part", Variable, Constraint)


class Decisions:
    """The checks in decision space. Limits are numbered as in `Form`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._parts: tuple[Variable | Constraint, ...] = problem.variables + problem.constraints

    @cached_property
    def _form(self) -> Form:
        return Form(self._problem)

    def _slacks(self, box: Box, *, negative: bool = False) -> Iterator[tuple[int, Fraction]]:
        """Each finite limit with its slack at the centre, or only those where that is `negative`."""
        form = self._form
        values, denominator = form.scaled(box.centre)
        scales = [1] * form.size + form.row_scales
        for limit, bound in enumerate(form.bounds):
            if bound is not None:
                slack = (values[limit >> 1] - bound * denominator) * (-1 if limit & 1 else 1)
                if slack < 0 or not negative:
                    yield limit, Fraction(slack, denominator * form.unit * scales[limit >> 1])

    def _allows(self, box: Box, limit: int, gap: Fraction) -> bool:
        """Whether precision and printing can move a variable or a row by this much."""
        part = self._parts[limit >> 1]
        if isinstance(part, Variable):
            return gap <= box.radii[limit >> 1]
        # The terms are at least as large as their sum, which mostly settles it.
        size = abs((part.upper if limit & 1 else part.lower) or ZERO) - gap
        if gap <= box.gauge.precision * max(size, ZERO):
            return True
        unit = max((abs(value) for _, value in part.terms), default=ONE) * box.gauge.units[0]
        return gap <= box.printing_of(part.terms) + box.gauge.precision * max(box.size_of(part.terms), unit)

    def infeasibility(self, box: Box, *, exactly: bool = False) -> Fault | None:
        """The limits that x breaks by more than the box allows, or with `exactly` at all."""
        broken = sorted(
            (slack, limit)
            for limit, slack in self._slacks(box, negative=True)
            if exactly or not self._allows(box, limit, -slack)
        )
        if not broken:
            return None
        slack, limit = broken[0]
        part = self._parts[limit >> 1]
        value = box.centre[limit >> 1] if isinstance(part, Variable) else evaluate(part.terms, box.centre)
        words = describe_limits(self._problem, [limit])[0].removesuffix(" (the default in most formats)")
        more = f" (and {len(broken) - 1:,} more)" if broken[1:] else ""
        predicate = (
            f"is infeasible: it has {rounded(value, 10)} against {words}, off by {amount(-slack)}{more}"
        )
        return Fault("infeasible", predicate, {"limit": words, "value": value, "violation": -slack})

    def outcome(self, box: Box, gauge: Gauge) -> Box:
        """The box of the objective values of x."""
        centre, radii, printings = self._problem.outcome(box.centre), [], []
        for position, objective in enumerate(self._problem.objectives):
            printing, size = box.printing_of(objective.terms), box.size_of(objective.terms)
            radii.append(printing + gauge.precision * max(size, gauge.size(position, centre[position])))
            printings.append(printing)
        return Box(centre, tuple(radii), tuple(printings), gauge)

    def snap(self, box: Box) -> Vector | None:
        """A feasible point in the box, on the limits that x nearly meets. None if the box has none."""
        slacks = self._slacks(box)
        near = {limit: slack for limit, slack in slacks if slack <= 0 or self._allows(box, limit, slack)}
        if not any(near.values()):
            return box.centre
        variables = (
            replace(
                variable,
                lower=value - radius if variable.lower is None else max(variable.lower, value - radius),
                upper=value + radius if variable.upper is None else min(variable.upper, value + radius),
            )
            for variable, value, radius in zip(self._problem.variables, box.centre, box.radii, strict=True)
        )
        form = Form(Problem.from_parts(self._problem.objectives, variables, self._problem.constraints))
        tightness = np.zeros(form.size, dtype=object)
        for limit in near:
            if limit >> 1 < form.size:
                tightness[limit >> 1] += 1 if limit & 1 else -1
            else:
                tightness += form.matrix[(limit >> 1) - form.size] * (1 if limit & 1 else -1)
        start = feasible_basis(form, tightness)
        if isinstance(start, Infeasible):
            return None
        best = maximise(start, tightness)
        return form.point(*(best.basis if isinstance(best, Unbounded) else best).scaled_x())

    def domination(self, x: Vector, margins: Box | None = None) -> Fault | None:
        """A feasible point that dominates x, and by more than the radii of `margins` if they are given."""
        try:
            better = dominating_point(self._problem, x)
        except ValueError:
            if not violated_limits(self._problem, x):
                raise
            return None  # Within the precision, x is better than any feasible point.
        if better is None:
            return None
        rival = Point(better, self._problem.outcome(better))
        if margins is not None and rival.objectives in replace(margins, centre=self._problem.outcome(x)):
            return None
        predicate = f"is dominated by a feasible point with the objective values {spelled(rival.objectives)}"
        return Fault("dominated", predicate, {"dominated_by": rival})

    def interior(self, x: Vector) -> Fault | None:
        """Two feasible points with x halfway between them, unless it is extreme."""
        form = self._form
        values, denominator = form.scaled(x)
        slacks = {
            limit: abs(values[limit >> 1] - bound * denominator)
            for limit, bound in enumerate(form.bounds)
            if bound is not None
        }
        tight = {limit >> 1 for limit, slack in slacks.items() if not slack}
        free = [column for column in range(form.size) if column not in tight]
        rows = [variable - form.size for variable in sorted(tight) if variable >= form.size]
        kernel, nullity = to_flint(form.matrix[rows][:, free]).nullspace()
        if not nullity:
            return None
        direction = np.zeros(form.size, dtype=object)
        direction[free] = primitive(int(kernel[row, 0]) for row in range(len(free)))
        rates = [*direction, *(form.matrix @ direction)]
        room = (
            Fraction(slack, abs(rates[limit >> 1])) for limit, slack in slacks.items() if rates[limit >> 1]
        )
        step = min(room, default=Fraction(denominator * form.unit)) / (denominator * form.unit)
        ends = [tuple(v + side * step * d for v, d in zip(x, direction, strict=True)) for side in (-1, 1)]
        predicate = "is efficient but not extreme: it lies halfway between two feasible points"
        return Fault("not_extreme", predicate, {"between": ends})

    def recession(self) -> "Decisions":
        """The checks for directions: every finite limit is 0."""

        def through_origin(part: _Part) -> _Part:
            lower, upper = (None if limit is None else ZERO for limit in (part.lower, part.upper))
            return replace(part, lower=lower, upper=upper)

        problem = self._problem
        variables, rows = map(through_origin, problem.variables), map(through_origin, problem.constraints)
        return Decisions(Problem.from_parts(problem.objectives, variables, rows))
