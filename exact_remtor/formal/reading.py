"""Reads the records of a certificate, and the model and numbers in them (proofs/format.md)."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gmpy2 import mpq, mpz

from exact_remtor.errors import RemtorError

Rational = Any  # gmpy2's mpq
Record = dict[str, Any]
Terms = dict[int, Rational]
Range = tuple[Rational | None, Rational | None]

# What a value of the wrong form raises, wherever it is first used.
MALFORMED = (LookupError, TypeError, ValueError, ArithmeticError, AttributeError, RecursionError)
_MARK = re.compile(r"\s*([\[,\]])\s*")
_NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")


def records(name: str) -> Iterator[Record]:
    """The members of the file's JSON array, decoded one at a time."""
    try:
        data = Path(name).read_bytes()
        text = (gzip.decompress(data) if data.startswith(b"\x1f") else data).decode("utf-8-sig")
        decoder = json.JSONDecoder(parse_int=lambda digits: int(digits if len(digits) < 600 else mpz(digits)))
        position = 0
        while (mark := _MARK.match(text, position)) and mark[1] == ("," if position else "["):
            record, position = decoder.raw_decode(text, mark.end())
            yield record
        if not mark or mark[1] != "]" or mark.end() < len(text):
            raise ValueError
    except (ValueError, RecursionError, EOFError, zlib.error, gzip.BadGzipFile):
        raise RemtorError(f"{name} is not a whole certificate") from None
    except OSError as error:
        raise RemtorError(f"cannot read {name}: {error.strerror or error}") from None


def rational(value: Any) -> Rational:
    if type(value) is not int and not _NUMBER.fullmatch(value):
        raise ValueError
    return mpq(value)


def polynomial(value: Any) -> list[int]:
    """The ascending coefficients of a polynomial in δ, which may be written as one integer."""
    return [int(mpz(each)) for each in (value if isinstance(value, list) else [value])]


def vector(values: list[Any], size: int) -> Terms:
    """The entries that are not 0."""
    return {j: number for j, value in zip(range(size), values, strict=True) if (number := rational(value))}


def _terms(pairs: list[Any], size: int) -> Terms:
    terms = {j: rational(value) for j, value in pairs if type(j) is int and 0 <= j < size}
    if len(terms) < len(pairs):
        raise ValueError
    return {j: value for j, value in terms.items() if value}


def _range(part: Record) -> Range:
    lower, upper = (None if part[end] is None else rational(part[end]) for end in ("lower", "upper"))
    return lower, upper


@dataclass(frozen=True)
class Model:
    """The numbers of a header as they are written. This is `input` of proofs/coq/Input.v."""

    variables: list[Range]
    rows: list[tuple[Terms, Range]]
    objectives: list[tuple[bool, Terms, Terms]]  # Whether it is minimised, its row of C, and its row of G.

    @classmethod
    def of(cls, header: Record) -> "Model":
        model = header["model"]
        if model["cone"] is not None:
            raise ValueError
        size = len(model["variables"])
        return cls(
            [_range(variable) for variable in model["variables"]],
            [(_terms(row["terms"], size), _range(row)) for row in model["constraints"]],
            [
                ({"max": False, "min": True}[each["sense"]], _terms(each["terms"], size), vector(radii, size))
                for each, radii in zip(model["objectives"], header["radii"], strict=True)
            ],
        )
