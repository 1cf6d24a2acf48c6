"""Paragraphs and tables, laid out by Rich for a terminal of a given width."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import rich.table
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.text import Text

from exact_remtor.report.blocks import Block, Paragraph
from exact_remtor.report.closed_form import TOO_LONG
from exact_remtor.report.columns import Column, Outcomes, Table, too_long_note
from exact_remtor.report.spelling import printable
from exact_remtor.report.view import View

_STYLES = {
    "strong": "bold",
    "good": "bold green",
    "bad": "bold red",
    "caution": "bold yellow",
    "faint": "dim",
}
_GAP, _INDENT = 2, 6
_NARROWEST_TEXT = 18
_LONGEST_TITLE = 20


@dataclass(frozen=True)
class Terminal:
    """`respell` turns text into what the console can print. It is applied before anything is measured."""

    view: View
    width: int = 80
    colour: bool = False
    respell: Callable[[str], str] = str

    def render(self, blocks: Iterable[Block]) -> str:
        console = Console(
            file=(stream := io.StringIO()),
            width=self.width,
            height=25,  # Without it, Rich would ignore the width on some terminals.
            color_system="standard" if self.colour else None,
            force_jupyter=False,
            legacy_windows=False,
        )
        for block in filter(None, blocks):
            for part in self._table(block) if isinstance(block, Table) else self._paragraph(block):
                console.print(part)
            console.line()
        return "".join(f"{line.rstrip()}\n" for line in stream.getvalue().rstrip().split("\n"))

    def _plain(self, text: str) -> str:
        return self.respell(printable(text))

    def _paragraph(self, paragraph: Paragraph) -> Iterator[RenderableType]:
        yield Text(self._plain(paragraph.text), _STYLES.get(paragraph.tone, ""))
        for item in paragraph.items:
            yield _grid([("right", 3), ("left", self.width - 4)], ["-", self._plain(item)], gap=1)

    def _table(self, table: Table) -> Iterator[RenderableType]:
        first = self.view.rows
        hidden = len(table) - first - 1 if self.view.is_long(len(table)) else 0
        if hidden:
            table = table.take([*range(first), len(table) - 1])
        columns = table.filled
        titles = [self._plain(column.title) for column in columns]
        rows = [list(map(self._plain, row)) for row in table.cells(self.view)]
        widths = _widths(columns, titles, rows, self.width)
        layout = [("right" if columns[n].numeric else "left", width) for n, width in widths.items()]
        below = [n for n in range(len(columns)) if n not in widths]
        lone = len(below) == 1 and columns[below[0]].long
        if table.caption:
            yield from self._paragraph(Paragraph(table.caption))
        yield _grid(layout, [titles[n] for n in widths], "bold")
        if lone:
            yield _indented(titles[below[0]], "bold")
        for position, row in enumerate(rows):
            if hidden and position == first:
                yield Text(f"... {hidden:,} more: --all lists them ...", "dim")
            yield _grid(layout, [row[n] for n in widths])
            labelled = {
                n: row[n] if lone else f"{titles[n]}: {row[n]}" for n in below if row[n] not in ("", TOO_LONG)
            }
            short = ", ".join(text for n, text in labelled.items() if not columns[n].long)
            long = (text for n, text in labelled.items() if columns[n].long)
            yield from map(_indented, filter(None, (short, *long)))
        if any(row[n] == TOO_LONG for row in rows for n in widths):
            yield Text(self._plain(too_long_note("--json and --format csv give it")), "dim")


def _grid(
    layout: Sequence[tuple[str, int]], cells: Sequence[str], style: str = "", gap: int = _GAP
) -> RenderableType:
    """One row. Each has a grid of its own, so that lines of the full width can stand between rows."""
    grid = rich.table.Table.grid()
    for n, (side, width) in enumerate(layout):
        if n:
            grid.add_column(width=gap)
        grid.add_column(justify="right" if side == "right" else "left", width=width, overflow="fold")
    grid.add_row(*[each for cell in cells for each in (None, Text.assemble((cell, style)))][1:])
    return grid


def _indented(text: str, style: str = "") -> RenderableType:
    return Padding.indent(Text(text, style), _INDENT)


def _widths(
    columns: Sequence[Column], titles: list[str], rows: list[list[str]], width: int
) -> dict[int, int]:
    """The columns that fit side by side, taken by their `precedence`. The others go below their row."""
    cells = [max(cell_len(row[n]) for row in rows) for n in range(len(columns))]
    needs = [
        max(cell, min(cell_len(title), _LONGEST_TITLE)) for cell, title in zip(cells, titles, strict=True)
    ]
    vital = [n for n, column in enumerate(columns) if column.precedence <= Outcomes.precedence]
    for n in sorted(vital, key=lambda n: cells[n] - needs[n]):  # Titles wrap before an objective gives way.
        if sum(needs[each] + _GAP for each in vital) - _GAP > width:
            needs[n] = min(needs[n], max(cells[n], *map(cell_len, titles[n].split())))
    widths: dict[int, int] = {}
    room = width
    order = sorted(range(len(columns)), key=lambda n: columns[n].precedence)
    for n in order:
        need = needs[n]
        wraps = columns[n].long and n == order[-1] and room >= _NARROWEST_TEXT
        if need > room and (not widths or (wraps and (room > width // 2 or need <= 2 * room - _INDENT))):
            need = room
        if need > room:
            break
        widths[n], room = need, room - need - _GAP
    return dict(sorted(widths.items()))
