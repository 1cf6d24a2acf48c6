"""What `compare` shows."""

from dataclasses import dataclass
from functools import cached_property

from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.results.answers import Ranking
from exact_remtor.results.values import Document, Point, Status, each_to_json


@dataclass(frozen=True)
class Standing:
    """One point, and its entry in each ranking. A run that was stopped may have none for it."""

    point: Point
    entries: tuple[Point | None, ...]

    @property
    def ranks(self) -> list[int | None]:
        return [None if entry is None else entry.rank for entry in self.entries]


@dataclass(frozen=True)
class Comparison:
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
        return sorted(standings, key=lambda each: sorted(rank or len(plain) + 1 for rank in each.ranks))

    @property
    def always_first(self) -> list[Point]:
        """The points that are proved to have rank 1 under every index set."""
        return [each.point for each in self.standings if set(each.ranks) == {1}]

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        pairs = zip(self.index_sets, self.rankings, strict=True)
        return {
            "status": self.status,
            "rankings": [{"vary": vary, **ranking.to_json()} for vary, ranking in pairs],
            "always_first": each_to_json(self.always_first),
        }
