"""The model, in integers.

Variable n + i is the value of row i, and limits 2v and 2v + 1 are the lower and upper limits of variable v.
"""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

from .algebra import Rational, Row, dot, whole
from .reading import (
    MAX_OBJECTIVES,
    MAX_VARIABLES,
    Rejected,
    at_most,
    boolean,
    fields,
    index,
    rational,
    require,
    sequence,
)


class Model:
    """Maximise `costs` · x, with `radii` G, subject to `bounds` on x and on `rows` · x.

    A row and its bounds are multiplied by the least common denominator of its coefficients, and an objective
    and its radii by that of both (`scales`, negative for a minimum). `meaning` leaves out the names.
    No row of `rows`, `costs` or `radii` has a larger sum of sizes than `norm`, and no scale is larger.
    """

    def __init__(self, document: Any, radii: Any = None) -> None:
        variables, constraints, objectives, cone = fields(
            document, "variables", "constraints", "objectives", "cone"
        )
        self.size = len(sequence(variables))
        require(self.size and sequence(objectives), "the model has no variable or no objective")
        at_most(self.size + len(sequence(constraints)), MAX_VARIABLES, "the number of variables and rows")
        at_most(len(objectives), MAX_OBJECTIVES, "the number of objectives")
        names = [part["name"] for part in variables + constraints + objectives]
        require(all(type(name) is str for name in names), "a name is not a string")
        pairs = (fields(each, "name", "lower", "upper")[1:] for each in variables)
        self.bounds = [bound for pair in pairs for bound in _limits(pair, 1)]
        self.rows: list[dict[int, int]] = []
        self.columns: list[dict[int, int]] = [{j: 1} for j in range(self.size)]
        self.meaning: list[object] = []
        for each in constraints:
            _, listed, *limits = fields(each, "name", "terms", "lower", "upper")
            terms = self._terms(listed)
            entries, scale = whole(terms.values())
            for j, entry in zip(terms, entries, strict=True):
                self.columns[j][self.size + len(self.rows)] = entry
            self.rows.append(dict(zip(terms, entries, strict=True)))
            self.bounds += _limits(limits, scale)
            self.meaning.append(terms)
        self.costs: list[Row] = []
        self.radii: list[Row] = []
        self.scales: list[int] = []
        self.constants: list[Rational] = []
        reaches = [[0] * self.size] * len(objectives) if radii is None else sequence(radii, len(objectives))
        for each, reach in zip(objectives, map(self.vector, reaches), strict=True):
            _, sense, listed, constant = fields(each, "name", "sense", "terms", "constant")
            terms, side = self._terms(listed), {"max": 1, "min": -1}[sense]
            require(min(reach) >= 0, "a radius is negative")
            entries, scale = whole([side * terms.get(j, 0) for j in range(self.size)] + reach)
            self.costs.append(entries[: self.size])
            self.radii.append(entries[self.size :])
            self.scales.append(side * scale)
            self.constants.append(rational(constant))
            self.meaning.append((side, terms))
        self.cone: tuple[list[list[Rational]], bool] | None = None
        if cone is not None:
            generators, dual = fields(cone, "generators", "dual")
            self.cone = [self.vector(each, len(self.costs)) for each in sequence(generators)], boolean(dual)
        self.meaning += [self.bounds, self.constants, self.cone]
        forms = [*self.costs, *self.radii, *(row.values() for row in self.rows), self.scales]
        self.norm = max(sum(map(abs, form)) for form in forms)
        self.largest_entry = max((abs(a) for row in self.rows for a in row.values()), default=1)
        self._finite = [(n, b.numerator, b.denominator) for n, b in enumerate(self.bounds) if b is not None]

    def _terms(self, listed: Any) -> dict[int, Rational]:
        terms = {index(j, self.size): rational(value) for j, value in sequence(listed)}
        require(len(terms) == len(listed), "a row names a variable twice")
        return {j: value for j, value in terms.items() if value}

    def vector(self, values: Any, length: int | None = None) -> list[Rational]:
        """One rational for each variable, or `length` of them."""
        return [rational(value) for value in sequence(values, length or self.size)]

    def describe_radii(self) -> str:
        """G in words."""
        cells = [(i, j) for i, row in enumerate(self.radii) for j, radius in enumerate(row) if radius]
        chosen = ", ".join(f"{i + 1}:{j + 1}" for i, j in cells[:30])
        chosen += f" and {len(cells) - 30} more" if cells[30:] else ""
        for words, full in (
            ("δ times its own size (multiplicative)", [list(map(abs, row)) for row in self.costs]),
            ("δ (additive)", [[abs(scale)] * self.size for scale in self.scales]),
        ):
            if self.radii == full:
                return f"every objective coefficient may move by {words}"
            if cells and all(self.radii[i][j] == full[i][j] for i, j in cells):
                return f"only the coefficients {chosen} (objective:variable) may move, each by {words}"
        custom = "each coefficient may move by δ times its entry of the custom radius matrix in the header"
        return custom if cells else "no coefficient may move"

    def form(self, variable: int) -> dict[int, int]:
        """The variable as a linear form in x."""
        return {variable: 1} if variable < self.size else self.rows[variable - self.size]

    def dense(self, variable: int) -> Row:
        return list(map(self.form(variable).get, range(self.size), repeat(0)))

    def _require_sides(self, excess: dict[int, int], what: str) -> None:
        for limit, amount in excess.items():
            if amount > 0 if limit & 1 else amount < 0:
                v, side = limit >> 1, "upper" if limit & 1 else "lower"
                place = f"variable {v + 1}" if v < self.size else f"row {v - self.size + 1}"
                raise Rejected(f"{what} breaks the {side} limit of {place}")

    def _extend(self, x: Row) -> Row:
        """The values of all variables, rows included."""
        values = [0] * (len(self.bounds) // 2)
        for value, column in zip(x, self.columns, strict=True):
            if value:
                for variable, entry in column.items():
                    values[variable] += value * entry
        return values

    def tight_limits(self, x: Sequence[Rational]) -> set[int]:
        """The limits that `x` meets with equality. It must be feasible."""
        entries, scale = whole(x)
        values = self._extend(entries)
        excess = {n: values[n >> 1] * bottom - top * scale for n, top, bottom in self._finite}
        self._require_sides(excess, "the point")
        return {limit for limit, amount in excess.items() if not amount}

    def require_recession(self, direction: Sequence[Rational]) -> None:
        """No step along `direction`, however long, may break a limit."""
        rates = self._extend(whole(direction)[0])
        self._require_sides({limit: rates[limit >> 1] for limit, _, _ in self._finite}, "a direction")

    def gains(self, direction: Sequence[Rational]) -> Row:
        """A positive multiple of `costs` · direction."""
        entries = whole(direction)[0]
        return [dot(row, entries) for row in self.costs]

    def require_outcome(self, x: Sequence[Rational], claimed: Any, *, direction: bool = False) -> None:
        """The claimed objective values must be those at `x`, or their changes along a direction."""
        entries, denominator = whole(x)
        values = self.vector(claimed, len(self.costs))
        for row, scale, constant, value in zip(self.costs, self.scales, self.constants, values, strict=True):
            net = value if direction or not constant else value - constant
            total = dot(row, entries)
            require(total * net.denominator == net.numerator * scale * denominator, "wrong objective values")


def _limits(pair: Sequence[Any], scale: int) -> list[Rational | None]:
    return [None if value is None else rational(value) * scale for value in pair]
