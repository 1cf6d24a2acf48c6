"""Names every number of a table that is no part of the model."""

from collections import defaultdict
from collections.abc import Iterator

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.formats.table.grid import is_number
from exact_remtor.formats.table.layout import Layout

_MOST_WARNINGS = 8


def warn_of_unused(layout: Layout, read: set[int], passed: set[tuple[int, int]]) -> None:
    """`read` has the numbers of the rows that were read, and `passed` the cells in them that were not."""
    found = list(_unused(layout, read, passed))
    for number, cells, what in found[:_MOST_WARNINGS]:
        layout.grid.warn(f"{what}, and is not used ({cells})", number)
    if rest := found[_MOST_WARNINGS:]:
        cells = (
            ", ".join(cells for _, cells, _ in rest) if len(rest) < 10 else f"{rest[0][1]} to {rest[-1][1]}"
        )
        layout.grid.table.source.warn(f"more numbers are not used ({cells})")


def _unused(layout: Layout, read: set[int], passed: set[tuple[int, int]]) -> Iterator[tuple[int, str, str]]:
    """For each such row or column: its first line, its cells, and what it is."""
    grid, header = layout.grid, layout.header
    used = {*layout.variables, layout.side, layout.constant, layout.label, layout.index}
    columns: dict[int, list[int]] = defaultdict(list)
    rows = []

    def span(first: tuple[int, int], last: tuple[int, int]) -> str:
        return ":".join(dict.fromkeys(grid.address(*place) for place in (first, last)))

    for number, cells in grid.lines:
        if number in read or number == header.number:
            for at, cell in cells.items():
                if (at not in used or (number, at) in passed) and is_number(cell):
                    columns[at].append(number)
        elif places := [(number, at) for at, cell in cells.items() if is_number(cell)]:
            first = next(iter(cells.values()))
            if number < header.number:
                what = "this row lies above the row of variable names"
            else:
                what = f"{'this row' if is_number(first) else quoted(first)} is no objective or limit"
            rows.append((number, span(places[0], places[-1]), what))
    for at, numbers in sorted(columns.items()):
        name = quoted(header.cells[at]) if at in header.cells else grid.column(at)
        what = f"{name} holds {layout.derived.columns.get(at, 'numbers beside the model')}"
        yield numbers[0], span((numbers[0], at), (numbers[-1], at)), what
    yield from rows
