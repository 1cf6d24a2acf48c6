"""The `exact-remtor` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import importlib
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from exact_remtor import __version__
from exact_remtor.cli import console
from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.runtime.deadlines import Stopped

COMMANDS = {
    "rank": "rank every efficient extreme point by its exact tolerance",
    "vertices": "list the efficient extreme points and rays",
    "tolerance": "the exact tolerance of one feasible point",
    "intervals": "how far each single coefficient may move at one point",
    "weights": "the weights for which one point is optimal, and the tolerance of given weights",
    "ranging": "the shadow price of each row on each side, and how far it holds",
    "compare": "the rankings under several index sets, side by side",
    "frontier": "the nondominated vertices, directions and facets in objective space",
    "validate": "judge another solver's output",
    "verify": "check a certificate",
    "generate": "write seeded models with their exact answers and certificates",
    "check-theorem": "test Theorem 1 and the engine on random instances",
    "audit-paper": "set the paper's tables beside the exact values",
    "convert": "write a model in another format",
    "new": "write a template for a model",
}
EPILOG = """\
try it:     exact-remtor rank example:market
exit codes: 0 answered, 1 rejected or wrong, 2 bad input, 3 stopped early"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise RemtorError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: Any = None) -> None:
        console.write(message)


def _parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="exact-remtor",
        description="Exact multi-objective linear programming, with certificates.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words[:1]:
            module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    if words[1:] and words[0].startswith("-") and words[0] not in ("-h", "--help", "--version"):
        parser.error(f"the command comes first, and then its options, such as {words[0]}")
    arguments, unknown = parser.parse_known_args(_attach_negative_values(words))
    if unknown:
        commands.choices[arguments.command].error(f"unrecognized arguments: {' '.join(unknown)}")
    return arguments


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse would take the value in `--point -1,2` for an option."""
    attached: list[str] = []
    for word in words:
        if attached and re.fullmatch(r"--[a-z-]+", attached[-1]) and re.match(r"-[\d.]", word):
            attached[-1] += "=" + word
        else:
            attached.append(word)
    return attached


def _check_files(arguments: argparse.Namespace) -> None:
    from exact_remtor.cli import options

    options.check_files(arguments)
    if "check_output" in arguments:
        arguments.check_output(arguments)


def main(words: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The matrices are small: threads only get in the way.
    told: set[str] = set()
    notes: list[str] = []

    def warn(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        """Each warning is told once. Ours say what was assumed, so the answer opens with them as well."""
        if str(message) not in told:
            told.add(str(message))
            console.tell(f"exact-remtor: warning: {message}")
            notes.extend([str(message)] * issubclass(category, RemtorWarning))

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", RemtorWarning)
            warnings.showwarning = warn
            arguments = _parse(sys.argv[1:] if words is None else words)
            arguments.notes = notes
            _check_files(arguments)
            code: int = arguments.run(arguments)
            return code
    except RemtorError as error:
        console.tell(f"exact-remtor: error: {error}")
        return 3 if isinstance(error, Stopped) else 2
    except OSError as error:
        return console.fail(error)
    except MemoryError:
        console.tell("exact-remtor: error: out of memory")
        return 2
    except KeyboardInterrupt:
        console.tell("exact-remtor: interrupted")
        return 3
