"""`exact-remtor convert`: write a model in another format."""

import os
import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from exact_remtor.cli import console, reading
from exact_remtor.errors import RemtorError

if TYPE_CHECKING:
    from exact_remtor.model.problem import Problem


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    parser.add_argument(
        "output",
        metavar="OUTPUT",
        help="the file to write (compressed if it ends in .gz), or - for standard output",
    )
    add_output_format(parser)
    parser.add_argument(
        "--dialect", metavar="SOLVER", help=f"who will read the LP or MPS file: {reading.DIALECTS_HELP}"
    )


def add_output_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--output-format",
        metavar="FORMAT",
        help="vlp, mps, mop, lp, json, csv or xlsx (default: by the extension of OUTPUT)",
    )


def run(arguments: Namespace) -> int:
    output = arguments.output
    if output == "-" and arguments.output_format is None:
        raise RemtorError("standard output has no extension: give --output-format")
    if arguments.model == "-" != output and _is_standard_input(output):
        raise RemtorError(f"{output} is also standard input: the output would overwrite the model file")
    write_model(reading.read_model(arguments), output, arguments.output_format, arguments.dialect)
    return 0


def _is_standard_input(path: str) -> bool:
    """`convert - FILE < FILE` names the model only once, so the check of the arguments misses it."""
    try:
        return os.path.isfile(path) and os.path.samestat(os.fstat(sys.stdin.fileno()), os.stat(path))
    except (OSError, ValueError, AttributeError):
        return False


def write_model(problem: "Problem", output: str, format: str | None, dialect: str | None = None) -> None:
    """Write to a file, or for `-` to standard output: CSV by default, and UTF-8 whatever the locale."""
    from exact_remtor.formats import to_text, write

    if output != "-":
        write(problem, output, format=format, dialect=dialect)
    else:
        console.write(to_text(problem, format or "csv", dialect), document=True)
