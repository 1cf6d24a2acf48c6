"""Puts each point of a certificate to the proved checker."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from exact_remtor.errors import RemtorError
from exact_remtor.formal.brackets import ends
from exact_remtor.formal.edges import Edges, Integers
from exact_remtor.formal.evidence import evidence
from exact_remtor.formal.program import Accepts, running
from exact_remtor.formal.reading import MALFORMED, Model, Rational, Record, records, vector
from exact_remtor.formal.result import Bracket, FormalVerification
from exact_remtor.runtime.files import FilePath, path_text

_VERSIONS = (1, 2)
# Genuine evidence is valid close enough to δmax. The later precisions are for models whose numbers differ by
# many orders of magnitude.
_DIGITS = (21, 84, 336, 1344)
_NOTHING = "states no δmax, and the formal check proves nothing else"


def check_formally(certificate: FilePath) -> FormalVerification:
    """Prove a bracket around each δmax of a certificate file, with the checker that is verified in Coq.

    It adds to `verify`, and does not replace it. The first call builds the checker, which needs Coq.
    """
    name = path_text(certificate)
    if name == "-":
        raise RemtorError("the formal check cannot read standard input: give the name of a file")
    body = records(name)
    model = _model(name, next(body))
    integers = Integers(model)
    ranks: dict[Bracket, float] = {}
    unchecked: list[tuple[int, str]] = []
    with running(model) as accepts:
        for group in _groups(body):
            try:
                proved = _brackets(accepts, integers, group)
                ranks |= {each: _rank(group[each.point]) for each in proved}
                rejected = sorted(group.keys() - {each.point for each in proved})
                unchecked += [(point, "the proved checker rejects the evidence") for point in rejected]
            except RemtorError as error:
                raise RemtorError(f"point {min(group)}: {error}") from None
            except MALFORMED:
                unchecked += [(point, "the evidence has the wrong form") for point in group]
    if not ranks and not unchecked:
        raise RemtorError(f"{name} {_NOTHING}")
    return FormalVerification(tuple(ranks), tuple(unchecked), _misranked(ranks))


def _model(name: str, header: Record) -> Model:
    try:
        if header["format"] != "exact-remtor-certificate":
            raise ValueError
        known = header["version"] in _VERSIONS
        if known and header["radii"] is not None:
            return Model.of(header)
    except MALFORMED:
        raise RemtorError(f"{name} does not start with the header of a certificate") from None
    raise RemtorError(f"{name} {_NOTHING if known else 'has a version that the formal check does not read'}")


def _fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _groups(body: Iterator[Record]) -> Iterator[dict[int, Record]]:
    """Each point by its number, with the following points that take their δmax from it."""
    group: dict[int, Record] = {}
    points = (record for record in body if isinstance(record, dict) and "evidence" in record)
    for number, record in enumerate(points, 1):
        if group and not (isinstance(record["evidence"], dict) and "same_outcome" in record["evidence"]):
            yield group
            group = {}
        group[number] = record
    if group:
        yield group


def _brackets(accepts: Accepts, model: Integers, group: dict[int, Record]) -> list[Bracket]:
    """The brackets of those points of a group that the proved checker accepts."""
    first, *later = group
    points = {number: vector(record["x"], model.size) for number, record in group.items()}
    measure = group[first]["evidence"]
    edges = Edges.of(model, measure.get("basis", group[first]["basis"]))
    for digits in _DIGITS:
        span = ends(measure, digits)
        claim = span.lower, span.upper, evidence(model, points[first], edges, measure, span)
        agreeing = [number for number in later if _states(group[number]["evidence"], digits) == claim[:2]]
        if not accepts([points[number] for number in (first, *agreeing)], *claim):
            if not agreeing or not accepts([points[first]], *claim):
                continue
            agreeing = [number for number in agreeing if accepts([points[first], points[number]], *claim)]
        lower, upper = _fraction(span.lower), None if span.upper is None else _fraction(span.upper)
        return [Bracket(n, lower, upper, "bounds" not in group[n]["evidence"]) for n in (first, *agreeing)]
    return []


def _states(measure: Record, digits: int) -> tuple[Rational, Rational | None]:
    span = ends(measure, digits)
    return span.lower, span.upper


def _rank(record: Record) -> float:
    return math.inf if record.get("rank") is None else int(record["rank"])


def _misranked(ranks: dict[Bracket, float]) -> tuple[int, ...]:
    """The points whose bracket lies above that of a ranked point, and which are not ranked before it."""
    ranked = sorted((each.upper, rank) for each, rank in ranks.items() if each.upper and rank < math.inf)
    uppers = [upper for upper, _ in ranked]
    best = list(accumulate((rank for _, rank in ranked), min))
    return tuple(
        each.point
        for each, rank in ranks.items()
        if (below := bisect_left(uppers, each.lower)) and best[below - 1] <= rank
    )
