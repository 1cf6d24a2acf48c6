"""Finds the header of a model table and what each column holds."""

from collections import defaultdict
from dataclasses import dataclass, field

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.formats.cell_numbers import is_no_limit, is_numeric
from exact_remtor.formats.cells import Line, Table, column_letters
from exact_remtor.formats.source import Source
from exact_remtor.formats.table import words
from exact_remtor.formats.table.words import RELATIONS, labelled_sense, role_of, word

_HINT = "run 'exact-remtor new' for a template"


@dataclass
class Layout:
    """Columns by their job. `markers` hold max, min and the like; `relations` are those with <=, >= or =."""

    header: Line
    body: list[Line]
    senses_in_labels: bool
    label: int | None = None
    markers: list[int] = field(default_factory=list)
    relations: list[int] = field(default_factory=list)
    side: int | None = None
    constant: int | None = None
    variables: list[int] = field(default_factory=list)


@dataclass
class _Column:
    """What a column holds in the rows of the model."""

    title: str = ""
    numbers: int = 0
    texts: int = 0
    roles: set[str] = field(default_factory=set)
    first_number: int = 0


def has_objective(lines: list[Line]) -> bool:
    """Whether the rows look like a model."""
    return any(_has_sense(line, in_labels=True) and _has_number(line) for line in lines)


def find_layout(table: Table) -> Layout:
    """The layout, or an error that says what is missing or unclear."""
    source, lines = table.source, table.lines
    if not lines:
        raise source.error("the table is empty")
    in_labels = not any(_has_sense(line, in_labels=False) for line in lines)
    position = _header_position(source, lines, in_labels)
    layout = Layout(lines[position], lines[position + 1 :], in_labels)
    if not any(_is_marked(line, in_labels) for line in layout.body):
        raise source.error(
            f"no row below the header has max, min, <=, >= or =: {_HINT}", layout.header.number
        )
    for line in lines[:position]:
        if sum(map(is_numeric, line.cells.values())) > 1:
            source.warn("this row lies above the row of variable names, and is ignored", line.number)
            break
    columns = _survey(layout)
    _assign_text_columns(source, layout, columns)
    _assign_number_columns(source, layout, columns)
    _check_header(source, layout)
    return layout


def _has_number(line: Line) -> bool:
    return any(map(is_numeric, line.cells.values()))


def _has_sense(line: Line, in_labels: bool) -> bool:
    texts = (cell for cell in line.cells.values() if not cell.isdigit())
    return any(role_of(cell) in ("min", "max") or (in_labels and labelled_sense(cell)) for cell in texts)


def _is_marked(line: Line, in_labels: bool) -> bool:
    return any(map(role_of, reversed(line.cells.values()))) or (in_labels and _has_sense(line, True))


def _is_titled(line: Line) -> bool:
    """Whether the row has the titles that our writer gives."""
    titles = [word(cell) for cell in line.cells.values()]
    return titles[0] == "name" and "relation" in titles[2:]


def _header_position(source: Source, lines: list[Line], in_labels: bool) -> int:
    """The header is the last row of names above the first objective or constraint."""
    candidate = None
    for position, line in enumerate(lines):
        if _is_titled(line):
            return position
        if _is_marked(line, in_labels) and _has_number(line):
            if candidate is not None:
                return candidate
            if any(map(role_of, line.cells.values())):
                raise source.error(f"a row of variable names must come above this row: {_HINT}", line.number)
        elif candidate is None or _is_better_header(line, lines[candidate]):
            candidate = position
    raise source.error(f"no row has numbers together with max, min, <=, >= or =: {_HINT}")


def _is_better_header(line: Line, above: Line) -> bool:
    """Whether the row names the variables, and is not a heading or a row of units below their names."""
    titles, earlier = ([word(cell) for cell in row.cells.values()] for row in (line, above))
    if len(titles) == 1:
        return len(earlier) == 1 and titles[0] not in words.HEADINGS
    if len(earlier) >= len(titles) and words.RELATION_TITLES.isdisjoint(titles):
        return words.RELATION_TITLES.isdisjoint(earlier[1:]) and titles[0] not in words.NOTE_TITLES
    return titles[0] not in ("unit", "units") or len(earlier) < max(2, len(titles) - 1)


def _survey(layout: Layout) -> dict[int, _Column]:
    columns = defaultdict(_Column, {at: _Column(word(title)) for at, title in layout.header.cells.items()})
    for line in layout.body:
        if not _is_marked(line, layout.senses_in_labels) or line.cells == layout.header.cells:
            continue
        flags = role_of(next(iter(line.cells.values()))) == "integer"
        for position, cell in line.cells.items():
            column = columns[position]
            if is_numeric(cell):
                column.numbers += 1
                column.first_number = column.first_number or line.number
            elif role := role_of(cell):
                column.roles.add(role)
            elif word(cell) in words.HEADINGS:
                column.roles.add("heading")
            elif not (flags or is_no_limit(cell) or cell[0] in "0123456789-#" or word(cell) in words.MISSING):
                column.texts += 1
    return dict(sorted(columns.items()))


def _assign_text_columns(source: Source, layout: Layout, columns: dict[int, _Column]) -> None:
    """Find the label and the markers. They, notes and a column of row numbers are taken out of `columns`."""
    first = next(iter(columns))
    named = [at for at, column in columns.items() if column.texts and column.title in words.NAME_TITLES]
    leading = [
        at
        for at, column in list(columns.items())[:2]
        if column.texts and not (column.title and column.numbers) and (at == first or not column.roles)
    ]
    exact = [first] if _is_titled(layout.header) and first in layout.header.cells else []
    numbered = [first] if columns[first].title in words.NAME_TITLES and not columns[first].roles else []
    layout.label = next(iter(exact or named or leading or numbered), None)
    for at, column in list(columns.items()):
        is_note = (
            column.title in words.NOTE_TITLES and bool(column.texts or column.roles) and not column.numbers
        )
        is_index = (
            at == first < (layout.label or 0) and (not column.title or at in numbered) and not column.roles
        )
        if at == layout.label or is_note or is_index:
            del columns[at]
        elif column.roles and not column.numbers:
            layout.markers.append(at)
            layout.relations += [at] * bool(column.roles & set(RELATIONS))
            del columns[at]
        elif column.roles & set(RELATIONS) or (column.roles and column.title in words.RELATION_TITLES):
            cause = f"column {column_letters(at)} holds max, min or relations in other rows but a number here"
            raise source.error(f"{cause}: a row has too many or too few cells", column.first_number)


def _assign_number_columns(source: Source, layout: Layout, columns: dict[int, _Column]) -> None:
    """Share out the remaining columns among the variables, the right side and the constant."""
    relations = layout.relations
    if len(relations) > 1:
        raise source.error("two columns hold relations: for two limits write 'between' and '1 to 5'")
    divide = (relations or layout.markers or [max(columns, default=0) + 1])[-1]
    left, right = [at for at in columns if at < divide], [at for at in columns if at > divide]
    used = [at for at in left if columns[at].title or columns[at].numbers]
    if (
        right
        and all(columns[at].title in words.PLAIN_SIDE_TITLES for at in used)
        and not _is_titled(layout.header)
    ):
        left, right = left + right, []  # The variables follow the relation.
    layout.constant = next((at for at in right if columns[at].title == "constant"), None)
    right = [at for at in right if at != layout.constant]
    filled = [at for at in right if columns[at].numbers]
    if right:
        sides = filled or [at for at in right if columns[at].title in words.SIDE_TITLES] or right[:1]
    else:
        sides = [at for at in left if columns[at].title in words.PLAIN_SIDE_TITLES]
        attached = any(words.attached_side(line.cells.get(divide, "")) for line in layout.body)
        if relations and not sides and not attached:
            sides = [
                at for at in left if columns[at].title in words.SIDE_TITLES or at not in layout.header.cells
            ]
    if len(sides) > 1:
        raise source.error(
            f"columns {' and '.join(map(column_letters, sides[:2]))} could both be the right side: keep one "
            "column of numbers after the relation (a decimal comma needs semicolons between the cells)",
            max(columns[at].first_number for at in sides[:2]),
        )
    layout.side = next(iter(sides), None)
    for at in left:
        if at != layout.side and at in layout.header.cells:
            layout.variables.append(at)
        elif at != layout.side and columns[at].numbers:
            cause = (
                f"column {column_letters(at)} holds numbers but has no name in line {layout.header.number}"
            )
            raise source.error(cause, columns[at].first_number)


def _check_header(source: Source, layout: Layout) -> None:
    """Refuse a header that is really a row of data, or that is shifted against the rows below."""
    header = layout.header
    if not layout.variables:
        raise source.error(f"this row names no variable: {_HINT}", header.number)
    names = [header.cells[at] for at in layout.variables]
    titled = any(word(header.cells.get(at, "")) in words.RELATION_TITLES for at in layout.markers)
    if not titled and word(names[-1]) in words.RELATION_TITLES:
        cause = f"the title {quoted(names[-1])} is not above max, min and the relations"
        raise source.error(
            f"{cause}: the rows have too many cells, or a first title is missing", header.number
        )
    corner = None if layout.label is None else word(header.cells.get(layout.label, "name"))
    if any(map(is_numeric, names)) and not (titled or corner in words.NAME_TITLES):
        cause = "this row has numbers but no max, min or relation"
        raise source.error(
            f"{cause}; if it names the variables, title the next column 'relation'", header.number
        )
    if word(names[-1]) in words.TOTAL_TITLES:
        cause = f"{quoted(names[-1])} is read as a variable: delete the column if it holds sums"
        source.warn(cause, header.number)
