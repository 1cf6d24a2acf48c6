"""`exact-remtor compare`."""

from argparse import ArgumentParser, Namespace

from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_radii(parser)
    options.add_variants(parser)
    parser.epilog = (
        "Here each --vary is an index set of its own. A single one is set beside *:*. Without any, "
        "all coefficients are compared with those of each objective alone."
    )
    parser.add_argument("--distinct-outcomes", action="store_true", help="as for rank")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="for all the rankings together")
    parser.add_argument("--jobs", metavar="N", type=options.count, help="as for rank")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="as for rank")
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    from exact_remtor.api.compare import compare

    problem = reading.read_model(arguments)
    options.check_floors(arguments, problem)
    keywords = options.variant_keywords(arguments, problem)
    keywords |= {
        name: getattr(arguments, name)
        for name in ("vary", "distinct_outcomes", "time_limit", "jobs", "scheduler", "guide")
    }
    with progress_bar() as progress:
        comparison = compare(problem, **keywords, progress=progress)
    return output.show(arguments, comparison)
