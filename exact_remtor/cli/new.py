"""`exact-remtor new`: write a small model to edit."""

import os
from argparse import ArgumentParser, Namespace

from exact_remtor.cli import console
from exact_remtor.cli.convert import add_output_format, write_model
from exact_remtor.errors import RemtorError

_TABLE_HELP = """\
In a table, give each variable a column. Give each objective (max or min) and each constraint
(<=, >= or =, and its right side) a row. A blank coefficient is 0, and 1/3 is exact."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "output",
        metavar="OUTPUT",
        nargs="?",
        default="-",
        help="such as plan.xlsx (default: CSV on standard output)",
    )
    add_output_format(parser)
    parser.add_argument("--force", action="store_true", help="replace OUTPUT if it exists")
    parser.epilog = _TABLE_HELP


def run(arguments: Namespace) -> int:
    from exact_remtor.model.problem import Problem

    output = arguments.output
    if output != "-" and os.path.isfile(output) and not arguments.force:
        raise RemtorError(f"{output} exists: choose another name, or give --force to replace it")
    template = Problem(
        [[30, 80, 50], [2, 9, 3]],
        A_ub=[[2, 4, 5], [1, 3, 1]],
        b_ub=[100, 60],
        A_eq=[[1, 1, 1]],
        b_eq=[30],
        bounds=[(0, None), (2, None), (0, 10)],
        sense=["max", "min"],
        objective_names=["profit", "waste"],
        variable_names=["chairs", "tables", "shelves"],
        constraint_names=["labour", "wood", "orders"],
    )
    write_model(template, output, arguments.output_format)
    if output != "-":
        console.tell(f"Wrote {output}. Edit it, then give it to exact-remtor rank.\n{_TABLE_HELP}")
    return 0
