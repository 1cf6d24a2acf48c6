"""The records of a certificate in order, with checks of single records perhaps done by other processes."""

import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from gzip import BadGzipFile
from itertools import islice
from typing import Any, TypeVar

from .reading import Record, Rejected

Result = TypeVar("Result")
Mapper = Callable[[Callable[[Any], Any], list[Any]], Iterable[Any]]
"""Like `map`: the results of a picklable function on a list of picklable tasks, in order."""

TASK_LENGTH = 2**17
"""A task ends with the record that brings it to so many characters."""
TASKS = 64
"""The most tasks that are held at once."""

_FAULTS: dict[Any, str] = {
    StopIteration: "the proof ends too early",
    RecursionError: "the JSON is nested too deeply",
    MemoryError: "there is not enough memory to check it",
    (BadGzipFile, EOFError, zlib.error): "the gzip stream is damaged or cut short",
    UnicodeError: "the file is not UTF-8 text",
    (LookupError, TypeError, ValueError, ArithmeticError, AttributeError): "a value has the wrong form",
}


def reason(error: Exception) -> str:
    """Why an error rejects the certificate. One that is no fault of the certificate is raised again."""
    if isinstance(error, Rejected):
        return str(error)
    for kinds, words in _FAULTS.items():
        if isinstance(error, kinds):
            return words
    raise error


class Body(Iterator[Record]):
    """Records, each given with the length of its text. `position` is that of the one being checked."""

    def __init__(self, sized: Iterator[tuple[Record, int]], mapper: Mapper | None) -> None:
        self.position, self._sized, self._mapper = 0, sized, mapper

    def __next__(self) -> Record:
        self.position += 1
        return next(self._sized)[0]

    def results(self, check: Callable[[Record], Result], count: int | None) -> Iterator[Result]:
        if self._mapper is None:
            yield from map(check, islice(self, count))
            return
        failures: list[Exception] = []
        tasks, start = _tasks(islice(self._sized, count), failures), self.position
        while held := list(islice(tasks, TASKS)):
            for task, (found, fault) in zip(held, self._mapper(partial(_run, check), held), strict=True):
                for result in found:
                    self.position += 1
                    yield result
                if len(found) < len(task):
                    self.position += 1
                    raise Rejected(fault)
        if self.position - start != count:
            self.position += 1
        if failures:
            raise failures[0]


def each_checked(
    check: Callable[[Record], Result], records: Iterable[Record], count: int | None = None
) -> Iterator[Result]:
    """The results of a picklable check on the next `count` records, or on all, as far as there are any."""
    return records.results(check, count) if isinstance(records, Body) else map(check, islice(records, count))


def _tasks(sized: Iterator[tuple[Record, int]], failures: list[Exception]) -> Iterator[list[Record]]:
    """A failure to read waits until the records before it are checked."""
    task, total = [], 0
    try:
        for record, length in sized:
            task.append(record)
            if (total := total + length) >= TASK_LENGTH:
                yield task
                task, total = [], 0
    except Exception as error:
        failures.append(error)
    if task:
        yield task


def _run(check: Callable[[Record], Result], task: list[Record]) -> tuple[list[Result], str]:
    found: list[Result] = []
    try:
        for record in task:
            found.append(check(record))
    except Exception as error:
        return found, reason(error)
    return found, ""
