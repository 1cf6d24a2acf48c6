"""Splits a CPLEX or Gurobi LP file into tokens."""

import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from exact_remtor.arithmetic.numbers import ASCII_SIGNS, quoted
from exact_remtor.errors import RemtorError
from exact_remtor.formats.dialects import PLAIN, Dialect
from exact_remtor.formats.lp.spaced import DECIMAL, SpacedWords
from exact_remtor.formats.numerals import Numerals
from exact_remtor.formats.source import Source

_SECTIONS = {
    "min": r"minimi[sz]e|minimum|min",
    "max": r"maximi[sz]e|maximum|max",
    "constraints": r"subject\s*to|such\s+that|s\.t\.?|st\.?|lazy\s+constraints",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "semi": r"semi-continuous|semis?",
    "unsupported": r"general\s+constraints?|gencons|genconstrs?|sos|pwlobj|pwl|user\s+cuts|scenarios?",
    "end": r"end",
}
_SECTION = re.compile(
    r"\s*(?:"
    + "|".join(f"(?P<{name}>{_SECTIONS[name]})" for name in sorted(_SECTIONS, key="unsupported".__ne__))
    + r")(?:\s+multi-?objectives?)?(?=[\s:]|$)",
    re.IGNORECASE,
)
_HEADINGS = ("subject", "such", "s.t", "maximi", "minimi", "bounds")
_USED_AS_NAME = re.compile(r"\s*(?:[-+:<>=]|free\s*$)", re.IGNORECASE)
_LABEL = re.compile(r"\s*([^\s:<>=]+)\s*:")
_TOKEN = re.compile(
    rf"(?P<number>{DECIMAL}(?:\s*/\s*{DECIMAL})?)|(?P<arrow><?->)|(?P<sign>[+-])"
    r"|(?P<relation>[<>]=?|=[<>=]?)|(?P<times>\*)"
    r"|(?P<word>[^-+*^:<>=\[\]\s,;./()²³](?:[^-+*^:<>=\[\]\s;²³]|\[[^\[\]\s]*\])*+)(?P<colon>\s*:)?"
    r"|(?P<other>\S)"
)
_EXPORTED_TOKEN = re.compile(_TOKEN.pattern.replace("²³", ""))
"""A solver writes a square as ^2, so its m² is a name."""
_GLPK_CONSTANT = re.compile(rf"\* constant term = (-?{DECIMAL}) \*\\\s*")
_ASCII = ASCII_SIGNS | str.maketrans(
    {**dict.fromkeys("≤≦⩽", "<="), **dict.fromkeys("≥≧⩾", ">="), **dict.fromkeys("×·⋅", "*"), "∞": "inf"}
)


class Token(NamedTuple):
    """`kind` is section, label, name, number, sign, relation, times, or finish after the last one."""

    kind: str
    text: str
    line: int


def is_keyword(name: str) -> bool:
    """Whether the name could be taken for the start of a section."""
    return _SECTION.fullmatch(name) is not None


class Tokens:
    """A stream of tokens with lookahead. `failed_line` is the line that could not be split.

    `constant` is the one that GLPK puts in a comment. `several` says whether the file announces several
    objectives.
    """

    def __init__(self, source: Source, numerals: Numerals, dialect: Dialect) -> None:
        self._numerals, self._dialect = numerals, dialect
        self.words = SpacedWords(source, dialect)
        self.constant = ""
        self.several = False
        self._stream = self._scan(source.lines())
        self._waiting: deque[Token] = deque()
        self.current = self.previous = Token("start", "", 0)
        self.failed_line: int | None = None

    def take(self) -> Token:
        """The current token, which is left behind."""
        self.previous = self.current
        self.current = self._waiting.popleft() if self._waiting else next(self._stream)
        return self.previous

    def ahead(self, distance: int) -> Token:
        """The token that lies this far beyond the current one."""
        while len(self._waiting) < distance:
            self._waiting.append(next(self._stream))
        return self._waiting[distance - 1] if distance else self.current

    def _scan(self, lines: Iterator[tuple[int, str]]) -> Iterator[Token]:
        number, section, heading = 0, "", ""
        for number, whole in lines:
            try:
                line, _, comment = whole.partition("\\")
                if comment:
                    self._numerals.read_comment(comment)
                    if section in ("min", "max") and (constant := _GLPK_CONSTANT.fullmatch(comment)):
                        self.constant = constant[1]
                line = line if line.isascii() else line.translate(_ASCII)
                if section == "end":
                    if line.strip():
                        yield Token("ignored", line.strip(), number)
                    continue
                if opened := _section_at(line, section):
                    self.several |= "multi" in line.removesuffix(opened[2]).lower()
                    section, heading, line = opened
                    yield Token("section", section, number)
                if section == "unsupported" and line.strip():
                    raise RemtorError(
                        f"the section {quoted(heading)} is not supported: the model must be linear"
                    )
                if self._dialect.spaced:
                    yield from self._between_blanks(line.split(), number, section)
                    continue
                if ":" in line and (label := _LABEL.match(line)):
                    yield Token("label", label[1], number)
                    line = line[label.end() :]
                for match in (_TOKEN if self._dialect == PLAIN else _EXPORTED_TOKEN).finditer(line):
                    yield _token(match, number)
            except RemtorError:
                self.failed_line = number
                raise
        while True:
            yield Token("finish", "", number)

    def _between_blanks(self, words: list[str], line: int, section: str) -> Iterator[Token]:
        """The tokens of a solver that sets them apart with blanks, and so allows a name such as a-b."""
        for at, word in enumerate(words):
            if word.endswith(":") and len(word) > 1:
                yield Token("label", word[:-1], line)
            elif words[at + 1 : at + 2] == [":"]:
                yield Token("label", word, line)
            elif word == ":" and at:
                continue
            elif self.words.is_name(words, at, section):
                yield Token("name", word, line)
            else:
                yield from (_token(match, line) for match in _TOKEN.finditer(word))


def _section_at(line: str, current: str) -> tuple[str, str, str] | None:
    """The section that the line opens, its heading, and the rest. A variable may be named like a section."""
    if not (match := _SECTION.match(line)):
        return None
    section, rest = str(match.lastgroup), line[match.end() :]
    word = match[section]
    expected = not current or (current in ("min", "max") and section == "constraints" and rest[:1] != ":")
    heading = rest.strip() == ":" and word.lower().startswith(_HEADINGS)
    if not (expected or heading or len(word.split()) > 1) and _USED_AS_NAME.match(rest):
        return None
    return section, word, rest.lstrip().removeprefix(":")


def _token(match: re.Match[str], line: int) -> Token:
    kind, text = str(match.lastgroup), match[0]
    if kind == "colon":
        return Token("label", match["word"], line)
    if kind == "word":
        if text.count("(") != text.count(")") or text[-1] == ",":
            raise RemtorError(f"{quoted(text)} is not a name: LP has no brackets around sums and no lists")
        return Token("name", text, line)
    if kind == "arrow":
        raise RemtorError("indicator constraints are not supported")
    if kind == "other":
        if text in "[^²³":
            raise RemtorError("quadratic terms are not supported")
        hints = {
            ";": "this reads CPLEX and Gurobi LP, not the LP format of lp_solve",
            ",": "numbers take a decimal point and no commas",
            "(": "multiply out the brackets",
            "/": "write a fraction before its variable, as in 1/3 x",
        }
        raise RemtorError(f"unexpected {text!r}" + (f": {hints[text]}" if text in hints else ""))
    return Token(kind, text, line)
