"""What an answer is made of, before it is laid out for a terminal or a page."""

from dataclasses import dataclass
from typing import Literal

from exact_remtor.results.columns import Table

Tone = Literal["plain", "strong", "good", "bad", "caution", "faint"]


@dataclass(frozen=True)
class Paragraph:
    """Text, and the list that it introduces."""

    text: str
    tone: Tone = "plain"
    items: tuple[str, ...] = ()


Block = Paragraph | Table


@dataclass(frozen=True)
class View:
    """How a result is to be shown. `everything` cuts no list short; `additive` rules out percentages."""

    everything: bool = False
    additive: bool = False
    rows: int = 15

    def listed(self, items: list[str], most: int) -> str:
        """The items with commas between them, and those beyond `most` only counted."""
        if self.everything or len(items) <= most + 1:
            return ", ".join(items)
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
