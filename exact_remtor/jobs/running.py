"""What the stages of one run share: its time, its workers and its checkpoint."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from exact_remtor.jobs.checkpoint import Checkpoint
from exact_remtor.jobs.search_journal import SearchJournal
from exact_remtor.runtime.deadlines import limited
from exact_remtor.runtime.errands import Errands
from exact_remtor.runtime.workers import Scheduler, Workers


class Run(NamedTuple):
    workers: Workers
    checkpoint: Checkpoint | None
    errands: Errands


@contextmanager
def running(
    time_limit: float | None,
    jobs: int | None,
    scheduler: Scheduler | None,
    checkpoint: Checkpoint | None = None,
) -> Iterator[Run]:
    """The workers end with the block, and the checkpoint then has every finished errand."""
    journal = None if checkpoint is None else SearchJournal(checkpoint)
    with limited(time_limit), Workers(jobs, scheduler) as workers:
        try:
            yield Run(workers, checkpoint, Errands(workers, journal))
        finally:
            if journal:
                journal.flush()
