"""Turns the measure of a point into the proved checker's evidence (proofs/coq/Checker.v)."""

from collections.abc import Iterator
from typing import Any

from exact_remtor.formal.brackets import Ends, Level
from exact_remtor.formal.edges import Edges, Integers, denominator, whole
from exact_remtor.formal.program import entries, listed
from exact_remtor.formal.reading import Rational, Record, Terms, rational

_LEAF, _SIGN, _CUT, _SPLIT = range(4)


def evidence(model: Integers, x: Terms, edges: Edges, measure: Record, ends: Ends) -> str:
    spelled = [
        f"{v:x} {edges.stretches[v]:x} {entries(direction)}" for v, direction in edges.directions.items()
    ]
    tree = " ".join(_tree(model, x, edges, measure["tree"], ends))
    steps = [(edge, ends.failing.value(step)) for edge, step in measure["witness"]] if ends.failing else []
    return f"{edges.scale:x} {listed(spelled)} {tree} {entries(edges.along(steps))}"


def _tree(model: Integers, x: Terms, edges: Edges, tree: Record, ends: Ends) -> Iterator[str]:
    levels = {"level": ends.holding}
    if tree["ceiling"] is not None:
        levels["ceiling"] = Level(rational(tree["ceiling"]))
    # The sign of a basic variable at a limit is known. With both limits tight, the lower one counts.
    known = [
        2 * j + limits.index(x.get(j, 0))
        for j, limits in enumerate(model.bounds)
        if j not in edges.directions and x.get(j, 0) in limits
    ]
    waiting: list[tuple[int, ...]] = [()]
    for node in tree["nodes"]:
        signs = waiting.pop()
        if signs and signs[-1] // 2 in edges.directions:  # The cut drops the edge that goes against the sign.
            yield f"{_CUT} {signs[-1]:x}"
        if isinstance(node, list):
            kind, weights, multipliers = node
            yield _leaf(model, levels[kind], ends.lower, weights, multipliers, [*known, *signs])
        else:
            yield f"{_SIGN} {node:x}"
            waiting += [(*signs, 2 * node + 1), (*signs, 2 * node)]
    if waiting:
        raise ValueError


def _leaf(
    model: Integers, level: Level, lower: Rational, weights: Any, multipliers: Any, signs: list[int]
) -> str:
    """A leaf at a level, as a leaf at the `lower` end.

    Where the sign of j is known, U_j is its condition, and may be negative. So what δλᵀG_j loses as δ falls
    is added to that condition's multiplier.
    """
    values = [level.value(weight) for weight in weights]
    losses = [level.value(weight, 1) - lower * value for weight, value in zip(weights, values, strict=True)]
    prices: Terms = {}
    for condition, multiplier in multipliers:
        prices[condition] = prices.get(condition, 0) + level.value(multiplier)
    for condition in signs if any(losses) else ():
        lost = sum(loss * row.get(condition // 2, 0) for loss, row in zip(losses, model.radii, strict=True))
        prices[condition] = prices.get(condition, 0) + lost
    scale = denominator([*values, *prices.values()])
    bounds = [f"{c // 2:x} 1 {c:x} 2 0" if c % 2 else f"{c // 2:x} 0 1 {c:x} 2" for c in signs]
    spelled = listed([f"{int(value * scale):x}" for value in values])
    return f"{_LEAF} {spelled} {entries(whole(prices, scale))} 1 {listed(bounds)}"
