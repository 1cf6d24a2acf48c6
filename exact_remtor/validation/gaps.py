"""How far a missing point lies from what was reported, which tells rounding from a fault."""

from collections.abc import Sequence
from functools import cached_property

from exact_remtor.model.parts import Vector
from exact_remtor.model.problem import Problem
from exact_remtor.results.numerals import counted
from exact_remtor.results.validation import Claim, Finding
from exact_remtor.results.values import Point
from exact_remtor.runtime.deadlines import stop_if_due
from exact_remtor.validation.boxes import Box
from exact_remtor.validation.distance import Polyhedron
from exact_remtor.validation.faults import SLIGHT, amount, enough, spelled
from exact_remtor.validation.image import worsening_directions
from exact_remtor.validation.matching import match
from exact_remtor.validation.readings import Readings
from exact_remtor.validation.submission import Submission


class Gaps:
    """The *reported frontier* bounds the hull of the reported points and directions, and what is worse."""

    def __init__(self, problem: Problem, submission: Submission, readings: Readings) -> None:
        self._problem, self._headings, self._boxes = problem, submission.directions or (), readings.ys

    @cached_property
    def _hull(self) -> Polyhedron:
        directions = [tuple(number.value for number in heading.direction) for heading in self._headings]
        return Polyhedron(
            [box.centre for box in self._boxes], [*directions, *worsening_directions(self._problem)]
        )

    def finding(self, point: Point, claim: Claim) -> Finding:
        """The finding about one missing point."""
        values = point.objectives
        evidence: dict[str, object] = {"objectives": values, "x": point.x}
        what = "efficient extreme point with the values" if claim == "vertices" else "vertex"
        message = f"The {what} {spelled(values)} is missing"
        if not self._boxes:
            return Finding("missing", f"{message}.", evidence)
        found, nearest = self._hull.closest(values), self._hull.neighbours(values, 1)[0]
        box = self._boxes[nearest]
        gap, gauge = box.errors(values)[0], box.gauge
        is_slight = all(
            abs(ours - theirs) <= box.printing[n] + gauge.noise(n, ours)
            for n, (ours, theirs) in enumerate(zip(values, found.point, strict=True))
        )
        evidence |= {"distance": found.distance, "within_precision": is_slight, "closest": found.point}
        evidence |= {"nearest_point": nearest, "point_distance": gap}
        where = f"{amount(found.distance)} from" if found.distance else "on or behind"
        remark = ", which is within the precision," if is_slight and found.distance else ""
        message += (
            f": it lies {where} the reported frontier{remark} and {amount(gap)} from the nearest point."
        )
        return Finding("missing", message, evidence)


def near_misses(strays: Sequence[Box], missing: Sequence[Vector]) -> list[str]:
    """A note, if some points that match nothing would match missing ones at a slightly coarser precision."""
    if not strays or not missing:
        return []
    hull, errors = Polyhedron(missing), []
    for box in strays:
        stop_if_due()
        error = box.errors(missing[hull.neighbours(box.centre, 1)[0]])[1]
        errors += [error] * (error <= SLIGHT)
    if not errors:
        return []
    return [f"With a precision of {enough(max(errors))}, {counted(len(errors), 'more point')} would match."]


def flipped_signs(strays: Sequence[Box], exact: Sequence[Vector]) -> list[str]:
    """A note, if most of the points that match nothing are exact points negated."""
    matching = match(strays, [tuple(-value for value in point) for point in exact])
    if 2 * len(matching.partner) <= len(strays):
        return []
    return ["The values would match with their signs reversed: give them in the model's own senses."]
