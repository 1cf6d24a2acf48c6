"""Which edges of an efficient basis are efficient.

With R the reduced costs, edge c is efficient when some λ >= 1 has λᵀR <= 0 and λᵀR_c = 0. The dual simplex
method walks over the vertices of that set of weights, and each one settles many edges at once
(Zionts and Wallenius). A *corner* is such a vertex, named by the k conditions that are tight in it:
edges by their limit, and λ_i = 1 by -1 - i.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from operator import not_

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, magnitude
from exact_remtor.control import stop_if_due
from exact_remtor.simplex.alternative import Alternative, Multipliers
from exact_remtor.simplex.form import MACHINE_LIMIT
from exact_remtor.simplex.tableau import Tableau

Corner = tuple[int, ...]


@dataclass(slots=True)
class Edges:
    """The verdict on every edge of a basis.

    `weights` make the basis optimal. `efficient` gives, for an edge, a corner that contains it and weights
    that make the edge optimal. Each entry of `reasons` is a corner and the edges that it shows to be
    dominated: their reduced costs are positive combinations of the corner's. The rest are `standing`.
    """

    weights: list[int] = field(default_factory=list)
    efficient: dict[int, tuple[Corner, list[int]]] = field(default_factory=dict)
    reasons: list[tuple[Corner, list[int]]] = field(default_factory=list)
    standing: list[int] = field(default_factory=list)


def first_corner(reduced: Integers, limits: Sequence[int]) -> Corner | None:
    """Some corner of the basis; None if it is not efficient."""
    search = Alternative(len(reduced), 0)
    for limit, column in zip(limits, reduced.T.tolist(), strict=True):
        search.add(limit, column)
    return tuple(search.tableau.basic) if isinstance(search.solve(), Multipliers) else None


def classify(
    reduced: Integers, denominator: int, limits: list[int], corner: Corner, known: Collection[int]
) -> Edges:
    """Judge the edges that leave `limits`, starting at `corner`. Edges in `known` need no verdict."""
    edges = Edges()
    tableau = _tableau_at(corner, reduced, denominator, limits, edges)
    edges.weights = _weights(tableau)
    target, stalled = -1, False
    while True:
        _note_efficient(tableau, edges, known)
        if target < 0 or target in edges.efficient or target not in tableau.nonbasic:
            pending = (v for v in tableau.nonbasic if v >= 0 and v not in edges.efficient and v not in known)
            if (target := next(pending, -1)) < 0:
                edges.standing = tableau.basic + tableau.nonbasic
                return edges
            stop_if_due()
        stalled = _dual_pivot(tableau, tableau.nonbasic.index(target), stalled)
        _drop_dominated(tableau, edges)


def _tableau_at(
    corner: Corner, reduced: Integers, denominator: int, limits: list[int], edges: Edges
) -> Tableau:
    """Pivot on the corner's own columns, bring the others along in one product, and drop the dominated.

    Minors of `reduced` are divisible by powers of the basis's `denominator`, which keeps the numbers short.
    """
    count = len(reduced)
    own = [limit for limit in corner if limit >= 0]
    positions = [limits.index(limit) for limit in own]
    rows = reduced.take(positions, axis=1).tolist()
    rows.append(list(map(sum, zip(*rows, strict=True))))
    tableau = Tableau(rows, [-1 - row for row in range(count)], own, denominator)
    for across in range(len(own)):
        down = next(r for r in range(count) if tableau.rows[r][across] and tableau.basic[r] not in corner)
        tableau.pivot(down, across, tableau.rows[down][across] > 0)

    units = range(-1, -1 - count, -1)
    carry = [[tableau.denominator * (unit == label) for unit in units] for label in tableau.basic]
    carry.append([tableau.denominator] * count)
    for line, row in zip(carry, tableau.rows, strict=True):
        for label, entry in zip(tableau.nonbasic, row, strict=True):
            line[-1 - label] -= entry
    fits = (
        reduced.dtype != object
        and max(map(abs, chain(*carry))) * (magnitude(reduced) + 1) * count < MACHINE_LIMIT
    )
    table = np.array(carry, dtype=np.int64 if fits else object) @ reduced
    keep = (table.max(axis=0) > 0) | (table[-1] == 0)
    if dropped := list(compress(limits, (~keep).tolist())):
        edges.reasons.append((tuple(tableau.basic), dropped))
    keep[positions] = False
    table = table[:, keep] if denominator == 1 else table[:, keep] // denominator
    tableau.rows = [row + more for row, more in zip(tableau.rows, table.tolist(), strict=True)]
    tableau.nonbasic += compress(limits, keep.tolist())
    return tableau


def _weights(tableau: Tableau) -> list[int]:
    labels, costs = tableau.nonbasic, tableau.rows[-1]
    return [
        tableau.denominator - (0 if unit in tableau.basic else costs[labels.index(unit)])
        for unit in range(-1, -1 - len(tableau.basic), -1)
    ]


def _drop_dominated(tableau: Tableau, edges: Edges) -> None:
    """An edge whose column is nowhere positive, and negative in the objective, is never efficient."""
    columns = zip(zip(*tableau.rows, strict=True), tableau.nonbasic, strict=True)
    keep = [column[-1] >= 0 or label < 0 or max(column) > 0 for column, label in columns]
    if not all(keep):
        dropped = list(compress(tableau.nonbasic, map(not_, keep)))
        edges.reasons.append((tuple(tableau.basic), dropped))
        tableau.rows = [list(compress(row, keep)) for row in tableau.rows]
        tableau.nonbasic = list(compress(tableau.nonbasic, keep))


def _note_efficient(tableau: Tableau, edges: Edges, known: Collection[int]) -> None:
    corner = tuple(tableau.basic)
    for label in corner:
        if label >= 0 and label not in edges.efficient and label not in known:
            edges.efficient[label] = corner, _weights(tableau)
    if 0 in tableau.rows[-1]:
        for across, label in enumerate(tableau.nonbasic):
            if label >= 0 and not tableau.rows[-1][across] and label not in edges.efficient:
                # Swapping the edge in keeps the weights. An edge that changes no objective needs no swap.
                down = next((r for r in range(len(corner)) if tableau.rows[r][across]), None)
                swapped = tuple(label if r == down else v for r, v in enumerate(corner))
                edges.efficient[label] = swapped, _weights(tableau)


def _dual_pivot(tableau: Tableau, target: int, by_bland: bool) -> bool:
    """Move toward the weights that favour column `target` most. Returns whether the pivot was degenerate."""
    rows, labels = tableau.rows, tableau.nonbasic
    candidates = [r for r in range(len(tableau.basic)) if rows[r][target] > 0]
    if by_bland:
        down = min(candidates, key=tableau.basic.__getitem__)
    else:
        down = max(candidates, key=lambda r: rows[r][target])
    best, best_entry, best_cost = target, rows[down][target], rows[-1][target]
    for across, (entry, cost) in enumerate(zip(rows[down], rows[-1], strict=True)):
        if entry > 0:
            excess = cost * best_entry - best_cost * entry
            if excess > 0 or (excess == 0 and labels[across] < labels[best]):
                best, best_entry, best_cost = across, entry, cost
    tableau.pivot(down, best, positive=True)
    return not best_cost
