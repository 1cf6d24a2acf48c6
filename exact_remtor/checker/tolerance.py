"""Both bounds on a tolerance: the sign tree and the witness (proofs/tolerance.md)."""

from collections.abc import Collection, Sequence
from typing import Any

from .algebra import ABOVE, AT, BELOW, Level, Polynomial, Rational, Root, Row, combine, combine_polynomials
from .frame import Frame
from .reading import Record, boolean, fields, index, integer, polynomial, rational, require, sequence


def check_leaf(
    frame: Frame, spread: list[Row], signs: Collection[int], level: Level | Rational, leaf: Any
) -> None:
    """The leaf rule: λ > 0, μ >= 0 and λᵀ(CE + δGU) + μᵀH <= 0, at a level or in integers at a rational."""
    weights, pairs = sequence(leaf, 2)
    count = len(sequence(weights, len(frame.gains)))
    limits = [integer(limit) for limit, _ in sequence(pairs)]
    require(
        all(c in signs or c in frame.tight for c in limits), "a multiplier belongs to no condition in force"
    )
    listed = weights + [value for _, value in pairs]
    rows = [*spread, *frame.gains, *map(frame.condition, limits)]
    if isinstance(level, Level):
        factors = [polynomial(value) for value in listed]
        sizes = [level.sign(factor) for factor in factors]
        totals = combine_polynomials(
            [[0, *weight] for weight in factors[:count]] + factors, rows, frame.width
        )
        worst = max(map(level.sign, totals), default=0)
    else:
        sizes = [integer(value) for value in listed]
        scaled = [w * level.numerator for w in sizes[:count]] + [v * level.denominator for v in sizes]
        worst = max(combine(scaled, rows, frame.width), default=0)
    require(min(sizes[:count]) > 0, "a weight is not positive")
    require(min(sizes) >= 0, "a multiplier is negative")
    require(worst <= 0, "a leaf's inequality fails")


def check_efficient(frame: Frame, leaf: Any) -> None:
    """The leaf rule at δ = 0, where the spread counts for nothing."""
    check_leaf(frame, frame.gains, (), 0, leaf)


def check_tree(frame: Frame, level: Level, tree: Any) -> None:
    """No direction fails at `level`: the nodes, in preorder, form a full tree whose leaves all hold.

    A leaf may hold at the tree's ceiling instead, a rational that is no lower than the level.
    """
    written, nodes = fields(tree, "ceiling", "nodes")
    levels: dict[str, Level | Rational] = {"level": level}
    if written is not None:
        ceiling = levels["ceiling"] = rational(written)
        require(
            level.sign([-ceiling.numerator, ceiling.denominator]) <= 0, "the ceiling is below the tolerance"
        )
    waiting: list[tuple[list[Row], tuple[int, ...]]] = [(frame.spread(), ())]
    for node in sequence(nodes):
        require(waiting, "the tree has a node too many")
        spread, signs = waiting.pop()
        if isinstance(node, list):
            check_leaf(frame, spread, signs, levels[node[0]], node[1:])
            continue
        j = index(node, frame.model.size)
        known = frame.tight.union(signs)
        require(2 * j not in known and 2 * j + 1 not in known, "the tree branches on a sign that is known")
        for limit in (2 * j + 1, 2 * j):
            # U_j goes from |E_j| to the condition's row, so it falls by twice that row's negative part.
            row, child = frame.condition(limit), []
            for totals, radii in zip(spread, frame.model.radii, strict=True):
                twice = 2 * radii[j]
                child.append([t + twice * e if e < 0 else t for t, e in zip(totals, row, strict=True)])
            waiting.append((child, (*signs, limit)))
    require(not waiting, "the tree lacks a subtree")


def check_witness(frame: Frame, level: Level, witness: Any, radii: Sequence[Row], side: int = 0) -> None:
    """d = Et is feasible and Cd + δG|d| ⪈ 0 at `level`. With a `side`, side · d stands in for |d|."""
    model = frame.model
    columns = [frame.column_of[integer(edge)] for edge, _ in sequence(witness)]
    steps = [polynomial(step) for _, step in witness]
    own = {frame.edges[column] >> 1 for column in columns}
    moving = [j for j in sorted(own.union(frame.columns)) if j < model.size]
    by_edge = [[frame.condition(2 * j)[column] for j in moving] for column in columns]
    moves = combine_polynomials(steps, by_edge, len(moving))
    # The nonbasic variables that the witness leaves alone do not move; every other tight limit is checked.
    limits = [limit for limit in frame.tight if limit >> 1 in own or limit >> 1 not in frame.nonbasic]
    normals = [[(-1 if c & 1 else 1) * model.form(c >> 1).get(j, 0) for c in limits] for j in moving]
    slacks = combine_polynomials(moves, normals, len(limits))
    require(all(level.sign(slack) >= 0 for slack in slacks), "the witness leaves the feasible set")
    signs = [side or level.sign(move) for move in moves]
    factors: list[Polynomial] = [*moves, *([0, *move] for move in moves)]
    rows = [[row[j] for row in model.costs] for j in moving]
    rows += [[s * row[j] for row in radii] for j, s in zip(moving, signs, strict=True)]
    totals = [level.sign(total) for total in combine_polynomials(factors, rows, len(radii))]
    require(min(totals) >= 0, "the witness worsens an objective")
    require(max(totals) > 0, "the witness improves no objective")


def levels_around(root: Root | None, attained: bool) -> tuple[Level, Level]:
    """The last level at which the point is efficient, and the first at which it is not."""
    return Level(root, AT if attained else BELOW), Level(root, ABOVE if attained else AT)


def check_measure(frame: Frame, measure: Record) -> tuple[Root | None, bool]:
    """Check δmax or bounds on it. Returns the upper bound (None is infinity), and whether it is δmax."""
    if "bounds" in measure:
        (lower, upper), tree, witness = fields(measure, "bounds", "tree", "witness")
        root = None if upper is None else Root.of(rational(upper))
        holding, failing = Level(Root.of(rational(lower))), Level(root)
    else:
        claim, tree, witness = fields(measure, "tolerance", "tree", "witness")
        root, attained = None, False
        if claim != "infinite":
            coefficients, (lower, upper), attained = fields(claim, "polynomial", "interval", "attained")
            root = Root(polynomial(coefficients), rational(lower), rational(upper))
        holding, failing = levels_around(root, boolean(attained))
    check_tree(frame, holding, tree)
    if root is not None:
        check_witness(frame, failing, witness, frame.model.radii)
    return root, "bounds" not in measure


def check_interval(frame: Frame, objective: int, variable: int, ends: Any) -> None:
    """Both ends of T_x: each is a tolerance for moving one coefficient one way (proofs/intervals.md)."""
    model = frame.model
    scale = model.scales[objective]
    radii = [
        [scale * (i == objective and j == variable) for j in range(model.size)]
        for i in range(len(model.costs))
    ]
    for side, end in zip((-1, 1), sequence(ends, 2), strict=True):
        value, closed, leaf, witness = fields(end, "value", "closed", "leaf", "witness")
        require(value is not None or not boolean(closed), "an infinite end is open")
        root = None
        if value is not None:
            root = Root.of(side * (rational(value) - model.coefficient(objective, variable)))
        holding, failing = levels_around(root, boolean(closed))
        spread = [[side * row[variable] * rate for rate in frame.condition(2 * variable)] for row in radii]
        check_leaf(frame, spread, (), holding, leaf)
        if root is not None:
            check_witness(frame, failing, witness, radii, side)
