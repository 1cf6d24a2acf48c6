"""Tables whose cells keep their exact values, and are spelled only when they are shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from exact_remtor.results.closed_form import brief_form, full_form, size, span
from exact_remtor.results.numerals import brief_number, exact_number
from exact_remtor.results.values import Bounds, Interval, Point, Tolerance

Field = tuple[str, Sequence[Any]]
"""A named column of plain values, for CSV and pandas."""


class Approximate(NamedTuple):
    """A value that is to be given as a decimal or a float."""

    value: Fraction | Tolerance


@dataclass(frozen=True)
class Column:
    """Words, counts or truth values. People see `title`, and programs `key` if there is one."""

    title: str
    values: Sequence[Any]
    key: str | None = None

    numeric: ClassVar[bool] = False
    long: ClassVar[bool] = False
    """Whether a cell may take several lines."""
    expendable: ClassVar[bool] = False
    """Whether the column gives way to the others in a narrow table."""

    def brief(self, row: int) -> str:
        """A cell in a few characters."""
        return "" if self.values[row] is None else self._brief(self.values[row])

    def full(self, row: int) -> str:
        """A cell with nothing rounded."""
        return "" if self.values[row] is None else self._full(self.values[row])

    def fields(self) -> Iterator[Field]:
        yield self.key or self.title, self.values

    def _brief(self, value: Any) -> str:
        return ("no", "yes")[value] if isinstance(value, bool) else str(value)

    def _full(self, value: Any) -> str:
        return self._brief(value)


class Sentences(Column):
    long = True


class Numbers(Column):
    numeric = True

    def _brief(self, value: Fraction | int) -> str:
        return brief_number(value)

    def _full(self, value: Fraction | int) -> str:
        return exact_number(value)


class Outcomes(Numbers):
    """The values of one objective."""

    expendable = True

    def fields(self) -> Iterator[Field]:
        yield self.title, self.values
        yield f"{self.title}_decimal", [Approximate(value) for value in self.values]


class ClosedForms(Column):
    def _brief(self, value: Tolerance) -> str:
        return brief_form(value)

    def _full(self, value: Tolerance) -> str:
        return full_form(value)


@dataclass(frozen=True)
class Sizes(Column):
    """Tolerances, or the bounds that stand in for them, as decimals or as percentages."""

    percent: bool = False
    numeric = True

    def _brief(self, value: Tolerance | Bounds) -> str:
        return span(value, self.percent) if isinstance(value, Bounds) else size(value, self.percent)

    def fields(self) -> Iterator[Field]:
        known = [Approximate(value) if isinstance(value, Tolerance) else None for value in self.values]
        yield f"{self.key}_decimal", known
        bounds = [value if isinstance(value, Bounds) else None for value in self.values]
        if any(bounds):
            yield f"{self.key}_lower", [each and each.lower for each in bounds]
            yield f"{self.key}_upper", [each and _end(each.upper, 1) for each in bounds]


class Places(Sizes):
    """Points of one ranking: the rank, with the tolerance in brackets."""

    numeric = False

    def _brief(self, value: Any) -> str:
        return f"{value.rank or '?'} ({super()._brief(value.tolerance or value.bounds)})"

    def fields(self) -> Iterator[Field]:
        points: Sequence[Point | None] = self.values
        tolerances = [point and point.tolerance for point in points]
        yield f"{self.title}_rank", [point and point.rank for point in points]
        yield f"{self.title}_tolerance", tolerances
        sizes = [point and (point.tolerance or point.bounds) for point in points]
        yield from Sizes("", sizes, f"{self.title}_tolerance").fields()
        yield f"{self.title}_attained", [each and each.attained for each in tolerances]


class Intervals(Column):
    def _brief(self, value: Interval) -> str:
        lower = "-∞" if value.lower is None else brief_number(value.lower)
        upper = "∞" if value.upper is None else brief_number(value.upper)
        return f"{'[' if value.lower_closed else '('}{lower}, {upper}{']' if value.upper_closed else ')'}"

    def fields(self) -> Iterator[Field]:
        yield "lower", [_end(each.lower, -1) for each in self.values]
        yield "upper", [_end(each.upper, 1) for each in self.values]
        yield "lower_closed", [each.lower_closed for each in self.values]
        yield "upper_closed", [each.upper_closed for each in self.values]


@dataclass(frozen=True)
class Vectors(Column):
    """People see the non-zero entries by name. Programs get a field for each name, with `key` appended."""

    names: Sequence[str] = ()
    long = True

    def entries(self, row: int) -> list[str]:
        return entries(self.names, self.values[row])

    def _brief(self, value: Sequence[Fraction]) -> str:
        return ", ".join(entries(self.names, value))

    def _full(self, value: Sequence[Fraction]) -> str:
        pairs = zip(self.names, value, strict=True)
        return ", ".join(f"{name}={exact_number(entry)}" for name, entry in pairs if entry) or "all 0"

    def fields(self) -> Iterator[Field]:
        for position, name in enumerate(self.names):
            yield name + (self.key or ""), [vector[position] for vector in self.values]


def entries(names: Sequence[str], vector: Sequence[Fraction]) -> list[str]:
    """The non-zero entries, each as in x=1 or x≈1.41421."""
    return [named(name, value) for name, value in zip(names, vector, strict=True) if value] or ["all 0"]


def named(name: str, value: Fraction) -> str:
    text = brief_number(value)
    return name + ("" if text.startswith("≈") else "=") + text


def _end(value: Fraction | None, side: int) -> Fraction | float:
    return side * float("inf") if value is None else value


@dataclass(frozen=True)
class Table:
    """Columns of one length. `kind` says in a word what a row is, and `caption` introduces the table."""

    kind: str
    columns: Sequence[Column] = field(repr=False)
    caption: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @cached_property
    def filled(self) -> list[Column]:
        """The columns that have something to show."""
        return [column for column in self.columns if any(value is not None for value in column.values)]


def flatten(tables: Sequence[Table]) -> dict[str, list[Any]]:
    """One table of plain values, with None in the gaps. Where there were several, `kind` tells them apart.

    A name that is taken already gets a number, as in "rank (2)".
    """
    first, *others = tables
    tables = [first, *filter(len, others)]
    total = sum(map(len, tables))
    flat: dict[str, list[Any]] = {}
    if len(tables) > 1:
        flat["kind"] = [table.kind for table in tables for _ in range(len(table))]
    start = 0
    for table in tables:
        taken = {"kind"} if len(tables) > 1 else set()
        for stem, values in (each for column in table.columns for each in column.fields()):
            name, number = stem, 1
            while name in taken:
                number += 1
                name = f"{stem} ({number})"
            taken.add(name)
            flat.setdefault(name, [None] * total)[start : start + len(table)] = values
        start += len(table)
    return flat
