"""Reads a certificate's header, and hands its records to the rules for its claim (proofs/format.md)."""

import io
import os
from collections.abc import Iterator
from typing import Any, BinaryIO

from .box import check_box
from .completeness import Graph
from .faces import Faces
from .frame import Frame
from .frontier import check_frontier
from .leaves import check_efficient
from .listing import Order, check_points
from .model import Model
from .ranging import check_ranging
from .reading import (
    Record,
    Rejected,
    fields,
    index,
    integer,
    records_with_text,
    require,
    require_version_1,
    sequence,
)
from .statuses import OBSTACLES, require_improvement
from .tolerance import check_interval, check_measure
from .weights import check_weights
from .workers import Body, Mapper, reason

FORMAT = "exact-remtor-certificate"
VERSION = 2
_HEADER = ("format", "version", "claim", "status", "model", "radii")
_LISTS, _FRONTIERS = ("rank", "vertices"), ("frontier", "distinct_outcomes")
_MARGINS = {"weights": check_weights, "ranging": check_ranging}


def verify(
    source: str | os.PathLike[str] | BinaryIO, model: Any = None, mapper: Mapper | None = None
) -> list[str]:
    """Check a certificate, and return the claims that it proves. Raises `Rejected` if it proves less.

    With `model`, in the form that a header has it, the certificate must be about that model. A `mapper` such
    as `ProcessPoolExecutor().map` is given the checks of single records, and changes no verdict or message.
    """
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as opened:
            return verify(opened, model, mapper)
    stream = io.BufferedReader(source)  # type: ignore[type-var]
    body = Body(_of_one_version(records_with_text(stream)), mapper)
    try:
        return _check(body, model)
    except Exception as error:
        raise Rejected(f"record {body.position}: {reason(error)}") from error
    finally:
        stream.detach()


def _of_one_version(read: Iterator[tuple[Record, str]]) -> Iterator[tuple[Record, str]]:
    header, text = next(read)
    yield header, text
    for record, text in read:
        if integer(header["version"]) == 1:
            require_version_1(record)
        yield record, text


def _check(body: Iterator[Record], expected: Any) -> list[str]:
    header = next(body)
    require(header.get("format") == FORMAT, "this is not a certificate")
    require(1 <= integer(header.get("version")) <= VERSION, f"this checker reads up to version {VERSION}")
    later = {"radii_down", "weak"}.intersection(header if integer(header["version"]) > 1 else ())
    claim, status, document, radii = fields(header, *_HEADER, *later)[2:6]
    require(claim in (*_LISTS, *_FRONTIERS, "tolerance", "intervals", *_MARGINS), "the claim is unknown")
    obstacles = OBSTACLES if claim in (*_LISTS, *_FRONTIERS, "ranging") else ()
    require(status in ("complete", "incomplete", *obstacles), "the status does not fit the claim")
    measured = claim in ("rank", "tolerance", "distinct_outcomes")
    require((radii is not None) == measured, "radii belong to claims about tolerances alone")
    require(measured or "radii_down" not in later, "radii belong to claims about tolerances alone")
    weak = "weak" in later
    require(not weak or header["weak"] is True, "weak can only be true")
    require(not weak or measured or claim == "intervals", "this claim has no weak form")
    down = sequence(header["radii_down"]) if "radii_down" in later else None
    model = Model(document, radii, down, weak=weak and status not in OBSTACLES)
    require(model.cone is None or claim == "frontier", "only a frontier may have an ordering cone")
    if expected is not None:
        require(Model(expected).meaning == model.meaning, "the certificate is about another model")
    if claim in _FRONTIERS:
        claims = check_frontier(model, claim, status, body)
    elif claim in _MARGINS:
        claims = _MARGINS[claim](model, status, body)
    elif status in OBSTACLES:
        claims = [OBSTACLES[status](model, next(body))]
    elif claim in _LISTS:
        claims = _listing(model, claim, status == "complete", body)
    else:
        claims = _one_point(model, header, status == "complete", body)
    require(next(body, None) is None, "a record follows the end of the proof")
    if any("δmax" in sentence for sentence in claims):
        claims.append(f"For δmax, {model.describe_radii()}.")
    if model.weak:
        claims.append(
            "A point counts as failing only if another is better in every objective (weak efficiency)."
        )
    if status == "incomplete":
        claims.append("The run was stopped early: that its answer is complete is NOT claimed.")
    return claims + ["The certificate is about the given model, names aside."] * (expected is not None)


def _listing(model: Model, claim: str, complete: bool, body: Iterator[Record]) -> list[str]:
    first, order = next(body), Order() if claim == "rank" else None
    proof: Faces | Graph
    if "faces" in first:
        proof = Faces(model, first, body)
        claims = check_points(model, body, None, order, efficient=True, rays_at=proof.rays)
    else:
        proof = Graph(model, *fields(first, "perturbation"))
        claims = check_points(model, body, proof, order)
    if complete or (order and order.ranked):
        proof.require_closed()
        claims.append("No efficient extreme point or efficient ray is missing.")
    require(not complete or order is None or order.ranked, "a complete ranking ranks no point")
    return claims


def _one_point(model: Model, header: Record, complete: bool, body: Iterator[Record]) -> list[str]:
    record = next(body)
    keys = ["dominated_by"] if "dominated_by" in record else ["basis", "evidence"]
    listed, objectives, *proof = fields(record, "x", "objectives", *keys)
    tight = model.point(listed, objectives)
    if "dominated_by" in record:
        x, better = model.vector(listed), model.vector(proof[0])
        model.tight_limits(better)
        require_improvement(model, [b - a for a, b in zip(x, better, strict=True)])
        return ["The point is feasible, and the stated feasible point dominates it."]
    frame, evidence = Frame(model, tight, proof[0]), proof[1]
    efficient = (
        f"The point is feasible and {'weakly ' * model.weak}efficient, with the stated objective values."
    )
    if header["claim"] == "tolerance":
        exact = check_measure(frame, evidence).exact
        require(exact or not complete, "a complete answer gives only bounds")
        last = next(body, None) if integer(header["version"]) > 1 else None
        box = [] if last is None else check_box(header["model"], frame, last, complete)
        if exact:
            return [efficient, "Its δmax, and whether it is attained, are exactly as stated.", *box]
        return [efficient, "Its δmax lies within the stated bounds.", *box]
    check_efficient(frame, evidence, model.weak)
    seen = set()
    for interval in body:
        objective, variable, ends = fields(interval, "objective", "variable", "ends")
        seen.add((index(objective, len(model.costs)), index(variable, model.size)))
        check_interval(frame, objective, variable, ends)
    counts = f"{len(seen):,} of the {len(model.costs) * model.size:,} coefficients"
    stated = f"The interval T_x, and whether each end is closed, are exactly as stated for {counts}."
    return [efficient, stated]
