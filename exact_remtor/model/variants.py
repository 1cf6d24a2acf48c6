"""The variants of δmax: other radii for rising than for falling, and weak efficiency."""

from typing import Any, NamedTuple

from exact_remtor.errors import RemtorError
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import IndexSet, Radii, radius_matrix


class Sides(NamedTuple):
    """How far each coefficient may rise and fall, in the model's own signs."""

    up: Radii
    down: Radii

    def larger(self) -> Radii:
        return tuple(tuple(map(max, *rows)) for rows in zip(*self, strict=True))


class Variant(NamedTuple):
    """`sides` stand in for symmetric radii. With `weak`, only a point better in every objective counts.

    The coefficients may move by `fixed` whatever δ is, and by δ times their radii beyond that.
    """

    sides: Sides | None = None
    weak: bool = False
    fixed: Sides | None = None


ORDINARY = Variant()


def radii_and_variant(
    problem: Problem,
    vary: IndexSet | None,
    additive: bool,
    radii: Any,
    only: str | None,
    radii_up: Any,
    radii_down: Any,
    weak: bool,
) -> tuple[Radii, Variant]:
    """The larger radius of each coefficient, and the variant that the keywords of `rank` ask for."""
    if only is not None and not (isinstance(only, str) and only in ("up", "down")):
        raise RemtorError(f"only: expected 'up' or 'down', not {only!r}")
    if radii_up is None and radii_down is None:
        up = down = radius_matrix(problem, vary, additive, radii)
    elif additive or radii is not None:
        other = "additive" if additive else "one radius matrix for both"
        raise RemtorError(f"give either radii for each side or {other}, not both")
    elif only and (radii_up if only == "up" else radii_down) is None:
        raise RemtorError(f"only: the coefficients may only move {only}, but that side has no radii")
    else:
        up, down = (
            radius_matrix(problem, [] if table is None else vary, radii=table)
            for table in (radii_up, radii_down)
        )
    if only:
        still = radius_matrix(problem, [])
        up, down = (up, still) if only == "up" else (still, down)
    sides = None if up is down else Sides(up, down)
    return sides.larger() if sides else up, Variant(sides, bool(weak))
