"""What an answer is made of, before it is laid out for a terminal or a page."""

from dataclasses import dataclass
from typing import Literal

from exact_remtor.report.columns import Table

Tone = Literal["plain", "strong", "good", "bad", "caution", "faint"]


@dataclass(frozen=True)
class Paragraph:
    """Text, and the list that it introduces."""

    text: str
    tone: Tone = "plain"
    items: tuple[str, ...] = ()


Block = Paragraph | Table
