"""`exact-remtor ranging`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    parser.add_argument(
        "--objective",
        metavar="NAME",
        help="the one that counts if there are several, by name or number from 1",
    )
    options.add_run(parser)
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    problem = reading.read_model(arguments)
    keywords = options.run_keywords(arguments) | {"objective": arguments.objective, "guide": arguments.guide}
    with progress_bar() as progress:
        answer = exact_remtor.ranging(problem, **keywords, progress=progress)
    return output.show(arguments, answer)
