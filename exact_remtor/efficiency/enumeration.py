"""All efficient extreme points and rays, by pivoting between efficient bases.

Every limit outside the first basis is relaxed by its own random multiple of an infinitesimal ε. That makes
each ratio test unique and the efficient bases a connected graph (proofs/completeness.md).
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.control import stop_if_due
from exact_remtor.efficiency.edges import Corner, classify, first_corner
from exact_remtor.model.parts import Vector
from exact_remtor.simplex.basis import Basis

PERTURBATION_BITS = 32


class Visit(NamedTuple):
    """One efficient basis: the reasons against its other edges, and weights for its rays.

    The first basis of the walk also has the `weights` for which it is optimal.
    """

    rows: list[int]
    columns: list[int]
    reasons: list[tuple[Corner, list[int]]]
    rays: list[tuple[int, tuple[int, ...]]]
    weights: tuple[int, ...] | None


@dataclass
class Vertex:
    """An efficient extreme point, and a basis (`rows`, `columns`) of it.

    The basis is optimal for `weights`; None if no such weights are known.
    """

    x: Vector
    objectives: Vector
    rows: list[int]
    columns: list[int]
    weights: list[int] | None = None
    visits: list[Visit] = field(default_factory=list)
    rays: set[tuple[int, ...]] = field(default_factory=set)


class _Tie(Exception):
    """The perturbation happened not to be generic."""


class Enumeration:
    """Iterating yields each vertex when it is first met; its visits and rays are whole only at the end."""

    def __init__(self, start: Basis, *, keep_visits: bool) -> None:
        self._start, self._form, self._keep_visits = start, start.core.form, keep_visits
        self._vertices: dict[tuple[int, ...], Vertex] = {}
        self.perturbation: list[int] = []

    def __iter__(self) -> Iterator[Vertex]:
        bits = PERTURBATION_BITS
        while True:
            generator, tight = random.Random(bits), set(self._limits(self._start)[1])
            self.perturbation = [
                0 if limit in tight or bound is None else 1 + generator.getrandbits(bits)
                for limit, bound in enumerate(self._form.bounds)
            ]
            try:
                yield from self._walk()
                return
            except _Tie:
                bits *= 2
                for vertex in self._vertices.values():
                    vertex.visits.clear()
                    vertex.rays.clear()

    def _limits(self, basis: Basis) -> tuple[Integers, list[int]]:
        """The positions of the nonbasic variables that can move, and the limits at which they stand."""
        nonbasic = basis.core.nonbasic()
        positions = (~self._form.fixed[nonbasic]).nonzero()[0]
        movable = nonbasic[positions]
        return positions, (2 * movable + (basis.sides[movable] < 0)).tolist()

    def _walk(self) -> Iterator[Vertex]:
        shifts = integers(self.perturbation)
        self._shifts = shifts.astype(np.int64) if shifts.max() < 2**62 else shifts
        # A basis is named by the bit set of its tight limits. `arrivals` has, for each basis that waits
        # on the stack, the edges that have already been walked from their other end.
        name = sum(1 << limit for limit in self._limits(self._start)[1])
        stack: list[tuple[Basis, int, Corner | None]] = [(self._start, name, None)]
        arrivals: dict[int, list[int]] = {name: []}
        while stack:
            stop_if_due()
            basis, name, corner = stack.pop()
            core, known = basis.core, arrivals.pop(name)
            positions, limits = self._limits(basis)
            sides = basis.sides[core.nonbasic()[positions]]
            reduced = core.express(core.costs).take(positions, axis=1).astype(object, copy=False)
            np.negative(reduced, out=reduced, where=sides < 0)
            edges = classify(
                reduced, core.denominator, limits, corner or first_corner(reduced, limits), known
            )
            rays = []
            anchor = primitive(edges.weights) if basis is self._start else None
            visit = Visit(core.rows, core.columns, edges.reasons, [], anchor)
            perturbed: list[Integers] = []
            for left, (corner, weights) in edges.efficient.items():
                if left in known:
                    continue
                rates = core.direction(left >> 1)
                outward = -rates if left & 1 else rates
                blocking = basis.blocking(outward)
                if not blocking:
                    rays.append(primitive(outward[: self._form.size].tolist()))
                    visit.rays.append((left, primitive(weights)))
                    continue
                if len(blocking) > 1 and not perturbed:
                    perturbed.append(self._perturbed_values(basis))
                met = self._first(basis, blocking, outward, perturbed[0]) if blocking[1:] else blocking[0]
                neighbour = name ^ (1 << left) ^ (1 << met)
                if neighbour not in arrivals:
                    arrivals[neighbour] = []
                    carried = tuple(met if label == left else label for label in corner)
                    stack.append((basis.pivot(left >> 1, met, rates), neighbour, carried))
                arrivals[neighbour].append(met)
            vertex, new = self._vertex(basis, edges.weights)
            vertex.rays.update(rays)
            if self._keep_visits:
                vertex.visits.append(visit)
            if new:
                yield vertex

    def _vertex(self, basis: Basis, weights: list[int]) -> tuple[Vertex, bool]:
        """The vertex of a basis, and whether it is new."""
        used = basis.values[: self._form.size].nonzero()[0]
        key = (*used.tolist(), *primitive([basis.core.denominator, *basis.values[used].tolist()]))
        if key in self._vertices:
            return self._vertices[key], False
        scaled = basis.scaled_x()
        x, objectives = self._form.point(*scaled), self._form.outcome(*scaled)
        self._vertices[key] = Vertex(x, objectives, basis.core.rows, basis.core.columns, weights)
        return self._vertices[key], True

    def _perturbed_values(self, basis: Basis) -> Integers:
        """The coefficient of ε in every variable."""
        shifts = np.where(basis.sides > 0, -self._shifts[0::2], self._shifts[1::2])
        return basis.core.solve(np.where((basis.sides == 0) | self._form.fixed, 0, shifts))

    def _first(self, basis: Basis, tied: list[int], rates: Integers, perturbed: Integers) -> int:
        """Of limits that tie in the ratio test, the one that is met first under the perturbation."""
        best, best_gap, best_rate, unique = -1, 1, 0, False
        for limit in tied:
            value, rate = int(perturbed[limit >> 1]), abs(int(rates[limit >> 1]))
            gap = self.perturbation[limit] * basis.core.denominator + (-value if limit & 1 else value)
            excess = gap * best_rate - best_gap * rate
            if excess <= 0:
                best, best_gap, best_rate, unique = limit, gap, rate, excess < 0
        if not unique:
            raise _Tie
        return best
