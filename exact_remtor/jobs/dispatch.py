"""Hands batches of points to this process or to workers, and collects the measurements.

The batches depend only on the order of the points, so the results are the same wherever they run.
"""

import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack
from itertools import islice
from typing import Self

from exact_remtor.errors import RemtorError
from exact_remtor.jobs.checkpoint import Checkpoint
from exact_remtor.jobs.tasks import Job, Measurement, run_remotely
from exact_remtor.runtime import executors
from exact_remtor.runtime.deadlines import stop_if_due, time_left
from exact_remtor.tolerances.measuring import BasicPoint

LONG_JOB = 1.5
"""With no number of jobs given, a run moves to a pool of processes after this many seconds."""
POOL_RESTARTS = 2

Batch = list[tuple[int, BasicPoint]]


class Dispatcher:
    """Fills `results`, by the points' numbers. Whatever has finished stays there when a run is stopped."""

    def __init__(
        self, job: Job, jobs: int | None, scheduler: str | None, checkpoint: Checkpoint | None
    ) -> None:
        self.results: dict[int, Measurement] = {}
        self._job, self._scheduler, self._checkpoint = job, scheduler, checkpoint
        self._workers = jobs or executors.usable_cores()
        self._alone_until = time.monotonic() + (LONG_JOB if jobs is None else 0)
        self._resources = ExitStack()
        self._executor: Executor | None = None
        self._running: dict[Future[list[Measurement]], Batch] = {}
        self._restarts = 0

    def __enter__(self) -> Self:
        if self._scheduler is not None:
            self._open()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def measure(
        self, sites: Iterable[tuple[int, BasicPoint]], exact: bool, report: Callable[[int], None]
    ) -> None:
        """Measure the points, even while they are being found. `report` gets each count done."""
        self._exact, self._report = exact, report
        waiting: list[Batch] = []
        for batch in self._batches(iter(sites)):
            if self._restore(batch):
                continue
            waiting.append(batch)
            if self._has_workers():
                while waiting:
                    self._submit(waiting.pop(0))
                self._collect(0)
        for batch in waiting:
            if self._has_workers():
                self._submit(batch)
            else:
                self._run_here(batch)
        while self._running:
            self._collect(0.05)

    def _batches(self, sites: Iterator[tuple[int, BasicPoint]]) -> Iterator[Batch]:
        """Large batches spread NumPy's overhead; small ones keep hard points apart."""
        for first in sites:
            size = max(2, min(64, 12_000 // (1 + len(first[1].columns) ** 2)))
            yield [first, *islice(sites, size - 1)]

    def _restore(self, batch: Batch) -> bool:
        """Take what the checkpoint has of a batch, and say whether that is all of it."""
        if self._checkpoint is None:
            return False
        known = {
            number: found for number, site in batch if (found := self._checkpoint.get(site, self._exact))
        }
        self.results.update(known)
        if len(known) == len(batch):
            self._report(len(known))
        return len(known) == len(batch)

    def _has_workers(self) -> bool:
        if self._executor is None and self._workers > 1 and time.monotonic() >= self._alone_until:
            self._open()
        return self._executor is not None

    def _open(self) -> None:
        self._pickled = pickle.dumps(self._job)
        source = (
            executors.ProcessPool(self._workers)
            if self._scheduler is None
            else executors.dask_cluster(self._scheduler)
        )
        self._executor = self._resources.enter_context(source)

    def _run_here(self, batch: Batch) -> None:
        done: list[Measurement] = []
        try:
            for measurement in self._job.measure([site for _, site in batch], self._exact):
                done.append(measurement)
                self._report(1)
        finally:
            self._keep(batch, done)

    def _submit(self, batch: Batch) -> None:
        future: Future[list[Measurement]] = Future()
        sites = [site for _, site in batch]
        try:
            with executors.interrupts_deferred():
                if self._executor is not None:
                    future = self._executor.submit(
                        run_remotely, self._pickled, sites, self._exact, time_left()
                    )
        except BrokenExecutor as error:
            future.set_exception(error)
        self._running[future] = batch

    def _collect(self, timeout: float) -> None:
        for future in wait(self._running, timeout, FIRST_COMPLETED).done:
            try:
                done = future.result()
            except BrokenExecutor:
                self._restart()
                break
            except Exception as error:
                if self._scheduler is None:
                    raise
                raise RemtorError(f"the cluster at {self._scheduler} failed: {error!r}") from None
            self._keep(self._running.pop(future), done)
            self._report(len(done))
        if isinstance(self._executor, executors.ProcessPool) and self._executor.has_lost_a_worker():
            self._restart()
        stop_if_due()

    def _restart(self) -> None:
        """A worker process died, which breaks the whole pool: run the unfinished batches in a new one."""
        self._restarts += 1
        if self._restarts > POOL_RESTARTS:
            raise RemtorError(
                "the worker processes keep dying: memory may be short, or a script that asks for several "
                'jobs may lack its `if __name__ == "__main__":` guard'
            )
        self._resources.close()
        self._open()
        lost, self._running = self._running, {}
        for batch in lost.values():
            self._submit(batch)

    def _keep(self, batch: Batch, done: list[Measurement]) -> None:
        finished = list(zip(batch, done, strict=False))
        self.results.update((number, measurement) for (number, _), measurement in finished)
        if self._checkpoint is not None and done:
            self._checkpoint.add(((site, measurement) for (_, site), measurement in finished), self._exact)
