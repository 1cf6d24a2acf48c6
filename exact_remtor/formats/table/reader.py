"""Reads a model from a table: variable names across, and a row for each objective, constraint or bound."""

import re
from fractions import Fraction

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.errors import RemtorError
from exact_remtor.formats.cell_numbers import CellNumbers, is_no_limit, is_numeric
from exact_remtor.formats.cells import Line, Table, column_letters
from exact_remtor.formats.draft import Draft, Row
from exact_remtor.formats.numerals import Side
from exact_remtor.formats.source import Source, listed
from exact_remtor.formats.table import words
from exact_remtor.formats.table.layout import find_layout, has_objective
from exact_remtor.formats.table.words import RELATIONS, role_of
from exact_remtor.formats.workbook import read_cells
from exact_remtor.model.parts import Sense
from exact_remtor.model.problem import Problem

_DASHES = ("-", "–", "—")


def read_table(source: Source, relax: bool) -> Problem:
    """The model in a CSV file or a workbook."""
    reader = _Reader(read_cells(source, "model", has_objective))
    for line in reader.layout.body:
        try:
            reader.read(line)
        except RemtorError as error:
            where = "" if reader.column is None else f"column {column_letters(reader.column)}: "
            raise source.error(f"{where}{error}", line.number) from None
    if not reader.draft.objectives:
        raise source.error("the table has no objective: no row says max or min")
    if reader.skipped:
        notes = listed([quoted(next(iter(line.cells.values()))) for line in reader.skipped])
        source.warn(f"rows with no numbers are ignored: {notes}", reader.skipped[0].number)
    return reader.draft.problem(relax)


class _Reader:
    def __init__(self, table: Table) -> None:
        self.layout, self.draft = find_layout(table), Draft(table.source)
        self.numbers = CellNumbers(table, self.layout.body, self.layout.label)
        header = self.layout.header
        self.indices: dict[int, int] = {}
        for at in self.layout.variables:
            if header.cells[at] in self.draft.columns:
                raise table.source.error(f"two variables are named {quoted(header.cells[at])}", header.number)
            self.indices[at] = self.draft.column(header.cells[at])
        self.markers = set(self.layout.markers)
        self.column: int | None = None
        self.skipped: list[Line] = []
        self.titles = {at: header.cells[at] for at in self.indices}
        marks = (cell for line in self.layout.body for at, cell in line.cells.items() if at in self.markers)
        self.marked_senses = any(role_of(mark) in ("min", "max") for mark in marks)
        self.past_objectives = False

    def cell(self, line: Line, column: int | None) -> str:
        """A cell, whose column the next error will name."""
        self.column = column
        return "" if column is None else line.cells.get(column, "")

    def read(self, line: Line) -> None:
        layout = self.layout
        label, side = self.cell(line, layout.label), self.cell(line, layout.side)
        self.column = None
        entries = {at: cell for at, cell in line.cells.items() if at in self.indices}
        if entries == self.titles and not all(
            is_numeric(cell) or is_no_limit(cell) for cell in entries.values()
        ):
            return  # The header again, above another block of rows.
        marks = [cell for at, cell in line.cells.items() if at in self.markers]
        if side and role_of(side) in ("min", "max"):
            marks, side = [*marks, side], ""
        roles = {role for cell in marks if (role := role_of(cell))}
        if not roles or (not side and roles <= {"<=", ">="}):
            roles = self.roles_by_label(label, roles)
        if len(roles) > 1:
            raise RemtorError(f"the row says both {' and '.join(sorted(roles))}")
        if not roles:
            self.unmarked(line, bool(entries or side), marks)
        elif (role := roles.pop()) in RELATIONS:
            attached = "".join(map(words.attached_side, marks))
            if attached and side:
                raise RemtorError("the row has two right sides")
            self.constraint(line, Row(label, self.coefficients(entries)), role, side or attached)
        elif role in ("min", "max"):
            self.objective(
                line, Row(label, self.coefficients(entries)), "min" if role == "min" else "max", side
            )
        elif side:
            raise RemtorError(
                f"a row of {role} entries takes no right side: for a constraint give <=, >= or ="
            )
        else:
            self.per_variable(line, entries, role)

    def roles_by_label(self, label: str, roles: set[str]) -> set[str]:
        role = role_of(label) if label else None
        if role in ("lower", "upper", "integer"):
            return {role} | (roles - {">=" if role == "lower" else "<="})
        if roles or role in RELATIONS:
            return roles
        if role is None and self.layout.senses_in_labels and (found := words.labelled_sense(label)):
            role = found[0]
        if role and (self.marked_senses or self.past_objectives):
            raise RemtorError(
                f"{quoted(label)} could be an objective or a row of bounds: for an objective put {role} in "
                "the column of relations, and call bounds 'lower bound' or 'upper bound'"
            )
        return {role} if role else set()

    def unmarked(self, line: Line, has_entries: bool, marks: list[str]) -> None:
        first = next(iter(line.cells.values()))
        if len(line.cells) == 1 and words.word(first) in words.HEADINGS:
            return
        if words.word(first) in words.NOTE_TITLES and not any(map(is_numeric, line.cells.values())):
            return
        if has_entries and (len(line.cells) > 1 or is_numeric(first)):
            found = f", not {quoted(marks[-1])}" if marks else ", or the name 'lower bound' or 'upper bound'"
            shifted = any(role_of(cell) for at, cell in line.cells.items() if at != self.layout.label)
            hint = ": it has too many or too few cells" if shifted else ""
            raise RemtorError(
                f"the row needs max, min, <=, >= or = in the column of relations{hint or found}"
            )
        if any(re.search("[<>≤≥]|= ?-?[0-9]", cell) for cell in line.cells.values()):
            raise RemtorError(
                "a constraint needs a cell for each coefficient, its relation and its right side"
            )
        self.skipped.append(line)

    def coefficients(self, entries: dict[int, str]) -> dict[int, Fraction]:
        values = {}
        for self.column, cell in entries.items():
            if cell not in _DASHES:
                values[self.indices[self.column]] = self.numbers.value(cell)
        self.column = None
        return values

    def objective(self, line: Line, row: Row, sense: Sense, side: str) -> None:
        if side and side not in _DASHES and not (is_numeric(side) and self.numbers.value(side) == 0):
            raise RemtorError(
                f"an objective has no right side, but this one has {quoted(side)}: for a constraint write "
                "<= or >=, and put a constant term in a last column titled 'constant'"
            )
        if self.layout.senses_in_labels and (found := words.labelled_sense(row.name)):
            row.name = found[1]
        elif not self.marked_senses and row.name and role_of(row.name) == sense:
            row.name = ""
        if constant := self.cell(line, self.layout.constant):
            row.constant = self.numbers.value(constant)
        row.sense = sense
        self.draft.objectives.append(row)

    def constraint(self, line: Line, row: Row, relation: str, side: str) -> None:
        if (constant := self.cell(line, self.layout.constant)) and self.numbers.value(constant):
            raise RemtorError("only an objective has a constant")
        self.column = self.layout.side
        if not side:
            raise RemtorError("the constraint has no right side; if it is 0, write 0")
        if relation == "between":
            ends = re.split(r" (?:to|and) | ?\.\. ?", side, flags=re.IGNORECASE)
            if len(ends) != 2:
                raise RemtorError(f"'between' takes a right side such as '1 to 5', not {quoted(side)}")
            row.lower, row.upper = self.numbers.limit(ends[0], "lower"), self.numbers.limit(ends[1], "upper")
        elif relation == "=":
            row.lower = row.upper = self.numbers.value(side)
        elif relation == "<=":
            row.upper = self.numbers.limit(side, "upper")
        else:
            row.lower = self.numbers.limit(side, "lower")
        self.draft.constraints.append(row)
        self.past_objectives = bool(self.draft.objectives)

    def per_variable(self, line: Line, entries: dict[int, str], role: str) -> None:
        side: Side = "lower" if role == "lower" else "upper"
        for self.column, cell in entries.items():
            if role != "integer":
                self.draft.bound(self.indices[self.column], side, self.numbers.limit(cell, side), line.number)
            elif cell.lower() not in ("0", "no", "n", "false", "continuous", *_DASHES):
                self.draft.integers.add(self.indices[self.column])
