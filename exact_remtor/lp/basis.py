"""A basis, kept as the fraction-free inverse of its core.

The *core* is the square submatrix of the nonbasic rows and the basic user variables. It is small even
where the whole tableau is large, and any row or column of the tableau follows from its inverse.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from exact_remtor.arithmetic.arrays import Indices, Integers, invert, magnitude
from exact_remtor.lp.form import MACHINE_LIMIT, Form
from exact_remtor.lp.tableau import pivoted


@dataclass(slots=True)
class Core:
    """`inverse` / `denominator` is the inverse of `form.matrix[rows, columns]`.

    A `narrow` core works in machine integers, and so do its `matrix` and `costs`.
    """

    form: Form
    rows: list[int]
    columns: list[int]
    inverse: Integers
    denominator: int
    narrow: bool = field(init=False)
    matrix: Integers = field(init=False)
    costs: Integers = field(init=False)
    _largest: int = field(init=False)
    _rows: Indices = field(init=False)
    _columns: Indices = field(init=False)

    def __post_init__(self) -> None:
        form, self._largest = self.form, self.denominator
        if self._largest <= form.narrow_limit:
            self._largest = max(self._largest, magnitude(self.inverse))
        self.narrow = self._largest <= form.narrow_limit
        self.inverse = self.inverse.astype(np.int64 if self.narrow else object, copy=False)
        self.matrix = form.narrow_matrix if self.narrow else form.matrix
        self.costs = form.narrow_costs if self.narrow else form.costs
        self._rows, self._columns = np.array(self.rows, dtype=np.intp), np.array(self.columns, dtype=np.intp)

    @classmethod
    def factor(cls, form: Form, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """Invert the core from scratch. Raises ZeroDivisionError if it is singular."""
        rows, columns = list(rows), list(columns)
        return cls(form, rows, columns, *invert(form.matrix[rows][:, columns]))

    def nonbasic(self) -> Integers:
        """The n nonbasic variables, in the order of the columns of `express`."""
        variables = np.arange(self.form.size)
        variables[self._columns] = self._rows + self.form.size
        return variables

    def express(self, forms: Integers) -> Integers:
        """Rewrite linear forms in x as forms in the nonbasic variables, times the denominator.

        `forms` are rows of `matrix` or `costs`, or hold Python integers.
        """
        prices = forms.take(self._columns, axis=1) @ self.inverse
        rewritten: Integers = forms * self.denominator - prices @ self.matrix.take(self._rows, axis=0)
        rewritten[:, self._columns] = prices
        return rewritten

    def row(self, variable: int) -> Integers:
        """The variable as a linear form in x."""
        if variable >= self.form.size:
            return self.matrix[variable - self.form.size, None]
        unit = np.zeros((1, self.form.size), dtype=self.inverse.dtype)
        unit[0, variable] = 1
        return unit

    def direction(self, variable: int) -> Integers:
        """How all variables change when one nonbasic variable grows by the denominator."""
        size, matrix = self.form.size, self.matrix
        rates = np.zeros(size + len(matrix), dtype=self.inverse.dtype)
        if variable >= size:
            basic = self.inverse[:, self.rows.index(variable - size)]
            rates[size:] = matrix.take(self._columns, axis=1) @ basic
        else:
            column = matrix[:, variable]
            basic = -(self.inverse @ column.take(self._rows))
            rates[size:] = matrix.take(self._columns, axis=1) @ basic + column * self.denominator
            rates[variable] = self.denominator
        rates[self._columns] = basic
        return rates

    def solve(self, settings: Integers) -> Integers:
        """All variables times the denominator, when the nonbasic ones are as in `settings`.

        `settings` has an entry for every variable, and 0 for the basic ones.
        """
        size = self.form.size
        fits = self.narrow and self.form.growth * self._largest * magnitude(settings) < MACHINE_LIMIT
        matrix = self.matrix if fits else self.form.matrix
        settings = settings.astype(matrix.dtype)
        used = settings[:size].nonzero()[0]
        activity = matrix.take(used, axis=1) @ settings[used]
        basic = self.inverse @ (settings[size:] - activity).take(self._rows)
        x = settings[:size] * self.denominator
        x[self._columns] = basic
        return np.concatenate([x, activity * self.denominator + matrix.take(self._columns, axis=1) @ basic])

    def exchange(self, entering: int, leaving: int, rates: Integers) -> "Core":
        """Swap a nonbasic and a basic variable. `rates` is `direction(entering)`."""
        size, count = self.form.size, len(self.rows)
        # Border the inverse with the entering column and the leaving row, then pivot and trim.
        table = np.zeros((count + 1, count + 1), dtype=self.inverse.dtype)
        table[:count, :count] = self.inverse
        rows, columns = [*self.rows, -1], [*self.columns, -1]
        across = rows.index(entering - size) if entering >= size else count
        down = columns.index(leaving) if leaving < size else count
        if leaving >= size:
            table[count, :count] = self.matrix[leaving - size].take(self._columns) @ self.inverse
        column = np.concatenate([rates.take(self._columns), rates[leaving, None]])
        table = pivoted(table, column, down, across, self.denominator)
        rows[across] = leaving - size if leaving >= size else -1
        columns[down] = entering if entering < size else -1
        rows, kept_rows = _trimmed(rows)
        columns, kept_columns = _trimmed(columns)
        return Core(self.form, rows, columns, table[kept_columns][:, kept_rows], abs(int(rates[leaving])))


def _trimmed(indices: list[int]) -> tuple[list[int], slice | list[int]]:
    """The indices other than -1, and their positions."""
    kept = [index for index in indices if index >= 0]
    if kept == indices[: len(kept)]:
        return kept, slice(len(kept))
    return kept, [position for position, index in enumerate(indices) if index >= 0]


@dataclass(slots=True)
class Basis:
    """A core, with each nonbasic variable at a limit, or at 0 if it has none.

    `sides` is 1 for a nonbasic variable at its lower limit, -1 at its upper limit, and 0 for a basic or a
    free one. `values` are those of all variables, times the core's denominator.
    """

    core: Core
    sides: Integers
    values: Integers

    @classmethod
    def at(cls, core: Core, at_upper: Sequence[int] = ()) -> Self:
        """Put the nonbasic variables at their lower limits, but for `at_upper` and those that have none."""
        form, preferred = core.form, set(at_upper)
        sides = np.zeros(len(form.lower), dtype=np.int64)
        settings = np.zeros(len(form.lower), dtype=object)
        for variable in core.nonbasic().tolist():
            lower, upper = form.lower[variable], form.upper[variable]
            if upper is not None and (lower is None or (variable in preferred and lower != upper)):
                sides[variable], settings[variable] = -1, upper
            elif lower is not None:
                sides[variable], settings[variable] = 1, lower
        return cls(core, sides, core.solve(settings).astype(core.inverse.dtype))

    def blocking(self, rates: Integers) -> list[int]:
        """The ratio test: the limits that a move along `rates` meets first. Violated limits do not block."""
        lower, upper = self.core.form.lower, self.core.form.upper
        denominator = self.core.denominator
        moving = rates.nonzero()[0]
        first: list[int] = []
        best_gap, best_rate = 1, 0
        for variable, rate, value in zip(
            moving.tolist(), rates[moving].tolist(), self.values[moving].tolist(), strict=True
        ):
            bound = upper[variable] if rate > 0 else lower[variable]
            if bound is None:
                continue
            gap = bound * denominator - value
            limit = 2 * variable + 1
            if rate < 0:
                gap, rate, limit = -gap, -rate, limit - 1
            excess = gap * best_rate - best_gap * rate
            if excess <= 0 <= gap:
                if excess:
                    first, best_gap, best_rate = [limit], gap, rate
                else:
                    first.append(limit)
        return first

    def pivot(self, entering: int, limit: int, rates: Integers) -> "Basis":
        """Move `entering` until `limit` is tight. `rates` is `core.direction(entering)`."""
        leaving, old = limit >> 1, self.core
        bound = old.form.bounds[limit]
        if bound is None:
            raise ValueError("the limit is infinite")
        core = old if leaving == entering else old.exchange(entering, leaving, rates)
        gap = bound * old.denominator - int(self.values[leaving])
        if rates[leaving] < 0:
            gap = -gap
        values = (self.values * core.denominator + rates * gap) // old.denominator
        sides = self.sides.copy()
        sides[entering] = 0
        sides[leaving] = -1 if limit & 1 and not old.form.fixed[leaving] else 1
        return Basis(core, sides, values.astype(core.inverse.dtype, copy=False))

    def scaled_x(self) -> tuple[list[int], int]:
        """The arguments of `Form.point` and `Form.outcome` for this basis."""
        return self.values[: self.core.form.size].tolist(), self.core.denominator
