"""`exact-remtor audit-paper`."""

from argparse import ArgumentParser, Namespace

from exact_remtor.cli import output


def add_arguments(parser: ArgumentParser) -> None:
    output.add_output(parser)


def run(arguments: Namespace) -> int:
    from exact_remtor.research.audit.page import audit

    return output.show(arguments, audit())
