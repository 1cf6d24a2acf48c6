"""`exact-remtor tolerance`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_point(parser)
    options.add_radii(parser)
    options.add_run(parser)
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    problem = reading.read_model(arguments)
    answer = exact_remtor.tolerance(
        problem,
        arguments.point,
        **options.radii_keywords(arguments, problem),
        **options.run_keywords(arguments),
        guide=arguments.guide,
    )
    return output.show(arguments, answer)
