"""Many steps of the enumeration at once, for bases without ties.

FLINT gives each basis's point exactly. Integer enclosures then prove that it is strictly feasible
and efficient, and that its other edges are dominated. Floats only propose the neighbours, which get the
same proof in their turn. A basis that cannot be proved this way is left to the exact step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Flags, Floats, Indices, Integers, padded, solve
from exact_remtor.enumeration.corners import Verdicts, judge
from exact_remtor.enumeration.edges import Corner
from exact_remtor.enumeration.pricing import Pricing
from exact_remtor.enumeration.steps import Move, Step, Unlucky, Visit
from exact_remtor.linalg.enclosures import Enclosure, Squares, bit_lengths
from exact_remtor.lp.basis import Basis
from exact_remtor.runtime.deadlines import stop_if_due

CLEAR_WIN = 1 + 1e-5


class _Solved(NamedTuple):
    """A basis and its exact point."""

    rows: list[int]
    columns: list[int]
    x: dict[int, int]
    denominator: int


def _unit_rows(rows: Integers) -> Floats:
    return np.asarray(rows / (1 << bit_lengths(rows)), dtype=float)


def _inverses(matrices: Floats) -> Floats:
    """Not-a-number throughout if floats take one of them for singular."""
    try:
        return np.asarray(np.linalg.inv(matrices), dtype=float)
    except np.linalg.LinAlgError:
        return np.full_like(matrices, np.nan)


class Waves:
    """The matrices that all waves of one model share."""

    def __init__(self, start: Basis, *, with_reasons: bool) -> None:
        self._form = form = start.core.form
        self._with_reasons = with_reasons
        size = form.size
        self._equations = form.fixed & (start.sides != 0)
        self._bounds = np.array([bound or 0 for bound in form.bounds], dtype=object)
        finite = np.array([bound is not None for bound in form.bounds])
        self._limits = np.flatnonzero(finite & ~form.fixed.repeat(2))
        self._pricing = Pricing(form)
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
        rows, columns = padded([s.rows for s in solved], int), padded([s.columns for s in solved], int)
        cores = Squares(rows, columns, np.arange(rows.shape[1]) < np.array([[len(s.rows)] for s in solved]))
        with np.errstate(all="ignore"):
            inverses = _inverses(cores.of(self._floats))
            reduced, errors, scales = self._pricing.reduced_costs(cores, inverses)
        reduced = np.take_along_axis(reduced, edges[:, None] >> 1, axis=2) * (1 - 2 * (edges[:, None] & 1))
        labels = np.concatenate([edges, np.tile(-1 - np.arange(len(form.costs)), (len(names), 1))], axis=1)
        with np.errstate(all="ignore"):
            floors = np.ldexp(1.0, (scales - scales.max(axis=1, keepdims=True))[:, :, 0].astype(int))
            verdicts = judge(
                reduced, errors, (np.array(corners)[:, :, None] == labels[:, None]).argmax(axis=2), floors
            )
            bases, positions = (verdicts.efficient & (verdicts.settled & feasible)[:, None]).nonzero()
            met = self._ratio_tests(
                cores, inverses, bases, edges[bases, positions], np.where(loose, slacks[:, 0], np.inf)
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
        system = np.empty((len(rows), len(rows) + 1), dtype=object)
        system[:, :-1] = form.matrix[rows[:, None], columns]
        system[:, -1] = settings[form.size :].take(rows)
        if len(held):
            system[:, -1] -= form.matrix[rows[:, None], held] @ settings[held]
        try:
            values, denominator = solve(system)
        except ZeroDivisionError:
            raise Unlucky from None
        pairs = [
            *zip(columns.tolist(), values.ravel().tolist(), strict=True),
            *((j, settings[j] * denominator) for j in held.tolist()),
        ]
        x = {j: value for j, value in sorted(pairs) if value}
        return _Solved(rows.tolist(), columns.tolist(), x, denominator)

    def _ratio_tests(
        self, cores: Squares, inverses: Floats, bases: Indices, lefts: Indices, slacks: Floats
    ) -> Indices:
        """The limit that each edge seems to meet first, or -1 if floats cannot tell."""
        size, each, rows = self._form.size, np.arange(len(bases)), cores.rows
        variables = (lefts >> 1)[:, None]
        pushes = np.where(
            variables < size, -self._floats[rows[bases], variables % size], rows[bases] == variables - size
        )
        directions = np.zeros((len(bases), size + 1))
        directions[each[:, None], np.where(cores.used, cores.columns, size)[bases]] = (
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
