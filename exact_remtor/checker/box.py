"""Individual tolerances: the point holds on a box, and no side of it can grow (proofs/variants.md)."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .algebra import Rational, sparse_dot
from .cover import check_cover
from .frame import Frame
from .model import Model
from .reading import Record, fields, index, integer, rational, require, sequence
from .roots import AT, Root
from .tolerance import read_claim

Side = tuple[int, int, bool]
"""An objective, a variable, and whether the side favours a fall of that variable."""


def check_box(document: Any, frame: Frame, record: Record, complete: bool) -> list[str]:
    """Each side is `fixed` + `delta` · `growing` long, and a cover holds at a level no lower than `delta`."""
    more = ["share", "witnesses"] * complete
    fixed, growing, written, level, *maximal = fields(record, "fixed", "growing", "delta", "level", *more)
    model = Model(document, *sequence(growing, 2), fixed=sequence(fixed, 2), weak=frame.model.weak)
    holding, delta = (
        read_claim(level, "cover", "basis").holding,
        None if written is None else rational(written),
    )
    check_cover(Frame(model, frame.tight, level["basis"]), holding, level["cover"])
    asked = None if delta is None else Root.of(delta)
    if holding.root is not None:
        room = -1 if asked is None else holding.root.compare(asked)
        require(room >= (holding.side != AT), "the box reaches beyond the level of its cover")
    count, lengths = len(model.costs), dict[Side, Rational | None](_sides(model, 0))
    for side, rate in _sides(model, count):
        lengths[side] = None if delta is None else (lengths.get(side) or 0) + delta * rate
    radii = dict(_sides(frame.model, 0))
    require(lengths.keys() <= radii.keys(), "the box has a side that the radii do not let move")
    claims = ["The point holds for all coefficients within the stated box at once."]
    if maximal:
        share = rational(maximal[0])
        steps = {s: share * (lengths.get(s) or r) for s, r in radii.items() if lengths.get(s, 0) is not None}
        stopped = {s for each in sequence(maximal[1]) for s in check_stopped(frame, lengths, steps, each)}
        require(stopped == steps.keys(), "no witness stops a finite side of the box")
        claims.append(f"No finite side of the box can grow by {share} of its length (if 0, of its radius).")
    return claims


def _sides(model: Model, first: int) -> Iterator[tuple[Side, Rational]]:
    """The entries that are not 0 in k rows of `up` and `down`, in the model's own units."""
    for falling, rows in ((False, model.up), (True, model.down)):
        for i, (scale, row) in enumerate(
            zip(model.scales, rows[first : first + len(model.scales)], strict=True)
        ):
            yield from (((i, j, falling), Fraction(a, abs(scale))) for j, a in enumerate(row) if a)


def check_stopped(
    frame: Frame, lengths: dict[Side, Rational | None], steps: dict[Side, Rational], witness: Any
) -> Iterator[Side]:
    """The sides that make a direction of T fail when they alone grow by their `steps`."""
    model = frame.model
    moves = {index(j, model.size): integer(step) for j, step in sequence(witness)}
    rates = (sparse_dot(model.condition(limit), moves) for limit in frame.tight)
    require(min(rates, default=0) >= 0, "a witness of the box leaves the feasible set")
    used = [
        {(i, j, step < 0): abs(step) for j, step in moves.items() if step} for i in range(len(model.costs))
    ]
    gains: list[Rational] = []
    for row, scale, sizes in zip(model.costs, model.scales, used, strict=True):
        gain = Fraction(sum(row[j] * step for j, step in moves.items()), abs(scale))
        gain += sum((lengths.get(side) or 0) * size for side, size in sizes.items())
        gains.append(1 if any(lengths.get(side, 0) is None for side in sizes) else gain)
    for i, sizes in enumerate(used):
        for side in sizes.keys() & steps.keys():
            after = [*gains[:i], gains[i] + steps[side] * sizes[side], *gains[i + 1 :]]
            if min(after) >= 0 and model.improves(after):
                yield side
