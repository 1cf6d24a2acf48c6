"""Texts that wait on disk, so that memory does not hold them."""

import os
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import IO

from exact_remtor.errors import RemtorError
from exact_remtor.runtime.files import FilePath

IN_MEMORY = 2**20
"""The bytes that a spool holds before it opens its file."""


class Spool(Mapping[int, str]):
    """Numbered texts in a nameless temporary file, on the disk of their `destination`."""

    def __init__(self, destination: FilePath) -> None:
        self._destination = os.fspath(destination)
        is_device = os.path.exists(destination) and not os.path.isfile(destination)
        folder = None if is_device else os.path.dirname(os.path.realpath(destination))
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY, dir=folder)  # noqa: SIM115
        self._places: dict[int, tuple[int, int]] = {}
        weakref.finalize(self, _discard, self._file)

    def __setitem__(self, number: int, text: str) -> None:
        try:
            self._places[number] = self._file.seek(0, os.SEEK_END), self._file.write(text.encode())
            self._file.flush()
        except OSError as error:
            raise RemtorError(f"cannot write {self._destination}: {error.strerror or error}") from None

    def append(self, text: str) -> None:
        self[len(self)] = text

    def __getitem__(self, number: int) -> str:
        start, length = self._places[number]
        self._file.seek(start)
        return self._file.read(length).decode()

    def __iter__(self) -> Iterator[int]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # On a full disk, closing fails as the last write did.
        file.close()
