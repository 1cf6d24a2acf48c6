"""`exact-remtor vertices`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_long_run(parser)
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    problem = reading.read_model(arguments)
    options.check_floors(arguments, problem)
    with progress_bar() as progress:
        answer = exact_remtor.vertices(
            problem, **options.long_run_keywords(arguments), progress=progress, guide=arguments.guide
        )
    return output.show(arguments, answer)
