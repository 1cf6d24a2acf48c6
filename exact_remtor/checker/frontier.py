"""The frontier in objective space (proofs/frontier.md)."""

from collections.abc import Iterator

from .model import Model
from .reading import Record, Rejected


def check_frontier(model: Model, claim: str, status: str, body: Iterator[Record]) -> list[str]:
    raise Rejected("this checker has no rule for frontiers")
