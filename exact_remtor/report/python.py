"""What the methods of results and models call, through `model.display.presenter`."""

import importlib
from types import ModuleType
from typing import Any

from exact_remtor.errors import RemtorError, import_extra
from exact_remtor.report import forms
from exact_remtor.report.closed_form import statement as statement
from exact_remtor.report.notebook import model_html as model_html
from exact_remtor.report.notebook import notebook_html as notebook_html
from exact_remtor.report.sheets import data_frame as data_frame
from exact_remtor.report.sheets import write_workbook
from exact_remtor.report.view import View
from exact_remtor.runtime.files import FilePath, check_writable, path_text, write_atomically


def text(result: object, form: str | None, decimals: int | None, everything: bool) -> str:
    if form is None:
        return forms.for_terminal(result, View(everything, decimals=decimals), 80, False, str)
    if form not in ("csv", "markdown", "latex"):
        raise RemtorError(f"the format is csv, markdown or latex, not {form!r}")
    return forms.as_table(result, View(decimals=decimals), form)[0]


def page(result: object, path: FilePath | None, decimals: int | None, everything: bool) -> str:
    if path is not None:
        check_writable(path)
    html: str = _drawing("page").report(result, View(everything, decimals=decimals))
    if path is not None:
        write_atomically(path, html)
    return html


def workbook(result: object, path: FilePath, decimals: int | None) -> None:
    write_workbook(result, View(decimals=decimals), path)


def figure(result: object, path: FilePath | None) -> Any:
    return _drawing("plots").plot(result, View(), None if path is None else path_text(path))


def _drawing(module: str) -> ModuleType:
    import_extra("matplotlib", "plot")
    return importlib.import_module(f"{__package__}.{module}")
