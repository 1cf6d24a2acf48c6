"""The options that several commands share."""

import os
from argparse import ArgumentParser, Namespace
from typing import Any

import exact_remtor
from exact_remtor.errors import RemtorError


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="a model file, - for standard input, or example:market"
    )
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    parser.add_argument("--input-format", metavar="FORMAT", help="vlp, mps, mop, lp, json, csv or xlsx")
    parser.add_argument("--relax", action="store_true", help="treat integer variables as continuous")


def read_model(arguments: Namespace) -> "exact_remtor.Problem":
    return exact_remtor.read(arguments.model, format=arguments.input_format, relax=arguments.relax)


def add_index_set(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--vary",
        metavar="PAIRS",
        action="append",
        help="the coefficients that may move, as objective:variable pairs by name or by number from 1, "
        "such as 1:1,2:* (default: *:*)",
    )


def index_set(arguments: Namespace) -> str | None:
    return None if arguments.vary is None else ",".join(arguments.vary)


def add_radii(parser: ArgumentParser) -> None:
    add_index_set(parser)
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument(
        "--additive", action="store_true", help="move each by delta, not by delta times its size"
    )
    kinds.add_argument(
        "--radii", metavar="TABLE", help="move each by delta times its entry in a CSV or xlsx table"
    )


def radii_keywords(arguments: Namespace, problem: "exact_remtor.Problem") -> dict[str, Any]:
    """`vary`, `additive` and `radii`, as `rank` and `tolerance` take them."""
    from exact_remtor.formats import read_radii

    radii = None if arguments.radii is None else read_radii(arguments.radii, problem)
    return {"vary": index_set(arguments), "additive": arguments.additive, "radii": radii}


def add_point(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--point",
        required=True,
        metavar="VALUES",
        help="a value for each variable, such as 1,13/2, or name=value pairs with the others 0",
    )


def read_point(arguments: Namespace) -> list[str] | dict[str, str]:
    from exact_remtor.model.radii import split_list

    text = arguments.point.strip()
    entries = split_list(text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text)
    if "=" not in text:
        return entries
    named: dict[str, str] = {}
    for entry in entries:
        name, equals, value = entry.rpartition("=")
        if not equals or name.strip() in named:
            raise RemtorError(
                f"--point: {entry!r} {'repeats a name' if equals else 'is not a name=value pair'}"
            )
        named[name.strip()] = value
    return named


def add_run(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--certificate", metavar="FILE", help="write the proof (compressed if FILE ends in .gz)"
    )
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="stop early with what is proved")
    parser.add_argument(
        "--jobs",
        metavar="N",
        type=count,
        help="worker processes for ranking (default: all cores for a long run)",
    )


def run_keywords(arguments: Namespace) -> dict[str, Any]:
    """`certificate` and `time_limit`."""
    for role in ("model", "radii", "checkpoint") if arguments.certificate is not None else ():
        other = getattr(arguments, role, None)
        if other is not None and os.path.realpath(other) == os.path.realpath(arguments.certificate):
            raise RemtorError(f"--certificate {arguments.certificate} would overwrite the {role} file")
    return {"certificate": arguments.certificate, "time_limit": arguments.time_limit}


def add_guide(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-guide",
        dest="guide",
        action="store_false",
        help="use no floating point at all: slower, same answer",
    )


def count(text: str) -> int:
    """A whole number, 1 or more."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
