"""One self-contained HTML page for an answer."""

import base64
import hashlib
import json
from collections.abc import Callable
from dataclasses import replace
from html import escape
from importlib import resources
from pathlib import PurePath
from string import Template
from typing import Any

from exact_remtor import __version__
from exact_remtor.report import details
from exact_remtor.report.answers import describe, explain
from exact_remtor.report.blocks import Paragraph
from exact_remtor.report.closed_form import TOO_LONG
from exact_remtor.report.columns import Column, Table, too_long_note
from exact_remtor.report.hypertext import html_blocks, styled_table
from exact_remtor.report.plots import Chart, drawing, figure_bytes, weight_chart
from exact_remtor.report.scenes import scene_of
from exact_remtor.report.view import View
from exact_remtor.results.values import Bounds, Point, Tolerance
from exact_remtor.results.weights import PointWeights

_PAGE_ROWS = 50
_FIGURE_SIZE = (8.0, 4.0)


def report(result: Any, view: View, model: str | None = None) -> str:
    """`model` is the path that the title names. With `view.everything`, the rivals have no time limit."""
    brief = replace(view, everything=False)
    blocks = describe(result, replace(view, everything=True))
    tables = [block for block in blocks if isinstance(block, Table)]
    main = tables.pop(0) if tables and tables[0].kind in ("point", "finding") else None
    with drawing():
        scene = None if isinstance(result, PointWeights) else scene_of(result, view)
        chart = scene and Chart(scene, _FIGURE_SIZE)
        figure = chart.figure if chart else weight_chart(result)
        picture = base64.b64encode(figure_bytes(figure, "svg")).decode()
        locate = chart and chart.locator()
    cells = main.cells(brief) if main else []
    rows = [
        {"cells": row, "details": more, "track": locate(outcome) if locate and outcome else []}
        for row, (outcome, more) in zip(cells, details.of(result, view) if main else (), strict=False)
    ]
    data = {"rows": rows, "orders": list(map(_order, main.filled if main else ())), "pageRows": _PAGE_ROWS}
    hints = [
        main.caption if main else "",
        too_long_note("the row's details give it") * any(TOO_LONG in row for row in cells),
    ]
    script = _asset("page.js")
    subject = f" for {'standard input' if model == '-' else PurePath(model).name}" if model else ""
    page = Template(_asset("page.html")).substitute(
        title=escape(type(result).__name__.removeprefix("Point") + subject),
        style=_asset("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        summary=html_blocks((each for each in describe(result, brief) if isinstance(each, Paragraph)), brief),
        recommendation=html_blocks(explain(result, brief), brief),
        picture=picture,
        picture_hidden="" if not scene or any(layer.outcomes for layer in scene.layers) else " hidden",
        hints=escape(" ".join(hints)),
        table=styled_table(main, cells[:_PAGE_ROWS]) if main else "",
        table_hidden="" if main else " hidden",
        others=html_blocks(tables, replace(view, everything=True, exact=view.decimals is None)),
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        version=__version__,
    )
    return page.encode(errors="replace").decode()


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _order(column: Column) -> list[int] | None:
    """The rows in exact ascending order, so that the browser never compares rounded numbers."""
    if column.long:
        return None
    values = [value.rank if isinstance(value, Point) else value for value in column.values]
    known = [row for row, value in enumerate(values) if value is not None and not isinstance(value, Bounds)]
    key: Callable[[int], Any] = values.__getitem__
    if known and isinstance(values[known[0]], Tolerance):
        known.reverse()  # A ranking descends, so this leaves the sort little to do.
    return sorted(known, key=key)
