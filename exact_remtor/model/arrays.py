"""Exact vectors and matrices from whatever a Python user holds them in."""

import numbers
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from exact_remtor.arithmetic.numbers import ASCII_SIGNS, is_infinity, quoted, to_fraction
from exact_remtor.errors import RemtorError
from exact_remtor.model.parts import ZERO, Sense, Terms, Vector, dense, terms_of

Floats = Literal["decimal", "binary"]
"""A float means its shortest decimal (0.1 is 1/10), or the value of its bits."""

SENSES: dict[str, Sense] = {
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "min"),
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "max"),
}


def to_sense(word: Any) -> Sense:
    """`min` or `max` from any of their spellings."""
    sense = SENSES.get(word.strip().lower()) if isinstance(word, str) else None
    if sense is None:
        raise RemtorError(f"a sense is 'min' or 'max', not {quoted(str(word))}")
    return sense


def to_senses(sense: Any, size: int) -> list[Sense]:
    """The sense of each objective, from one for all or one for each."""
    return [to_sense(word) for word in ([sense] * size if is_scalar(sense) else flat(sense, "sense", size))]


def to_vector(values: Any, name: str, size: int | None = None, *, floats: Floats = "decimal") -> Vector:
    """Exact numbers from a sequence, or from a matrix with one row or column. `name` is for messages."""
    return tuple(to_number(value, f"{name}[{j}]", floats) for j, value in enumerate(flat(values, name, size)))


def to_matrix(
    values: Any, name: str, rows: int | None = None, columns: int | None = None, *, floats: Floats = "decimal"
) -> tuple[Vector, ...]:
    """Rows of exact numbers from nested sequences or a NumPy, SciPy, pandas, SymPy or FLINT matrix.

    A flat sequence is one row. `rows` and `columns` are checked where they are given.
    """
    matrix, width = to_sparse_rows(values, name, columns, floats=floats)
    if rows is not None and len(matrix) != rows:
        raise RemtorError(f"{name} has {len(matrix)} rows, but needs {rows}")
    return tuple(dense(terms, width) for terms in matrix)


def to_sparse_rows(
    values: Any, name: str, columns: int | None = None, *, floats: Floats = "decimal"
) -> tuple[list[Terms], int]:
    """The terms of each row of a matrix, and its number of columns."""
    if hasattr(values, "tocoo") and len(values.shape) == 2:
        if columns is not None and values.shape[1] != columns:
            raise RemtorError(f"{name} has {values.shape[1]} columns, but needs {columns}")
        stored = values.tocoo()
        sums: list[dict[int, Fraction]] = [{} for _ in range(values.shape[0])]
        for i, j, value in zip(stored.row.tolist(), stored.col.tolist(), stored.data, strict=True):
            sums[i][j] = sums[i].get(j, ZERO) + to_number(value, f"{name}[{i}][{j}]", floats)
        return [terms_of(row) for row in sums], int(values.shape[1])
    rows = entries(values, name)
    if rows and all(map(is_scalar, rows)):
        rows = [rows]
    matrix = []
    for i, row in enumerate(rows):
        vector = to_vector(row, f"{name}[{i}]", columns, floats=floats)
        columns = len(vector)
        matrix.append(terms_of(vector))
    return matrix, columns or 0


def to_number(value: Any, name: str, floats: Floats) -> Fraction:
    """One exact number. `name` is for messages."""
    if floats not in ("decimal", "binary"):
        raise RemtorError(f"floats is 'decimal' or 'binary', not {floats!r}")
    try:
        return to_fraction(value, binary=floats == "binary")
    except RemtorError as error:
        raise RemtorError(f"{name}: {error}") from None


def to_limit(value: Any, name: str, side: Literal["lower", "upper"], floats: Floats) -> Fraction | None:
    """A limit, which is `None` where it is given as `None` or as the infinity of its side."""
    if value is None:
        return None
    if isinstance(value, numbers.Rational) or not is_infinity(text := str(value)):
        return to_number(value, name, floats)
    if ("-" in text.translate(ASCII_SIGNS)) != (side == "lower"):
        raise RemtorError(f"{name}: the {side} limit cannot be {text}")
    return None


def is_scalar(value: Any) -> bool:
    """Whether the value is a single entry, as opposed to a collection of them."""
    if isinstance(value, str | bytes | numbers.Number | Decimal) or getattr(value, "ndim", None) == 0:
        return True
    return not any(hasattr(value, method) for method in ("__iter__", "__len__", "tolist"))


def entries(values: Any, name: str) -> list[Any]:
    """The items along the first axis. NumPy floats keep their type, which sets their shortest decimal."""
    if isinstance(values, list | tuple):
        return list(values)
    if is_scalar(values) or isinstance(values, Mapping | Set):
        raise RemtorError(f"{name} must be a list or an array, not {type(values).__name__}")
    if hasattr(values, "toarray"):
        values = values.toarray()
    if hasattr(values, "iloc"):  # pandas: go by column, so that integers do not pass through floats.
        if values.ndim == 1:
            return list(values.array)
        by_column = [values.iloc[:, j].array for j in range(values.shape[1])]
        return [list(row) for row in zip(*by_column, strict=True)]
    if hasattr(values, "getA"):
        values = values.getA()
    if hasattr(values, "tolist") and not hasattr(values, "dtype"):
        values = values.tolist()
    try:
        return list(values)
    except TypeError:
        raise RemtorError(f"{name} must be a list or an array, not {type(values).__name__}") from None


def flat(values: Any, name: str, size: int | None = None) -> list[Any]:
    """The entries of a vector, unconverted. A single number is a vector of one."""
    items = [values] if is_scalar(values) and values is not None else entries(values, name)
    if items and not any(map(is_scalar, items)):
        rows = [entries(item, name) for item in items]
        if len(rows) > 1 and any(len(row) != 1 for row in rows):
            raise RemtorError(f"{name} must be a vector, not a matrix")
        items = [item for row in rows for item in row]
    if size is not None and len(items) != size:
        raise RemtorError(f"{name} has {len(items)} entries, but needs {size}")
    return items


def to_names(names: Any, name: str, size: int, prefix: str) -> list[str]:
    """The given names, or `prefix` numbered from 1."""
    if names is None:
        return [f"{prefix}{number}" for number in range(1, size + 1)]
    return [str(item) for item in flat(list(names) if isinstance(names, Mapping) else names, name, size)]
