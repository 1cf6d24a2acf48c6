"""`exact-remtor convert`: write a model in another format."""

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
    write_model(reading.read_model(arguments), output, arguments.output_format)
    return 0


def write_model(problem: "Problem", output: str, format: str | None) -> None:
    """Write to a file, or for `-` to standard output: CSV by default, and UTF-8 whatever the locale."""
    from exact_remtor.formats import to_text, write

    if output != "-":
        write(problem, output, format=format)
    else:
        console.write(to_text(problem, format or "csv"), document=True)
