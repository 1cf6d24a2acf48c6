"""The standard streams, which may be closed, full, narrow or unable to print δ."""

import os
import shutil
import sys
from contextlib import suppress
from typing import TextIO

from exact_remtor.errors import RemtorError
from exact_remtor.report.spelling import respell

_WIDTHS = range(40, 161)


def spell(text: str, stream: TextIO | None = None) -> str:
    """The text as `stream`, by default standard output, can print it."""
    return respell(text, getattr(stream or sys.stdout, "encoding", None) or "utf-8")


def is_terminal() -> bool:
    return sys.stdout is not None and sys.stdout.isatty()


def width() -> int:
    """The terminal's width or COLUMNS, and 80 for a file or a pipe."""
    return min(max(shutil.get_terminal_size((80, 24)).columns, _WIDTHS[0]), _WIDTHS[-1])


def has_colour() -> bool:
    """Windows' old console would print the codes themselves, so there it takes Windows Terminal."""
    able = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    return able and is_terminal() and not os.environ.get("NO_COLOR")


def require_output() -> None:
    if sys.stdout is None:
        raise RemtorError("cannot write to standard output: it is closed")


def write(text: str, *, document: bool = False) -> None:
    """Print on standard output. A `document` that goes to a file or a pipe is UTF-8, whatever the locale.

    A reader that leaves early, as `head` does, is no error.
    """
    require_output()
    stream = sys.stdout
    try:
        if hasattr(stream, "buffer") and not is_terminal():
            data = text.encode(errors="backslashreplace") if document else spell(text).encode(stream.encoding)
            stream.flush()
            rest = memoryview(data)
            while rest:  # Under python -u a write may be partial, which the text layer would not notice.
                rest = rest[stream.buffer.write(rest) :]
        else:
            stream.write(spell(text))
        stream.flush()
    except OSError as error:
        _abandon(stream)
        if not isinstance(error, BrokenPipeError):
            raise RemtorError(f"cannot write to standard output: {error.strerror or error}") from None


def tell(message: str) -> None:
    """Print a line on standard error, if it can take one."""
    if sys.stderr is not None:
        try:
            print(spell(message, sys.stderr), file=sys.stderr, flush=True)
        except OSError:
            _abandon(sys.stderr)


def fail(error: OSError) -> int:
    """Tell of a system error that nothing else has explained, and return the exit code."""
    with suppress(RemtorError):
        write("")
    if not isinstance(error, BrokenPipeError):
        tell(f"exact-remtor: error: {error}")
    return 2


def _abandon(stream: TextIO) -> None:
    """Drop what a failed stream still holds, or the interpreter would fail on it again as it exits."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
