"""The model, in integers.

Variable n + i is the value of row i, and limits 2v and 2v + 1 are the lower and upper limits of variable v.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from .algebra import Rational, Ray, Row, Sparse, dot, primitive, whole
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
    scaled,
    sequence,
)


class Model:
    """Maximise `costs` · x, with `radii` G, subject to `bounds` on x and on `rows` · x.

    A row and its bounds are multiplied by the least common denominator of its coefficients, its entry of
    `units`, and an objective and its radii by that of both (`scales`, negative for a minimum).
    `meaning` leaves out the names.
    A coefficient may rise by δ times its entry of `up`, and fall by δ times that of `down`, and G is the
    larger. If there are `fixed` moves, their rows come first in both. `weak` asks for weak efficiency.
    No row of `rows`, `costs` or `radii` has a larger sum of sizes than `norm`, which is at least 1.
    """

    def __init__(
        self, document: Any, radii: Any = None, down: Any = None, *, fixed: Any = (), weak: bool = False
    ) -> None:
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
        self.units = [1] * self.size
        self.meaning: list[object] = [self.rows, self.units]
        for each in constraints:
            _, listed, *limits = fields(each, "name", "terms", "lower", "upper")
            terms, scale = self._terms(listed)
            for j, entry in terms.items():
                self.columns[j][self.size + len(self.rows)] = entry
            self.rows.append(terms)
            self.units.append(scale)
            self.bounds += _limits(limits, scale)
        self.costs: list[Row] = []
        self.radii: list[Row] = []
        self.scales: list[int] = []
        self.constants: list[Rational] = []
        reaches = [[0] * self.size] * len(objectives) if radii is None else sequence(radii, len(objectives))
        tables = [
            sequence(each, len(objectives)) for each in (*fixed, reaches, reaches if down is None else down)
        ]
        sides: list[list[Row]] = []
        for each, *written in zip(objectives, *tables, strict=True):
            _, sense, listed, constant = fields(each, "name", "sense", "terms", "constant")
            (terms, own), side = self._terms(listed), {"max": 1, "min": -1}[sense]
            reach, other = _lowest(*scaled([entry for row in written for entry in sequence(row, self.size)]))
            require(min(reach) >= 0, "a radius is negative")
            scale = math.lcm(own, other)
            self.costs.append([side * (scale // own) * terms.get(j, 0) for j in range(self.size)])
            rows = [
                [scale // other * r for r in reach[n : n + self.size]]
                for n in range(0, len(reach), self.size)
            ]
            sides.append([rows[n ^ (side < 0)] for n in range(len(rows))])  # A minimum exchanges the sides.
            self.radii.append(list(map(max, *rows[-2:])))
            self.scales.append(side * scale)
            self.constants.append(rational(constant))
            self.meaning.append((side, terms, own))
        self.up, self.down = (
            [rows[n] for n in range(way, len(tables), 2) for rows in sides] for way in (0, 1)
        )
        self.weak, self.symmetric = weak, self.up == self.down
        self.cone: tuple[list[list[Rational]], bool] | None = None
        if cone is not None:
            generators, dual = fields(cone, "generators", "dual")
            self.cone = [self.vector(each, len(self.costs)) for each in sequence(generators)], boolean(dual)
        self.meaning += [self.bounds, self.constants, self.cone]
        forms = [*self.costs, *self.radii, *(row.values() for row in self.rows), [1]]
        self.norm = max(sum(map(abs, form)) for form in forms)
        self.largest_entry = max((abs(a) for row in self.rows for a in row.values()), default=1)
        self.finite = [(n, b.numerator, b.denominator) for n, b in enumerate(self.bounds) if b is not None]

    def _terms(self, listed: Any) -> tuple[Sparse, int]:
        """A row times the least common denominator of its coefficients, and that denominator."""
        written = {index(j, self.size): value for j, value in sequence(listed)}
        require(len(written) == len(listed), "a row names a variable twice")
        entries, scale = _lowest(*scaled(list(written.values())))
        return {j: entry for j, entry in zip(written, entries, strict=True) if entry}, scale

    def vector(self, values: Any, length: int | None = None) -> list[Rational]:
        """One rational for each variable, or `length` of them."""
        return [rational(value) for value in sequence(values, length or self.size)]

    def outcome(self, objectives: Any) -> Ray:
        """Objective values y, as the coprime multiple of (y, 1)."""
        entries, scale = scaled(sequence(objectives, len(self.costs)))
        return primitive([*entries, scale])

    def describe_radii(self) -> str:
        """G in words."""
        if not self.symmetric:
            return (
                "each coefficient may rise and fall by δ times its entries of the two matrices in the header"
            )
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

    def improves(self, gains: Sequence[Rational]) -> bool:
        """Whether gains, of which none is negative, count as dominating."""
        return (min if self.weak else max)(gains) > 0

    def form(self, variable: int) -> dict[int, int]:
        """The variable as a linear form in x."""
        return {variable: 1} if variable < self.size else self.rows[variable - self.size]

    def condition(self, limit: int) -> Sparse:
        """The form in x that the limit bounds from below."""
        form = self.form(limit >> 1)
        return {j: -entry for j, entry in form.items()} if limit & 1 else form

    def dense(self, variable: int) -> Row:
        return list(map(self.form(variable).get, range(self.size), repeat(0)))

    def _require_sides(self, excess: dict[int, int], what: str) -> None:
        for limit, amount in excess.items():
            if amount > 0 if limit & 1 else amount < 0:
                v, side = limit >> 1, "upper" if limit & 1 else "lower"
                place = f"variable {v + 1}" if v < self.size else f"row {v - self.size + 1}"
                raise Rejected(f"{what} breaks the {side} limit of {place}")

    def extend(self, x: Iterable[tuple[int, int]]) -> Row:
        """The values of all variables, rows included, from pairs of a user's variable and its value."""
        values = [0] * len(self.units)
        for j, value in x:
            if value:
                for variable, entry in self.columns[j].items():
                    values[variable] += value * entry
        return values

    def _tight(self, entries: Row, scale: int) -> set[int]:
        values = self.extend(enumerate(entries))
        excess = {n: values[n >> 1] * bottom - top * scale for n, top, bottom in self.finite}
        self._require_sides(excess, "the point")
        return {limit for limit, amount in excess.items() if not amount}

    def tight_limits(self, x: Sequence[Rational]) -> set[int]:
        """The limits that `x` meets with equality. It must be feasible."""
        return self._tight(*whole(x))

    def point(self, x: Any, objectives: Any) -> set[int]:
        """`tight_limits` and `require_outcome` for a point as it is written."""
        entries, scale = scaled(sequence(x, self.size))
        tight = self._tight(entries, scale)
        self._require_values(entries, scale, objectives, self.constants)
        return tight

    def require_widened(self, x: Sequence[Rational], amount: Rational) -> None:
        """`x` must be feasible once each limit is widened by `amount`, in the model's own units."""
        (width, *entries), scale = whole([amount, *x])
        values = self.extend(enumerate(entries))
        excess = {
            n: (values[n >> 1] + (-width if n & 1 else width) * self.units[n >> 1]) * bottom - top * scale
            for n, top, bottom in self.finite
        }
        self._require_sides(excess, "the point, with the stated violation,")

    def require_recession(self, direction: Sequence[Rational]) -> None:
        """No step along `direction`, however long, may break a limit."""
        rates = self.extend(enumerate(whole(direction)[0]))
        self._require_sides({limit: rates[limit >> 1] for limit, _, _ in self.finite}, "a direction")

    def gains(self, direction: Sequence[Rational]) -> Row:
        """A positive multiple of `costs` · direction."""
        entries = whole(direction)[0]
        return [dot(row, entries) for row in self.costs]

    def require_outcome(self, x: Sequence[Rational], claimed: Any, *, direction: bool = False) -> None:
        """The claimed objective values must be those at `x`, or their changes along a direction."""
        self._require_values(*whole(x), claimed, [0] * len(self.costs) if direction else self.constants)

    def _require_values(self, x: Row, denominator: int, claimed: Any, constants: Sequence[Rational]) -> None:
        values = self.vector(claimed, len(self.costs))
        for row, scale, constant, value in zip(self.costs, self.scales, constants, values, strict=True):
            net = value - constant if constant else value
            require(
                dot(row, x) * net.denominator == net.numerator * scale * denominator, "wrong objective values"
            )


def _lowest(entries: Row, scale: int) -> tuple[Row, int]:
    common = math.gcd(scale, *entries)
    return [entry // common for entry in entries], scale // common


def _limits(pair: Sequence[Any], scale: int) -> list[Rational | None]:
    return [None if value is None else rational(value) * scale for value in pair]
