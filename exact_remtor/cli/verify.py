"""`exact-remtor verify`."""

from argparse import ArgumentParser, Namespace

import exact_remtor
from exact_remtor.cli import output, reading
from exact_remtor.cli.progress import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate, plain or gzipped, or -")
    parser.add_argument(
        "--model", metavar="MODEL", help="also check that the certificate is about this model"
    )
    parser.add_argument(
        "--answer", metavar="FILE", help="also check that this --json answer is the one proved"
    )
    reading.add_reading(parser)
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    model = None if arguments.model is None else reading.read_model(arguments)
    with progress_bar() as progress:
        answer = exact_remtor.verify(arguments.certificate, model, answer=arguments.answer, progress=progress)
    return output.show(arguments, answer)
