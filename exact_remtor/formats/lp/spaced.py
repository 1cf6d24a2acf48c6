"""Tells names from arithmetic in the LP of solvers that write any name as it is, between blanks.

To Gurobi, `a-b`, `2x` and even `12` can each be one variable. People edit such files, though, so a word
is still arithmetic where the rest of the file leaves little doubt of it.
"""

import re
from functools import cached_property

from exact_remtor.formats.dialects import GUROBI, Dialect
from exact_remtor.formats.source import Source

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

_NUMBER = re.compile(rf"[+-]?{DECIMAL}(?:/{DECIMAL})?")
_NO_NAME = re.compile(r"[-+<>=\[\]^]|[*/:]$|(?:priority|weight|abstol|reltol)=", re.IGNORECASE)
_PLAIN_NAME = re.compile(r"[^\W\d][\w.#]*(?:\[[^\[\]]*\])?")
_TYPED = re.compile(r"^[0-9.]|[+*<>=:]")


class SpacedWords:
    """`odd` collects the names that look like arithmetic, and `split` the words that were taken for it."""

    def __init__(self, source: Source, dialect: Dialect) -> None:
        self._source, self._dialect = source, dialect
        self.odd: dict[str, None] = {}
        self.split: dict[str, None] = {}

    def is_name(self, words: list[str], at: int, section: str) -> bool:
        """Whether this word of a line is one variable."""
        word = words[at]
        if _PLAIN_NAME.fullmatch(word):
            return True
        if _NO_NAME.match(word):
            return False
        if _NUMBER.fullmatch(word):
            if not self._stands_for_variable(words, at, section):
                return False
            if section in ("min", "max") and self._dialect == GUROBI and word not in self._numbered:
                return bool(at and _NUMBER.fullmatch(words[at - 1]))  # Or else a constant that someone added.
        elif _TYPED.search(word) and self._is_made_of_variables(word):
            self.split[word] = None
            return False
        if re.search(r"^[0-9.]|[-+*/^]", word):
            self.odd[word] = None
        return True

    def _is_made_of_variables(self, word: str) -> bool:
        pieces = _PLAIN_NAME.findall(word.rpartition(":")[2])
        return bool(pieces) and all(piece in self._words for piece in pieces)

    def _stands_for_variable(self, words: list[str], at: int, section: str) -> bool:
        """Whether what looks like a number stands where a variable must."""
        if section == "bounds":
            if len(words) == 5:
                return at == 2
            return at == 0 and bool(_NUMBER.fullmatch(words[-1]) or words[-1].lower() == "free")
        if at and _NUMBER.fullmatch(words[at - 1]):
            return True
        # Gurobi alone leaves out a coefficient of 1, and it writes no bare constant.
        ends_term = at + 1 == len(words) or words[at + 1][0] in "+-<>="
        is_limit = any(word[0] in "<>=" for word in words[max(at - 2, 0) : at])
        opens_range = ends_term and at < 2 and sum(word[0] in "<>=" for word in words) > 1
        return self._dialect == GUROBI and ends_term and not (is_limit or opens_range)

    @cached_property
    def _words(self) -> set[str]:
        return set(self._source.text.split())

    @cached_property
    def _numbered(self) -> set[str]:
        """The variables of the constraints and bounds whose names are numbers."""
        rows, _, bounds = self._source.text.partition("\nSubject To")[2].partition("\nBounds")
        return {
            word
            for section, text in (("constraints", rows), ("bounds", bounds))
            for words in map(str.split, text.split("\n"))
            for at, word in enumerate(words)
            if _NUMBER.fullmatch(word) and self._stands_for_variable(words, at, section)
        }
