"""δmax, exactly, from a proof tree on generators.

The search keeps a *level* at which no failure is known. The scout's leaves close most nodes at a rational
ceiling, and the rest are decided over Z[δ]. A direction that fails there lowers the level to the next root
among its entries. The search finishes without the scout too.
"""

import os
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exact_remtor.arithmetic.levels import AT, BELOW, Level
from exact_remtor.lp.alternative import Direction
from exact_remtor.tolerances.generators.failure import Failure
from exact_remtor.tolerances.generators.generator import Generators
from exact_remtor.tolerances.generators.leaves import decide, holds, slacks_along
from exact_remtor.tolerances.generators.tree import Branch, Leaf, Node
from exact_remtor.tolerances.guide.scout import FAR, NEGLIGIBLE, Best, Lead, Scout, explore
from exact_remtor.tolerances.proof import Cover, Proof
from exact_remtor.tolerances.tangent import TangentCone

STATS = Counter()
MOST_SPLITS = 12
"""Below so many splits only signs divide a node, which makes every tree finite."""
FIRST_BUDGET = 400
"""The nodes, and the generators beyond the edges, that the first attempt may have. Each next has four times."""
REBASES = 3


class _Clash(Exception):
    """A direction breaks, or a rule rests on, conditions that the support rule blocks."""

    def __init__(self, conditions: list[int]) -> None:
        self.conditions = conditions


class _Restart(Exception):
    """The tree so far is of no use."""


def search(cone: TangentCone, weights: Sequence[int] | None, *, guide: bool) -> Proof:
    """δmax of the efficient point at the apex of `cone`, whose basis is optimal for `weights` if given."""
    edges = Generators.of_edges(cone, bounded=False)
    scout = explore(edges, weights) if guide else None
    run = Search(cone, scout and rebased(scout), weights, edges.members)
    cover = Cover(run.cuts, root := run.run())
    cover.cuts = run.cuts
    basis = None if run.cone is cone else (run.cone.core.rows, run.cone.core.columns)
    if run.failure is None:
        return Proof(None, False, cover, basis=basis)
    level = run.level
    signs = run.failure.signs(Level(level.number, level.side + 1))
    return Proof(level.number, level.side == AT, cover, None, run.failure.witness(), signs, basis)


def rebased(scout: Scout) -> Scout:
    """The scout in a basis where the conditions that are active on its best direction are nonbasic."""
    start = cone = scout.cone
    if scout.direction is None or not scout.direction.active:
        return scout
    carriers = list(dict.fromkeys(scout.direction.carriers))
    for condition in scout.direction.active:
        if cone.core.basic[condition >> 1]:
            row = cone.core.rewritten({condition >> 1: 1})[0]
            if (entering := next((v for v in carriers if row[v]), None)) is not None:
                STATS["pivots"] += 1
                carriers.remove(entering)
                cone = cone.exchanged(entering, condition >> 1)
    moved = Scout(cone.refactored(), None)
    moved.best, moved.scales = scout.best, scout.scales
    moved.direction = Best(carriers, [], scout.direction.slack)
    moved.known = [c for c in scout.known if c not in scout.direction.active]
    return moved


class Search:
    def __init__(self, cone: TangentCone, scout: Scout | None, weights, members) -> None:
        self._first = cone, members
        self.cone, self.scout, self._weights = cone, scout, weights
        self.level, self.failure = Level(None), None
        self._budget, self._rebases = FIRST_BUDGET, 0
        self._reset()

    def _reset(self) -> None:
        self.cuts: list[int] = []
        self._kept: set[int] = set()
        if self.scout is not None:
            self.cone = self.scout.cone
        self._generators = Generators.of_edges(self.cone)
        if self.cone is self._first[0]:
            self._generators.members = self._first[1]

    def run(self) -> Node:
        while True:
            root = Node.root(self._generators)
            try:
                self._decide(root, self._scout(root, self.scout) if self.scout else [(root, [], [])])
                return root
            except _Clash as clash:
                if not self._cut(clash.conditions):
                    STATS["kept"] += 1
                    self._kept.update(clash.conditions)
            except _Restart:
                pass

    def _affordable(self, conditions: list[int]) -> int | None:
        condition = min(conditions, key=self._generators.cut_size)
        most = max(len(self._generators), len(self.cone.edges) + self._budget // 2)
        return (
            condition if self._generators.cut_size(condition) <= most and condition not in self.cuts else None
        )

    def _cut(self, conditions: list[int]) -> bool:
        if (condition := self._affordable(conditions)) is None:
            return False
        self._generators = self._generators.cut(condition)
        self.cuts.append(condition)
        STATS["cuts"] += 1
        STATS["most"] = max(STATS["most"], len(self._generators))
        return True

    def _scout(self, root: Node, scout: Scout) -> list[tuple[Node, list[int], list[int]]]:
        """Close what floats can, and return the other nodes, with the members and conditions that matter."""
        waiting, critical, count = [root], [], 0
        while waiting:
            node = waiting.pop()
            STATS["nodes"] += 1
            found = scout.examine(node) if len(node.live) else None
            if (
                scout.direction
                and scout.direction.active
                and self._rebases < REBASES
                and self.failure is None
            ):
                self.scout, self._rebases = rebased(scout), self._rebases + 1
                STATS["rebase"] += 1
                self._reset()
                raise _Restart
            if scout.best <= NEGLIGIBLE:
                if node is not root:
                    raise _Restart
                critical = [(root, found.members if isinstance(found, Lead) else [], [])]
            elif isinstance(found, Leaf):
                node.close(found)
                critical.insert(0, (node, [], list(found.multipliers)))
            elif not isinstance(found, Lead):
                STATS["unconfirmed"] += 1
                critical.append((node, [], []))
            elif self._divide_as_scouted(node, found, scout):
                waiting += node.children
            else:
                critical.append((node, found.members, found.active))
            if (count := count + 1) > self._budget and (
                self._kept or any(isinstance(n.rule, Branch) for n in [node])
            ):
                self._budget *= 4
                STATS["budget"] += 1
                self._kept.clear()
                raise _Restart
        if scout.best < FAR and self.failure is None:
            self.level = Level.at(scout.ceiling, BELOW)
        return critical

    def _decide(self, root: Node, critical: list[tuple[Node, list[int], list[int]]]) -> None:
        closed = []
        while critical:
            node, members, conditions = critical.pop()
            if isinstance(node.rule, Leaf) and holds(node, node.rule, self.level):
                closed.append((node, members, conditions))
                continue
            STATS["exact"] += 1
            STATS["refuted"] += isinstance(node.rule, Leaf) and not members
            answer = self._efficiency(node) or decide(node, self.level, members, conditions)
            if isinstance(answer, Leaf):
                node.close(answer)
                closed.append((node, members, list(answer.multipliers)))
            elif self._lower(node.generators, answer):
                if self.level.rational == 0 and root.children:
                    self.scout = None
                    raise _Restart
                critical = [*closed, *critical, (node, list(answer.steps), conditions)]
                closed = []
            else:
                STATS["exact branch"] += 1
                self._divide(node, answer)
                critical += [(child, [], conditions) for child in node.children]
        if self.failure is None and self.level.number is not None:
            STATS["misled"] += 1
            self.scout, self.level = None, Level(None)
            raise _Restart

    def _efficiency(self, node: Node) -> Leaf | None:
        """At δ = 0 the point's own weights are a leaf, if they make this basis optimal."""
        leaf = Leaf(list(self._weights or ()), {})
        return leaf if self.level.rational == 0 and self._weights and holds(node, leaf, self.level) else None

    def _choose(self, node: Node, members: list[int], active: list[int], *, cutting: bool = True) -> bool:
        """Apply the support rule to one of a direction's members, if they allow it."""
        generators = node.generators
        rates = np.stack([generators.solved(member).slacks for member in members])
        if unmet := self.cone.conditions[(rates < 0).any(axis=0)].tolist():
            if len(members) <= len(self.cone.up) + int(os.environ.get("CUT", 2)) and self._cut(
                [c for c in active if c in unmet] or unmet
            ):
                raise _Restart
        if len(node.live) <= len(self.cone.up) or (node.signs and node.chosen is None):
            return False
        for member, own in zip(members, rates, strict=True):
            if generators.members[member] not in (node.chosen or ()) and (own >= 0).all():
                moved = node.moved_by(member)
                if moved.isdisjoint(self._kept) and not (unmet and moved.intersection(unmet)):
                    if clash := moved & node.used():
                        if not cutting:
                            continue
                        raise _Clash(sorted(clash))
                    node.choose(member)
                    return True
        return False

    def _divide_as_scouted(self, node: Node, lead: Lead, scout: Scout) -> bool:
        if lead.broken:
            raise _Clash(lead.broken)
        order = [lead.members[n] for n in np.argsort(-lead.steps)]
        if lead.is_critical:
            return False
        if self._choose(node, order, lead.active):
            return True
        lost = scout.cancellations(node, lead)
        if not lost.any():
            return False
        free = [v for v in self.cone.kinked[lost > 0].tolist() if not self.cone.core.basic[v]]
        if not lead.active and not free and node.splits < MOST_SPLITS and not node.signs:
            if shares := scout.shares(node.generators, lead):
                STATS["splits"] += 1
                node.split(shares)
                return True
            if kink := scout.kink(node.generators, lead):
                STATS["splits"] += 1
                node.split_at_kink(*kink)
                return True
        STATS["signs"] += 1
        node.branch(free[0] if free else int(self.cone.kinked[lost.argmax()]))
        return True

    def _divide(self, node: Node, direction: Direction) -> None:
        generators, members = node.generators, list(direction.steps)
        signs = {c: self.level.sign(rate) for c, rate in slacks_along(generators, direction).items()}
        if broken := [c for c, sign in signs.items() if sign < 0]:
            raise _Clash(broken)
        if self._choose(node, members, [c for c, sign in signs.items() if not sign]):
            return
        unsigned = np.setdiff1d(self.cone.kinked, [condition >> 1 for condition in node.signs])
        moves = np.stack([generators.solved(member).moves[unsigned] for member in members])
        mixed = np.flatnonzero((moves.max(axis=0) > 0) & (moves.min(axis=0) < 0))
        if not len(mixed):
            node.branch(next(v for v in generators.corrections if v in unsigned))
            return
        steps = np.array(self.level.approximate(list(direction.steps.values()))[0], dtype=object)
        parts = moves[:, mixed] * np.maximum(steps, 1)[:, None]
        sizes = self.cone.kinks[:, unsigned[mixed]].sum(axis=0)
        best = int((sizes * np.minimum(parts.max(axis=0), -parts.min(axis=0))).argmax())
        if signs or node.splits >= MOST_SPLITS or len(members) > 2:
            node.branch(int(unsigned[mixed[best]]))
            return
        node.split_at_kink(members[0], members[1], int(unsigned[mixed[best]]))

    def _lower(self, generators: Generators, direction: Direction) -> bool:
        """If the direction truly fails at the level, make it the failure and lower the level."""
        level = self.level
        if (failure := Failure.confirmed(generators, direction, level)) is None:
            return False
        self.failure = failure
        if level.number is not None and level.side == AT:
            if level.number == 0:
                raise ValueError("the point is not efficient")
            self.level = Level(level.number, BELOW)
        else:
            self.level = Level(level.root_below(failure.signed))
        return True
