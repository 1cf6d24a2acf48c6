"""Certified bounds on δmax that need no search: for points outside the top, and for runs cut short."""

from dataclasses import replace
from fractions import Fraction

from exact_remtor.arithmetic.levels import Level
from exact_remtor.lp.alternative import Direction, Multipliers
from exact_remtor.tolerances.cone import Cone
from exact_remtor.tolerances.pencil import Pencil, decide_in_integers
from exact_remtor.tolerances.proof import Bracket, Leaf, Sketch, make_leaf, make_witness


def efficiency_leaf(cone: Cone) -> Leaf | None:
    """The leaf at δ = 0, or None if the point is dominated."""
    answer = decide_in_integers(cone.gains, cone.degenerate_rows)
    return make_leaf(cone, (), answer.values) if isinstance(answer, Multipliers) else None


def with_upper_bound(bracket: Bracket, cone: Cone, sketch: Sketch) -> Bracket:
    """Confirm the failing direction of a sketch that is not `whole`."""
    if sketch.ceiling is None:
        return bracket
    ((signs, hints),) = sketch.critical.items()
    worst = Pencil(cone.gains, cone.spread_under(signs), cone.degenerate_rows)
    answer = worst.decide(Level.at(sketch.ceiling), hints)
    if isinstance(answer, Direction):
        return replace(bracket, upper=sketch.ceiling, witness=make_witness(cone, answer))
    return bracket


def with_lower_bound(bracket: Bracket, cone: Cone) -> Bracket:
    """Bisect for a δ at which the root of the sign tree is already a leaf."""
    root = Pencil(cone.gains, cone.spread, cone.degenerate_rows)
    failing = bracket.upper or Fraction(1)
    for _ in range(8):
        middle = (bracket.lower + failing) / 2
        answer = root.decide(Level.at(middle))
        if isinstance(answer, Multipliers):
            bracket = replace(bracket, lower=middle, leaf=make_leaf(cone, (), answer.values))
        else:
            failing = middle
    return bracket
