"""The numbers of one input file."""

import re
from fractions import Fraction
from itertools import islice
from typing import Literal

from exact_remtor.arithmetic.numbers import ASCII_SIGNS, format_number, is_infinity, parse_number, quoted
from exact_remtor.errors import RemtorError
from exact_remtor.formats.rationalizing import LONG, rationalized, significant_digits
from exact_remtor.formats.source import Source

MAX_TOTAL_DIGITS = 100_000_000
"""The most digits that a file's distinct numbers may have together, once their exponents are written out."""

SOLVER_INFINITIES = frozenset(Fraction(10**exponent) for exponent in (20, 30, 100))
"""What floating-point solvers write for "no limit"."""

Side = Literal["lower", "upper"]

_NOTE = re.compile(r"\s*exact-remtor:\s+(\S+)\s+stands\s+for\s+(\S+)\s*", re.IGNORECASE)


class Numerals(dict[str, Fraction]):
    """`numerals[text]` is the exact value of `text`. Each distinct text is parsed once.

    With `rationalize`, a long decimal is the simplest fraction that rounds to the same double.
    """

    def __init__(self, rationalize: bool = False) -> None:
        self.rationalize = rationalize
        self._bits = 0
        self._infinite: list[tuple[str, int]] = []
        self._changed: dict[str, Fraction] = {}  # Kept apart, so that each use is counted.
        self._changes = 0

    def __missing__(self, text: str) -> Fraction:
        if text not in self._changed:
            value = self._parsed(text)
            is_long = self.rationalize and significant_digits(text) >= LONG
            if not is_long or (simplest := rationalized(value)) == value:
                self[text] = value
                return value
            self._changed[text] = simplest
        self._changes += 1
        return self._changed[text]

    def _parsed(self, text: str) -> Fraction:
        try:
            value = parse_number(text)
        except RemtorError as error:
            if re.fullmatch(r"[+-]?\d+,\d+", text):
                raise RemtorError(f"{error}: this format takes a decimal point and no commas") from None
            raise
        self._bits += value.numerator.bit_length() + value.denominator.bit_length()
        if self._bits * 3 > MAX_TOTAL_DIGITS * 10:
            raise RemtorError(f"the numbers are beyond the limit of {MAX_TOTAL_DIGITS:,} digits for one file")
        return value

    def limit(self, text: str, side: Side) -> Fraction | None:
        """A lower or upper limit, which may be infinite."""
        if text in self or not is_infinity(text):
            return self[text]
        if ("-" in text.translate(ASCII_SIGNS)) != (side == "lower"):
            raise RemtorError(f"the {side} limit cannot be {quoted(text)}")
        return None

    def solver_limit(self, text: str, side: Side, line: int) -> Fraction | None:
        """A limit in MPS or LP, where `1e30` and its like mean that there is none."""
        value = self.limit(text, side)
        if value and "e" in text.lower() and (value if side == "upper" else -value) in SOLVER_INFINITIES:
            self._infinite.append((text, line))
            return None
        return value

    def report(self, source: Source) -> None:
        """Say once which numbers were not taken as they are written."""
        for text, value in islice(self._changed.items(), 1):
            count = "1 number is" if self._changes == 1 else f"{self._changes:,} numbers are"
            source.warn(f"{count} rationalized, such as {text[:40]} to {format_number(value)}")
        for text, line in self._infinite[:1]:
            source.warn(f"the limit {text} is read as infinite: write out its digits to keep it finite", line)

    def read_comment(self, comment: str) -> None:
        """Heed the comment by which our writers give the fraction behind a rounded decimal."""
        if note := _NOTE.fullmatch(comment):
            rounded, exact = self._parsed(note[1]), self._parsed(note[2])
            if abs(rounded - exact) * 10**18 > abs(exact):
                raise RemtorError(f"{quoted(note[1])} is not a rounding of {quoted(note[2])}")
            for text in (note[1].lower(), note[1].upper()):
                self[text], self["-" + text], self["−" + text] = exact, -exact, -exact
