"""Both bounds on a tolerance: the sign tree and the witness (proofs/tolerance.md)."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from .algebra import Rational, Row, combine, sparse_dot
from .frame import Frame
from .reading import Record, boolean, fields, index, integer, polynomial, rational, require, sequence
from .roots import ABOVE, AT, BELOW, Level, Polynomial, Root, combine_polynomials


def check_leaf(frame: Frame, spread: Row, signs: Collection[int], level: Level | Rational, leaf: Any) -> None:
    """The leaf rule: λ > 0, μ >= 0 and λᵀ(CE + δGU) + μᵀH <= 0, at a level or in integers at a rational."""
    weights, pairs = sequence(leaf, 2)
    count = len(frame.gains)
    listed, rows = [*sequence(weights, count)], spread + frame.packed_gains
    for limit, multiplier in sequence(pairs):
        in_force = limit in signs or limit in frame.tight
        require(type(limit) is int and in_force, "a condition is not in force")
        listed.append(multiplier)
        rows.append(frame.condition(limit))
    if isinstance(level, Level):
        written = list(map(polynomial, listed))
        sizes = list(map(level.sign, written))
        factors = [[0, *weight] for weight in written[:count]] + written
        columns = frame.open_columns(frame.packing.doubtful(*level.estimate(factors), rows), signs)
        entries = [frame.packing.unpack(row, columns) for row in rows]
        worst = max(map(level.sign, set(combine_polynomials(factors, entries, len(columns)))), default=0)
    else:
        sizes, (top, bottom) = list(map(integer, listed)), level.as_integer_ratio()
        scaled = [weight * top for weight in sizes[:count]] + [size * bottom for size in sizes]
        columns = frame.open_columns(frame.packing.doubtful(scaled, 0, rows), signs)
        entries = [frame.packing.unpack(row, columns) for row in rows] if columns else []
        worst = max(combine(scaled, entries, 1)) if columns else 0
    require(min(sizes[:count]) > 0, "a weight is not positive")
    require(min(sizes[count:], default=0) >= 0, "a multiplier is negative")
    require(worst <= 0, "a leaf's inequality fails")


def check_efficient(frame: Frame, leaf: Any) -> None:
    """The leaf rule at δ = 0, where the spread counts for nothing."""
    check_leaf(frame, [0] * len(frame.gains), (), 0, leaf)


def check_tree(frame: Frame, level: Level, tree: Any) -> None:
    """No direction fails at `level`: the nodes, in preorder, form a full tree whose leaves all hold.

    A leaf may hold at the tree's ceiling instead, a rational that is no lower than the level.
    """
    written, nodes = fields(tree, "ceiling", "nodes")
    levels: dict[str, Level | Rational] = {"level": level}
    if written is not None:
        ceiling = levels["ceiling"] = rational(written)
        require(level.sign([-ceiling.numerator, ceiling.denominator]) <= 0, "the ceiling is too low")
    # A lone leaf at δ = 0 multiplies the spread by 0.
    idle = len(sequence(nodes)) == 1 and written is None and level.root and level.root.upper == 0
    waiting: list[tuple[Row, tuple[int, ...]]] = [([0] * len(frame.gains) if idle else frame.spread(), ())]
    for node in nodes:
        require(waiting, "the tree has a node too many")
        spread, signs = waiting.pop()
        if isinstance(node, list):
            check_leaf(frame, spread, signs, levels[node[0]], node[1:])
            continue
        j = index(node, frame.model.size)
        for limit in (2 * j + 1, 2 * j):
            require(limit not in signs and limit not in frame.tight, "the tree branches on a known sign")
            # U_j goes from |E_j| to the condition's row, so it falls by twice that row's negative part.
            fall = frame.packing.positive_part(frame.condition(limit ^ 1))
            child = [total - 2 * row[j] * fall for total, row in zip(spread, frame.model.radii, strict=True)]
            waiting.append((child, (*signs, limit)))
    require(not waiting, "the tree lacks a subtree")


def check_witness(frame: Frame, level: Level, witness: Any, radii: Sequence[Row], side: int = 0) -> None:
    """d = Et is feasible and Cd + δG|d| ⪈ 0 at `level`. With a `side`, side · d stands in for |d|."""
    if level.root is None:
        require(witness is None, "an infinite bound has no witness")
        return
    model = frame.model
    edges = [index(edge, len(model.bounds)) for edge, _ in sequence(witness)]
    require(set(edges).issubset(frame.edges), "an edge of the witness does not belong to the basis")
    steps = zip_longest(*(polynomial(step) for _, step in witness), fillvalue=0)
    by_degree = [frame.direction(zip(edges, each, strict=True)) for each in steps]
    moves = {j: [d[j] for d in by_degree] for j in set().union(*by_degree)}
    for limit in frame.tight:
        # A nonbasic variable moves along its own edges only.
        if limit >> 1 not in frame.nonbasic or limit in edges or limit ^ 1 in edges:
            rate = level.sign([sparse_dot(model.form(limit >> 1), d) for d in by_degree])
            require(rate <= 0 if limit & 1 else rate >= 0, "the witness leaves the feasible set")
    factors: list[Polynomial] = [*moves.values(), *([0, *move] for move in moves.values())]
    signs = {j: side or level.sign(move) for j, move in moves.items()}
    rows = [[row[j] for row in model.costs] for j in moves]
    rows += [[signs[j] * row[j] for row in radii] for j in moves]
    totals = [level.sign(total) for total in combine_polynomials(factors, rows, len(radii))]
    require(min(totals) >= 0, "the witness worsens an objective")
    require(max(totals) > 0, "the witness improves no objective")


def _levels_around(root: Root | None, attained: bool) -> tuple[Level, Level]:
    """The last level at which the point is efficient, and the first at which it is not."""
    return Level(root, AT if attained else BELOW), Level(root, ABOVE if attained else AT)


def check_measure(frame: Frame, measure: Record) -> tuple[Root | None, bool]:
    """Check δmax or bounds on it. Returns the upper bound (None is infinity), and whether it is δmax."""
    if "basis" in measure:
        frame = Frame(frame.model, frame.tight, measure.pop("basis"))
    exact = "bounds" not in measure
    claim, tree, witness = fields(measure, "tolerance" if exact else "bounds", "tree", "witness")
    if not exact:
        lower, upper = sequence(claim, 2)
        holding = Level(Root.of(rational(lower)))
        failing = Level(None if upper is None else Root.of(rational(upper)))
    elif claim == "infinite":
        holding = failing = Level(None)
    else:
        coefficients, interval, attained = fields(claim, "polynomial", "interval", "attained")
        root = Root(polynomial(coefficients), *map(rational, sequence(interval, 2)))
        holding, failing = _levels_around(root, boolean(attained))
    check_tree(frame, holding, tree)
    check_witness(frame, failing, witness, frame.model.radii)
    return failing.root, exact


def check_interval(frame: Frame, objective: int, variable: int, ends: Any) -> None:
    """Both ends of T_x: each is a tolerance for moving one coefficient one way (proofs/intervals.md)."""
    model = frame.model
    radii = [[0] * model.size for _ in model.costs]
    radii[objective][variable] = model.scales[objective]
    coefficient = Fraction(model.costs[objective][variable], model.scales[objective])
    for side, end in zip((-1, 1), sequence(ends, 2), strict=True):
        value, closed, leaf, witness = fields(end, "value", "closed", "leaf", "witness")
        require(value is not None or not closed, "an infinite end is not closed")
        distance = None if value is None else side * (rational(value) - coefficient)
        holding, failing = _levels_around(None if distance is None else Root.of(distance), boolean(closed))
        spread = [side * row[variable] * frame.condition(2 * variable) for row in radii]
        check_leaf(frame, spread, (), holding, leaf)
        check_witness(frame, failing, witness, radii, side)
