"""Grows a cover in floats: it chooses a rule for each node, and proposes the leaves' multipliers."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_remtor.tolerances.generators.cutting import Cuts, Restart
from exact_remtor.tolerances.generators.tree import Leaf, Node
from exact_remtor.tolerances.guide import division
from exact_remtor.tolerances.guide.scout import NEGLIGIBLE, Lead, Scout

STATS = Counter()
MOST_SPLITS = 12
"""Below so many splits only signs divide a node, which makes every tree finite."""
BOUND_ROUNDS, FEW_VARIABLES = int(os.environ.get("B", 8)), int(os.environ.get("FV", 3))
"""The degenerate bound is tried for so many rounds, and only where more variables than these cancel."""
FEW_CONDITIONS = 4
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
    while waiting:
        node = waiting.pop()
        STATS["nodes"] += 1
        found = scout.examine(node) if len(node.live) else None
        if isinstance(found, Lead) and found.active and not (found.is_critical or found.broken):
            node, found = _bounded(node, found, scout, cuts)
        if may_rebase and scout.direction and scout.direction.active:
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
        else:
            STATS["critical"] += 1
            critical.append(Open(node, found.members, found.active))
        if len(proposed) + len(critical) > cuts.budget and cuts.refused:
            STATS["widen"] += 1
            cuts.widen()
            raise Restart
    return proposed + critical


def _bounded(node: Node, lead: Lead, scout: Scout, cuts: Cuts) -> tuple[Node, Leaf | Lead | None]:
    """The node with the best of some degenerate bounds, each fitted to all the leads before it."""
    lost = division.cancellations(scout, node, lead)
    if node.patience or (lost > lost.max() / 100).sum() <= FEW_VARIABLES:
        return node, lead
    leads, chosen, found = [lead], {}, lead
    best: tuple[dict[int, division.Correction], Leaf | Lead] = ({}, lead)
    for _ in range(BOUND_ROUNDS):
        STATS["bounds"] += 1
        chosen = chosen | division.corrections(scout, node.trial(chosen), leads, lost)
        trial = node.trial(chosen)
        answer = scout.examine(trial) if chosen else None
        if isinstance(answer, Leaf) or (answer and answer.is_critical):
            best = chosen, answer
        if not isinstance(answer, Lead) or answer.broken or answer.is_critical:
            break
        if answer.margin < found.margin * 0.9:
            best, found = (chosen, answer), answer
        if not answer.active or (len(leads) > 2 and found is lead):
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
    if cuts.choose(node, order, lead.active):
        return True
    lost, varied = division.cancellations(scout, node, lead), scout.floats.varied
    if not lost.any():
        return False
    free = [v for v in varied[lost > 0].tolist() if not scout.cone.core.basic[v]]
    if not (lead.active or free or node.signs) and node.splits < MOST_SPLITS:
        STATS["splits"] += 1
        if shares := division.shares(scout, node, lead):
            node.split(shares)
            return True
        if kink := division.kink(scout, lead):
            node.split_at_kink(*kink)
            return True
    STATS["signs"] += 1
    node.branch(free[0] if free else int(varied[lost.argmax()]))
    return True
