"""The edge directions E of a basis at a feasible point (proofs/tolerance.md)."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import repeat
from operator import mul
from typing import Any

from .algebra import Packing, Row, Sparse, combine, invert, sparse_dot
from .model import Model
from .reading import MAX_BASIS, at_most, index, require, sequence


class Frame:
    """`basis` lists the nonbasic rows and the basic variables; `tight` are the limits met at the point.

    Edge 2v raises the nonbasic variable v, and edge 2v + 1 lowers it. Each edge that no tight limit of v
    forbids is a column of E, so every feasible direction is Et for some t >= 0. `gains` is CE. All rates
    and directions are multiplied by `denominator`.
    """

    def __init__(self, model: Model, tight: set[int], basis: Any) -> None:
        self.model, self.tight, size = model, tight, model.size
        listed_rows, listed_columns = sequence(basis, 2)
        at_most(len(sequence(listed_rows)), MAX_BASIS, "the size of a basis")
        rows = [index(row, len(model.rows)) for row in listed_rows]
        self.basic = [index(column, size) for column in sequence(listed_columns, len(rows))]
        self._equations = [model.rows[row] | {size + row: -1} for row in rows]
        core = [list(map(equation.get, self.basic, repeat(0))) for equation in self._equations]
        self._inverse, self.denominator = invert(core)
        self.nonbasic = {*range(size), *(size + row for row in rows)}.difference(self.basic)
        self.edges = [edge for v in self.nonbasic for edge in (2 * v, 2 * v + 1) if edge ^ 1 not in tight]
        self._columns = {edge: column for column, edge in enumerate(self.edges)}
        self._conditions: dict[int, int] = {}
        self.gains = list(map(self.rates, model.costs))

    def require_vertex(self) -> None:
        require(self.tight.issuperset(self.edges), "the basis does not make the point a vertex")

    def open_columns(self, columns: Iterable[int], signs: Collection[int]) -> list[int]:
        """Those of the columns whose edge does not go against a fixed sign."""
        return [column for column in columns if self.edges[column] ^ 1 not in signs]

    def rates(self, form: Row) -> Row:
        """The rate of a linear form in x along each edge."""
        prices = combine([form[j] for j in self.basic], self._inverse, len(self.basic))
        rates = [self.denominator * entry for entry in form] + [0] * len(self.model.rows)
        for price, equation in zip(prices, self._equations, strict=True):
            if price:
                for v, entry in equation.items():
                    rates[v] -= price * entry
        return [-rates[edge >> 1] if edge & 1 else rates[edge >> 1] for edge in self.edges]

    @cached_property
    def packing(self) -> Packing:
        steepest = self.model.largest_entry * max((sum(map(abs, row)) for row in self._inverse), default=0)
        return Packing(len(self.edges), self.model.norm * max(self.denominator, steepest))

    @cached_property
    def packed_gains(self) -> list[int]:
        return [self.packing.pack(enumerate(row)) for row in self.gains]

    @cached_property
    def _residuals(self) -> list[int]:
        return [-self._spell(equation) for equation in self._equations]

    def _spell(self, form: Sparse) -> int:
        """The packed row of the form's coefficient of each edge's variable, negated if the edge lowers it."""
        raising = [(self._columns[2 * v], a) for v, a in form.items() if 2 * v in self._columns]
        lowering = [(self._columns[2 * v + 1], -a) for v, a in form.items() if 2 * v + 1 in self._columns]
        return self.packing.pack(raising + lowering)

    def condition(self, limit: int) -> int:
        """The packed row h for which h · t >= 0 says d_v >= 0 (limit 2v) or d_v <= 0 (limit 2v + 1)."""
        if limit not in self._conditions:
            if limit & 1:
                row = -self.condition(limit - 1)
            elif limit >> 1 in self.basic:
                prices = self._inverse[self.basic.index(limit >> 1)]
                row = sum(price * each for price, each in zip(prices, self._residuals, strict=True) if price)
            else:
                row = self.packing.pack(enumerate(self.rates(self.model.dense(limit >> 1))))
            self._conditions[limit] = row
        return self._conditions[limit]

    def spread(self) -> list[int]:
        """GU, packed. U_j is the condition of a tight limit of variable j, or else |E_j|."""
        varied = [j for j in self.basic if any(row[j] for row in self.model.radii)]
        bounds = []
        for j in varied:
            known = self.tight.intersection((2 * j, 2 * j + 1))
            row = self.condition(min(known, default=2 * j))
            bounds.append(row if known else 2 * self.packing.positive_part(row) - row)
        own = [(column, edge >> 1) for edge, column in self._columns.items() if edge >> 1 < self.model.size]
        return [
            self.denominator * self.packing.pack((column, row[j]) for column, j in own)
            + sum(map(mul, [row[j] for j in varied], bounds))
            for row in self.model.radii
        ]

    def direction(self, steps: Iterable[tuple[int, int]]) -> Sparse:
        """d = Et, for t given as pairs of an edge and a step."""
        shifts: Sparse = defaultdict(int)
        for edge, step in steps:
            shifts[edge >> 1] += -step if edge & 1 else step
        residuals = [-sparse_dot(equation, shifts) for equation in self._equations]
        moves = {j: self.denominator * shift for j, shift in shifts.items() if j < self.model.size}
        return moves | {
            j: sum(map(mul, row, residuals)) for j, row in zip(self.basic, self._inverse, strict=True)
        }
