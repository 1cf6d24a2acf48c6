"""Puts each point of a certificate to the proved checker."""

import math
from bisect import bisect_left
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

_VERSIONS = (1,)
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
    points = (record for record in body if isinstance(record, dict) and "evidence" in record)
    ranks: dict[Bracket, float] = {}
    unchecked: list[tuple[int, str]] = []
    with running(model) as accepts:
        for number, record in enumerate(points, 1):
            try:
                if bracket := _bracket(accepts, integers, number, record):
                    ranks[bracket] = math.inf if record.get("rank") is None else int(record["rank"])
                else:
                    unchecked.append((number, "the proved checker rejects the evidence"))
            except RemtorError as error:
                raise RemtorError(f"point {number}: {error}") from None
            except MALFORMED:
                unchecked.append((number, "the record has the wrong form"))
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


def _bracket(accepts: Accepts, model: Integers, number: int, record: Record) -> Bracket | None:
    x, measure = vector(record["x"], model.size), record["evidence"]
    edges = Edges.of(model, measure.get("basis", record["basis"]))
    for digits in _DIGITS:
        span = ends(measure, digits)
        if accepts([x], span.lower, span.upper, evidence(model, x, edges, measure, span)):
            upper = None if span.upper is None else _fraction(span.upper)
            return Bracket(number, _fraction(span.lower), upper, "bounds" not in measure)
    return None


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
