"""Paragraphs and tables as HTML, for pages and notebooks. A name stays text."""

from collections.abc import Iterable, Sequence
from html import escape

from exact_remtor.report.blocks import Block, Paragraph
from exact_remtor.report.columns import Table
from exact_remtor.report.view import View


def html_table(head: Sequence[str], rows: Iterable[Sequence[str]], kinds: Sequence[str] = ()) -> str:
    """`kinds` has a CSS class for each column."""
    classes = [f' class="{kind}"' for kind in kinds] or [""] * len(head)

    def line(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(classes, cells, strict=False)
        return f"<tr>{''.join(f'<{tag}{kind}>{escape(cell)}</{tag}>' for kind, cell in pairs)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', head)}</thead><tbody>{body}</tbody></table>"


def styled_table(table: Table, rows: Iterable[Sequence[str]]) -> str:
    """These rows, under the table's headings."""
    kinds = ["number" if each.numeric else "long" if each.long else "word" for each in table.filled]
    return html_table([column.title for column in table.filled], rows, kinds)


def html_blocks(blocks: Iterable[Block], view: View) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            items = "".join(f"<li>{escape(item)}</li>" for item in block.items)
            parts.append(f'<p class="{block.tone}">{escape(block.text)}</p>{items and f"<ul>{items}</ul>"}')
        elif block:
            parts += [f"<p>{escape(block.caption)}</p>"] * bool(block.caption)
            parts.append(f'<div class="scroll">{styled_table(block, block.cells(view))}</div>')
    return "\n".join(parts)
