"""Grows a cover in floats: it chooses a rule for each node, and proposes the leaves' multipliers."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_remtor.tolerances.generators.cutting import Cuts, Restart
from exact_remtor.tolerances.generators.tree import Choice, Leaf, Node
from exact_remtor.tolerances.guide import division
from exact_remtor.tolerances.guide.scout import NEGLIGIBLE, Lead, Scout

STATS = Counter()
MOST_SPLITS = 24
"""Below so many splits only signs divide a node, which makes every tree finite."""
BOUND_ROUNDS, FEW_VARIABLES = int(os.environ.get("B", 8)), int(os.environ.get("FV", 3))
"""The degenerate bound is tried for so many rounds, and only where more variables than these cancel."""
CHEAP = int(os.environ.get("CH", 60))
EARLY = 4
FEW_CONDITIONS = 2
"""A critical node that needs more is first cut down to its critical members, which keeps the exact LP small."""


class Open(NamedTuple):
    """A node for the exact search, with the members and conditions that seem to matter."""

    node: Node
    members: Sequence[int] = ()
    conditions: Sequence[int] = ()


def grow(root: Node, scout: Scout, cuts: Cuts, *, may_rebase: bool) -> list[Open] | None:
    """The tree's leaves, the critical ones last. None if it must start again."""
    try:
        return _grow(root, scout, cuts, may_rebase)
    except Restart:
        STATS["restart"] += 1
        return None


def _grow(root: Node, scout: Scout, cuts: Cuts, may_rebase: bool) -> list[Open]:
    waiting, proposed, critical = [root], list[Open](), list[Open]()
    inherited: dict[Node, Lead] = {}
    while waiting:
        node = waiting.pop()
        STATS["nodes"] += 1
        found = inherited.pop(node, None) or (scout.examine(node) if len(node.live) else None)
        if isinstance(found, Lead) and found.active and not (found.is_critical or found.broken):
            if cuts.by_support and not node.signs:
                _cut(found, scout, cuts)
            node, found = _bounded(node, found, scout, cuts)
        done = len(proposed) + len(critical)
        if (
            may_rebase
            and scout.direction
            and scout.direction.active
            and (done < EARLY or len(critical) > EARLY)
        ):
            STATS["rebase"] += 1
            raise Restart
        if scout.best <= NEGLIGIBLE and node is not root:
            raise Restart
        if isinstance(found, Leaf):
            node.close(found)
            proposed.append(Open(node, (), list(found.multipliers)))
        elif found is None:
            STATS["lost"] += 1
            critical.append(Open(node))
        elif scout.best > NEGLIGIBLE and _divide(node, found, scout, cuts):
            waiting += node.children
            chosen = node.children[-1]  # The lead needs the chosen member, and so stands in that child too.
            if (
                isinstance(node.rule, Choice)
                and not found.is_critical
                and np.isin(found.members, chosen.live).all()
            ):
                inherited[chosen] = found
        else:
            STATS["critical"] += 1
            critical.append(Open(node, found.members, found.active))
        if done > cuts.budget:
            STATS["widen"] += 1
            cuts.widen()
            raise Restart
    return proposed + critical


def _cut(lead: Lead, scout: Scout, cuts: Cuts) -> None:
    """Cut by the lead's active conditions, the cheapest first, as long as that adds few generators."""
    before, waiting = cuts.generators, list(lead.active)
    while waiting:
        rates = scout.floats.rates(cuts.generators).slacks[np.searchsorted(scout.cone.conditions, waiting)]
        inside, outside = (rates > 0).sum(axis=1), (rates < 0).sum(axis=1)
        growth = np.where(outside > 0, (inside - 1) * outside, CHEAP + 1)
        cheapest = int(growth.argmin())
        if growth[cheapest] > CHEAP or not cuts.cut(
            waiting.pop(cheapest), len(cuts.generators) + growth[cheapest]
        ):
            break
    if cuts.generators is not before:
        raise Restart


def _bounded(node: Node, lead: Lead, scout: Scout, cuts: Cuts) -> tuple[Node, Leaf | Lead | None]:
    """The node with the best of some degenerate bounds, each fitted to all the leads before it."""
    lost = division.cancellations(scout, node, lead)
    if node.patience or cuts.suit(lead.members) or (lost > lost.max() / 100).sum() <= FEW_VARIABLES:
        return node, lead
    leads, chosen, found = [lead], {}, lead
    best: tuple[dict[int, division.Correction], Leaf | Lead] = ({}, lead)
    for _ in range(BOUND_ROUNDS):
        STATS["bounds"] += 1
        if not (more := division.corrections(scout, node.trial(chosen), leads, lost)):
            break
        chosen = chosen | more
        answer = scout.examine(trial := node.trial(chosen))
        if isinstance(answer, Leaf) or (
            answer and not answer.broken and (answer.is_critical or not answer.active)
        ):
            best = chosen, answer
        if not isinstance(answer, Lead) or answer.broken or answer.is_critical or not answer.active:
            break
        if answer.margin < found.margin * 0.9:
            best, found = (chosen, answer), answer
        if all(each is not found for each in [*leads[-2:], answer]):
            break
        leads.append(answer)
        lost = division.cancellations(scout, trial, answer)
    if not best[0]:
        node.patience = 3
        return node, lead
    node.bound(best[0])
    return node.children[0], best[1]


def _divide(node: Node, lead: Lead, scout: Scout, cuts: Cuts) -> bool:
    if lead.broken:
        cuts.unblock(lead.broken)
    order = [lead.members[n] for n in np.argsort(-lead.steps)]
    if lead.is_critical:
        return len(lead.priced) > FEW_CONDITIONS and not lead.active and cuts.choose(node, order, [])
    if cuts.suit(order) and cuts.choose(node, order, lead.active):
        return True
    lost, varied = division.cancellations(scout, node, lead), scout.floats.varied
    if not lost.any():
        return False
    free = [v for v in varied[lost > 0].tolist() if not scout.cone.core.basic[v]]
    if cuts.suit(lead.members) and not free and node.splits < MOST_SPLITS:
        STATS["splits"] += 1
        if shares := division.shares(scout, node, lead):
            node.split(shares)
            return True
        if not node.signs and (kink := division.kink(scout, lead)):
            node.split_at_kink(*kink)
            return True
    STATS["signs"] += 1
    node.branch(free[0] if free else int(varied[lost.argmax()]))
    return True
