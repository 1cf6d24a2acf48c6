"""Puts each point of a certificate to the proved checker."""

from collections.abc import Iterator
from fractions import Fraction

from exact_remtor.errors import RemtorError
from exact_remtor.formal.brackets import ends
from exact_remtor.formal.edges import Edges, Integers
from exact_remtor.formal.evidence import evidence
from exact_remtor.formal.program import Accepts, running
from exact_remtor.formal.reading import MALFORMED, Model, Rational, Record, records, vector
from exact_remtor.formal.result import Bracket, FormalVerification
from exact_remtor.runtime.files import FilePath, path_text

_VERSIONS = (1,)
# The evidence is valid close enough to δmax. The first precision nearly always serves; the last is for
# models whose numbers differ by hundreds of orders of magnitude.
_DIGITS = (21, 84, 336, 1344)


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
    brackets: list[Bracket] = []
    unchecked: list[tuple[int, str]] = []
    with running(model) as accepts:
        for number, record in enumerate(_points(body), 1):
            try:
                bracket = _bracket(accepts, integers, number, record)
            except RemtorError as error:
                raise RemtorError(f"point {number}: {error}") from None
            except MALFORMED:
                unchecked.append((number, "the record has the wrong form"))
                continue
            if bracket:
                brackets.append(bracket)
            else:
                unchecked.append((number, "the proved checker rejects the evidence"))
    if not brackets and not unchecked:
        raise RemtorError(f"{name} states no δmax, and the formal check proves nothing else")
    return FormalVerification(tuple(brackets), tuple(unchecked))


def _model(name: str, header: Record) -> Model:
    try:
        if header["format"] != "exact-remtor-certificate":
            raise ValueError
        known, measured = header["version"] in _VERSIONS, header["radii"] is not None
        if known and measured:
            return Model.of(header)
    except MALFORMED:
        raise RemtorError(f"{name} does not start with the header of a certificate") from None
    if not known:
        raise RemtorError(f"{name} is of a version that the formal check does not read")
    raise RemtorError(f"{name} states no δmax, and the formal check proves nothing else")


def _points(body: Iterator[Record]) -> Iterator[Record]:
    return (record for record in body if isinstance(record, dict) and "evidence" in record)


def _fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _bracket(accepts: Accepts, model: Integers, number: int, record: Record) -> Bracket | None:
    x, measure = vector(record["x"], model.size), record["evidence"]
    edges = Edges.of(model, measure.get("basis", record["basis"]))
    stated = (
        "bounds" if "bounds" in measure else "infinite" if measure["tolerance"] == "infinite" else "value"
    )
    for digits in _DIGITS:
        span = ends(measure, digits)
        if accepts([x], span.lower, span.upper, evidence(model, x, edges, measure, span)):
            return Bracket(number, _fraction(span.lower), span.upper and _fraction(span.upper), stated)
    return None
