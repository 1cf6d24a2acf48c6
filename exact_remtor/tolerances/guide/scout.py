"""Floats propose the nodes' multipliers, the directions to divide them on, and a δ near δmax."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Flags, Floats, Indices, integers, magnitude, to_floats
from exact_remtor.runtime.guiding import guarded
from exact_remtor.tolerances.generators.generator import Generator, Generators
from exact_remtor.tolerances.generators.tree import Leaf, Node
from exact_remtor.tolerances.guide.game import best_margin
from exact_remtor.tolerances.tangent import PLACES, TangentCone, upper_bounds

NOISE = 1e-9
"""A sum that is this small beside its terms counts as 0."""
BAND = 2.0**-16
"""The ceiling lies this share above the best δ. A node that fails only within the band is critical."""
SLIGHT = 1e-4
FAR, NEGLIGIBLE = 2.0**30, 1e-13
"""The δ beyond which floats take δmax for infinite, and under which they take it for 0."""


class Lead(NamedTuple):
    """A direction on which a node's relaxation fails: `steps` on `members`, which the `weights` priced.

    It breaks the conditions `broken`, and meets the `active` ones only because its members cancel. The LP
    needed multipliers for `priced`. The members truly fail first at `delta`, along `polished`.
    """

    members: list[int]
    steps: Floats
    weights: Floats
    broken: list[int]
    active: list[int]
    priced: list[int]
    polished: Floats
    delta: float = math.inf
    is_critical: bool = False


class Best(NamedTuple):
    """The variables whose edges carry the best direction; the conditions that are active, and slack, on it."""

    carriers: list[int]
    active: list[int]
    slack: set[int]


class _Floats(NamedTuple):
    column: Floats
    kinked: Floats
    slacks: Floats


class Scout:
    """`best` is the least δ at which a direction seems to fail, along `direction`."""

    def __init__(self, cone: TangentCone, weights: Sequence[int] | None) -> None:
        self.cone, self.best = cone, FAR
        self.direction: Best | None = None
        self.lead: Lead | None = None
        self.known: list[int] = []
        self._count = len(cone.form.costs)
        self._kinks = to_floats(cone.kinks[:, cone.kinked], 0)
        given = np.array(weights or [1] * self._count, dtype=object)
        self.scales = np.maximum(to_floats(given, magnitude(given).bit_length()), 1e-200)

    @property
    def ceiling(self) -> Fraction:
        mantissa, power = math.frexp(max(self.best, NEGLIGIBLE) * (1 + BAND))
        return Fraction(math.ldexp(math.ceil(mantissa * 2**24), power - 24))

    def _floats(self, member: Generator) -> _Floats:
        if member.floats is None:
            exact = member.solved(self.cone)
            bits = exact.denominator.bit_length()
            parts = exact.column, exact.moves[self.cone.kinked], exact.slacks
            unit = to_floats(np.array([exact.denominator]), bits)
            member.floats = _Floats(*(to_floats(part, bits + member.shift) / unit for part in parts))
        found: _Floats = member.floats
        return found

    def _table(self, generators: Generators) -> tuple[Floats, dict[int, Floats], set[int]]:
        """The bounds in floats, the conditions so far, and the members whose bounds are exact."""
        if generators.floats is None:
            generators.floats = to_floats(generators.bounds, PLACES), {}, set()
        return generators.floats  # type: ignore[no-any-return]

    def _condition(self, generators: Generators, condition: int) -> Floats:
        rows = self._table(generators)[1]
        if condition not in rows:
            rows[condition] = to_floats(generators.rate_bounds(condition), PLACES)
        return rows[condition]

    def _tighten(self, generators: Generators, members: list[int]) -> bool:
        """Put in the members' own spread, and say whether that changes much."""
        table, _, done = self._table(generators)
        changed = False
        for index in members:
            if index not in done:
                done.add(index)
                column = self._column(generators, index)
                changed |= bool((abs(table[:, index] - column) > NOISE * abs(column)).any())
                table[:, index] = column
        return changed

    def _column(self, generators: Generators, index: int) -> Floats:
        member = generators.members[index]
        if not generators.corrections:
            return self._floats(member).column
        scale = member.solved(self.cone).denominator * generators.scale << member.shift
        return to_floats(upper_bounds(integers(generators.entries(member)), scale), PLACES)

    def examine(self, node: Node, *, exploring: bool = False) -> Leaf | Lead | None:
        """A leaf at the ceiling, or a direction that prevents one; None if floats cannot tell.

        When `exploring`, the best direction is followed even if it does not seem to fail.
        """
        generators, live, count = node.generators, node.live, self._count
        blocked, conditions = node.blocked(), self.cone.conditions
        idle, at_floor = np.zeros(len(live), dtype=bool), None
        for _ in range(1000):
            ceiling = 0.0 if exploring and self.best >= FAR else float(self.ceiling)
            ceiling = ceiling if at_floor is None else self.best * (1 - BAND)
            table = self._table(generators)[0][:, live] * np.tile(self.scales, 2)[:, None]
            gains = table[:count] + ceiling * table[count:]
            sizes = (abs(table[:count]) + ceiling * abs(table[count:])).max(axis=0)
            costly = sizes > 1e-18 * sizes.max()
            sizes = (
                np.where(costly, sizes, np.median(sizes[costly]) if costly.any() else 1)
                if not costly.all()
                else sizes
            )
            known = [
                *node.signs,
                *(() if self._feasible(node) else (c for c in self.known if c not in blocked)),
            ]
            rows = (
                np.array([self._condition(generators, c)[live] for c in known]).reshape(-1, len(live)) / sizes
            )
            needed = (rows < 0).any(axis=1).nonzero()[0]
            rows, known = rows[needed], [known[n] for n in needed]
            heights = abs(rows).max(axis=1, initial=0)
            # A member that costs nothing must lose by its conditions, or rounding could make it gain.
            lengths = np.where(costly, 1, SLIGHT * (~idle & (rows < 0).any(axis=0)))
            found = best_margin(gains * costly / sizes, rows / heights[:, None], lengths)
            if found is None or not np.isfinite(found.multipliers).all():
                return None
            if at_floor is not None and found.margin < 1e-13:
                return at_floor._replace(is_critical=True)
            if found.margin < -1.5 or (found.margin < -1e-13 and not exploring):
                weights = (found.multipliers[:count] + min(-found.margin / 4 / count, 0.01)) * self.scales
                return _rounded(weights, known, found.multipliers[count:] / heights)
            used = (found.steps > 1e-13 * found.steps.max()).nonzero()[0]
            members, steps = live[used].tolist(), found.steps[used] / sizes[used]
            changed = self._tighten(generators, members)
            own = [self._floats(generators.members[index]) for index in members]
            slacks = np.array([each.slacks for each in own])
            total, gross = steps @ slacks, NOISE * (steps @ abs(slacks))
            broken = conditions[total < -gross].tolist()
            if new := [c for c in broken if c not in known and c not in blocked and c not in self.known]:
                self.known += new
                continue
            if not changed and found.steps[costly].sum() < NOISE and not idle[used].all():
                idle[used] = True
                continue
            active = (abs(total) <= gross) & (gross > 0)
            priced = [c for c, value in zip(known, found.multipliers[count:], strict=True) if value > 0]
            weights, before = found.multipliers[:count] * self.scales, self.best
            lead = Lead(members, steps, weights, broken, conditions[active].tolist(), priced, steps)
            if not broken:
                lead = self._polish(generators, lead, active)
            if self.best <= NEGLIGIBLE:
                return lead._replace(is_critical=True)
            if self.best < before * (1 - BAND / 4):
                at_floor = None
            elif not changed:
                if broken or exploring or at_floor is not None or lead.delta > self.best * (1 + 4 * BAND):
                    return lead
                at_floor = lead  # It fails at the ceiling in earnest, so only a lower δ can tell more.
        return None

    def _feasible(self, node: Node) -> bool:
        if len(node.live) > self._count:
            return False
        members = node.generators.members
        return all((self._floats(members[index]).slacks >= 0).all() for index in node.live.tolist())

    def _polish(self, generators: Generators, lead: Lead, active: Flags) -> Lead:
        """Descend from a feasible direction on its own members, by inverse iteration (Noda 1971)."""
        count, steps = self._count, lead.steps
        own = [self._floats(generators.members[index]) for index in lead.members]
        columns, kinked, slacks = (np.array(part).T for part in zip(*own, strict=True))
        gains, rising = columns[:count], columns[count:] - self._kinks @ np.maximum(-kinked, 0)
        for _ in range(30):
            spread = rising - self._kinks @ (kinked * (kinked @ steps < 0)[:, None])
            gain, reach, gross = gains @ steps, spread @ steps, abs(columns) @ steps
            gain[abs(gain) <= 1e-14 * gross[:count]] = 0
            varies = reach > NOISE * gross[count:]
            if not varies.any() or (gain < -NOISE * gross[:count])[~varies].any():
                break
            delta, last = max((-gain[varies] / reach[varies]).max(), 0), lead.delta
            if delta < last:
                lead = lead._replace(polished=steps, delta=delta)
            if delta > last * (1 - 1e-7) or len(steps) == 1 or not delta:
                break
            system = np.concatenate([gains + delta * spread, slacks[active]]) * steps
            heights = abs(system).max(axis=1) + 1e-300
            side = np.append(reach, np.zeros(len(system) - count)) / heights
            ratios = _solved(system / heights[:, None], side)
            steps = steps * ratios / ratios.sum()
            if not (steps > 0).all() or (
                len(slacks) and (slacks @ steps < -NOISE * (abs(slacks) @ steps)).any()
            ):
                break
        if lead.delta < self.best * (1 - BAND / 4):
            sizes = (abs(gains) + lead.delta * abs(columns[count:])) @ lead.polished
            if sizes.all():
                self.scales = sizes.min() / sizes
            edges = {edge: None for index in lead.members for edge in generators.members[index].steps}
            slack = self.cone.conditions[slacks @ lead.polished > NOISE * (abs(slacks) @ lead.polished)]
            moved = self.cone.conditions[(slacks < 0).any(axis=1)].tolist()
            self.lead = lead
            self.direction = Best(
                (self.cone.edges[list(edges)] >> 1).tolist(),
                [c for c in lead.active if c in moved],
                set(slack.tolist()),
            )
        self.best = min(self.best, lead.delta)
        return lead

    def _moves(self, generators: Generators, lead: Lead, steps: Floats) -> Floats:
        return np.array([self._floats(generators.members[i]).kinked for i in lead.members]) * steps[:, None]

    def signs(self, generators: Generators) -> list[int]:
        """As conditions, the signs of the best direction in the variables where its members disagree."""
        moves = self._moves(generators, self.lead, self.lead.polished) if self.lead else np.zeros((1, 1))
        mixed = ((moves.max(axis=0) > 0) & (moves.min(axis=0) < 0)).nonzero()[0]
        return (2 * self.cone.kinked[mixed] + (moves.sum(axis=0)[mixed] < 0)).tolist()  # type: ignore[no-any-return]

    def cancellations(self, node: Node, lead: Lead) -> Floats:
        """For each kinked variable, what the node's bound on it adds to the direction's weighted spread."""
        moves = self._moves(node.generators, lead, lead.steps)
        lost = np.maximum(-moves, 0).sum(axis=0) - np.maximum(-moves.sum(axis=0), 0)
        for variable, correction in node.generators.corrections.items():
            position = np.searchsorted(self.cone.kinked, variable)
            if 2 * variable in node.signs or 2 * variable + 1 in node.signs:
                lost[position] = 0
                continue
            rates = (
                np.array([self._condition(node.generators, c)[lead.members] for c in correction]) * lead.steps
            )
            factors = np.array(list(correction.values()), dtype=float)
            own = moves[:, position]
            lost[position] = np.maximum(-own - factors @ rates, 0).sum() - max(-own.sum(), 0)
            lost[position] += (np.maximum(factors, 0) @ rates).sum()
        lost[lost <= NOISE * abs(moves).sum(axis=0)] = 0
        return lost * ((lead.weights + NOISE * self.scales) @ self._kinks)  # type: ignore[no-any-return]

    def kink(self, generators: Generators, lead: Lead) -> tuple[int, int, int] | None:
        """The two members that cancel most, and the variable at whose zero their blend is safest."""
        moves = self._moves(generators, lead, lead.steps)
        costs = (lead.weights + NOISE * self.scales) @ self._kinks
        losses = np.minimum(np.maximum(moves, 0)[:, None], np.maximum(-moves, 0)[None]) @ costs
        pair = list(np.unravel_index((losses + losses.T).argmax(), losses.shape))
        opposed = (np.sign(moves[pair[0]]) * moves[pair[1]] < 0).nonzero()[0]
        if not len(opposed):
            return None
        factors = np.ones((len(opposed), len(moves)))
        factors[:, pair] = abs(moves[pair[::-1]][:, opposed].T)
        factors[:, pair] *= 2 / factors[:, pair].sum(axis=1, keepdims=True)
        own = [self._floats(generators.members[index]).column for index in lead.members]
        columns, floor = factors @ (np.array(own) * lead.steps[:, None]), self.best * (1 - BAND)
        lost = factors @ np.maximum(-moves, 0) - np.maximum(-factors @ moves, 0)
        gains, spread = columns[:, : self._count], columns[:, self._count :]
        worst = (gains + floor * (spread - lost @ self._kinks.T)) / (
            abs(gains) + floor * abs(spread) + 1e-300
        )
        variable = self.cone.kinked[opposed[worst.max(axis=1).argmin()]]
        return lead.members[pair[0]], lead.members[pair[1]], int(variable)

    def shares(self, generators: Generators, lead: Lead) -> dict[int, int] | None:
        """Where to split: at the members' worst direction, or if that is critical, beside it in its cell."""
        steps, bits = lead.polished, 12
        if (
            len(steps) < 3 or abs(lead.delta - 1) < BAND
        ):  # At δ = 1 proportional changes break every direction.
            return None
        if lead.delta < self.best * (1 + 4 * BAND):
            moves = self._moves(generators, lead, steps)
            total = moves.sum(axis=0)
            opposed = (moves * np.sign(total) < 0) & (abs(total) > 1e-6 * abs(moves).sum(axis=0))
            if not opposed.any():
                return None
            worst = int(((abs(moves) * opposed) @ (self.scales @ self._kinks)).argmax())
            room = min(0.75 * abs(total[opposed[worst]] / moves[worst, opposed[worst]]).min(), 4)
            steps, bits = steps.copy(), 8 - math.floor(math.log2(room))
            steps[worst] *= 1 + room
        elif lead.delta < math.inf:
            bits = max(bits, 8 - math.floor(math.log2(self.best * min(lead.delta / self.best - 1, 1))))
        mantissas, powers = np.frexp(steps)
        lifts = [
            int(power) - generators.members[index].shift
            for power, index in zip(powers, lead.members, strict=True)
        ]
        tops = [
            round(mantissa * 2**bits) << lift - min(lifts)
            for mantissa, lift in zip(mantissas, lifts, strict=True)
        ]
        return dict(zip(lead.members, tops, strict=True))


def explore(edges: Generators, weights: Sequence[int] | None) -> Scout | None:
    """A scout that has found a local optimum, which takes no bound on the spread. None if floats fail."""
    with guarded():
        scout = Scout(edges.cone, weights)
        scout.examine(Node.root(edges), exploring=True)
        return scout
    return None


def _solved(matrix: Floats, side: Floats) -> Floats:
    with suppress(np.linalg.LinAlgError):
        return np.linalg.solve(matrix, side)  # type: ignore[return-value]
    return np.linalg.lstsq(matrix, side, rcond=1e-15)[0]  # type: ignore[return-value]


def _rounded(weights: Floats, conditions: list[int], multipliers: Floats) -> Leaf:
    """Integers with about 50 leading bits of each."""
    mantissas, powers = np.frexp(np.append(weights, multipliers))
    lowest = powers[mantissas > 0].min()
    tops: Indices = np.rint(np.ldexp(mantissas, 50)).astype(np.int64)
    values = [top and top << int(power - lowest) for top, power in zip(tops.tolist(), powers, strict=True)]
    pairs = zip(conditions, values[len(weights) :], strict=True)
    return Leaf(list(values[: len(weights)]), {c: value for c, value in pairs if value})
