"""`exact-remtor convert`: write a model in another format."""

import os
import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from exact_remtor.cli import options
from exact_remtor.errors import RemtorError

if TYPE_CHECKING:
    from exact_remtor.model.problem import Problem


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument(
        "output",
        metavar="OUTPUT",
        help="the file to write (compressed if it ends in .gz), or - for standard output",
    )
    add_output_format(parser)


def add_output_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--output-format",
        metavar="FORMAT",
        help="vlp, mps, mop, lp, json, csv or xlsx (default: by the extension of OUTPUT)",
    )


def run(arguments: Namespace) -> int:
    model, output = arguments.model, arguments.output
    if output == "-" and arguments.output_format is None:
        raise RemtorError("standard output has no extension: give --output-format")
    if (
        "-" not in (model, output)
        and all(map(os.path.isfile, (model, output)))
        and os.path.samefile(model, output)
    ):
        raise RemtorError(f"{output} is the model itself: write to another file")
    write_model(options.read_model(arguments), output, arguments.output_format)
    return 0


def write_model(problem: "Problem", output: str, format: str | None) -> None:
    """Write to a file, or for `-` to standard output: CSV by default, and UTF-8 whatever the locale."""
    from exact_remtor.formats import to_text, write

    if output != "-":
        write(problem, output, format=format)
    else:
        sys.stdout.buffer.write(to_text(problem, format or "csv").encode())
        sys.stdout.buffer.flush()
