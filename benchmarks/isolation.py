"""Runs each measurement in a fresh process, so that it has its own peak memory and can be cut off."""

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"


class Measured(NamedTuple):
    answer: Any
    seconds: float
    megabytes: float


def _child(
    sender: Connection, function: Callable[..., tuple[Any, float]], arguments: tuple, runs: int
) -> None:
    answer, seconds = function(*arguments)
    for _ in range(runs - 1 if seconds < 5 else 0):
        seconds = min(seconds, function(*arguments)[1])
    sender.send(Measured(answer, seconds, _peak_megabytes()))


def _peak_megabytes() -> float:
    if sys.platform == "linux":  # ru_maxrss would include the parent's peak.
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def isolated(
    function: Callable[..., tuple[Any, float]], *arguments: Any, runs: int = 1, limit: float = 1800
) -> Measured | None:
    """`function` returns an answer and its seconds. A short one counts its best run. None after `limit`."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(sender, function, arguments, runs))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else None
    finally:
        process.kill()
        process.join()


def fastest(runs: Iterable[Measured | None]) -> Measured | None:
    return min(filter(None, runs), key=lambda run: run.seconds, default=None)


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    """The function's answer and its processor seconds, with start-up excluded."""
    import highspy  # noqa: F401  The engine loads it on first use.

    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def print_row(*cells: object) -> None:
    print(
        "|",
        " | ".join(
            f"{cell:.3g}"
            if isinstance(cell, float) and cell < 100
            else f"{cell:.0f}"
            if isinstance(cell, float)
            else str(cell)
            for cell in cells
        ),
        "|",
        flush=True,
    )


def print_header(title: str, columns: Sequence[str]) -> None:
    print(f"\n{title}\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))
