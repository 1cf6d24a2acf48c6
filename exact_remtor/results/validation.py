"""What `validate` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from exact_remtor.arithmetic.numbers import format_number, format_optional
from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.results.display import Brief, Tabular
from exact_remtor.results.values import Document, Point, Status

Kind = Literal[
    "infeasible",
    "dominated",
    "not_extreme",
    "duplicate",
    "missing",
    "unattainable",
    "wrong_tolerance",
    "wrong_rank",
    "wrong_status",
    "wrong_dual",
]
Claim = Literal["frontier", "vertices", "efficient"]
"""What a result lists: the vertices of the frontier, the efficient extreme points, or efficient points."""


@dataclass(frozen=True, repr=False)
class Finding(Brief):
    """One fault. `message` is a whole sentence with rounded numbers; `evidence` has the exact ones.

    `point` is the position from 0 in `Validation.reported`, and None for a finding about a missing point,
    a direction, a dual or the status. `line` is the line of the solver's file, where it has lines.
    """

    kind: Kind
    message: str
    evidence: Mapping[str, Any] = field(default_factory=dict, hash=False, repr=False)
    point: int | None = None
    line: int | None = None

    def to_json(self) -> Document:
        place = {key: value for key in ("point", "line") if (value := getattr(self, key)) is not None}
        return {"kind": self.kind, "message": self.message, **place, "evidence": _plain(self.evidence)}


@dataclass(frozen=True, repr=False)
class ReportedPoint(Brief):
    """One of the solver's points, as it was printed. `objectives` come from `x` if only that was given.

    `match` is the position in `Validation.exact` of the point that it stands for, or None.
    """

    objectives: Vector
    x: Vector | None = None
    match: int | None = None
    line: int | None = None


@dataclass(frozen=True, repr=False)
class Validation(Tabular):
    """The verdict on a solver's result. True if it is `valid`: judged in full, with no `findings`.

    `status` is the model's own, or "incomplete" if the run was stopped before a verdict. `claim` says what
    the result was judged as, and `format` how it was read. `exact` holds the true points, and `missing`
    the positions there of those that the result lacks.

    A number matches if it is off by at most `precision` times its size, plus the rounding that `digits`
    describes in words. `largest_error` is the largest absolute difference in a matched point, and
    `largest_relative_error` the largest for its size; both are None if nothing matched. `notes` are
    sentences on what is no fault but limits the verdict. A `partial` result does not claim to list every
    point, so what it lacks is no finding.

    `largest_violation` is the most by which an x that passed as feasible breaks a row or a bound: 0 if all
    are exactly feasible, and None if none was checked. A model whose `status` is "infeasible" has `exact`
    points if moving its limits within the precision makes it feasible: they are those of the moved model.
    """

    problem: Problem = field(repr=False)
    valid: bool
    findings: tuple[Finding, ...] = ()
    status: Status = "complete"
    claim: Claim = "frontier"
    format: str = "memory"
    precision: Fraction = Fraction(0)
    digits: str = "exact"
    largest_error: Fraction | None = field(default=None, repr=False)
    largest_relative_error: Fraction | None = field(default=None, repr=False)
    reported: tuple[ReportedPoint, ...] = field(default=(), repr=False)
    exact: tuple[Point, ...] = field(default=(), repr=False)
    missing: tuple[int, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    partial: bool = False
    largest_violation: Fraction | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.valid

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of `reported`, `exact`, `matched` and `missing` points."""
        return {
            "reported": len(self.reported),
            "exact": len(self.exact),
            "matched": sum(point.match is not None for point in self.reported),
            "missing": len(self.missing),
        }

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        return {
            "valid": self.valid,
            "findings": [finding.to_json() for finding in self.findings],
            "status": self.status,
            "claim": self.claim,
            "partial": self.partial,
            "format": self.format,
            "counts": self.counts,
            "precision": format_number(self.precision),
            "digits": self.digits,
            "largest_error": format_optional(self.largest_error),
            "largest_relative_error": format_optional(self.largest_relative_error),
            "largest_violation": format_optional(self.largest_violation),
            "notes": list(self.notes),
        }


def _plain(value: Any) -> Any:
    """Evidence as JSON: fractions become strings, while counts and positions stay numbers."""
    if isinstance(value, Fraction):
        return format_number(value)
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(entry) for entry in value]
    return value.to_json() if hasattr(value, "to_json") else value
