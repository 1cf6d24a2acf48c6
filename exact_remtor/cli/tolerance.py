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
    keywords = options.radii_keywords(arguments, problem) | {"guide": arguments.guide}
    point = options.point(arguments, problem, **keywords)
    answer = exact_remtor.tolerance(problem, point, **keywords, **options.run_keywords(arguments))
    return output.show(arguments, answer)
