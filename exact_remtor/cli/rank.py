"""`exact-remtor rank`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_radii(parser)
    options.add_variants(parser)
    parser.add_argument("--top", metavar="N", type=options.count, help="prove only the first N ranks")
    parser.add_argument(
        "--distinct-outcomes",
        action="store_true",
        help="rank one extreme point for each vertex of the frontier",
    )
    options.add_long_run(parser)
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    problem = reading.read_model(arguments)
    options.check_floors(arguments, problem)
    with progress_bar() as progress:
        ranking = exact_remtor.rank(
            problem,
            **options.variant_keywords(arguments, problem),
            **options.long_run_keywords(arguments),
            top=arguments.top,
            distinct_outcomes=arguments.distinct_outcomes,
            progress=progress,
            guide=arguments.guide,
        )
    return output.show(arguments, ranking)
