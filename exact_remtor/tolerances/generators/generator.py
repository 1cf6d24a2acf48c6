"""Directions whose cone contains the tangent cone, each known by upper bounds until it matters."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from gmpy2 import gcd, lcm

from exact_remtor.arithmetic.arrays import Flags, Indices, Integers, integers
from exact_remtor.runtime.deadlines import stop_if_due
from exact_remtor.tolerances.tangent import TangentCone, upper_bounds

Correction = Mapping[int, Any]
"""The degenerate bound for one variable: a rational γ for each of some conditions h.

It bounds max(-d_j, 0) by max(-d_j - γᵀh, 0) + max(γ, 0)ᵀh.
"""


class Exact(NamedTuple):
    """A direction times `denominator`: all `moves`, its gains and spread, and its rates in the conditions."""

    moves: Integers
    denominator: Any
    column: Integers
    slacks: Integers

    @classmethod
    def of(cls, cone: TangentCone, moves: Integers, denominator: Any) -> "Exact":
        return cls(moves, denominator, cone.column(moves), moves[cone.conditions >> 1] * cone.signs)

    def rate(self, condition: int) -> Any:
        return -self.moves[condition >> 1] if condition & 1 else self.moves[condition >> 1]


class Generator:
    """Coprime positive `steps` along edges, by position. Its bounds are divided by 2 ** `shift`."""

    __slots__ = ("exact", "floats", "shift", "steps")

    def __init__(self, steps: dict[int, Any]) -> None:
        self.steps, self.shift = steps, max(steps.values()).bit_length() - 1
        self.exact: Exact | None = None
        self.floats: Any = None

    def solved(self, cone: TangentCone) -> Exact:
        if self.exact is None:
            stop_if_due()
            self.exact = Exact.of(cone, *cone.direction(self.steps))
        return self.exact


def blend(shares: Mapping[Generator, Any], cone: TangentCone | None = None) -> Generator:
    """The generator along Σ share · generator. With a cone it is solved, from its parts."""
    steps: dict[int, Any] = {}
    for part, share in shares.items():
        for position, step in part.steps.items():
            steps[position] = steps.get(position, 0) + share * step
    common = gcd(*steps.values())
    found = Generator({position: step // common for position, step in steps.items()})
    if cone is not None:
        parts = [(part.solved(cone), share) for part, share in shares.items()]
        scale = lcm(*(part.denominator for part, _ in parts))
        factors = integers([share * (scale // part.denominator) for part, share in parts])
        found.exact = Exact.of(cone, factors @ np.stack([part.moves for part, _ in parts]), scale * common)
    return found


def sign_correction(condition: int) -> Correction:
    """The correction that is exact where a variable has the sign of this condition."""
    return {condition: 1 if condition & 1 else -1}


def _excess(rates: Mapping[int, Any], variable: int, correction: Correction) -> Any:
    """The corrected bound on max(-d_j, 0) less that number itself, from the rates in conditions."""
    move = shifted = rates[2 * variable]
    linear = 0
    for condition, factor in correction.items():
        shifted = shifted + rates[condition] * factor
        linear = linear + rates[condition] * factor if factor > 0 else linear
    return np.minimum(move, 0, dtype=object) - np.minimum(shifted, 0, dtype=object) + linear


@dataclass(eq=False)
class Generators:
    """A list of generators, with upper `bounds` on their gains and on their spread under `corrections`.

    The spread is convex, so the sum over a generator's steps bounds it.
    """

    cone: TangentCone
    members: list[Generator]
    bounds: Integers
    corrections: dict[int, Correction] = field(default_factory=dict)
    _rates: dict[int, tuple[Integers, Any]] = field(default_factory=dict)
    _rate_bounds: dict[int, Integers] = field(default_factory=dict)
    floats: Any = field(default=None, init=False)

    @classmethod
    def of_edges(cls, cone: TangentCone, *, bounded: bool = True) -> Self:
        """The cone's edges. Unless `bounded`, their spread is left at 0, which is good only at δ = 0."""
        members = [Generator({position: 1}) for position in range(len(cone.edges))]
        if bounded:
            return cls(cone, members, cone.bounds)
        return cls(cone, members, np.concatenate([upper_bounds(*cone.gains), np.zeros_like(cone.gains[0])]))

    def __len__(self) -> int:
        return len(self.members)

    def solved(self, index: int) -> Exact:
        return self.members[index].solved(self.cone)

    @cached_property
    def scale(self) -> Any:
        """The common denominator of the corrections."""
        return lcm(*(factor.denominator for each in self.corrections.values() for factor in each.values()))

    def entries(self, member: Generator, conditions: Sequence[int] = ()) -> list[Any]:
        """The member's gains, its corrected spread and its rates, as in its `Exact` and times `scale`."""
        exact = member.solved(self.cone)
        entries = [*exact.column.tolist(), *map(exact.rate, conditions)]
        if not self.corrections:
            return entries
        entries, count = [entry * self.scale for entry in entries], len(self.cone.up)
        for variable, correction in self.corrections.items():
            rates = {condition: exact.rate(condition) for condition in (2 * variable, *correction)}
            if excess := (_excess(rates, variable, correction) * self.scale).numerator:
                for row, kink in enumerate(self.cone.kinks[:, variable], count):
                    entries[row] += kink * excess
        return entries

    def rates(self, condition: int) -> tuple[Integers, Any]:
        """Each member's exact rate in a condition, and their denominator."""
        if condition not in self._rates:
            row, denominator = self.cone.condition(condition)
            listed = row.tolist()
            rates = [sum([listed[e] * t for e, t in member.steps.items()]) for member in self.members]
            self._rates[condition] = integers(rates), denominator
        return self._rates[condition]

    def _scaled(self, numerators: Integers, denominator: Any) -> Integers:
        return upper_bounds(numerators, integers([denominator << member.shift for member in self.members]))

    def rate_bounds(self, condition: int) -> Integers:
        if condition not in self._rate_bounds:
            self._rate_bounds[condition] = self._scaled(*self.rates(condition))
        return self._rate_bounds[condition]

    def doubtful(
        self, live: Indices, conditions: Sequence[int], lows: list[int], highs: list[int]
    ) -> list[int]:
        """The `live` members on which a combination of the bounds' rows may be positive, the worst first.

        Its factors lie between `lows` and `highs`, and are >= 0.
        """
        rows = np.concatenate([self.bounds, *(self.rate_bounds(c)[None] for c in conditions)])[:, live]
        totals = integers(lows) @ rows
        if lows != highs:
            totals += (integers(highs) - integers(lows)) @ np.maximum(rows, 0)
        positive = np.flatnonzero(totals > 0)
        shares = ((totals[positive] << 32) // (integers(highs) @ abs(rows[:, positive]))).tolist()
        return [index for _, index in sorted(zip(shares, live[positive].tolist(), strict=True), reverse=True)]

    def corrected(self, corrections: Mapping[int, Correction]) -> "Generators":
        """The same members, with other corrections for some variables."""
        bounds, count = self.bounds.copy(), len(self.cone.up)
        for variable, correction in corrections.items():
            stop_if_due()
            old = self.corrections.get(variable, {})
            found = {condition: self.rates(condition) for condition in (2 * variable, *correction, *old)}
            common = lcm(*(denominator for _, denominator in found.values()))
            rates = {condition: row * (common // own) for condition, (row, own) in found.items()}
            change = _excess(rates, variable, correction) - _excess(rates, variable, old)
            bounds[count:] += self.cone.kinks[:, variable, None] * self._scaled(change, common)
        return replace(self, bounds=bounds, corrections=self.corrections | dict(corrections))

    def restricted(self, kept: Sequence[int]) -> "Generators":
        return self.with_members(np.array(kept), ())

    def signed(self, conditions: Iterable[int]) -> "Generators":
        """Solved members, with the spread of the matrix that favours these signs."""
        signed = replace(self, corrections={c >> 1: sign_correction(c) for c in conditions})
        return replace(
            signed, bounds=np.stack([signed._bounds_of(member) for member in self.members], axis=1)
        )

    def with_members(self, kept: Indices | Flags, added: Iterable[Generator]) -> "Generators":
        """Some members, and then new ones, which are solved unless there is no correction."""
        new = list(added)
        columns = [self.bounds[:, kept], *(self._bounds_of(member)[:, None] for member in new)]
        old = [self.members[index] for index in np.arange(len(self))[kept].tolist()]
        return Generators(self.cone, old + new, np.concatenate(columns, axis=1), self.corrections)

    def _bounds_of(self, member: Generator) -> Integers:
        if member.exact is not None:
            denominator = member.exact.denominator * self.scale << member.shift
            return upper_bounds(integers(self.entries(member)), denominator)
        total = self.cone.bounds[:, list(member.steps)] @ integers(member.steps.values())
        return -(-total >> member.shift)  # type: ignore[no-any-return]

    def cut_size(self, condition: int) -> int:
        """How many members `cut` would have."""
        rates = self.rates(condition)[0]
        return int((rates >= 0).sum() + (rates > 0).sum() * (rates < 0).sum())

    def cut(self, condition: int) -> "Generators":
        """Generators of the part of the cone that meets a condition (Motzkin and others 1953)."""
        rates, members = self.rates(condition)[0], self.members
        inside, outside = (np.flatnonzero(side).tolist() for side in (rates > 0, rates < 0))

        def blends() -> Iterator[Generator]:
            for first in inside:
                stop_if_due()
                for second in outside:
                    yield blend({members[first]: -rates[second], members[second]: rates[first]})

        return self.with_members(rates >= 0, blends())
