"""Tables as CSV, Markdown and LaTeX. A name stays text in each."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from exact_remtor.report.blocks import Block, Paragraph
from exact_remtor.report.spelling import to_ascii
from exact_remtor.results.closed_form import full_form
from exact_remtor.results.columns import Approximate, ClosedForms, Column, Numbers, Table, Vectors, flatten
from exact_remtor.results.numerals import exact_number, rounded
from exact_remtor.results.values import Tolerance

_DECIMAL_DIGITS = 15
_LATEX = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # After \\ or a rule, these would start an argument.
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "≈": r"${\approx}$", "∞": r"$\infty$", "δ": r"$\delta$"}
)


def csv_text(tables: Sequence[Table]) -> str:
    """One table with a column for each variable. Only the columns that end in `_decimal` are rounded."""
    fields = flatten(tables)
    stream = io.StringIO()
    rows: Iterable[Iterable[Any]] = [fields, *zip(*fields.values(), strict=True)]
    csv.writer(stream, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return stream.getvalue()


def _csv_cell(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool() | float():
            return str(value).lower()
        case int() | Fraction():
            return exact_number(value) if value else "0"
        case Tolerance():
            return "inf" if value.infinite else to_ascii(full_form(value))
        case Approximate(Tolerance() as tolerance):
            return "inf" if tolerance.value is None else rounded(tolerance.value.interval[0], _DECIMAL_DIGITS)
        case Approximate(Fraction() as number):
            return rounded(number, _DECIMAL_DIGITS)
    text = str(value)
    # The apostrophe keeps a spreadsheet from taking the text for a formula.
    return "'" * text.lstrip().startswith(("=", "+", "-", "@", "'")) + text


def markdown_text(blocks: Iterable[Block]) -> str:
    """Paragraphs and pipe tables."""
    parts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            parts += [_markdown(block.text), "\n".join(f"- {_markdown(item)}" for item in block.items)]
        elif block:
            columns = block.filled
            rows = [
                [_markdown(each.title) for each in columns],
                [":--:"[each.numeric :][:3] for each in columns],
            ]
            rows += [[_markdown(column.brief(row)) for column in columns] for row in range(len(block))]
            parts += [_markdown(block.caption), "\n".join(f"| {' | '.join(row)} |" for row in rows)]
    return "\n\n".join(filter(None, parts)) + "\n"


def _markdown(text: str) -> str:
    """An underscore inside a word starts no emphasis, so it may stay as it is."""
    text = re.sub(r"^[#>]|[\\`*\[\]|$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return text.replace("&", "&amp;").replace("<", "&lt;")


def latex_text(blocks: Iterable[Block]) -> str:
    """Plain `tabular`s, which need no package. Paragraphs become comments, except a caution."""
    lines = []
    for block in blocks:
        if isinstance(block, Paragraph):
            for text in (block.text, *block.items):
                lines += [_latex(text), ""] if block.tone == "caution" else [f"% {' '.join(text.split())}"]
        elif block:
            lines += [_latex(block.caption), ""] * bool(block.caption)
            groups = [
                [each for each in block.filled if isinstance(each, Vectors) == kind] for kind in (False, True)
            ]
            numbers = [Numbers("no.", range(1, len(block) + 1))] * bool(groups[1])
            for columns in filter(None, groups):  # Side by side, the variables would not fit on a page.
                lines += _tabular([*numbers, *columns], len(block))
    return "\n".join(lines).rstrip() + "\n"


def _tabular(columns: Sequence[Column], count: int) -> list[str]:
    long = sum(column.long for column in columns)
    share = (0.85 if len(columns) == long + 1 else 0.6) / max(long, 1)
    layout = "".join(rf"p{{{share:.2f}\linewidth}}" if each.long else "lr"[each.numeric] for each in columns)
    ending = r" \tabularnewline" if long else r" \\"  # \raggedright gives \\ another meaning.
    header = " & ".join(_latex(column.title) for column in columns) + ending
    rows = (" & ".join(_latex_cell(column, row) for column in columns) + ending for row in range(count))
    return [
        rf"\noindent\begin{{tabular}}{{{layout}}}",
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}\medskip",
        "",
    ]


def _latex_cell(column: Column, row: int) -> str:
    text = column.brief(row)
    if isinstance(column, ClosedForms) and "√" in text:
        return "$" + re.sub(r"√(\d+)", r"\\sqrt{\1}", text) + "$"
    if column.numeric:
        return _latex(text).replace("-", "$-$").replace("$$", "")
    return r"\raggedright " * column.long + _latex(text)


def _latex(text: str) -> str:
    return text.translate(_LATEX).replace(r"$\delta$max", r"$\delta_{\max}$").replace("--", "-{}-")
