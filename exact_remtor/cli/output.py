"""What a command prints, and the pictures and pages that it writes."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from exact_remtor.cli import console
from exact_remtor.errors import RemtorError, import_extra
from exact_remtor.runtime.files import check_writable

_WITH_REPORT = {"rank", "validate"}
_WITH_PLOT = _WITH_REPORT | {"vertices", "frontier", "compare"}
_WITH_TABLE = _WITH_PLOT | {"tolerance", "intervals"}
_ENDINGS = {"plot": (".png", ".svg", ".pdf"), "report": (".html", ".htm")}


def add_output(parser: ArgumentParser) -> None:
    """Add the output options that apply to the parser's command."""
    command = parser.prog.split()[-1]
    group = parser.add_argument_group("output")
    forms = group.add_mutually_exclusive_group()
    forms.add_argument("--json", action="store_true", help="print one JSON document")
    if command in _WITH_TABLE:
        forms.add_argument(
            "--format", type=str.lower, choices=("csv", "markdown", "latex"), help="print the whole table"
        )
        group.add_argument("--all", action="store_true", help="show every row and variable of a long answer")
    if command in _WITH_PLOT:
        group.add_argument("--plot", metavar="FILE", help="draw the answer in a .png, .svg or .pdf file")
    if command in _WITH_REPORT:
        group.add_argument("--report", metavar="FILE", help="write one self-contained .html page")
    parser.set_defaults(check_output=_check_output, format=None, all=False, plot=None, report=None)


def _check_output(arguments: Namespace) -> None:
    """Refuse at once what would fail only after the work is done."""
    console.require_output()
    wanted = {option: path for option in _ENDINGS if (path := getattr(arguments, option)) is not None}
    for option, path in wanted.items():
        if not path.lower().endswith(_ENDINGS[option]):
            *first, last = _ENDINGS[option]
            raise RemtorError(f"--{option}: {path!r} must end in {', '.join(first)} or {last}")
        check_writable(path)
    if wanted:
        import_extra("matplotlib", "plot")


def show(arguments: Namespace, result: Any) -> int:
    """Print a result, write the files asked for, and return the exit code that the result calls for.

    A result that `report` does not know brings its own `to_text()`.
    """
    try:
        if arguments.json:
            console.write(json.dumps(result.to_json()) + "\n", document=True)
        elif hasattr(result, "to_text"):
            console.write(result.to_text().rstrip("\n") + "\n")
        else:
            _print_for_people(arguments, result)
    finally:  # The files are worth having even if standard output is full.
        _write_files(arguments, result)
    known = hasattr(result, "status") or hasattr(result, "valid")
    verdict = {key: getattr(result, key, True) for key in ("status", "valid")} if known else result.to_json()
    return 3 if verdict.get("status") == "incomplete" else 0 if verdict.get("valid", True) else 1


def _view(arguments: Namespace) -> Any:
    from exact_remtor.report.blocks import View

    rows = max(View.rows, getattr(arguments, "top", None) or 0)
    return View(arguments.all or arguments.format is not None, getattr(arguments, "additive", False), rows)


def _print_for_people(arguments: Namespace, result: Any) -> None:
    from exact_remtor.report import forms

    view = _view(arguments)
    if arguments.format is None:
        console.write(forms.for_terminal(result, view, console.width(), console.has_colour(), console.spell))
        return
    text, remarks = forms.as_table(result, view, arguments.format)
    console.write(text, document=True)
    for remark in remarks:
        console.tell(f"exact-remtor: {remark}")


def _write_files(arguments: Namespace, result: Any) -> None:
    if arguments.plot is not None:
        from exact_remtor.report.plots import write_plot

        write_plot(result, _view(arguments), arguments.plot)
    if arguments.report is not None:
        from exact_remtor.report.page import write_report

        write_report(result, _view(arguments), arguments.model, arguments.report)
