"""The options that say which model to read, and how."""

from argparse import ArgumentParser, Namespace

import exact_remtor


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="a model file, - for standard input, or example:market"
    )
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    parser.add_argument("--input-format", metavar="FORMAT", help="vlp, mps, mop, lp, json, csv or xlsx")
    parser.add_argument("--relax", action="store_true", help="treat integer variables as continuous")


def read_model(arguments: Namespace) -> "exact_remtor.Problem":
    return exact_remtor.read(arguments.model, format=arguments.input_format, relax=arguments.relax)
