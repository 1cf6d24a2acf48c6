"""δmax, exactly: the sign tree over Z[δ].

The search keeps a *level* at which no failure is known, and a witness that fails right after it. A failing
direction lowers the level to the next root among its entries; the search ends when every leaf holds there.
It finishes from nothing, and a sketch from the guide only saves it work.
"""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from exact_remtor.arithmetic.arrays import integers
from exact_remtor.arithmetic.levels import AT, BELOW, DELTA, Level, Polynomial
from exact_remtor.control import stop_if_due
from exact_remtor.simplex.alternative import Direction, Multipliers
from exact_remtor.tolerances.cone import Cone
from exact_remtor.tolerances.guide import Sketch
from exact_remtor.tolerances.pencil import Pencil, along
from exact_remtor.tolerances.proof import Leaf, Path, Proof, make_leaf, make_witness


def prove(cone: Cone, sketch: Sketch | None = None) -> Proof:
    """δmax of the efficient point at the apex of `cone`."""
    if sketch is not None and sketch.ceiling is not None:
        leaves, doubtful = _confirm(cone, sketch.leaves, sketch.ceiling)
        search = _Search(cone, Level.at(sketch.ceiling, BELOW))
        proof = search.run(sketch.critical | {path: [] for path in doubtful}, leaves, sketch.ceiling)
        if proof.witness is not None:
            return proof
    return _Search(cone, Level(None)).run({(): []}, {}, None)


def node_pencil(cone: Cone, path: Path) -> Pencil:
    """The relaxation at a node: exact in the signs of `path`, and confined to them."""
    conditions = np.concatenate([cone.degenerate_rows, cone.stacked(path)])
    return Pencil(cone.gains, cone.spread_under(path), conditions)


def _confirm(
    cone: Cone, proposed: dict[Path, list[int]], ceiling: Fraction
) -> tuple[dict[Path, Leaf], list[Path]]:
    """Apply the leaf rule in integers. Returns the leaves that hold, and the paths of the others."""
    count = len(cone.gains)
    signs = sorted({limit for path in proposed for limit in path})
    limits = [*cone.conditions, *signs]
    root = cone.gains * ceiling.denominator + cone.spread * ceiling.numerator
    rows = np.concatenate([root, cone.stacked(limits), np.minimum(cone.stacked(signs), 0)])
    row_of = {limit: count + position for position, limit in enumerate(limits)}
    radii = (2 * ceiling.numerator) * cone.radii
    leaves, doubtful = {}, []
    for path, values in proposed.items():
        stop_if_due()
        weights = values[:count]
        leaf = make_leaf(cone, path, values, at_ceiling=True)
        relief = integers(weights) @ radii.take([limit >> 1 for limit in path], axis=1)
        used = [
            *range(count),
            *map(row_of.__getitem__, leaf.multipliers),
            *(row_of[c] + len(signs) for c in path),
        ]
        scaled = [value * ceiling.denominator for value in leaf.multipliers.values()]
        total = integers([*weights, *scaled, *relief]) @ rows.take(used, axis=0)
        if min(weights) > 0 and min(values) >= 0 and total.max() <= 0:
            leaves[path] = leaf
        else:
            doubtful.append(path)
    return leaves, doubtful


class _Search:
    def __init__(self, cone: Cone, level: Level) -> None:
        self.cone, self.level = cone, level
        self.witness: Direction | None = None

    def run(self, nodes: dict[Path, list[int]], settled: dict[Path, Leaf], ceiling: Fraction | None) -> Proof:
        """Close `nodes`, which with the leaves `settled` at `ceiling` make up a whole tree."""
        while (leaves := self._close(nodes)) is None:
            if self.level.rational == 0:
                nodes, settled = {(): []}, {}
        if self.witness is None:
            return Proof(None, False, leaves)
        witness = make_witness(self.cone, self.witness)
        attained = self.level.side == AT
        return Proof(
            self.level.number,
            attained,
            settled | leaves,
            ceiling if settled else None,
            witness,
            self._signs(),
        )

    def _close(self, nodes: dict[Path, list[int]]) -> dict[Path, Leaf] | None:
        """The leaves under `nodes`, or None as soon as the level falls."""
        leaves = {}
        waiting = list(nodes.items())[::-1]
        while waiting:
            path, hints = waiting.pop()
            answer = node_pencil(self.cone, path).decide(self.level, hints)
            if isinstance(answer, Multipliers):
                leaves[path] = make_leaf(self.cone, path, answer.values)
                continue
            mixed = self._mixed(path, answer)
            if self._lower(answer):
                if mixed:
                    self._descend(answer)
                if path in nodes:
                    nodes[path] = list(dict.fromkeys([*answer.steps, *hints]))[: 2 * len(answer.steps) + 2]
                return None
            first = self._branch(mixed, answer)
            waiting += [((*path, limit), list(answer.steps)) for limit in (first ^ 1, first)]
        return leaves

    def _mixed(self, path: Path, direction: Direction) -> list[int]:
        """The variables without a sign in which the direction's edges cancel."""
        rows = self.cone.undecided_rows.take(list(direction.steps), axis=1).tolist()
        fixed = {limit >> 1 for limit in path}
        pairs = zip(self.cone.undecided, rows, strict=True)
        return [variable for variable, row in pairs if min(row) < 0 < max(row) and variable not in fixed]

    def _branch(self, mixed: list[int], direction: Direction) -> int:
        """The variable with the largest cancellation, as the condition that the direction meets."""
        steps = integers(self.level.approximate(list(direction.steps.values()))[0])
        rows = self.cone.stacked([2 * variable for variable in mixed]).take(list(direction.steps), axis=1)
        moves = rows @ steps
        scores = self.cone.radii[:, mixed].sum(axis=0) * (abs(rows) @ steps - abs(moves))
        chosen = int(scores.argmax())
        return 2 * mixed[chosen] + int(moves[chosen] < 0)

    def _worst_matrix(self, direction: Direction) -> Pencil:
        """The matrix whose coefficients all move the way that the direction's d points."""
        cone = self.cone
        moves = zip(cone.undecided, along(cone.undecided_rows, direction), strict=True)
        signs = [2 * variable + (self.level.sign(move) < 0) for variable, move in moves]
        return Pencil(cone.gains, cone.spread_under(signs), cone.degenerate_rows)

    def _lower(self, direction: Direction) -> bool:
        """If the direction truly fails at the level, make it the witness and lower the level."""
        level, cone = self.level, self.cone
        moves = along(cone.undecided_rows, direction)
        bounds = along(abs(cone.undecided_rows), direction)
        cancelled = [
            bound - (move if level.sign(move) > 0 else -move)
            for move, bound in zip(moves, bounds, strict=True)
        ]
        relief = along(cone.radii, Direction(dict(zip(cone.undecided, cancelled, strict=True))))
        parts = zip(along(cone.gains, direction), along(cone.spread, direction), relief, strict=True)
        totals = [gain + DELTA * (spread - less) for gain, spread, less in parts]
        signs = [level.sign(total) for total in totals]
        if min(signs) < 0 or max(signs) == 0:
            return False
        self.witness = direction
        if level.number is not None and level.side == AT:
            if level.number == 0:
                raise ValueError("the point is not efficient")
            self.level = Level(level.number, BELOW)
        else:
            entries: Iterable[Polynomial] = [
                *direction.steps.values(),
                *along(cone.degenerate_rows, direction),
                *totals,
            ]
            self.level = Level(level.root_below(entries))
        return True

    def _descend(self, direction: Direction) -> None:
        """Follow the worst matrix of a failing direction down to a local optimum."""
        while True:
            answer = self._worst_matrix(direction).decide(self.level, direction.steps)
            if isinstance(answer, Multipliers) or not self._lower(answer):
                return
            direction = answer

    def _signs(self) -> tuple[int, ...]:
        """The signs of the witness's d where it fails."""
        if self.witness is None:
            return ()
        level = Level(self.level.number, self.level.side + 1)
        size = self.cone.core.form.size
        own = [self.cone.edges[column] >> 1 for column in self.witness.steps]
        moving = [*self.cone.core.columns, *(variable for variable in own if variable < size)]
        signs = [0] * size
        moves = along(self.cone.stacked([2 * variable for variable in moving]), self.witness)
        for variable, move in zip(moving, moves, strict=True):
            sign = level.sign(move)
            signs[variable] = (sign > 0) - (sign < 0)
        return tuple(signs)
