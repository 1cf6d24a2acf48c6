"""One-sided, weak and individual tolerances: how they relate to δmax, and what Z3 says of them."""

import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from exact_remtor.api.tolerance import tolerance
from exact_remtor.model.parts import Vector
from exact_remtor.research.oracle.definitions import Matrix, Oracle
from exact_remtor.research.theorems.differential import FAR, NEAR
from exact_remtor.research.theorems.instances import Instance, measured, require, show_pairs, show_point
from exact_remtor.results.values import Tolerance
from exact_remtor.runtime.deadlines import stop_if_due

POINTS = 3
"""How many points of an instance are tried."""


def one_sided(instance: Instance) -> None:
    """Two-sided δmax is at most one-sided, which Z3 confirms."""
    for x, both in _some_points(instance):
        for only in ("up", "down"):
            _confirm_no_less(instance, x, both, f"--only {only}", only=only)


def weak(instance: Instance) -> None:
    """Ordinary δmax is at most weak, which Z3 confirms."""
    for x, ordinary in _some_points(instance):
        _confirm_no_less(instance, x, ordinary, "--weak", weak=True)


def individual(instance: Instance) -> None:
    """The box holds the uniform one, and is safe and maximal."""
    problem, radii = instance.problem, _radii(instance)
    rows, columns = [each.name for each in problem.objectives], [each.name for each in problem.variables]
    for x, uniform in _some_points(instance):
        answer = tolerance(problem, x, vary=instance.wider, individual=True)
        where = f"at x = {show_point(x)} with --vary {show_pairs(instance.wider)}, the box"
        sides = [[[Fraction(0)] * len(x) for _ in radii] for _ in ("up", "down")]
        share, finite = answer.share or Fraction(0), []
        for each in answer.box or ():
            i, j = rows.index(each.objective), columns.index(each.variable)
            for matrix, end in zip(sides, (each.upper, each.lower), strict=True):
                matrix[i][j] = FAR if end is None else abs(end - each.coefficient)
                finite += [(matrix[i], j, radii[i][j])] * (end is not None)
        require(instance.oracle.survives(x, sides[0], Fraction(1), sides[1]), f"{where} is not safe, says Z3")
        for row, j, radius in finite:
            length = row[j]
            require(uniform <= length / radius * (1 + share), f"{where} lacks a part of the uniform one")
            row[j] += share * (length or radius)
            holds = instance.oracle.survives(x, sides[0], Fraction(1), sides[1])
            require(not holds, f"{where} has a side that can grow, says Z3")
            row[j] = length


def confirm(oracle: Oracle, x: Vector, up: Matrix, down: Matrix, claim: Tolerance, options: str) -> None:
    """Ask Z3 on each side of a claimed δmax, and at it if it is rational."""
    questions = [(FAR, True)]
    if claim.value is not None:
        near = claim.value.rational
        questions = [] if near is None else [(near, bool(claim.attained))]
        near = Fraction(claim.value.decimal(80)) if near is None else near
        questions += [(max(near - NEAR, Fraction(0)), True), (near + NEAR, False)]
    for delta, expected in questions:
        require(
            oracle.survives(x, up, delta, down) == expected,
            f"at x = {show_point(x)} with {options}, δmax = {claim}, but Z3 disagrees at δ = {delta}",
        )


def _some_points(instance: Instance) -> Iterator[tuple[Vector, Tolerance]]:
    known = list(instance.tolerances(instance.wider).items())
    yield from random.Random(instance.salt).sample(known, min(len(known), POINTS))


def _radii(instance: Instance) -> Matrix:
    return [
        [abs(cost) * ((i, j) in instance.wider) for j, cost in enumerate(row, 1)]
        for i, row in enumerate(instance.oracle.costs, 1)
    ]


def _confirm_no_less(instance: Instance, x: Vector, least: Tolerance, option: str, **variant: Any) -> None:
    found = measured(x, tolerance(instance.problem, x, vary=instance.wider, **variant).tolerance)
    options = f"--vary {show_pairs(instance.wider)} {option}"
    require(least <= found, f"at x = {show_point(x)}, δmax falls from {least} to {found} with {options}")
    up, down = (
        [[radius * (variant.get("only", side) == side) for radius in row] for row in _radii(instance)]
        for side in ("up", "down")
    )
    confirm(Oracle(instance.problem, stop_if_due, weak="weak" in variant), x, up, down, found, options)
