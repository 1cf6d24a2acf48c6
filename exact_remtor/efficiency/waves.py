"""Many steps of the enumeration at once, for bases without ties.

FLINT gives each basis's point and prices exactly. Integer enclosures then prove that it is strictly feasible
and efficient, and that its other edges are dominated. Floats only propose the neighbours, which get the
same proof in their turn. A basis that cannot be proved this way is left to the exact step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Integers, padded, solve_both_ways
from exact_remtor.arithmetic.enclosures import Enclosure, Words, bit_lengths
from exact_remtor.control import stop_if_due
from exact_remtor.efficiency.corners import Flags, Floats, Indices, Verdicts, judge
from exact_remtor.efficiency.edges import Corner
from exact_remtor.efficiency.steps import Move, Step, Unlucky, Visit
from exact_remtor.simplex.basis import Basis

CLEAR_WIN = 1 + 1e-5


class _Solved(NamedTuple):
    """A basis in exact numbers: its point, and the factors that combine rows into reduced costs."""

    rows: list[int]
    columns: list[int]
    x: dict[int, int]
    denominator: int
    factors: Integers


def _unit_rows(rows: Integers) -> Floats:
    return np.asarray(rows / (1 << bit_lengths(rows)), dtype=float)


class Waves:
    """The matrices that all waves of one model share."""

    def __init__(self, start: Basis, *, with_reasons: bool) -> None:
        self._form = form = start.core.form
        self._with_reasons = with_reasons
        size, height = form.size, len(form.matrix)
        self._equations = form.fixed & (start.sides != 0)
        self._bounds = np.array([bound or 0 for bound in form.bounds], dtype=object)
        finite = np.array([bound is not None for bound in form.bounds])
        self._limits = np.flatnonzero(finite & ~form.fixed.repeat(2))

        # An objective's reduced costs combine its own row and the equations A_r x - (variable n + r) = 0.
        rows = np.concatenate([form.costs, form.matrix])
        own = np.zeros((len(rows), height), dtype=object)
        own[len(form.costs) + np.arange(height), np.arange(height)] = -abs(form.matrix).max(axis=1, initial=1)
        self._rows = Enclosure(np.concatenate([rows, own], axis=1))
        self._floats = _unit_rows(form.matrix)

        # The slack of every limit, on one scale, as a linear form in x and the denominator.
        forms = np.concatenate([np.eye(size, dtype=int).astype(object), form.matrix])[self._limits >> 1]
        lengths = bit_lengths(forms)
        signs = np.where(self._limits & 1, -1, 1)[:, None]
        slacks = np.concatenate([forms, -self._bounds[self._limits, None]], axis=1) * signs
        self._slacks = Enclosure((slacks << (lengths.max() - lengths)).T)
        self._slopes = (_unit_rows(forms) * signs).T

    def steps(self, names: Sequence[int], corners: Sequence[Corner]) -> list[Step | None]:
        """For each named basis its step, or None if it needs the exact one."""
        form = self._form
        packed = b"".join(name.to_bytes(len(form.bounds) // 8 + 1, "little") for name in names)
        bits = np.unpackbits(
            np.frombuffer(packed, np.uint8).reshape(len(names), -1), axis=1, bitorder="little"
        )
        tight = bits[:, : len(form.bounds)].astype(bool)
        edges = tight.nonzero()[1].reshape(len(names), -1)
        nonbasic = tight[:, 0::2] | tight[:, 1::2] | self._equations
        settings = np.where(tight[:, 1::2], self._bounds[1::2], np.where(nonbasic, self._bounds[0::2], 0))
        solved = [self._solve(*each) for each in zip(nonbasic, settings, strict=True)]

        values = padded([[each.denominator, *each.x.values()] for each in solved], object)
        slacks, error, _ = self._slacks.combine(
            values[:, None], padded([[form.size, *each.x] for each in solved], int)
        )
        loose = ~tight[:, self._limits]
        feasible = ((slacks[:, 0] > error) | ~loose).all(axis=1)
        reduced, error, scales = self._reduced_costs(solved)
        reduced = np.take_along_axis(reduced, edges[:, None] >> 1, axis=2) * (1 - 2 * (edges[:, None] & 1))
        labels = np.concatenate([edges, np.tile(-1 - np.arange(len(form.costs)), (len(names), 1))], axis=1)
        with np.errstate(all="ignore"):
            floors = np.ldexp(1.0, (scales - scales.max(axis=1, keepdims=True))[:, :, 0].astype(int))
            verdicts = judge(
                reduced, error, (np.array(corners)[:, :, None] == labels[:, None]).argmax(axis=2), floors
            )
            bases, positions = (verdicts.efficient & (verdicts.settled & feasible)[:, None]).nonzero()
            met = self._ratio_tests(
                solved, bases, edges[bases, positions], np.where(loose, slacks[:, 0], np.inf)
            )
        proved = verdicts.settled & feasible
        proved[bases[met < 0]] = False

        trail = np.take_along_axis(labels[None], np.array(verdicts.trail), axis=2)
        steps = [
            self._step(n, each, edges, verdicts, trail, scales) if proved[n] else None
            for n, each in enumerate(solved)
        ]
        lefts, carried = edges[bases, positions], trail[verdicts.steps[bases, positions], bases]
        carried = np.where(carried == lefts[:, None], met[:, None], carried)
        for number, left, limit, corner in zip(
            *(a.tolist() for a in (bases, lefts, met, carried)), strict=True
        ):
            if step := steps[number]:
                step.moves.append(Move(left, limit, tuple(corner), None))
        return steps

    def _solve(self, nonbasic: Flags, settings: Integers) -> _Solved:
        stop_if_due()
        form = self._form
        rows, columns = nonbasic[form.size :].nonzero()[0], (~nonbasic[: form.size]).nonzero()[0]
        held = settings[: form.size].nonzero()[0]
        bordered = np.zeros((len(rows) + len(form.costs), len(rows) + 1), dtype=object)
        bordered[: len(rows), :-1] = form.matrix[rows[:, None], columns]
        bordered[len(rows) :, :-1] = form.costs.take(columns, axis=1)
        bordered[: len(rows), -1] = settings[form.size :].take(rows)
        if len(held):
            bordered[: len(rows), -1] -= form.matrix[rows[:, None], held] @ settings[held]
        try:
            (values, denominator), (prices, scale) = solve_both_ways(bordered, len(rows))
        except ZeroDivisionError:
            raise Unlucky from None
        pairs = [
            *zip(columns.tolist(), values.ravel().tolist(), strict=True),
            *((j, settings[j] * denominator) for j in held.tolist()),
        ]
        x = {j: value for j, value in sorted(pairs) if value}
        factors = np.concatenate([np.eye(len(form.costs), dtype=object) * scale, -prices.T], axis=1)
        return _Solved(rows.tolist(), columns.tolist(), x, denominator, factors)

    def _reduced_costs(self, solved: list[_Solved]) -> tuple[Words, int, Integers]:
        count = len(self._form.costs)
        rows = padded([[*range(-count, 0), *each.rows] for each in solved], int) + count
        factors = np.zeros((len(solved), count, rows.shape[1]), dtype=object)
        for target, each in zip(factors, solved, strict=True):
            target[:, : each.factors.shape[1]] = each.factors
        return self._rows.combine(factors, rows)

    def _ratio_tests(self, solved: list[_Solved], bases: Indices, lefts: Indices, slacks: Floats) -> Indices:
        """The limit that each edge seems to meet first, or -1 if floats cannot tell."""
        size, each = self._form.size, np.arange(len(bases))
        rows, columns = padded([s.rows for s in solved], int), padded([s.columns for s in solved], int)
        real = np.arange(rows.shape[1]) < np.array([len(s.rows) for s in solved])[:, None]
        cores = self._floats[rows[:, :, None], columns[:, None, :]]
        cores = np.where(real[:, :, None] & real[:, None, :], cores, np.eye(rows.shape[1]))
        try:
            inverses = np.linalg.inv(cores)
        except np.linalg.LinAlgError:
            return np.full(len(bases), -1)
        variables = (lefts >> 1)[:, None]
        pushes = np.where(
            variables < size, -self._floats[rows[bases], variables % size], rows[bases] == variables - size
        )
        directions = np.zeros((len(bases), size + 1))
        directions[each[:, None], np.where(real, columns, size)[bases]] = (
            inverses[bases] @ pushes[:, :, None]
        )[:, :, 0]
        directions[each, np.minimum(variables[:, 0], size)] = 1
        falls = (directions[:, :size] @ self._slopes) * (2 * (lefts[:, None] & 1) - 1)
        distances = np.where(
            falls > 1e-11 * np.abs(falls).max(axis=1, keepdims=True), slacks[bases] / falls, np.inf
        )
        first = distances.argmin(axis=1)
        nearest = distances[each, first]
        distances[each, first] = np.inf
        return np.where(nearest * CLEAR_WIN < distances.min(axis=1), self._limits[first], -1)

    def _step(
        self,
        number: int,
        solved: _Solved,
        edges: Indices,
        verdicts: Verdicts,
        trail: Indices,
        scales: Integers,
    ) -> Step:
        efficient = verdicts.efficient[number]
        reasons: dict[int, list[int]] = {}
        if self._with_reasons:
            for edge, step in zip(
                edges[number, ~efficient].tolist(), verdicts.steps[number, ~efficient].tolist(), strict=True
            ):
                reasons.setdefault(step, []).append(edge)
        visit = Visit(
            solved.rows,
            solved.columns,
            [(tuple(trail[step, number].tolist()), group) for step, group in reasons.items()],
            [],
        )
        lengths = scales[number].ravel().tolist()
        weights = [
            weight << (max(lengths) - length)
            for weight, length in zip(verdicts.weights[number].tolist(), lengths, strict=True)
        ]
        return Step(solved.x, solved.denominator, weights, visit, edges[number, efficient].tolist(), [], [])
