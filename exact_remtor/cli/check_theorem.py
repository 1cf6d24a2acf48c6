"""`exact-remtor check-theorem`."""

import tempfile
from argparse import ArgumentParser, Namespace

from exact_remtor.cli import console, options, output
from exact_remtor.cli.progress import progress_bar
from exact_remtor.errors import RemtorError, import_extra

SIZES = {"objectives": (1, 3, 6), "variables": (1, 4, 10), "constraints": (0, 4, 10)}
"""The least, the default and the most. The oracle's work grows exponentially with them."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--instances",
        metavar="N",
        type=options.count,
        default=100,
        help="how many distinct instances to try (default: 100)",
    )
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the random seed (default: 0)")
    parser.add_argument(
        "--check",
        metavar="NAMES",
        action="append",
        help="run only these checks, such as a,b,c,d, or b-reversed, which is false on purpose",
    )
    for name, (_, default, most) in SIZES.items():
        parser.add_argument(
            f"--max-{name}",
            metavar="N",
            type=int,
            default=default,
            help=f"the most {name} in a model (default: {default}, at most {most})",
        )
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="stop early with what is checked")
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    sizes = {}
    for name, (least, _, most) in SIZES.items():
        chosen = getattr(arguments, f"max_{name}")
        if not least <= chosen <= most:
            raise RemtorError(f"--max-{name} must be from {least} to {most}, not {chosen}")
        sizes[name] = least, chosen
    storage = import_extra("hypothesis.configuration", "testing")
    import_extra("z3", "testing")
    from exact_remtor.research.theorems.campaign import CHECKS, run_campaign
    from exact_remtor.testing.strategies import problems

    checks = [name.strip() for name in ",".join(arguments.check or CHECKS).split(",")]
    models = problems(
        objectives=sizes["objectives"], variables=sizes["variables"], constraints=sizes["constraints"]
    )
    with tempfile.TemporaryDirectory() as folder, progress_bar() as progress:
        storage.set_hypothesis_home_dir(folder)  # Or it would leave .hypothesis in the user's folder.
        try:
            campaign = run_campaign(
                models,
                arguments.instances,
                arguments.seed,
                checks,
                time_limit=arguments.time_limit,
                progress=progress,
            )
        finally:
            storage.set_hypothesis_home_dir(None)
    if not campaign.valid and not arguments.json:
        console.tell(campaign.explanation())  # Standard output is the model file and nothing else.
    return output.show(arguments, campaign)
