"""The certificate file: one JSON array, with a header and then one record on each line."""

from collections.abc import Iterable

from exact_remtor.arithmetic.numbers import format_vector
from exact_remtor.certificates import encoding
from exact_remtor.certificates.models import model_record
from exact_remtor.files import FilePath, atomic_writer
from exact_remtor.model.problem import Problem
from exact_remtor.model.radii import Radii

FORMAT = "exact-remtor-certificate"
VERSION = 1


def write_certificate(
    path: FilePath,
    claim: str,
    status: str,
    problem: Problem,
    records: Iterable[encoding.Record | str],
    radii: Radii | None = None,
) -> None:
    """Write the file atomically. A record may be JSON text already."""
    header = {
        "format": FORMAT,
        "version": VERSION,
        "claim": claim,
        "status": status,
        "model": model_record(problem),
        "radii": radii and [format_vector(row) for row in radii],
    }
    with atomic_writer(path) as stream:
        stream.write(f"[{encoding.to_text(header)}".encode())
        for record in records:
            stream.write(f",\n{record if isinstance(record, str) else encoding.to_text(record)}".encode())
        stream.write(b"]\n")
