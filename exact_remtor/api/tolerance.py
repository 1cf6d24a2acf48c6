"""Questions about one feasible point: its δmax, and its intervals T_x."""

from contextlib import suppress
from itertools import product
from typing import Any

from exact_remtor.api.points import resolve_point
from exact_remtor.arithmetic.numbers import format_vector
from exact_remtor.certificates import encoding
from exact_remtor.certificates.writing import write_certificate
from exact_remtor.jobs.tasks import Job
from exact_remtor.lp.dominance import dominating_point
from exact_remtor.lp.form import Form
from exact_remtor.model.limits import require_componentwise_order
from exact_remtor.model.parts import dense
from exact_remtor.model.points import feasible_point
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import IndexSet, Radii, index_set, radius_matrix
from exact_remtor.results.answers import PointIntervals, PointTolerance
from exact_remtor.results.values import Interval, Point, Status
from exact_remtor.runtime.deadlines import Progress, Stopped, check_run, limited
from exact_remtor.runtime.files import FilePath, check_writable
from exact_remtor.tolerances.intervals import interval_end
from exact_remtor.tolerances.measuring import efficiency, tangent_cone, with_basis


def tolerance(
    problem: Problem,
    point: Any,
    *,
    vary: IndexSet | None = None,
    additive: bool = False,
    radii: Any = None,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    guide: bool = True,
) -> PointTolerance:
    """δmax of a feasible point, vertex or not; for a dominated point, a point that dominates it.

    `point` is a value for each variable, a `Point`, text as for `--point`, or a mapping or pandas Series by
    name in which the others are 0. The other arguments are those of `rank`.

    >>> from exact_remtor import read
    >>> tolerance(read("example:market"), [1, 1, 1, 0, 0, 0, 0, 2]).tolerance.to_sympy()
    3 - 2*sqrt(2)
    """
    require_componentwise_order(problem)
    check_run(time_limit)
    matrix = radius_matrix(problem, vary, additive, radii)
    point = resolve_point(problem, point, time_limit=time_limit, radii=matrix, guide=guide)
    subject = _Subject(problem, point, matrix, certificate, guide=guide)
    if subject.rival is not None:
        subject.certify("tolerance", "complete", "")
        return PointTolerance(problem, "complete", subject.point, subject.rival, radii=matrix)
    job = Job(subject.form, guide, with_evidence=certificate is not None)
    sites = [subject.basic]
    status: Status = "complete"
    try:
        with limited(time_limit):
            (found,) = job.measure(sites, exact=True)
    except Stopped:
        status, (found,) = "incomplete", job.wind_up(sites)
    subject.certify("tolerance", status, found.evidence)
    return PointTolerance(problem, status, subject.point, None, found.tolerance, found.bounds, matrix)


def intervals(
    problem: Problem,
    point: Any,
    *,
    vary: IndexSet | None = None,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    guide: bool = True,
) -> PointIntervals:
    """For each coefficient in `vary`, the interval T_x of its values that keep the point efficient.

    The arguments are those of `tolerance` and `rank`.

    >>> from exact_remtor import read
    >>> print(intervals(read("example:market"), [1, 1, 1, 0, 0, 0, 0, 2], vary="1:3").intervals[0])
    [1, inf)
    """
    require_componentwise_order(problem)
    check_run(time_limit, progress)
    size = len(problem.variables)
    pairs = sorted(
        product(range(len(problem.objectives)), range(size)) if vary is None else index_set(problem, vary)
    )
    point = resolve_point(problem, point, time_limit=time_limit, vary=vary, guide=guide)
    subject = _Subject(problem, point, None, certificate, guide=guide)
    if subject.leaf is None:
        subject.certify("intervals", "complete", "")
        return PointIntervals(problem, "complete", subject.point, subject.rival)
    coefficients = [dense(objective.terms, size) for objective in problem.objectives]
    found, records, cone = [], [], tangent_cone(subject.form, subject.basic)
    with limited(time_limit), suppress(Stopped):
        for i, j in pairs:
            low, high = (
                interval_end(cone, i, j, side, with_leaf=certificate is not None) for side in (-1, 1)
            )
            names = problem.objectives[i].name, problem.variables[j].name
            found.append(Interval(*names, coefficients[i][j], low.value, high.value, low.closed, high.closed))
            records.append(
                {"objective": i, "variable": j, "ends": list(map(encoding.interval_end, (low, high)))}
            )
            if progress:
                progress("intervals", len(found), len(pairs))
    status: Status = "complete" if len(found) == len(pairs) else "incomplete"
    subject.certify("intervals", status, encoding.to_text(encoding.leaf(subject.leaf)), *records)
    return PointIntervals(problem, status, subject.point, None, tuple(found))


class _Subject:
    """The user's point, with its cone, and either the `leaf` that shows it efficient or a `rival`."""

    def __init__(
        self, problem: Problem, point: Any, radii: Radii | None, certificate: FilePath | None, *, guide: bool
    ) -> None:
        self._problem, self._radii, self._certificate = problem, radii, certificate
        x = feasible_point(problem, point)
        if certificate is not None:
            check_writable(certificate)
        self.form = Form(problem, radii)
        self.point = Point(x, problem.outcome(x))
        self.basic = with_basis(self.form, x)
        self.leaf = efficiency(self.form, self.basic, guide=guide)
        better = dominating_point(problem, x, guide=guide) if self.leaf is None else None
        self.rival = None if better is None else Point(better, problem.outcome(better))

    def certify(self, claim: str, status: Status, evidence: str, *more: encoding.Record) -> None:
        if self._certificate is None:
            return
        record, core = self.point.to_json(), self.basic
        if self.rival is None:
            first = encoding.with_evidence(record | {"basis": [core.rows, core.columns]}, evidence)
        else:
            first = encoding.to_text(record | {"dominated_by": format_vector(self.rival.x)})
        write_certificate(self._certificate, claim, status, self._problem, [first, *more], self._radii)
