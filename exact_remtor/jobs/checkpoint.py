"""The checkpoint: a journal of finished measurements (docs/long-runs.md has the format).

It is created atomically and then only appended to. Every line carries its own checksum, so a line that a
kill or a full disk cut short is recognised, dropped and measured again.
"""

import hashlib
import json
import os
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from exact_remtor.arithmetic.algebraic import AlgebraicNumber
from exact_remtor.arithmetic.numbers import format_optional, format_vector, parse_integer, parse_number
from exact_remtor.certificates import encoding
from exact_remtor.certificates.models import model_record
from exact_remtor.errors import RemtorError
from exact_remtor.jobs.tasks import Measurement
from exact_remtor.model.problem import Problem
from exact_remtor.results.values import Bounds, Tolerance
from exact_remtor.runtime.files import FilePath, write_atomically
from exact_remtor.tolerances.measuring import BasicPoint

FORMAT = "exact-remtor-checkpoint"
VERSION = 1


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _key(site: BasicPoint, exact: bool) -> list[object]:
    return [exact, format_vector(site.x), sorted(site.rows), sorted(site.columns)]


class Checkpoint:
    """The journal at `path`, which must be about this problem and these options if it exists."""

    def __init__(self, path: FilePath, problem: Problem, options: object) -> None:
        self._path = Path(path)
        self._known: dict[str, Measurement] = {}
        header = {
            "format": FORMAT,
            "version": VERSION,
            "model": _digest(model_record(problem)),
            "options": _digest(options),
        }
        if self._path.suffix.lower() == ".gz":
            raise RemtorError(f"{self._path}: a checkpoint is appended to, so it cannot be gzipped")
        try:
            if not self._path.exists() or (self._path.is_file() and not self._path.stat().st_size):
                write_atomically(path, json.dumps(header) + "\n")
            with self._path.open("rb") as stream:
                self._compare(stream.readline(1000), header)
                for line in stream:
                    self._load(line)
        except OSError as error:
            raise RemtorError(f"cannot read the checkpoint {self._path}: {error.strerror}") from None

    def _compare(self, line: bytes, header: dict[str, Any]) -> None:
        try:
            found = dict(json.loads(line))
        except (ValueError, TypeError):
            found = {}
        complaints = {
            "format": "is not a checkpoint",
            "version": f"is not of version {VERSION}, which this release reads",
            "model": "is the checkpoint of another model",
            "options": "is the checkpoint of a run with other options",
        }
        for key, complaint in complaints.items():
            if found.get(key) != header[key]:
                raise RemtorError(f"{self._path} {complaint}; it was left as it is")

    def _load(self, line: bytes) -> None:
        checksum, _, text = line.rstrip().partition(b" ")
        if not text or checksum != b"%08x" % zlib.crc32(text):
            return
        site, exact, bounds, evidence = json.loads(text)
        key = encoding.to_text(site)
        if bounds is not None:
            lower, upper = bounds
            self._known[key] = Measurement(
                None, Bounds(parse_number(lower), upper and parse_number(upper)), evidence
            )
            return
        polynomial, index, attained, signs = exact
        value = AlgebraicNumber(tuple(map(parse_integer, polynomial)), index) if polynomial else None
        self._known[key] = Measurement(Tolerance(value, attained, tuple(signs)), None, evidence)

    def get(self, site: BasicPoint, exact: bool) -> Measurement | None:
        return self._known.get(encoding.to_text(_key(site, exact)))

    def add(self, finished: Iterable[tuple[BasicPoint, Measurement]], exact: bool) -> None:
        lines = []
        for site, (tolerance, bounds, evidence) in finished:
            entry: list[Any] = [
                _key(site, exact),
                None,
                bounds and list(map(format_optional, bounds)),
                evidence,
            ]
            if tolerance is not None:
                value = tolerance.value
                number = (None, 0) if value is None else (format_vector(value.polynomial), value.index)
                entry[1] = [*number, tolerance.attained, tolerance.signs]
            text = encoding.to_text(entry).encode()
            lines.append(b"\n%08x %s" % (zlib.crc32(text), text))
        try:
            with self._path.open("ab") as stream:
                stream.write(b"".join(lines))
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise RemtorError(f"cannot write the checkpoint {self._path}: {error.strerror}") from None
