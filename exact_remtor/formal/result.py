"""What the proved checker has proved, and what it has not."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gmpy2 import mpq


@dataclass(frozen=True)
class Bracket:
    """The `point`, counted from 1, holds at `lower` and fails at `upper`, where None is infinity.

    It is `exact` if the certificate states δmax itself, and not only bounds on it.
    """

    point: int
    lower: Fraction
    upper: Fraction | None
    exact: bool


@dataclass(frozen=True)
class FormalVerification:
    """The proved `brackets`, and each point that is `unchecked`, with the reason. True if it is `valid`.

    A point is `misranked` if the brackets prove it above a point that it is not ranked before.
    """

    brackets: tuple[Bracket, ...]
    unchecked: tuple[tuple[int, str], ...]
    misranked: tuple[int, ...]

    @property
    def valid(self) -> bool:
        return bool(self.brackets) and not self.unchecked and not self.misranked

    def __bool__(self) -> bool:
        return self.valid

    @property
    def ordered_pairs(self) -> int:
        """How many pairs of points have disjoint brackets."""
        uppers = sorted(each.upper for each in self.brackets if each.upper is not None)
        return sum(bisect_left(uppers, each.lower) for each in self.brackets)

    @property
    def claims(self) -> tuple[str, ...]:
        """What the proved checker has proved."""
        if not self.brackets:
            return ()
        count = len(self.brackets)
        kinds = Counter((each.exact, each.exact and each.upper is None) for each in self.brackets)
        counted = {
            "The bracket is around the stated δmax, and b - a is below 1e-20": kinds[True, False],
            "δmax is stated to be infinite, and a is at least 1e21": kinds[True, True],
            "The bracket is the stated bounds on δmax": kinds[False, False],
        }
        claims = [
            "Each point is feasible, is efficient for every real matrix within a, and is dominated for some "
            f"matrix within b unless b is infinite, so that a <= δmax <= b ({count:,} of "
            f"{count + len(self.unchecked):,} checked).",
            *(f"{words} ({number:,} checked)." for words, number in counted.items() if number),
        ]
        if count > 1:
            pairs = f"{self.ordered_pairs:,} of {count * (count - 1) // 2:,} pairs"
            claims.append(f"Where two brackets are disjoint, the order of the two δmax is proved ({pairs}).")
        return tuple(claims)

    @property
    def not_proved(self) -> tuple[str, ...]:
        """What still rests on Python."""
        return (
            "The exact value of each δmax, an infinite one included, and whether it is attained.",
            "Ties, and the order of points whose brackets meet.",
            "That the points are extreme and distinct, that none is missing, and all else that is stated.",
            "That the model, the radii and the points were read from the file as they are written.",
        )

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints. The ends are exact fractions."""
        return {
            "valid": self.valid,
            "claims": list(self.claims),
            "not_proved": list(self.not_proved),
            "brackets": [
                {"point": each.point, "lower": _text(each.lower), "upper": _text(each.upper)}
                for each in self.brackets
            ],
            "unchecked": [{"point": point, "reason": reason} for point, reason in self.unchecked],
            "misranked": list(self.misranked),
        }

    def to_text(self) -> str:
        reasons: dict[str, list[str]] = {}
        misranked = [(point, "the brackets contradict the stated rank") for point in self.misranked]
        for point, reason in [*self.unchecked, *misranked]:
            reasons.setdefault(reason, []).append(str(point))
        parts = {
            "Proved by the checker that is verified in Coq:": self.claims,
            "NOT proved by it:": [
                f"Point{'s' * (len(points) > 1)} {', '.join(points)}: {reason}."
                for reason, points in reasons.items()
            ],
            "These still rest on Python code:": self.not_proved,
        }
        return "\n".join("\n- ".join([title, *lines]) for title, lines in parts.items() if lines)


def _text(end: Fraction | None) -> str:
    return "inf" if end is None else str(mpq(end))
