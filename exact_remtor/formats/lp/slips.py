"""In LP any new word is a new variable. This finds the words that were probably meant otherwise."""

import re
from collections import defaultdict

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.formats.dialects import Dialect
from exact_remtor.formats.draft import Draft
from exact_remtor.formats.lp.spaced import SpacedWords
from exact_remtor.formats.source import listed

_HYPHENATED = re.compile(r"(?<!\S)[^\W\d][\w.]*+(?:-[\w.]++)++(?!\S)")


def check_names(draft: Draft, unused: list[str], dialect: Dialect, words: SpacedWords) -> None:
    """Warn of each doubtful word. `unused` variables are in no row."""
    source, columns = draft.source, draft.columns
    if not dialect.spaced:
        _refuse_lists(draft)
        if split := _hyphenated(draft):
            source.warn(
                f"a hyphen is read as a minus, unless you give --input-dialect gurobi: {listed(split)}"
            )
    if words.split:
        source.warn(
            f"read as arithmetic, though {dialect.name} would see a name: {listed(list(words.split))}"
        )
    if unused:
        source.warn(f"in no objective or constraint, so perhaps misspelt: {listed(unused)}")
    if alike := _alike(sorted(columns.keys() - set(unused), key=columns.__getitem__)):
        source.warn(f"these are read as different variables: {listed(alike)}")
    odd = [
        name
        for name, j in columns.items()
        if name in words.odd
        or re.search(r"/[0-9.]+$", name)
        or (re.fullmatch(r"Constant\d*", name) and j not in draft.bounds["upper"])
    ]
    if odd:
        source.warn(f"read as the name of a variable, not as arithmetic: {listed(odd)}")


def _refuse_lists(draft: Draft) -> None:
    """A comma may be part of a name, but x,y beside x is a list."""
    for name in draft.columns:
        pieces = name.split(",")
        if pieces[1:] and all(map(str.isidentifier, pieces)) and not draft.columns.keys().isdisjoint(pieces):
            line = next((number for number, text in draft.source.lines() if name in text), None)
            raise draft.source.error(f"{quoted(name)} is a list: give each variable a line of its own", line)


def _hyphenated(draft: Draft) -> list[str]:
    """Words such as on-peak whose first part occurs nowhere else."""
    text = re.sub(r"\\.*", "", draft.source.text)
    found = dict.fromkeys(_HYPHENATED.findall(text))
    elsewhere = set(re.findall(r"[^\W\d][\w.]*", _HYPHENATED.sub("", text))) if found else set()
    return [
        word
        for word in found
        if (first := word.partition("-")[0]) in draft.columns and first not in elsewhere
    ]


def _alike(names: list[str]) -> list[str]:
    """Names that differ only in case or by a plural."""
    groups = defaultdict(list)
    for name in names:
        groups[name.casefold().removesuffix("s" * (len(name) > 3))].append(name)
    return [" and ".join(group) for group in groups.values() if group[1:]]
