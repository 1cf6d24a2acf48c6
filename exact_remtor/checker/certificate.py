"""Reads a certificate's header, and hands its records to the rules for its kind of claim."""

import os
import zlib
from collections.abc import Callable, Iterator
from gzip import BadGzipFile
from typing import Any, BinaryIO

from .completeness import Graph
from .frame import Frame
from .frontier import check_frontier
from .listing import Order, check_points
from .model import Model
from .reading import Record, Rejected, fields, index, records, require
from .statuses import OBSTACLES, require_improvement
from .tolerance import check_efficient, check_interval, check_measure

FORMAT = "exact-remtor-certificate"
VERSION = 1
_MALFORMED = (LookupError, TypeError, ValueError, ArithmeticError, AttributeError, StopIteration)
_UNREADABLE = (BadGzipFile, EOFError, zlib.error, RecursionError, MemoryError)


def verify(source: str | os.PathLike[str] | BinaryIO, model: Any = None) -> list[str]:
    """Check a certificate, and return the claims that it proves. Raises `Rejected` if it proves less.

    With `model`, in the form that a header has it, the certificate must be about that model.
    """
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            return verify(stream, model)
    position = 1

    def counted(listed: Iterator[Record]) -> Iterator[Record]:
        nonlocal position
        for record in listed:
            yield record
            position += 1

    try:
        return _check(counted(records(source)), model)
    except Rejected as rejection:
        raise Rejected(f"record {position}: {rejection}") from None
    except _MALFORMED + _UNREADABLE as error:
        raise Rejected(
            f"record {position} is malformed ({type(error).__name__}: {str(error)[:200]})"
        ) from None


def _check(body: Iterator[Record], expected: Any) -> list[str]:
    header = next(body)
    require(header.get("format") == FORMAT, "this is not a certificate")
    require(header.get("version") == VERSION, f"this checker reads version {VERSION} of the format only")
    _, _, claim, status, document, radii = fields(
        header, "format", "version", "claim", "status", "model", "radii"
    )
    model = Model(document, radii)
    require(
        expected is None or Model(expected).meaning == model.meaning, "the certificate is about another model"
    )
    measured = claim in ("rank", "tolerance", "distinct_outcomes")
    require((radii is not None) == measured, "radii belong to claims about tolerances alone")
    require(model.cone is None or claim == "frontier", "only a frontier may have an ordering cone")
    if claim in ("frontier", "distinct_outcomes"):
        claims = check_frontier(model, claim, status, body)
    elif status in OBSTACLES and claim in ("rank", "vertices"):
        claims = [OBSTACLES[status](model, next(body))]
    else:
        claims = _CLAIMS[claim](model, claim, {"complete": True, "incomplete": False}[status], body)
    require(next(body, None) is None, "a record follows the end of the proof")
    if status == "incomplete":
        claims.append("NOT claimed: that the answer is complete (the run was stopped early)")
    return claims + ["the certificate is about the given model"] * (expected is not None)


def _listing(model: Model, claim: str, complete: bool, body: Iterator[Record]) -> list[str]:
    graph = Graph(model, *fields(next(body), "perturbation"))
    order = Order() if claim == "rank" else None
    claims = check_points(model, body, graph, order)
    if complete or (order and order.ranked):
        graph.require_closed()
        claims.append("no efficient extreme point or efficient ray is missing")
    require(not complete or order is None or order.ranked, "a complete ranking ranks no point")
    return claims


def _one_point(model: Model, claim: str, complete: bool, body: Iterator[Record]) -> list[str]:
    record = next(body)
    x = model.vector(record["x"])
    tight = model.tight_limits(x)
    model.require_outcome(x, record["objectives"])
    if "dominated_by" in record:
        better = model.vector(fields(record, "x", "objectives", "dominated_by")[2])
        model.tight_limits(better)
        require_improvement(model, [b - a for a, b in zip(x, better, strict=True)])
        return ["the point is feasible, and the stated feasible point dominates it"]
    _, _, basis, evidence = fields(record, "x", "objectives", "basis", "evidence")
    frame = Frame(model, tight, basis)
    if claim == "tolerance":
        exact = check_measure(frame, evidence)[1]
        require(exact or not complete, "a complete answer gives only bounds")
        found = "and its attainment are exactly as stated" if exact else "lies within the stated bounds"
        return ["the point is feasible and efficient", f"its δmax {found}, for the stated radii"]
    check_efficient(frame, evidence)
    seen = set()
    for interval in body:
        objective, variable, ends = fields(interval, "objective", "variable", "ends")
        seen.add((index(objective, len(model.costs)), index(variable, model.size)))
        check_interval(frame, objective, variable, ends)
    counts = f"{len(seen)} of {len(model.costs) * model.size}"
    return ["the point is feasible and efficient", f"coefficients whose T_x is exactly as stated: {counts}"]


_CLAIMS: dict[str, Callable[[Model, str, bool, Iterator[Record]], list[str]]] = {
    "rank": _listing,
    "vertices": _listing,
    "tolerance": _one_point,
    "intervals": _one_point,
}
