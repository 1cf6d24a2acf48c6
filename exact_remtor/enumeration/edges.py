"""Which edges of an efficient basis are efficient.

With R the reduced costs, edge c is efficient when some λ >= 1 has λᵀR <= 0 and λᵀR_c = 0. The dual simplex
method walks over the vertices of that set of weights, and each one settles many edges at once
(Zionts and Wallenius 1980). A *dual basis* is such a vertex, named by the k conditions that are tight in it:
edges by their limit, and λ_i = 1 by -1 - i. Below, edge 0 is a trade-off, and edge 2 only loses.

>>> reduced = np.array([[1, -1], [-2, -1]])
>>> list(classify(reduced, 1, [0, 2], first_dual_basis(reduced, [0, 2]), known=()).efficient)
[0]
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from operator import not_

import numpy as np

from exact_remtor.arithmetic.arrays import MACHINE_LIMIT, Integers, magnitude
from exact_remtor.lp.alternative import Alternative, Multipliers
from exact_remtor.lp.tableau import pivoted
from exact_remtor.runtime.deadlines import stop_if_due

DualBasis = tuple[int, ...]


@dataclass(slots=True)
class Edges:
    """The verdict on every edge of a basis.

    `weights` make the basis optimal. `efficient` gives, for an edge, a dual basis that contains it and
    weights that make the edge optimal. Each entry of `reasons` is a dual basis and the edges that it shows to
    be dominated: their reduced costs are positive combinations of its own. The rest are `standing`.
    """

    weights: list[int]
    efficient: dict[int, tuple[DualBasis, list[int]]] = field(default_factory=dict)
    reasons: list[tuple[DualBasis, list[int]]] = field(default_factory=list)
    standing: list[int] = field(default_factory=list)


def first_dual_basis(reduced: Integers, limits: Sequence[int]) -> DualBasis | None:
    """Some dual basis of the basis; None if it is not efficient."""
    search = Alternative(len(reduced), 0)
    for limit, column in zip(limits, reduced.T.tolist(), strict=True):
        search.add(limit, column)
    return tuple(search.tableau.basic) if isinstance(search.solve(), Multipliers) else None


def classify(
    reduced: Integers, denominator: int, limits: list[int], dual_basis: DualBasis, known: Collection[int]
) -> Edges:
    """Judge the edges that leave `limits`, starting at `dual_basis`. Edges in `known` need no verdict."""
    walk = _Walk(reduced, denominator, limits)
    walk.enter(dual_basis)
    edges = Edges(walk.weights())
    target, stalled = -1, False
    while True:
        if dropped := walk.drop_dominated():
            edges.reasons.append((tuple(walk.basic), dropped))
        costs = walk.table[-1].tolist()
        for edge, swapped in walk.optimal_edges(costs):
            if edge not in edges.efficient and edge not in known:
                edges.efficient[edge] = swapped, walk.weights()
        if target < 0 or target in edges.efficient or target not in walk.nonbasic:
            pending = (v for v in walk.nonbasic if v >= 0 and v not in edges.efficient and v not in known)
            if (target := next(pending, -1)) < 0:
                edges.standing = walk.basic + walk.nonbasic
                return edges
            stop_if_due()
        stalled = walk.favour(walk.nonbasic.index(target), costs, stalled)


class _Walk:
    """A `Tableau` kept in one array, as it has many columns. Its last row is the sum of the first k.

    Minors of `reduced` are divisible by powers of the basis's `denominator`, which keeps the numbers short.
    """

    def __init__(self, reduced: Integers, denominator: int, limits: list[int]) -> None:
        self._units = range(-1, -1 - len(reduced), -1)
        self._size = len(reduced) * magnitude(reduced) if reduced.dtype != object else MACHINE_LIMIT
        if self._size >= MACHINE_LIMIT:
            reduced = reduced.astype(object, copy=False)
        self.table = np.concatenate([reduced, np.add.reduce(reduced)[None]])
        self.basic, self.nonbasic, self._denominator = list(self._units), list(limits), denominator
        self._floors = np.array([[0]] * len(reduced) + [[-1]])

    def enter(self, dual_basis: DualBasis) -> None:
        for limit in dual_basis:
            if limit >= 0:
                across = self.nonbasic.index(limit)
                column = self.table[:, across].tolist()
                self._pivot(
                    next(r for r, v in enumerate(self.basic) if column[r] and v not in dual_basis), across
                )

    def weights(self) -> list[int]:
        costs = self.table[-1]
        return [
            self._denominator - (0 if unit in self.basic else costs.item(self.nonbasic.index(unit)))
            for unit in self._units
        ]

    def drop_dominated(self) -> list[int]:
        """An edge whose column is nowhere positive, and negative in the objective, is never efficient."""
        keep = np.logical_or.reduce(self.table > self._floors)
        for unit in self._units:
            if unit not in self.basic:
                keep[self.nonbasic.index(unit)] = True
        flags = keep.tolist()
        if dropped := list(compress(self.nonbasic, map(not_, flags))):
            self.table, self.nonbasic = self.table.compress(keep, 1), list(compress(self.nonbasic, flags))
        return dropped

    def optimal_edges(self, costs: list[int]) -> Iterator[tuple[int, DualBasis]]:
        """The edges that are optimal for the present weights, each with a dual basis that contains it."""
        dual_basis = tuple(self.basic)
        yield from ((label, dual_basis) for label in dual_basis if label >= 0)
        if 0 in costs:
            for across, label in enumerate(self.nonbasic):
                if label >= 0 and not costs[across]:
                    # Swapping the edge in keeps the weights. An edge that changes no objective needs no swap.
                    down = next((r for r in range(len(dual_basis)) if self.table[r, across]), None)
                    yield label, tuple(label if r == down else v for r, v in enumerate(dual_basis))

    def favour(self, target: int, costs: list[int], by_bland: bool) -> bool:
        """Move toward the weights that favour column `target` most. Returns whether they stayed."""
        labels, column = self.nonbasic, self.table[:-1, target].tolist()
        if by_bland:
            down = min((r for r, entry in enumerate(column) if entry > 0), key=self.basic.__getitem__)
        else:
            down = column.index(max(column))
        best, best_entry, best_cost = target, column[down], costs[target]
        for across, entry in enumerate(self.table[down].tolist()):
            if entry > 0:
                excess = costs[across] * best_entry - best_cost * entry
                if excess > 0 or (excess == 0 and labels[across] < labels[best]):
                    best, best_entry, best_cost = across, entry, costs[across]
        self._pivot(down, best)
        return not best_cost

    def _pivot(self, down: int, across: int) -> None:
        table, old = self.table, self._denominator
        column = table[:, across].tolist()
        pivot = abs(column[down])
        if table.dtype != object:
            growth = pivot + max(map(abs, column)) + old
            if growth * (self._size + old) >= MACHINE_LIMIT:
                self._size = magnitude(table)
                if growth * (self._size + old) >= MACHINE_LIMIT:
                    table = table.astype(object)
            self._size = growth * (self._size + old) // old
        self.table, self._denominator = pivoted(table, table[:, across], down, across, old), pivot
        self.basic[down], self.nonbasic[across] = self.nonbasic[across], self.basic[down]
