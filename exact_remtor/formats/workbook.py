"""Reads and writes the cells of an xlsx workbook, and picks between a workbook and CSV."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exact_remtor.errors import RemtorError, import_extra
from exact_remtor.formats.cells import Line, Stored, Table, column_letters, make_line, read_csv
from exact_remtor.formats.source import MAX_BYTES, Source, listed
from exact_remtor.formats.spelling import decimal_text, exact_text

_MAX_ROWS, _MAX_COLUMNS, _MAX_TEXT = 1_048_576, 16_384, 32_767
_MAX_CELLS = 20_000_000
_SAFE_DIGITS = 14
_QUOTIENT = re.compile(r"=\s*([-+]?[0-9.]+)\s*/\s*([0-9.]+)\s*")


def is_workbook(source: Source) -> bool:
    """Whether the content is a zip archive, as an xlsx file is."""
    return source.data.startswith(b"PK\x03\x04")


def read_cells(source: Source, sheet: str, fits: Callable[[list[Line]], bool] = bool) -> Table:
    """The cells of a CSV file or a workbook: of the sheet named `sheet`, or else the first that `fits`."""
    if not is_workbook(source):
        return read_csv(source)
    openpyxl = import_extra("openpyxl", "xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise RemtorError(f"the unpacked workbook is beyond the limit of {MAX_BYTES >> 20} MiB")
            if not any(name.startswith("xl/workbook.xml") for name in archive.namelist()):
                raise RemtorError(
                    "this archive is not an xlsx workbook: unpack it, or save it as .xlsx or CSV"
                )
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore"
            )  # openpyxl warns of styles and extensions, which do not matter here.
            book = _Book(openpyxl, source)
            title, lines = book.choose(sheet, fits)
    except RemtorError as error:
        raise source.error(error) from None
    except Exception as error:  # A damaged archive fails in zipfile, zlib, the XML parser or openpyxl.
        raise source.error(f"the workbook is damaged or cut short ({type(error).__name__})") from None
    if len(book.sheets) > 1 and title.lower() != sheet:
        source.warn(f"the sheet {title!r} is read: to choose another, name it {sheet!r}")
    if book.rounded:
        source.warn(
            f"the spreadsheet has probably rounded {listed(book.rounded)}: type =1/3 or '1/3 for a fraction"
        )
    return Table(source, lines, "")


class _Book:
    def __init__(self, openpyxl: Any, source: Source) -> None:
        self.source = source
        self.formulas, self.results = (
            openpyxl.load_workbook(
                io.BytesIO(source.data), read_only=True, data_only=results, keep_links=False
            )
            for results in (False, True)
        )
        self.sheets = [sheet.title for sheet in self.formulas.worksheets if sheet.sheet_state == "visible"]
        self.rounded: list[str] = []
        self.budget = _MAX_CELLS

    def choose(self, wanted: str, fits: Callable[[list[Line]], bool]) -> tuple[str, list[Line]]:
        fallback: tuple[str, list[Line]] = ("", [])
        for title in [title for title in self.sheets if title.lower() == wanted] or self.sheets:
            lines = self.lines(title)
            if fits(lines):
                return title, lines
            fallback = fallback if fallback[1] else (title, lines)
        return fallback

    def cells(self, sheet: Any) -> Iterator[Any]:
        sheet.reset_dimensions()  # Some programs state them wrongly.
        for number, row in enumerate(sheet.iter_rows()):
            self.budget -= len(row)
            if number >= _MAX_ROWS or self.budget < 0:
                raise RemtorError(
                    f"the workbook is beyond the limit of {_MAX_ROWS:,} rows or {_MAX_CELLS:,} cells"
                )
            yield from (cell for cell in row if cell.value is not None or cell.data_type == "str")

    def lines(self, title: str) -> list[Line]:
        self.rounded = []
        rows: dict[int, dict[int, str]] = {}
        computed = set()
        for cell in self.cells(self.formulas[title]):
            if cell.data_type != "f":
                text = self.text(cell)
            elif quotient := _QUOTIENT.fullmatch(str(cell.value)):
                text = Stored(f"{quotient[1]}/{quotient[2]}")
                text = Stored(f"{quotient[1]}e2/{quotient[2]}%") if _is_percentage(cell) else text
            else:
                text = "a formula with no saved result"
                computed.add((cell.row, cell.column))
            rows.setdefault(cell.row, {})[cell.column - 1] = text
        for cell in self.cells(self.results[title]) if computed else ():
            if (cell.row, cell.column) in computed:
                rows[cell.row][cell.column - 1] = self.text(cell)
        return [line for number, cells in rows.items() if (line := make_line(self.source, number, cells))]

    def text(self, cell: Any) -> str:
        value = cell.value
        if isinstance(value, datetime.date):
            return f"the date {value:%Y-%m-%d}"
        if isinstance(value, bool) or not isinstance(value, int | float):
            text = "" if value is None else str(value)
            return "'" + text if cell.style_array.quotePrefix else text
        if isinstance(value, float) and _digits(repr(value)) > _SAFE_DIGITS:
            self.rounded.append(f"{column_letters(cell.column - 1)}{cell.row}")
        return Stored(f"{Decimal(repr(value)).scaleb(2):f}%" if _is_percentage(cell) else repr(value))


def _is_percentage(cell: Any) -> bool:
    return bool(cell.style_array.numFmtId) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)


def _digits(decimal: str) -> int:
    return len(decimal.partition("e")[0].replace(".", "").strip("-0"))


def workbook_bytes(rows: Sequence[Sequence[str | Fraction]], sheet: str) -> bytes:
    """A workbook of one sheet. Text never becomes a formula, and numbers that a double rounds are text."""
    openpyxl = import_extra("openpyxl", "xlsx")
    if len(rows) > _MAX_ROWS or max(map(len, rows)) > _MAX_COLUMNS:
        raise RemtorError(f"a sheet holds {_MAX_ROWS:,} rows and {_MAX_COLUMNS:,} columns: write CSV or JSON")
    book = openpyxl.Workbook()
    page = book.active
    page.title, page.freeze_panes = sheet, "B2"
    page.column_dimensions["A"].width = 18
    for i, row in enumerate(rows, 1):
        for j, value in enumerate(row, 1):
            if value != "":
                _fill(page.cell(i, j), value)
    for cell in page[1]:
        cell.font = openpyxl.styles.Font(bold=True)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(cell: Any, value: str | Fraction) -> None:
    if isinstance(value, Fraction):
        decimal = decimal_text(value)
        if decimal and _digits(decimal) <= _SAFE_DIGITS and abs(Decimal(decimal).adjusted()) < 300:
            cell.value = float(decimal)
            return
        value = exact_text(value)
    if len(value) > _MAX_TEXT:
        raise RemtorError(f"a cell holds {_MAX_TEXT:,} characters: write CSV or JSON")
    cell.value, cell.data_type = value, "s"
    if value[0] in "=+-@'#" or value[0].isdigit():
        cell.quotePrefix = True
