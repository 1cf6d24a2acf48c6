"""One self-contained HTML page for a ranking or a validation."""

import base64
import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from html import escape
from importlib import resources
from pathlib import PurePath
from string import Template
from typing import Any

from exact_remtor import __version__
from exact_remtor.report import details
from exact_remtor.report.answers import describe, explain
from exact_remtor.report.blocks import Block, Paragraph, View
from exact_remtor.report.plots import Chart, drawing, figure_bytes
from exact_remtor.report.scenes import scene_of
from exact_remtor.results.answers import Ranking
from exact_remtor.results.columns import Column, Table, Vectors
from exact_remtor.results.validation import Validation
from exact_remtor.results.values import Bounds, Tolerance
from exact_remtor.runtime.files import write_atomically

_PAGE_ROWS = 50
_FIGURE_SIZE = (8.0, 4.0)
_ENTRIES = 6


def write_report(result: Ranking | Validation, view: View, model: str, path: str) -> None:
    view = View(additive=view.additive)
    blocks = describe(result, view)
    tables = [block for block in blocks if isinstance(block, Table)]
    main = tables[0] if tables else None
    with drawing():
        scene = scene_of(result, view)
        chart = Chart(scene, _FIGURE_SIZE)
        picture = base64.b64encode(figure_bytes(chart.figure, "svg")).decode()
        locate = chart.locator()
    drawn = any(layer.outcomes for layer in scene.layers)
    rows = [
        {
            "cells": [_cell(column, row) for column in _columns(main)],
            "details": more,
            "track": locate(outcome) if outcome else [],
        }
        for row, (outcome, more) in enumerate(details.of(result, view))
    ]
    data = {"rows": rows, "orders": [_order(column) for column in _columns(main)], "pageRows": _PAGE_ROWS}
    script = _asset("page.js")
    subject = "standard input" if model == "-" else PurePath(model).name
    page = Template(_asset("page.html")).substitute(
        title=escape(f"{'Ranking' if isinstance(result, Ranking) else 'Validation'} for {subject}"),
        style=_asset("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        summary=_html(block for block in blocks if isinstance(block, Paragraph)),
        recommendation=_html(explain(result, view)),
        picture=picture,
        picture_hidden="" if drawn else " hidden",
        table=_table(main, _PAGE_ROWS, _cell) if main else "",
        table_hidden="" if main else " hidden",
        others=_html(filter(None, tables[1:])),
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        version=__version__,
    )
    write_atomically(path, page.encode(errors="replace"))


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _columns(table: Table | None) -> Sequence[Column]:
    return table.filled if table else ()


def _cell(column: Column, row: int) -> str:
    return View().listed(column.entries(row), _ENTRIES) if isinstance(column, Vectors) else column.brief(row)


def _order(column: Column) -> list[int] | None:
    """The rows in exact ascending order, so that the browser never compares rounded numbers."""
    if column.long:
        return None
    values = column.values
    known = [row for row, value in enumerate(values) if value is not None and not isinstance(value, Bounds)]
    key: Callable[[int], Any] = values.__getitem__
    if known and isinstance(values[known[0]], Tolerance):
        known.reverse()  # A ranking descends, so this leaves the sort little to do.
    return sorted(known, key=key)


def _html(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Table):
            table = _table(block, len(block), lambda column, row: column.full(row))
            parts.append(f'<p>{escape(block.caption)}</p><div class="scroll">{table}</div>')
        else:
            items = "".join(f"<li>{escape(item)}</li>" for item in block.items)
            parts.append(f'<p class="{block.tone}">{escape(block.text)}</p>{items and f"<ul>{items}</ul>"}')
    return "\n".join(parts)


def _table(table: Table, count: int, spell: Callable[[Column, int], str]) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        kinds = ("number" if each.numeric else "long" if each.long else "word" for each in table.filled)
        pairs = zip(kinds, cells, strict=True)
        return (
            "<tr>"
            + "".join(f'<{tag} class="{kind}">{escape(cell)}</{tag}>' for kind, cell in pairs)
            + "</tr>"
        )

    head = row("th", (column.title for column in table.filled))
    body = (row("td", (spell(each, n) for each in table.filled)) for n in range(min(count, len(table))))
    return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
