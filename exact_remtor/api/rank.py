"""REMTOR: enumerate the efficient extreme points, measure each one's δmax, and order them."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from exact_remtor.api.frontier import OutcomeListing
from exact_remtor.api.vertices import Listing
from exact_remtor.arithmetic.algebraic import AlgebraicNumber
from exact_remtor.arithmetic.numbers import format_vector
from exact_remtor.certificates.writing import write_certificate
from exact_remtor.errors import RemtorError
from exact_remtor.jobs.checkpoint import Checkpoint
from exact_remtor.jobs.dispatch import Dispatcher
from exact_remtor.jobs.tasks import Job, Measurement
from exact_remtor.lp.form import Form
from exact_remtor.lp.vertex import Vertex
from exact_remtor.model.limits import require_componentwise_order
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import IndexSet, radius_matrix
from exact_remtor.results.answers import Ranking
from exact_remtor.results.values import Point, Tolerance
from exact_remtor.runtime.deadlines import Progress, Stopped, check_run, limited
from exact_remtor.runtime.files import FilePath, check_writable, same_file
from exact_remtor.tolerances.measuring import BasicPoint

ROUND = 128
"""With `top`, the most points that are measured exactly before the threshold is looked at again."""


@limited(None)  # A first Ctrl-C must not lose an answer that is already being written.
def rank(
    problem: Problem,
    *,
    vary: IndexSet | None = None,
    additive: bool = False,
    radii: Any = None,
    top: int | None = None,
    distinct_outcomes: bool = False,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress | None = None,
    guide: bool = True,
) -> Ranking:
    """Rank every efficient extreme point by δmax, largest first. Equal values share a rank.

    `vary` is the index set, as in "1:1,2:*" or [(1, 1), ("cost", "x")]; the default is every coefficient.
    Each may move by δ times its own size, by δ if `additive`, or by δ times its entry of the matrix `radii`.
    `top` proves the first ranks only, ties included. `distinct_outcomes` ranks just one extreme point for
    each vertex of the frontier. `certificate` is the file for the proof.

    At `time_limit` seconds, or on Ctrl-C, the answer holds what is proved and has the status "incomplete".
    `jobs` is the number of worker processes; None uses every core once the run proves long. `scheduler`
    is the address of a Dask cluster, and `checkpoint` a file from which a later call resumes. `progress` is
    called with a stage, its steps done, and their total or None. Without `guide` no float is used at all,
    which changes nothing but the time.

    >>> from exact_remtor import read
    >>> [(point.rank, point.tolerance.to_sympy()) for point in rank(read("example:market")).points]
    [(1, 1), (1, 1), (3, 2 - sqrt(3)), (4, 3 - 2*sqrt(2))]
    """
    require_componentwise_order(problem)
    check_run(time_limit, progress, top=top, jobs=jobs)
    matrix = radius_matrix(problem, vary, additive, radii)
    if certificate is not None:
        check_writable(certificate)
    if checkpoint is not None:
        check_writable(checkpoint)
        if certificate is not None and same_file(certificate, checkpoint):
            raise RemtorError("the certificate would overwrite the checkpoint: name two files")
    options = {
        "radii": [format_vector(row) for row in matrix],
        "top": top and int(top),
        "distinct": bool(distinct_outcomes),
    }
    journal = None if checkpoint is None else Checkpoint(checkpoint, problem, options)
    job = Job(Form(problem, matrix), guide, with_evidence=certificate is not None or journal is not None)
    source = OutcomeListing if distinct_outcomes else Listing
    listing = source(problem, job.form, with_evidence=certificate is not None, guide=guide)

    with limited(time_limit), Dispatcher(job, jobs, scheduler, journal) as dispatcher, suppress(Stopped):
        _Run(listing, dispatcher, progress).measure(top)
    results, found = dispatcher.results, listing.found
    unfinished = [n for n in range(len(found)) if n not in results]
    results.update(zip(unfinished, job.wind_up([_site(found[n]) for n in unfinished]), strict=True))

    order = sorted(listing.by_outcome(), key=lambda n: _ceiling(results[n]), reverse=True)
    ranks = _ranks([results[n] for n in order], top) if listing.status == "complete" else []
    status = "incomplete" if len(ranks) < min(top or len(found), len(found)) else listing.status
    ranked = dict(zip(order, ranks, strict=False))
    if certificate is not None:
        records = listing.records((n, ranked.get(n), results[n].evidence) for n in order)
        write_certificate(certificate, listing.claim, status, problem, records, matrix)
    points = tuple(Point(found[n].x, found[n].objectives, ranked.get(n), *results[n][:2]) for n in order)
    shown = len(ranks) if status == "complete" else len(points)
    return Ranking(
        problem,
        status,
        points[:shown],
        listing.rays(order),
        listing.conflict(),
        matrix,
        points[shown:],
        distinct_outcomes,
    )


def _site(vertex: Vertex) -> BasicPoint:
    return BasicPoint(vertex.x, vertex.rows, vertex.columns, vertex.weights)


def _ceiling(measurement: Measurement) -> Tolerance:
    """δmax, or the upper bound on it."""
    if measurement.tolerance is not None:
        return measurement.tolerance
    upper = measurement.bounds and measurement.bounds.upper
    return Tolerance(None if upper is None else AlgebraicNumber.from_rational(upper))


def _ranks(ordered: list[Measurement], top: int | None) -> list[int]:
    """The ranks of the first points: up to `top`, and only while no unmeasured point could reach them."""
    threat = next((_ceiling(each) for each in ordered if each.tolerance is None), None)
    ranks: list[int] = []
    for position, each in enumerate(ordered):
        if each.tolerance is None or (threat is not None and each.tolerance <= threat):
            break
        tied = position > 0 and _ceiling(ordered[position - 1]).value == each.tolerance.value
        if not tied and top is not None and position >= top:
            break
        ranks.append(ranks[-1] if tied else position + 1)
    return ranks


class _Run:
    """Feeds the points to the dispatcher as they are found, and reports the progress."""

    def __init__(self, listing: Listing, dispatcher: Dispatcher, progress: Progress | None) -> None:
        self._listing, self._dispatcher, self._progress = listing, dispatcher, progress
        self._stage, self._done = "tolerances", 0

    def measure(self, top: int | None) -> None:
        if top is None:
            self._dispatcher.measure(self._sites(), True, self._report)
            return
        self._stage = "bounds"
        self._dispatcher.measure(self._sites(), False, self._report)
        self._stage, self._done = "tolerances", 0
        results, found = self._dispatcher.results, self._listing.found
        waiting = sorted(range(len(found)), key=lambda n: _ceiling(results[n]), reverse=True)
        exact: list[Tolerance] = []
        while True:
            # Once `top` points are measured, only those whose bound reaches the last of them still matter.
            threshold = exact[top - 1] if len(exact) >= top else None
            size = min(ROUND, top if threshold is None else max(len(exact), 4))
            chosen = [n for n in waiting[:size] if threshold is None or threshold <= _ceiling(results[n])]
            if not chosen:
                return
            self._dispatcher.measure(((n, _site(found[n])) for n in chosen), True, self._report)
            exact = sorted([*exact, *(_ceiling(results[n]) for n in chosen)], reverse=True)
            del waiting[: len(chosen)]

    def _sites(self) -> Iterator[tuple[int, BasicPoint]]:
        for number, vertex in enumerate(self._listing):
            if self._progress:
                self._progress("vertices", number + 1, None)
            yield number, _site(vertex)

    def _report(self, count: int) -> None:
        self._done += count
        if self._progress and self._listing.status == "complete":
            self._progress(self._stage, self._done, len(self._listing.found))
