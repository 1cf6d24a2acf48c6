"""`verify`: the stand-alone checker behind the package's interface."""

import io
import os
import sys
from contextlib import nullcontext, suppress
from typing import Any, BinaryIO, cast

from exact_remtor import checker
from exact_remtor.certificates.models import model_record
from exact_remtor.errors import RemtorError
from exact_remtor.model.limits import require_problem
from exact_remtor.model.problem import Problem
from exact_remtor.results.answers import Verification
from exact_remtor.runtime.deadlines import Progress, check_run
from exact_remtor.runtime.files import FilePath, path_text


def verify(
    certificate: FilePath, model: Problem | None = None, *, progress: Progress | None = None
) -> Verification:
    """Check a certificate file (`-` is standard input); with `model`, also that it is about that model.

    `progress` is as for `rank`, and counts the kilobytes read.
    """
    name = path_text(certificate)
    check_run(None, progress)
    if model is not None:
        require_problem(model)
    if certificate == "-" and sys.stdin is None:
        raise RemtorError("cannot read standard input: it is closed")
    try:
        with nullcontext(sys.stdin.buffer) if certificate == "-" else open(name, "rb") as stream:
            source = stream if progress is None else cast(BinaryIO, _Watched(stream, progress))
            return Verification(True, tuple(checker.verify(source, model and model_record(model))))
    except checker.Rejected as rejection:
        return Verification(False, reason=str(rejection))
    except OSError as error:
        raise RemtorError(f"cannot read {name}: {error.strerror or error}") from None


class _Watched(io.RawIOBase):
    """A stream that reports how much of it was read. The checker streams, so that is its progress."""

    def __init__(self, stream: BinaryIO, progress: Progress) -> None:
        self._stream, self._progress, self._read = stream, progress, 0
        self._total: int | None = None
        with suppress(OSError):
            self._total = os.fstat(stream.fileno()).st_size // 1000 or None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        self._read += len(data)
        self._progress("kilobytes", self._read // 1000, self._total)
        return len(data)
