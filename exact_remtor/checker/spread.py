"""A cover's leaf, exactly on one generator and from above on all edges (proofs/generators.md)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from operator import add
from typing import NamedTuple

from .algebra import Row, Sparse, combine, sparse_dot
from .frame import Frame
from .roots import Level, Polynomial, combine_polynomials

PRECISION = 64
"""The bits that bounds keep. They decide only how many generators must be solved exactly."""

Generator = tuple[tuple[int, int], ...]
"""Pairs of a column of E and a positive step."""


class Correction(NamedTuple):
    """Replaces max(-d_j, 0) by (max(`inside` · d, 0) + `outside` · d) / `scale`. It rests on `limits`."""

    limits: frozenset[int]
    inside: Sparse
    outside: Sparse
    scale: int


Corrections = Mapping[int, Correction]


class Spread:
    """S(d) = Σ_j `slopes`_j d_j + `kinks`_j max(-d_j, 0), with a row of each for each objective.

    The rows of a box's fixed moves come before those, and have the factors λ.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame, model = frame, frame.model
        self.slopes: list[Row] = []
        self.kinks: list[Row] = []
        for up, down in zip(model.up, model.down, strict=True):
            slopes, kinks = list(up), list(map(add, up, down))
            for limit in frame.tight:
                if (j := limit >> 1) < model.size:
                    slopes[j], kinks[j] = up[j] if 2 * j in frame.tight else -down[j], 0
            self.slopes.append(slopes)
            self.kinks.append(kinks)
        self._solved: dict[Generator, tuple[Sparse, Row]] = {}
        self._conditions: dict[int, Row] = {}
        self._changes: dict[int, tuple[Correction, Row]] = {}

    def solved(self, generator: Generator) -> tuple[Sparse, Row]:
        """A positive multiple d of the generator's direction, and S(d) followed by Cd."""
        if generator not in self._solved:
            (moves,), _ = self.frame.directions([[(self.frame.edges[c], step) for c, step in generator]])
            falls = [(j, -move) for j, move in moves.items() if move < 0]
            rows = [*self.slopes, *self.frame.model.costs]
            totals = [sum([row[j] * move for j, move in moves.items()]) for row in rows]
            for i, kinks in enumerate(self.kinks):
                totals[i] += sum([kinks[j] * fall for j, fall in falls])
            self._solved[generator] = moves, totals
        return self._solved[generator]

    def exact(
        self, generator: Generator, corrections: Corrections, limits: Row, factors: Sequence[Polynomial]
    ) -> Polynomial:
        """A positive multiple of δλᵀS̃(g) + λᵀCg + μᵀHg, for the `factors` δλ, λ and μ."""
        moves, totals = self.solved(generator)
        scale = math.lcm(*(each.scale for each in corrections.values()))
        rates = [sparse_dot(self.frame.model.condition(limit), moves) for limit in limits]
        entries = [scale * entry for entry in totals + rates]
        for j, each in corrections.items():
            replaced = max(sparse_dot(each.inside, moves), 0) + sparse_dot(each.outside, moves)
            change = replaced * (scale // each.scale) - scale * max(-moves.get(j, 0), 0)
            for i, kinks in enumerate(self.kinks):
                entries[i] += kinks[j] * change
        return combine_polynomials(factors, [[entry] for entry in entries], 1)[0]

    def above(
        self, corrections: Corrections, limits: Row, factors: Sequence[Polynomial], level: Level
    ) -> Row:
        """For each edge, an upper bound on one positive multiple of what `exact` gives. Factors are >= 0."""
        rows = self._corrected(corrections) + self._gains
        for limit in limits:
            if limit not in self._conditions:
                self._conditions[limit] = self._linear(self.frame.model.condition(limit))
            rows.append(self._conditions[limit])
        values, errors = level.estimate(factors)
        cut = max(min((value.bit_length() for value in values if value), default=0) - PRECISION, 0)
        totals = [0] * len(self.frame.edges)
        for value, error, row in zip(values, errors, rows, strict=True):
            low, high = (value - error) >> cut, -(-(value + error) >> cut)
            totals = [t + entry * (high if entry > 0 else low) for t, entry in zip(totals, row, strict=True)]
        return totals

    @cached_property
    def _enclosure(self) -> tuple[dict[int, Sparse], Sparse]:
        """The rows of E in fixed point, and the error of each. An absent entry is exactly 0."""
        frame, size = self.frame, self.frame.model.size
        sides: dict[int, Sparse] = {row: {} for row in frame.rows}
        own: dict[int, Sparse] = defaultdict(dict)
        for column, edge in enumerate(frame.edges):
            v, step = edge >> 1, -1 if edge & 1 else 1
            if v >= size:
                sides[v - size][column] = step
                continue
            own[v][column] = step
            for row, entry in frame.model.columns[v].items():
                if row - size in sides:
                    sides[row - size][column] = -entry * step
        rows, errors, unit = frame.elimination.enclose(
            sides, PRECISION + frame.model.largest_entry.bit_length()
        )
        return rows | {v: {c: unit * step for c, step in row.items()} for v, row in own.items()}, errors

    def _convex(self, terms: Iterator[tuple[int, int, int]]) -> Row:
        """Upper bounds on Σ slope · d_j + kink · max(-d_j, 0), for triples (j, slope, kink)."""
        (rows, errors), totals = self._enclosure, [0] * len(self.frame.edges)
        for j, slope, kink in terms:
            if (slope or kink) and j in rows:
                falling = slope - kink
                error = max(abs(slope), abs(falling)) * errors[j]
                for column, rate in rows[j].items():
                    totals[column] += rate * (slope if rate > 0 else falling) + error
        return totals

    def _linear(self, form: Sparse) -> Row:
        return self._convex((j, entry, 0) for j, entry in form.items())

    @cached_property
    def _gains(self) -> list[Row]:
        return [self._linear(dict(enumerate(row))) for row in self.frame.model.costs]

    @cached_property
    def _plain(self) -> list[Row]:
        variables = range(self.frame.model.size)
        pairs = zip(self.slopes, self.kinks, strict=True)
        return [self._convex(zip(variables, slopes, kinks, strict=True)) for slopes, kinks in pairs]

    def _corrected(self, corrections: Corrections) -> list[Row]:
        """Upper bounds on S̃: those on S, and on what each correction adds to max(-d_j, 0)."""
        for j, each in corrections.items():
            if j not in self._changes or self._changes[j][0] is not each:
                parts = zip(*map(self._linear, (each.inside, each.outside, {j: 1})), strict=True)
                # With d_j <= move, -max(-d_j, 0) is at most min(move, 0).
                change = [min(move, 0) - (-max(a, 0) - b) // each.scale for a, b, move in parts]
                self._changes[j] = each, change
        changes = [self._changes[j][1] for j in corrections]
        return [
            combine([1, *(kinks[j] for j in corrections)], [plain, *changes], len(plain))
            for plain, kinks in zip(self._plain, self.kinks, strict=True)
        ]
