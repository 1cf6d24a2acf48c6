"""What `ranging` returns."""

from dataclasses import dataclass, field, fields
from fractions import Fraction

from exact_remtor.arithmetic.numbers import format_number, format_optional
from exact_remtor.model.problem import Problem
from exact_remtor.results.display import Tabular, shorten
from exact_remtor.results.values import Document, Point, Status


@dataclass(frozen=True, repr=False)
class RowPrices:
    """The slope of the optimal value in a row's `right_side`, on each side of it, and where each slope ends.

    `price_below` holds from `lower` to the right side, and `price_above` from there to `upper`. None is
    infinite: a side on which the model turns infeasible at once has no price, and ends at the right side.
    A row without limits has no right side.
    """

    name: str
    right_side: Fraction | None
    price_below: Fraction | None
    price_above: Fraction | None
    lower: Fraction | None
    upper: Fraction | None

    def __repr__(self) -> str:
        return f"RowPrices({', '.join(f'{key}={shorten(value)}' for key, value in vars(self).items())})"

    def to_json(self) -> Document:
        numbers = {each.name: format_optional(getattr(self, each.name)) for each in fields(self)[1:]}
        return {"name": self.name, **numbers}


@dataclass(frozen=True, repr=False)
class Ranging(Tabular):
    """An optimal `point`, and the prices of the `rows` in the model's order. `problem` has the one objective.

    An "incomplete" answer has only the first rows. The status "no_efficient_point" means that the objective
    is unbounded. An infeasible model has a `conflict` and a least `violation`.
    """

    problem: Problem = field(repr=False)
    status: Status
    point: Point | None = None
    rows: tuple[RowPrices, ...] = ()
    conflict: tuple[str, ...] = ()
    violation: Fraction | None = field(default=None, compare=False)

    def to_json(self) -> Document:
        """The document that `--json` prints."""
        document: Document = {"status": self.status, "objective": self.problem.objectives[0].name}
        document |= self.point.to_json() if self.point else {}
        document["rows"] = [row.to_json() for row in self.rows]
        document |= {"conflict": list(self.conflict)} if self.conflict else {}
        return document | ({} if self.violation is None else {"violation": format_number(self.violation)})
