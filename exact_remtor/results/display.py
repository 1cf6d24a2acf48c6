"""How results look in Python: their repr, their table in a notebook, and pandas."""

import dataclasses
import math
import reprlib
from fractions import Fraction
from typing import Any

from exact_remtor.errors import import_extra

_NOTEBOOK_ROWS = 20
_NOTEBOOK_CELL = 300


class _Shortener(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxtuple = self.maxlist = 10
        self.maxstring = self.maxother = 200

    def repr_int(self, value: Any, level: int) -> str:
        return repr(value) if abs(value) < 10**40 else self._rounded(value)

    def repr_Fraction(self, value: Fraction, level: int) -> str:
        return repr(value) if abs(value.numerator * value.denominator) < 10**40 else self._rounded(value)

    def _rounded(self, value: Fraction | int) -> str:
        from exact_remtor.results.numerals import rounded

        return f"<{type(value).__name__} near {rounded(value, 12)}>"

    def repr_instance(self, value: Any, level: int) -> str:
        return repr(value) if isinstance(value, Brief) else super().repr_instance(value, level)


shorten = _Shortener().repr
"""`repr`, with long tuples cut and long numbers rounded."""


class Brief:
    """For a dataclass with `repr=False`: a repr that stays short, and leaves out the fields that are None."""

    def __repr__(self) -> str:
        names = [field.name for field in dataclasses.fields(self) if field.repr]  # type: ignore[arg-type]
        shown = (self._show(name, value) for name in names if (value := getattr(self, name)) is not None)
        return f"{type(self).__name__}({', '.join(filter(None, shown))})"

    def _show(self, name: str, value: Any) -> str:
        return f"{name}={shorten(value)}"


class Tabular(Brief):
    """For a result that `results.tables` knows. Its repr counts the members of each tuple."""

    def _show(self, name: str, value: Any) -> str:
        if type(value) is tuple:
            return f"{name}=<{len(value):,}>" if value else ""
        return super()._show(name, value)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with the columns of `--format csv`.

        Exact values stay `Fraction` and `Tolerance` objects. The columns that end in `_decimal` are floats.
        """
        pandas = import_extra("pandas", "pandas")
        from exact_remtor.results.columns import flatten
        from exact_remtor.results.tables import tables_of

        return pandas.DataFrame(
            {name: _series(pandas, values) for name, values in flatten(tables_of(self)).items()}
        )

    def _repr_html_(self) -> str:
        from html import escape

        from exact_remtor.results.tables import tables_of

        def row(tag: str, cells: list[str]) -> str:
            cut = (cell if len(cell) <= _NOTEBOOK_CELL else cut_list(cell) for cell in cells)
            return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cut)}</tr>"

        def cut_list(cell: str) -> str:
            return cell[:_NOTEBOOK_CELL].rpartition(" ")[0] + " …"

        parts = [f"<p><code>{escape(repr(self))}</code></p>"]
        parts += [f"<p>In conflict: {escape(limit)}</p>" for limit in getattr(self, "conflict", ())]
        for table in filter(len, tables_of(self)):
            shown = range(min(len(table), _NOTEBOOK_ROWS))
            rows = [row("th", [column.title for column in table.columns])]
            rows += [row("td", [column.brief(n) for column in table.columns]) for n in shown]
            parts.append(f"<table><caption>{escape(table.caption)}</caption>{''.join(rows)}</table>")
            if len(table) > len(shown):
                parts.append(f"<p>… and {len(table) - len(shown):,} more: to_pandas() has them all.</p>")
        # The classes keep MathJax from reading a name such as $x$ as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _series(pandas: Any, values: list[Any]) -> Any:
    from exact_remtor.results.columns import Approximate

    kinds = {type(value) for value in values if value is not None}
    if kinds == {Approximate}:
        return pandas.Series([math.nan if each is None else _nearest_float(each.value) for each in values])
    if kinds in ({int}, {bool}):
        return pandas.Series(values, dtype="Int64" if int in kinds else "boolean")
    return pandas.Series(values, dtype=object)


def _nearest_float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
