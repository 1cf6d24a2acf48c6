"""What `compare` returns."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from exact_remtor.arithmetic.numbers import format_number
from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.results.answers import Ranking
from exact_remtor.results.display import Tabular
from exact_remtor.results.values import Document, Point, Status, each_to_json


@dataclass(frozen=True)
class Standing:
    """One point, and its entry in each ranking. A run that was stopped may have none for it."""

    point: Point
    entries: tuple[Point | None, ...]

    @property
    def ranks(self) -> list[int | None]:
        return [None if entry is None else entry.rank for entry in self.entries]


@dataclass(frozen=True, repr=False)
class Comparison(Tabular):
    """The `rankings` of one model, one for each of the `index_sets`."""

    index_sets: tuple[str, ...]
    rankings: tuple[Ranking, ...]

    @property
    def problem(self) -> Problem:
        return self.rankings[0].problem

    @property
    def status(self) -> Status:
        stopped = any(ranking.status == "incomplete" for ranking in self.rankings)
        return "incomplete" if stopped else self.rankings[0].status

    @property
    def labels(self) -> list[str]:
        return [f"I{number}" for number in range(1, len(self.rankings) + 1)]

    @cached_property
    def standings(self) -> list[Standing]:
        """Every point, in the order of its best rank, so that each ranking's winners come first."""
        entries: dict[Vector, list[Point | None]] = {}
        plain: list[Point] = []
        for position, ranking in enumerate(self.rankings):
            for point in ranking.points:
                row = entries.setdefault(point.x, [None] * len(self.rankings))
                plain += [Point(point.x, point.objectives)] * (not any(row))
                row[position] = point
        standings = [Standing(point, tuple(row)) for point, row in zip(plain, entries.values(), strict=True)]
        return sorted(standings, key=lambda each: sorted(rank or math.inf for rank in each.ranks))

    @property
    def always_first(self) -> list[Point]:
        """The points that are among the `winners` of every ranking."""
        best = [ranking.points[0].rank if ranking.points else None for ranking in self.rankings]
        return [each.point for each in self.standings if all(best) and each.ranks == best]

    def where(self, *conditions: str) -> Self:
        """`Ranking.where`, for each ranking."""
        return replace(self, rankings=tuple(ranking.where(*conditions) for ranking in self.rankings))

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        pairs = zip(self.index_sets, self.rankings, strict=True)
        violation = self.rankings[0].violation
        return {
            "status": self.status,
            **({} if violation is None else {"violation": format_number(violation)}),
            "rankings": [{"vary": vary, **ranking.to_json()} for vary, ranking in pairs],
            "always_first": each_to_json(self.always_first),
        }
