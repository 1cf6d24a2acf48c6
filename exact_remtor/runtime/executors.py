"""Where batches run: a pool of processes, or a Dask cluster. Both are `concurrent.futures` executors."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from exact_remtor.errors import RemtorError, import_extra


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ProcessPool(ProcessPoolExecutor):
    """A pool whose workers end at once when its `with` block ends, and also when this process is killed.

    The standard pool waits for ever for the rest of a result whose sender died, as it holds the pipe's
    other end itself. So the owner asks `has_lost_a_worker`, and leaving the block closes that end.
    """

    _call_queue: Any
    _result_queue: Any

    def __init__(self, workers: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._lifeline = context.Pipe(duplex=False)
        super().__init__(workers, context, initializer=_start_worker, initargs=(self._lifeline[0],))

    def has_lost_a_worker(self) -> bool:
        return bool(wait([process.sentinel for process in list(self._processes.values())], 0))

    def __exit__(self, *_: object) -> None:
        self._result_queue._writer.close()
        for process in list(self._processes.values()):
            process.kill()
        if sys.version_info < (3, 11, 5):  # Before that, a half-sent call could block the pool too.
            with suppress(OSError):
                self._call_queue._reader.close()
        self.shutdown(cancel_futures=True)
        for end in self._lifeline:
            end.close()


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Block Ctrl-C, so that a worker started in here never sees one. This process gets it afterwards."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(lifeline: Connection) -> None:
    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """The workers of the Dask scheduler at `address`. Dask runs a lost worker's batches again."""
    distributed = import_extra("distributed", "dask")
    logging.getLogger("distributed.client").setLevel(logging.ERROR)
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise RemtorError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
