"""What the readers of solvers' own files share."""

from collections.abc import Iterator
from contextlib import contextmanager

from exact_remtor.errors import RemtorError
from exact_remtor.formats.source import Source


@contextmanager
def located(source: Source, line: int | None = None) -> Iterator[None]:
    """Make the block's errors name the file and the line."""
    try:
        yield
    except RemtorError as error:
        raise source.error(error, line) from None


def content(source: Source) -> Iterator[tuple[int, str]]:
    """The trimmed lines with their numbers, but for blank ones and comments."""
    trimmed = ((number, line.strip()) for number, line in source.lines())
    return ((number, line) for number, line in trimmed if not line.startswith("#"))
