"""Whether a `--json` answer is the one that a certificate proves."""

import json
import math
import warnings
from collections import Counter
from typing import Any

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.results.answers import PointAnswer, PointList, Vertices
from exact_remtor.results.frontier import Frontier
from exact_remtor.results.values import Document

_UNORDERED = {
    "points",
    "unranked",
    "rays",
    "directions",
    "cone_directions",
    "facets",
    "intervals",
    "conflict",
}
_text = json.JSONEncoder(sort_keys=True, default=repr).encode
"""Values are compared as JSON, in which true is not 1."""


def parse_answer(content: bytes, name: str) -> Document:
    """The document in a file. A repeated key is refused, since readers differ on which one counts."""

    def members(pairs: list[tuple[str, Any]]) -> Document:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError("an object repeats a key")
        return found

    try:
        document = json.loads(content, object_pairs_hook=members)
    except (ValueError, RecursionError) as error:
        raise RemtorError(f"{name} is not an answer written by --json: {error}") from None
    if not isinstance(document, dict):
        raise RemtorError(f"{name} is not an answer written by --json: it is not a JSON object")
    return document


def disagreement(answer: Document, proved: Vertices | Frontier | PointAnswer) -> str | None:
    """The first difference, in words. Every key counts, and so does the order of the ranks."""
    if isinstance(proved, PointList) and isinstance(floors := answer.get("where"), list):
        try:
            proved = proved.where(*floors)
        except RemtorError as error:
            return str(error)
    expected = proved.to_json()
    compared = expected.keys() | answer.keys()
    if "best" in answer and proved.status == "incomplete":
        compared.discard("best")
        warnings.warn("the certificate does not prove the answer's best", RemtorWarning, stacklevel=3)
    if proved.status == "infeasible" and not ("violation" in answer and "violation" in expected):
        compared.discard("violation")
        if "violation" in answer:
            warnings.warn(
                "the certificate does not prove the answer's violation", RemtorWarning, stacklevel=3
            )
    for key in filter(compared.__contains__, expected | answer):
        if key not in answer:
            return f"it lacks {quoted(key)}"
        if key not in expected:
            return f"it has {quoted(str(key))}, which the certificate does not prove"
        if key in _UNORDERED and isinstance(answer[key], list):
            if found := _list_difference(key, answer[key], expected[key]):
                return found
        elif _text(answer[key]) != _text(expected[key]):
            return f"its {quoted(key)} differs"
    ranks = [point.get("rank") or math.inf for point in answer.get("points", ())]
    return None if ranks == sorted(ranks) else "its points are not in the order of their ranks"


def _list_difference(key: str, given: list[Any], expected: list[Any]) -> str | None:
    unmatched = Counter(map(_text, expected))
    for number, entry in enumerate(given, 1):
        unmatched[text := _text(entry)] -= 1
        if unmatched[text] >= 0:
            continue
        fault = "is repeated" if text in map(_text, expected) else "is not in the certificate"
        if key in ("points", "unranked") and isinstance(entry, dict):
            twin = next((each for each in expected if each["x"] == entry.get("x")), entry)
            if keys := [each for each in twin | entry if _text(twin.get(each)) != _text(entry.get(each))]:
                fault = f"differs in {quoted(str(keys[0]))}"
        return f"entry {number:,} of {quoted(key)} {fault}"
    return f"it lists {len(given):,} of the {len(expected):,} in {quoted(key)}" if +unmatched else None
