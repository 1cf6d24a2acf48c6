"""`exact-remtor intervals`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_point(parser)
    options.add_index_set(parser)
    parser.add_argument("--additive", action="store_true", help="no effect: T_x does not depend on the radii")
    options.add_run(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    problem = reading.read_model(arguments)
    with progress_bar() as progress:
        answer = exact_remtor.intervals(
            problem,
            arguments.point,
            vary=options.index_set(arguments),
            **options.run_keywords(arguments),
            progress=progress,
        )
    return output.show(arguments, answer)
