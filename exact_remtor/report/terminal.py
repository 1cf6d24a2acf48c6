"""Paragraphs and tables, laid out for a terminal of a given width."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from exact_remtor.report.blocks import Block, Paragraph, Tone, View
from exact_remtor.results.closed_form import is_placeholder
from exact_remtor.results.columns import ClosedForms, Column, Table, Vectors

_COLOURS = {"strong": "1", "good": "1;32", "bad": "1;31", "caution": "1;33", "faint": "2"}
_GAP = "  "
_INDENT = " " * 6
_NARROWEST_TEXT = 18
_LONGEST_TITLE = 16
_ENTRIES = 7
_LEGEND = "(...) stands for a long exact value, which --json and --format csv give."
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def width_of(text: str) -> int:
    """The columns that the text takes: two for a wide character, and none for an accent."""
    if text.isascii():
        return len(text)
    visible = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in visible)


def wrap(text: str, width: int) -> list[str]:
    """Lines of at most `width` columns. A word is split only if it is longer than a line."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and width_of(lines[-1]) + 1 + width_of(word) <= width:
            lines[-1] += " " + word
        elif width_of(word) <= width:
            lines.append(word)
        else:
            lines.append("")
            for character in word:
                if width_of(lines[-1] + character) > width:
                    lines.append("")
                lines[-1] += character
    return lines


@dataclass(frozen=True)
class Terminal:
    """`respell` turns text into what the console can print. It is applied before anything is measured."""

    view: View
    width: int = 80
    colour: bool = False
    respell: Callable[[str], str] = str

    def render(self, blocks: Iterable[Block]) -> str:
        parts = (self._table(each) if isinstance(each, Table) else self._paragraph(each) for each in blocks)
        return "\n".join(filter(None, ("".join(f"{line}\n" for line in part) for part in parts)))

    def _plain(self, text: str) -> str:
        return self.respell(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], text))

    def _paint(self, line: str, tone: Tone) -> str:
        return f"\x1b[{_COLOURS[tone]}m{line}\x1b[0m" if self.colour and tone in _COLOURS else line

    def _paragraph(self, paragraph: Paragraph) -> Iterator[str]:
        for line in wrap(self._plain(paragraph.text), self.width):
            yield self._paint(line, paragraph.tone)
        for item in paragraph.items:
            for number, line in enumerate(wrap(self._plain(item), self.width - 4)):
                yield ("    " if number else "  - ") + line

    def _cell(self, column: Column, row: int) -> str:
        if isinstance(column, Vectors):
            return self._plain(self.view.listed(column.entries(row), _ENTRIES))
        return self._plain(column.brief(row))

    def _table(self, table: Table) -> Iterator[str]:
        if not table:
            return
        rows = list(range(len(table)))
        hidden = (
            0 if self.view.everything or len(rows) <= self.view.rows + 5 else len(rows) - self.view.rows - 1
        )
        del rows[self.view.rows : self.view.rows + hidden]
        filled = [(column, [self._cell(column, row) for row in rows]) for column in table.filled]
        header, *body = _Grid(
            [(each, self._plain(each.title), cells) for each, cells in filled], self.width
        ).rows()
        if table.caption:
            yield from self._paragraph(Paragraph(table.caption))
        yield from (self._paint(line, "strong") for line in header)
        for position, lines in enumerate(body):
            if hidden and position == self.view.rows:
                yield from self._paragraph(Paragraph(f"... {hidden:,} more: --all lists them ...", "faint"))
            yield from lines
        forms = (cell for column, cells in filled if isinstance(column, ClosedForms) for cell in cells)
        if any(map(is_placeholder, forms)):
            yield from self._paragraph(Paragraph(_LEGEND, "faint"))


class _Grid:
    """Columns side by side as far as they fit. The cells of the others go on lines below their row."""

    def __init__(self, columns: Sequence[tuple[Column, str, list[str]]], width: int) -> None:
        self._columns, self._width = columns, width
        self._widths: dict[int, int] = {}
        room = width + len(_GAP)
        # Rank and tolerance are placed first, so that it is the objectives that give way if there are many.
        order = sorted(range(len(columns)), key=lambda n: (columns[n][0].long, columns[n][0].expendable))
        for n in order:
            column, title, cells = columns[n]
            need = max(
                *map(width_of, cells), min(width_of(title), _LONGEST_TITLE if title.count(" ") < 1 else 24)
            )
            if column.long and need + len(_GAP) > room and n == order[-1] == len(self._widths):
                narrowed = room - len(_GAP)
                if narrowed >= _NARROWEST_TEXT and (narrowed > width // 2 or need <= 2 * narrowed - 6):
                    need = narrowed
            if need + len(_GAP) > room:
                break
            self._widths[n], room = need, room - need - len(_GAP)

    def rows(self) -> Iterator[list[str]]:
        """The lines of the header, and then those of each row."""
        below = [each for n, each in enumerate(self._columns) if n not in self._widths]
        lone = len(below) == 1 and below[0][0].long
        header = self._side_by_side([title for _, title, _ in self._columns])
        yield header + (self._indented(below[0][1]) if lone else [])
        for row in range(len(self._columns[0][2])):
            lines = self._side_by_side([cells[row] for _, _, cells in self._columns])
            short = [f"{title}: {cells[row]}" for each, title, cells in below if cells[row] and not each.long]
            lines += self._indented(", ".join(short)) if short else []
            for column, title, cells in below:
                if column.long:
                    lines += self._indented(cells[row] if lone else f"{title}: {cells[row]}")
            yield lines

    def _indented(self, text: str) -> list[str]:
        return [_INDENT + line for line in wrap(text, self._width - len(_INDENT))]

    def _side_by_side(self, cells: Sequence[str]) -> list[str]:
        wrapped = {n: wrap(cells[n], self._widths[n]) for n in sorted(self._widths)}
        lines = []
        for level in range(max(map(len, wrapped.values()), default=0)):
            parts = []
            for n, pieces in wrapped.items():
                piece = pieces[level] if level < len(pieces) else ""
                padding = " " * (self._widths[n] - width_of(piece))
                parts.append(padding + piece if self._columns[n][0].numeric else piece + padding)
            lines.append(_GAP.join(parts).rstrip())
        return lines
