"""The leaf rule on generators, exactly: a test of given multipliers, and the LP that finds them."""

from collections.abc import Iterable, Iterator

import numpy as np
from flint import fmpz_poly

from exact_remtor.arithmetic.arrays import Integers
from exact_remtor.arithmetic.levels import DELTA, Level, Polynomial, reduced
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.lp.alternative import Alternative, Direction
from exact_remtor.lp.tableau import integer_sign
from exact_remtor.tolerances.generators.generator import Generators
from exact_remtor.tolerances.generators.tree import Leaf, Node


def combination(entries: Iterable[int], factors: Iterable[Polynomial]) -> Polynomial:
    """Σ entry · factor."""
    total: Polynomial = 0
    for entry, factor in zip(entries, factors, strict=True):
        if entry and factor:
            total = total + factor * int(entry)
    return total


def violators(node: Node, level: Level, leaf: Leaf) -> Iterator[int]:
    """The members on which the leaf's inequality fails at `level`, the likeliest first."""
    generators, conditions, delta = node.generators, list(leaf.multipliers), level.rational
    plain = [*leaf.weights, *leaf.multipliers.values()]
    if delta is None or not all(isinstance(value, int) for value in plain):
        delta = None
        factors = [*leaf.weights, *(DELTA * weight for weight in leaf.weights), *leaf.multipliers.values()]
    else:
        factors = [value * delta.denominator for value in plain]
        factors[len(leaf.weights) : len(leaf.weights)] = [weight * delta.numerator for weight in leaf.weights]
    if len(node.live) <= len(leaf.weights):
        doubtful = node.live.tolist()
    elif level.number is None:
        near = [max(value, 0) for value in level.approximate(factors)[0]]
        doubtful = list(
            dict.fromkeys([*generators.doubtful(node.live, conditions, near, near), *node.live.tolist()])
        )
    else:
        lows, highs = level.enclose(factors) if delta is None else (factors, factors)
        doubtful = generators.doubtful(node.live, conditions, lows, highs)  # type: ignore[arg-type]
    for member in doubtful:
        if level.sign(combination(generators.entries(generators.members[member], conditions), factors)) > 0:
            yield member


def holds(node: Node, leaf: Leaf, level: Level) -> bool:
    """Whether a proposed leaf holds."""
    signs = (
        min(map(level.sign, leaf.weights)) > 0 <= min(map(level.sign, leaf.multipliers.values()), default=0)
    )
    allowed = node.blocked().isdisjoint(leaf.multipliers)
    return signs and allowed and next(violators(node, level, leaf), None) is None


def slacks_along(generators: Generators, direction: Direction) -> dict[int, Polynomial]:
    """The direction's rate in each condition that one of its members breaks."""
    rates: Integers = np.stack([generators.solved(member).slacks for member in direction.steps], axis=1)
    at_risk = np.flatnonzero((rates < 0).any(axis=1))
    limits = generators.cone.conditions[at_risk].tolist()
    return {
        c: combination(row, direction.steps.values())
        for c, row in zip(limits, rates[at_risk].tolist(), strict=True)
    }


def decide(
    node: Node, level: Level, hints: Iterable[int] = (), conditions: Iterable[int] = ()
) -> Direction | Leaf:
    """A direction on which the node's relaxation fails at `level`, or a leaf. Members and conditions join
    the LP as they prove necessary. The direction's steps multiply the members' `Exact` moves.
    """
    generators, blocked, delta = node.generators, node.blocked(), level.rational
    count = len(generators.cone.form.costs)
    rows, joining = (
        [*node.signs, *(c for c in conditions if c not in blocked and c not in node.signs)],
        list(dict.fromkeys(hints)),
    )
    sign = level.sign if delta is None else integer_sign
    search = Alternative(count, len(rows), sign)
    while True:
        for member in joining:
            entries = list(map(int, generators.entries(generators.members[member], rows)))
            pairs = zip(entries[:count], entries[count : 2 * count], strict=True)
            if delta is None:
                search.add(member, [fmpz_poly([a, b]) if b else a for a, b in pairs] + entries[2 * count :])
            else:
                top, bottom = delta.as_integer_ratio()
                search.add(member, [a * bottom + b * top for a, b in pairs] + entries[2 * count :])
        answer = search.solve()
        values = list(answer.steps.values()) if isinstance(answer, Direction) else answer.values
        if delta is not None and not isinstance(answer, Direction):
            values[:count] = [weight * delta.denominator for weight in values[:count]]
        values = reduced(values, level) if delta is None else list(primitive(values))
        if isinstance(answer, Direction):
            direction = Direction(dict(zip(answer.steps, values, strict=True)))
            rates = slacks_along(generators, direction)
            broken = [c for c, rate in rates.items() if c not in blocked and sign(rate) < 0]
            if not broken:
                return direction
            rows += broken
            joining = [label for label in search.tableau.basic + search.tableau.nonbasic if label >= 0]
            search = Alternative(count, len(rows), sign)
            continue
        leaf = Leaf(values[:count], {c: v for c, v in zip(rows, values[count:], strict=True) if v})
        joining = [
            member for member, _ in zip(violators(node, level, leaf), range(count + len(rows)), strict=False)
        ]
        if not joining:
            return leaf
