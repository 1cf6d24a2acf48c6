"""The model in integers, and the edges of a basis, which spare the proved checker an inversion."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from flint import fmpz_mat

from exact_remtor.formal.reading import Model, Rational, Terms

Sparse = dict[int, int]


def denominator(values: Iterable[Rational]) -> int:
    return math.lcm(*(int(value.denominator) for value in values))


def whole(terms: Terms, scale: int) -> Sparse:
    return {j: int(value * scale) for j, value in terms.items()}


class Integers:
    """The rows and radii with the factors that evidence refers to (proofs/format.md)."""

    def __init__(self, model: Model) -> None:
        self.bounds, self.size = model.variables, len(model.variables)
        self.rows = [whole(terms, denominator(terms.values())) for terms, _ in model.rows]
        self.radii = [
            whole(radii, denominator([*costs.values(), *radii.values()]))
            for _, costs, radii in model.objectives
        ]


@dataclass(frozen=True)
class Edges:
    """`directions[v] / scale` raises the nonbasic variable v by 1, and keeps the others."""

    scale: int
    directions: dict[int, Sparse]

    @classmethod
    def of(cls, model: Integers, basis: Any) -> "Edges":
        rows, basic = basis
        others = sorted(set(range(model.size)).difference(basic))
        equations = [model.rows[i] for i in rows]
        core = fmpz_mat(len(rows), len(basic), [row.get(j, 0) for row in equations for j in basic])
        sides = [
            entry
            for i, row in zip(rows, equations, strict=True)
            for entry in [-row.get(j, 0) for j in others] + [int(i == other) for other in rows]
        ]
        solution: Any = core.solve(fmpz_mat(len(rows), model.size, sides))
        rates, common = solution.numer_denom()
        scale, directions = int(common), {}
        for v, column in zip(
            others + [model.size + i for i in rows], rates.transpose().tolist(), strict=True
        ):
            directions[v] = {j: int(rate) for j, rate in zip(basic, column, strict=True) if rate}
            if v < model.size:
                directions[v][v] = scale
        return cls(scale, dict(sorted(directions.items())))

    def along(self, steps: Iterable[tuple[int, Rational]]) -> Sparse:
        """A positive multiple of Et, for pairs of an edge and a step. Edge 2v + 1 is minus edge 2v."""
        total: Terms = {}
        for edge, step in steps:
            v, lowers = divmod(edge, 2)
            for j, rate in self.directions[v].items():
                total[j] = total.get(j, 0) + (-step if lowers else step) * rate
        return whole(total, denominator(total.values()))
