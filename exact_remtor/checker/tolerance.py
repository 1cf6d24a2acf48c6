"""A tolerance or an interval: evidence that the point holds, and a witness (proofs/tolerance.md)."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple

from .algebra import Row, sparse_dot
from .cover import check_cover
from .frame import Frame
from .leaves import check_linear_leaf
from .reading import Record, boolean, fields, index, polynomial, rational, require, sequence
from .roots import ABOVE, AT, BELOW, Level, Polynomial, Root, combine_polynomials
from .sign_tree import check_tree


class Claim(NamedTuple):
    """The point holds at one level and fails at another. If `exact`, no δ lies between them."""

    holding: Level
    failing: Level
    exact: bool

    def equals(self, other: "Claim") -> bool:
        same = self.holding.equals(other.holding) and self.failing.equals(other.failing)
        return same and self.exact == other.exact


def check_witness(frame: Frame, level: Level, witness: Any, up: Sequence[Row], down: Sequence[Row]) -> None:
    """d = Et is feasible and Cd + δ(`up` d⁺ + `down` d⁻) ⪈ 0 at `level`, or > 0 for weak efficiency."""
    if level.root is None:
        require(witness is None, "an infinite bound has no witness")
        return
    model = frame.model
    edges = [index(edge, len(model.bounds)) for edge, _ in sequence(witness)]
    require(set(edges).issubset(frame.edges), "an edge of the witness does not belong to the basis")
    steps = zip_longest(*(polynomial(step) for _, step in witness), fillvalue=0)
    by_degree, _ = frame.directions(zip(edges, each, strict=True) for each in steps)
    moves = {j: [d.get(j, 0) for d in by_degree] for j in set().union(*by_degree)}
    for limit in frame.tight:
        # A nonbasic variable moves along its own edges only.
        if limit >> 1 not in frame.nonbasic or limit in edges or limit ^ 1 in edges:
            rate = level.sign([sparse_dot(model.form(limit >> 1), d) for d in by_degree])
            require(rate <= 0 if limit & 1 else rate >= 0, "the witness leaves the feasible set")
    factors: list[Polynomial] = [*moves.values(), *([0, *move] for move in moves.values())]
    signs = {j: level.sign(move) for j, move in moves.items()}
    rows = [[row[j] for row in model.costs] for j in moves]
    rows += [[signs[j] * row[j] for row in (up if signs[j] > 0 else down)] for j in moves]
    totals = [level.sign(total) for total in combine_polynomials(factors, rows, len(up))]
    require(min(totals) >= 0, "the witness worsens an objective")
    require(model.improves(totals), "the witness improves no objective" + ", or not all" * model.weak)


def _levels_around(root: Root | None, attained: bool) -> tuple[Level, Level]:
    """The last level at which the point is efficient, and the first at which it is not."""
    return Level(root, AT if attained else BELOW), Level(root, ABOVE if attained else AT)


def read_claim(measure: Record, *evidence: str) -> Claim:
    """δmax or bounds on it, from a measure whose other keys are `evidence`."""
    exact = "bounds" not in measure
    claim = fields(measure, "tolerance" if exact else "bounds", *evidence)[0]
    if not exact:
        lower, upper = sequence(claim, 2)
        failing = Level(None if upper is None else Root.of(rational(upper)))
        return Claim(Level(Root.of(rational(lower))), failing, exact)
    if claim == "infinite":
        return Claim(Level(None), Level(None), exact)
    coefficients, interval, attained = fields(claim, "polynomial", "interval", "attained")
    root = Root(polynomial(coefficients), *map(rational, sequence(interval, 2)))
    return Claim(*_levels_around(root, boolean(attained)), exact)


def check_measure(frame: Frame, measure: Record, *, efficient: bool = False) -> Claim:
    """Check δmax or bounds on it. A point that is known to be `efficient` needs no tree at δ = 0."""
    kind = "cover" if "cover" in measure else "tree"
    claim = read_claim(measure, kind, "witness", *{"basis"}.intersection(measure))
    if "basis" in measure:
        frame = Frame(frame.model, frame.tight, measure["basis"])
    if kind == "cover":
        check_cover(frame, claim.holding, measure[kind])
    elif measure[kind] is None:
        require(efficient and claim.holding.is_zero, "the lower bound needs a tree")
    else:
        check_tree(frame, claim.holding, measure[kind])
    check_witness(frame, claim.failing, measure["witness"], frame.model.up, frame.model.down)
    return claim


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
        check_linear_leaf(frame, holding, leaf, [side * row[variable] for row in radii], variable)
        check_witness(
            frame, failing, witness, *([[way * a for a in row] for row in radii] for way in (side, -side))
        )
