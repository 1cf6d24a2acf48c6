"""A result as text: for a terminal, or as a table for a spreadsheet or a document."""

from collections.abc import Callable
from dataclasses import replace

from exact_remtor.report import markup
from exact_remtor.report.answers import describe, explain
from exact_remtor.report.blocks import Paragraph
from exact_remtor.report.tables import tables_of
from exact_remtor.report.view import View


def for_terminal(result: object, view: View, width: int, colour: bool, respell: Callable[[str], str]) -> str:
    from exact_remtor.report.terminal import Terminal  # Rich is loaded only here.

    return Terminal(view, width, colour, respell).render([*describe(result, view), *explain(result, view)])


def as_table(result: object, view: View, form: str) -> tuple[str, list[str]]:
    """The text, and what must be said beside it because CSV has no place for words."""
    view = replace(view, everything=True)
    blocks = describe(result, view)
    if form != "csv":
        return (markup.markdown_text if form == "markdown" else markup.latex_text)(blocks, view), []
    cautions = [block for block in blocks if isinstance(block, Paragraph) and block.tone == "caution"]
    remarks = [f"{block.text} {'; '.join(block.items)}".rstrip() for block in cautions]
    return markup.csv_text(tables_of(result, View()), view.decimals), remarks
