"""The checkpoint: a journal of finished work (docs/long-runs.md has the format).

It is created atomically and then only appended to. Every line carries its own checksum, so a line that a
kill or a full disk cut short is recognised, dropped and worked out again.
Memory holds only where the lines start.
"""

import hashlib
import json
import os
import shutil
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from exact_remtor.arithmetic.algebraic import AlgebraicNumber
from exact_remtor.arithmetic.numbers import format_optional, format_vector, parse_integer, parse_number
from exact_remtor.certificates import encoding
from exact_remtor.certificates.models import model_record
from exact_remtor.errors import RemtorError
from exact_remtor.jobs.tasks import Measurement
from exact_remtor.model.problem import Problem
from exact_remtor.results.values import Bounds, Tolerance
from exact_remtor.runtime.files import FilePath, atomic_writer, check_writable, same_file, write_atomically
from exact_remtor.tolerances.measuring import BasicPoint

FORMAT = "exact-remtor-checkpoint"
VERSION = 2


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def open_checkpoint(
    checkpoint: FilePath | None, certificate: FilePath | None, problem: Problem, options: object
) -> "Checkpoint | None":
    """Either file is refused now, before any work is done, if it cannot be written."""
    for path in (certificate, checkpoint):
        if path is not None:
            check_writable(path)
    if certificate is not None and checkpoint is not None and same_file(certificate, checkpoint):
        raise RemtorError("the certificate would overwrite the checkpoint: name two files")
    return None if checkpoint is None else Checkpoint(checkpoint, problem, options)


class Checkpoint:
    """The journal at `path`, which must be about this problem and these options if it exists."""

    def __init__(self, path: FilePath, problem: Problem, options: object) -> None:
        self._path = Path(path)
        self._starts: dict[tuple[object, str], int] = {}
        header = {
            "format": FORMAT,
            "version": VERSION,
            "model": digest(model_record(problem)),
            "options": digest(options),
        }
        if self._path.suffix.lower() == ".gz":
            raise RemtorError(f"{self._path}: a checkpoint is appended to, so it cannot be gzipped")
        if not os.path.exists(path) or (os.path.isfile(path) and not os.path.getsize(path)):
            write_atomically(path, json.dumps(header) + "\n")
        with self._opened("rb") as stream:
            if self._version(stream.readline(1000), header) < VERSION:
                with atomic_writer(path) as renewed:  # Its lines stay valid.
                    renewed.write(json.dumps(header).encode() + b"\n")
                    shutil.copyfileobj(stream, renewed)
        with self._opened("rb") as stream:
            start = 0
            for line in stream:
                if entry := _entry(line):
                    kind, name = entry[0][:2]
                    self._starts[kind, name if isinstance(name, str) else digest(name)] = start
                start += len(line)

    @contextmanager
    def _opened(self, mode: str) -> Iterator[IO[bytes]]:
        try:
            with self._path.open(mode) as stream:
                yield stream
        except OSError as error:
            verb = "read" if mode == "rb" else "write"
            raise RemtorError(f"cannot {verb} the checkpoint {self._path}: {error.strerror}") from None

    def _version(self, line: bytes, header: dict[str, Any]) -> int:
        try:
            found = dict(json.loads(line))
        except (ValueError, TypeError):
            found = {}
        complaints = {
            "format": "is not a checkpoint",
            "version": f"is not of version 1 or {VERSION}, which this release reads",
            "model": "is the checkpoint of another model",
            "options": "is the checkpoint of a run with other options",
        }
        for key, complaint in complaints.items():
            if found.get(key) != header[key] and (key, found.get(key)) != ("version", 1):
                raise RemtorError(f"{self._path} {complaint}; it was left as it is")
        return int(found["version"])

    def has(self, kind: object, name: str) -> bool:
        return (kind, name) in self._starts

    def read(self, kind: object, name: str) -> list[Any] | None:
        """The entry whose key begins so."""
        if not self.has(kind, name):
            return None
        with self._opened("rb") as stream:
            stream.seek(self._starts[kind, name])
            return _entry(stream.readline())

    def write(self, entries: Iterable[list[Any]]) -> None:
        texts = (encoding.to_text(entry).encode() for entry in entries)
        with self._opened("ab") as stream:
            stream.write(b"".join(b"\n%08x %s" % (zlib.crc32(text), text) for text in texts))
            stream.flush()
            os.fsync(stream.fileno())

    def get(self, site: BasicPoint, exact: bool) -> Measurement | None:
        """What is known of a point. Evidence that refers to another of its bases comes to say so."""
        entry = self.read(exact, digest(format_vector(site.x))) if self._starts else None
        if entry is None:
            return None
        (_, _, *basis), number, bounds, evidence = entry
        if basis != [sorted(site.rows), sorted(site.columns)]:
            evidence = encoding.to_text({"basis": basis} | json.loads(evidence))
        if bounds is not None:
            lower, upper = bounds
            return Measurement(None, Bounds(parse_number(lower), upper and parse_number(upper)), evidence)
        polynomial, index, attained, signs = number
        value = AlgebraicNumber(tuple(map(parse_integer, polynomial)), index) if polynomial else None
        return Measurement(Tolerance(value, attained, tuple(signs)), None, evidence)

    def add(self, finished: Iterable[tuple[BasicPoint, Measurement]], exact: bool) -> None:
        entries = []
        for site, (tolerance, bounds, evidence) in finished:
            key = [exact, digest(format_vector(site.x)), sorted(site.rows), sorted(site.columns)]
            entry: list[Any] = [key, None, bounds and list(map(format_optional, bounds)), evidence]
            if tolerance is not None:
                value = tolerance.value
                number = (None, 0) if value is None else (format_vector(value.polynomial), value.index)
                entry[1] = [*number, tolerance.attained, tolerance.signs]
            entries.append(entry)
        self.write(entries)


def _entry(line: bytes) -> list[Any] | None:
    checksum, _, text = line.rstrip().partition(b" ")
    return json.loads(text) if text and checksum == b"%08x" % zlib.crc32(text) else None
