"""Atomic output files."""

import gzip
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from exact_remtor.errors import RemtorError

FilePath = str | os.PathLike[str]


def path_text(path: object) -> str:
    """The path as text. Anything that cannot name a file is refused."""
    text = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(text, str):
        raise RemtorError(f"expected the path of a file, not {type(path).__name__}")
    if not text or "\0" in text:
        raise RemtorError(f"{text!r} is not the path of a file")
    return text


def same_file(path: FilePath, other: FilePath) -> bool:
    """Whether both name one file, which need not exist yet."""
    path, other = path_text(path), path_text(other)
    try:
        return os.path.samefile(path, other)
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)


def check_writable(path: FilePath) -> None:
    """Refuse a destination that cannot be written, before long work is spent on its content."""
    name = path_text(path)
    target = Path(name)
    if path == "-":
        raise RemtorError("cannot write to - here: give the name of a file")
    if name.endswith(("/", os.sep)):
        raise RemtorError(f"cannot write {name}: it is a folder")
    if os.path.isdir(target):
        raise RemtorError(f"cannot write {target}: it is a folder")
    if not os.path.isdir(target.parent):
        raise RemtorError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not os.access(target if os.path.exists(target) else target.parent, os.W_OK):
        raise RemtorError(f"cannot write {target}: permission denied")


@contextmanager
def atomic_writer(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces `path` only once it is whole. A `.gz` name is compressed."""
    check_writable(path)
    try:
        with _replacing(Path(path)) as stream:
            if os.fspath(path).lower().endswith(".gz"):
                with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as compressed:
                    yield cast(BinaryIO, compressed)
            else:
                yield stream
    except OSError as error:
        raise RemtorError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Write a whole file, text as UTF-8."""
    with atomic_writer(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
