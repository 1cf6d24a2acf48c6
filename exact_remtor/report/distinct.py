"""Two different points must never print alike, however their numbers are rounded and their lists are cut."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from exact_remtor.model.parts import Vector
from exact_remtor.report.view import View

_Key = TypeVar("_Key", bound=Hashable)


def grouped(rows: Iterable[int], keys: Iterable[_Key]) -> dict[_Key, list[int]]:
    """The rows that have each key, in the order in which the keys first appear."""
    groups: dict[_Key, list[int]] = {}
    for row, key in zip(rows, keys, strict=True):
        groups.setdefault(key, []).append(row)
    return groups


def telling_entries(vectors: Sequence[Vector], looks: Sequence[Hashable], view: View) -> list[dict[int, str]]:
    """For each vector, the entries that tell it from the others with the same look, spelled so that they do.

    A group is split by the first entry in which its members differ, and each part again.
    """
    telling: list[dict[int, str]] = [{} for _ in vectors]
    waiting = [(rows, 0) for rows in grouped(range(len(vectors)), looks).values()]
    while waiting:
        rows, position = waiting.pop()
        if len(rows) == 1 or position == len(vectors[0]):
            continue
        parts = grouped(rows, (vectors[row][position] for row in rows))
        waiting += [(part, position + 1) for part in parts.values()]
        if len(parts) > 1:
            for value, text in view.apart(parts).items():
                for row in parts[value]:
                    telling[row][position] = text
    return telling
