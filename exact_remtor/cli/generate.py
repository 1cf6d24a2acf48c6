"""`exact-remtor generate`."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from pathlib import Path

from exact_remtor.cli import options, output
from exact_remtor.cli.progress import progress_bar
from exact_remtor.errors import RemtorError
from exact_remtor.runtime.deadlines import Stopped, limited

MAX_COUNT = 100_000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "families",
        metavar="FAMILY",
        nargs="*",
        help="dense, transportation, assignment, market, degenerate or ill-conditioned (default: all)",
    )
    parser.add_argument("-o", "--output", metavar="FOLDER", default="corpus", help="(default: corpus)")
    parser.add_argument(
        "--size",
        metavar="SIZES",
        type=_whole_numbers,
        help="OBJECTIVES,ROWS,VARIABLES; for transportation OBJECTIVES,SOURCES,SINKS; "
        "for assignment OBJECTIVES,SIZE; for market AGENTS,GOODS",
    )
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument(
        "--count", metavar="N", type=options.count, default=1, help="models for each family (default: 1)"
    )
    parser.add_argument(
        "--costs", metavar="LOW,HIGH", type=_whole_numbers, help="the range of the objective coefficients"
    )
    parser.add_argument(
        "--model-format", choices=("vlp", "mop", "lp", "json", "csv"), default="vlp", help="(default: vlp)"
    )
    parser.add_argument("--frontier-only", action="store_true", help="leave out the ranking, which is slower")
    parser.add_argument("--force", action="store_true", help="replace files that exist and differ")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="keep the models done by then")
    output.add_output(parser)


def _whole_numbers(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"-?[0-9]{1,30}(, ?-?[0-9]{1,30})*", text):
        raise ArgumentTypeError(f"expected whole numbers with commas between them, not {text!r}")
    return tuple(map(int, text.split(",")))


def run(arguments: Namespace) -> int:
    from exact_remtor.research.corpus.writing import Corpus, recipes, write_case

    if arguments.costs is not None and len(arguments.costs) != 2:
        raise RemtorError("--costs takes the least and the greatest, such as 1,3")
    if arguments.count > MAX_COUNT:
        raise RemtorError(f"--count is beyond the limit of {MAX_COUNT:,}")
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    wanted = recipes(arguments.families, arguments.size, seeds, arguments.costs)
    folder, manifests = Path(arguments.output), []
    switches = {"ranked": not arguments.frontier_only, "force": arguments.force}
    with progress_bar() as progress, limited(arguments.time_limit), suppress(Stopped):
        for recipe in wanted:
            manifests.append(write_case(recipe, folder, arguments.model_format, **switches))
            if progress:
                progress("models", len(manifests), len(wanted))
    return output.show(arguments, Corpus(folder, manifests, len(wanted)))
