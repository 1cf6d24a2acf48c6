"""Reads a certificate record by record, and its values with their types checked."""

import gzip
import io
import json
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, BinaryIO

MAX_DIGITS = 1_000_000
MAX_DEGREE = 200
MAX_RECORD = 2**28

Record = dict[str, Any]
_SPACE = re.compile(r"[ \t\r\n]*")
_INTEGER = re.compile(r"-?[0-9]+")


class Rejected(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Rejected(message)


def records(stream: BinaryIO) -> Iterator[Record]:
    """The objects of a JSON array, holding one at a time. The stream may be gzipped."""
    buffered = io.BufferedReader(stream)  # type: ignore[type-var]
    zipped = buffered.peek(2)[:2] == b"\x1f\x8b"
    text = io.TextIOWrapper(gzip.GzipFile(fileobj=buffered) if zipped else buffered, "utf-8-sig")
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    buffer, position, expected = "", 0, "["
    while True:
        position = _SPACE.match(buffer, position).end()  # type: ignore[union-attr]
        mark, error = buffer[position : position + 1], "the certificate is cut short"
        if mark:
            require(mark in expected, "the file is not one JSON array of objects")
        if mark and mark != "{":
            position, expected = position + 1, "" if mark == "]" else "{"
            continue
        if mark:
            try:
                record, position = decoder.raw_decode(buffer, position)
            except json.JSONDecodeError as failure:
                error = f"the certificate is cut short or is not JSON ({failure.msg})"
            else:
                expected = ",]"
                yield record
                continue
        require(len(buffer) - position < MAX_RECORD, f"a record is longer than {MAX_RECORD:,} characters")
        more = text.read(max(2**18, len(buffer) - position))
        if not more:
            require(not expected, error)
            return
        buffer, position = buffer[position:] + more, 0


def _without_repeats(pairs: list[tuple[str, Any]]) -> Record:
    record = dict(pairs)
    require(len(record) == len(pairs), "an object repeats a key")
    return record


def fields(record: Any, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys, so that it claims nothing unchecked."""
    require(isinstance(record, dict) and record.keys() == set(keys), f"expected the keys {', '.join(keys)}")
    return [record[key] for key in keys]


def sequence(value: Any, length: int | None = None) -> list[Any]:
    require(isinstance(value, list) and length in (None, len(value)), "expected a list of another length")
    return value  # type: ignore[no-any-return]


def boolean(value: Any) -> bool:
    require(isinstance(value, bool), "expected true or false")
    return bool(value)


def integer(value: Any) -> int:
    """A JSON integer, or a string of digits."""
    if type(value) is int:
        return value
    require(isinstance(value, str) and _INTEGER.fullmatch(value), "expected an integer")
    require(len(value) <= MAX_DIGITS, f"a number has more than {MAX_DIGITS:,} digits")
    return -_digits(value[1:]) if value[0] == "-" else _digits(value)


def _digits(text: str) -> int:
    half = len(text) // 2  # By halves, since int() refuses long strings.
    return int(text) if half < 300 else _digits(text[:-half]) * int(10**half) + _digits(text[-half:])


def index(value: Any, size: int) -> int:
    require(type(value) is int and 0 <= value < size, "an index is out of range")
    return int(value)


def rational(value: Any) -> Fraction | int:
    """An integer, or a string "p/q" that need not be in lowest terms."""
    if not isinstance(value, str) or "/" not in value:
        return 0 if value == "0" else integer(value)
    top, bottom = value.split("/")
    return Fraction(integer(top), integer(bottom))


def polynomial(value: Any) -> list[int]:
    """An integer, or the ascending integer coefficients of a polynomial in δ."""
    if not isinstance(value, list):
        return [integer(value)]
    require(len(value) <= MAX_DEGREE + 1, f"a polynomial's degree is above {MAX_DEGREE}")
    return [integer(coefficient) for coefficient in value]
