"""`exact-remtor compare`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import options, output, reading
from exact_remtor.cli.progress import progress_bar
from exact_remtor.runtime.deadlines import limited

_EVERYTHING = "*:*"


def add_arguments(parser: ArgumentParser) -> None:
    reading.add_model(parser)
    options.add_radii(parser)
    parser.epilog = (
        "Here each --vary is an index set of its own. A single one is set beside *:*. Without any, "
        "all coefficients are compared with those of each objective alone."
    )
    parser.add_argument("--distinct-outcomes", action="store_true", help="as for rank")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="for all the rankings together")
    parser.add_argument("--jobs", metavar="N", type=options.count, help="as for rank")
    options.add_guide(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    from exact_remtor.model.radii import index_set
    from exact_remtor.results.comparison import Comparison

    problem = reading.read_model(arguments)
    index_sets = arguments.vary or [_EVERYTHING, *_each_objective(problem)]
    if len(index_sets) == 1:
        index_sets = [_EVERYTHING, *index_sets]
    for vary in index_sets:  # A slip in the last set is not to cost the first ranking.
        index_set(problem, vary)
    keywords = options.radii_keywords(arguments, problem)
    keywords |= {name: getattr(arguments, name) for name in ("distinct_outcomes", "jobs", "guide")}
    rankings = []
    with limited(arguments.time_limit):
        for vary in index_sets:
            with progress_bar() as progress:
                rankings.append(exact_remtor.rank(problem, **keywords | {"vary": vary}, progress=progress))
    return output.show(arguments, Comparison(tuple(index_sets), tuple(rankings)))


def _each_objective(problem: "exact_remtor.Problem") -> list[str]:
    """By name, unless `--vary` would read the name as something else."""
    names = [objective.name for objective in problem.objectives]
    plain = [name[0].isalpha() and name[-1].isalnum() and not set(name) & set(",:([{") for name in names]
    return [f"{name if plain[i] else i + 1}:*" for i, name in enumerate(names)]
