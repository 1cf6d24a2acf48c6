"""An upper bound on δmax that needs no tree."""

from dataclasses import replace

from exact_remtor.arithmetic.levels import Level
from exact_remtor.lp.alternative import Direction
from exact_remtor.tolerances.pencil import Pencil
from exact_remtor.tolerances.proof import Bracket, Sketch, make_witness
from exact_remtor.tolerances.sign_tree.cone import Cone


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
