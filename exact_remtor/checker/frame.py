"""The edge directions E of a basis at a feasible point (proofs/tolerance.md)."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from .algebra import Row, combine, invert
from .model import Model
from .reading import index, require, sequence


class Frame:
    """`basis` lists the nonbasic rows and the basic variables; `tight` are the limits met at the point.

    Edge 2v raises the nonbasic variable v, and edge 2v + 1 lowers it. Each edge that no tight limit of v
    forbids is a column of E, so every feasible direction is Et for some t >= 0.
    """

    def __init__(self, model: Model, tight: set[int], basis: Any) -> None:
        self.model, self.tight, size = model, tight, model.size
        listed_rows, listed_columns = sequence(basis, 2)
        rows = [index(row, len(model.rows)) for row in sequence(listed_rows)]
        self.columns = [index(column, size) for column in sequence(listed_columns, len(rows))]
        self._rows = [model.rows[row] for row in rows]
        self._inverse, self.denominator = invert(
            [[row.get(j, 0) for j in self.columns] for row in self._rows]
        )
        places = {j: j for j in range(size)} | {size + row: size + place for place, row in enumerate(rows)}
        for column in self.columns:
            del places[column]
        self.nonbasic = places.keys()
        self.edges = [edge for v in places for edge in (2 * v, 2 * v + 1) if edge ^ 1 not in tight]
        self.width = len(self.edges)
        self.column_of = {edge: column for column, edge in enumerate(self.edges)}
        self._places = [(places[edge >> 1], edge & 1) for edge in self.edges]
        self._rates: dict[int, Row] = {}

    def require_vertex(self) -> None:
        require(self.tight.issuperset(self.edges), "the basis does not make the point a vertex")

    def express(self, form: dict[int, int]) -> Row:
        """A linear form in x along each edge, times the denominator."""
        prices = combine([form.get(j, 0) for j in self.columns], self._inverse, len(self.columns))
        rates = [0] * self.model.size + prices
        for j, entry in form.items():
            rates[j] = entry * self.denominator
        for price, row in zip(prices, self._rows, strict=True):
            if price:
                for j, entry in row.items():
                    rates[j] -= price * entry
        return [-rates[place] if lowers else rates[place] for place, lowers in self._places]

    @cached_property
    def gains(self) -> list[Row]:
        """CE."""
        return [self.express(dict(enumerate(row))) for row in self.model.costs]

    def condition(self, limit: int) -> Row:
        """The row h for which h · t >= 0 says d_v >= 0 (limit 2v) or d_v <= 0 (limit 2v + 1)."""
        if limit not in self._rates:
            self._rates[limit] = (
                [-rate for rate in self.condition(limit - 1)]
                if limit & 1
                else self.express(self.model.form(limit >> 1))
            )
        return self._rates[limit]

    def size_bound(self, variable: int, conditions: Collection[int]) -> Row:
        """U_j: a row with |d_j| <= U_j · t wherever the conditions hold."""
        for limit in (2 * variable, 2 * variable + 1):
            if limit in conditions:
                return self.condition(limit)
        return [abs(rate) for rate in self.condition(2 * variable)]

    def spread(self) -> list[Row]:
        """GU under the tight limits alone."""
        varied = [j for j in self.columns if any(row[j] for row in self.model.radii)]
        bounds = [self.size_bound(j, self.tight) for j in varied]
        spread = [combine([row[j] for j in varied], bounds, self.width) for row in self.model.radii]
        for column, edge in enumerate(self.edges):
            if edge >> 1 < self.model.size:
                for total, row in zip(spread, self.model.radii, strict=True):
                    total[column] += row[edge >> 1] * self.denominator
        return spread
