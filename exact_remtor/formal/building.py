"""Builds the proved checker on first use, and keeps it in the user's cache."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from exact_remtor.errors import RemtorError

SOURCES = Path(__file__).with_name("coq")
_INSTALL = (
    'on Debian or Ubuntu run "apt install coq libzarith-ocaml-dev", and elsewhere "opam install coq.8.16.1"'
)


def proved_checker() -> Path:
    """The program, built from exactly the proofs that this package holds."""
    sources = sorted(path for ending in ("v", "ml", "sh") for path in SOURCES.glob(f"*.{ending}"))
    if not sources:
        raise RemtorError(f"the Coq proofs are missing from {SOURCES}: install exact-remtor again")
    digest = hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    cache = Path(
        os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "exact-remtor"
    ).absolute()
    program = cache / f"checker-{digest}"
    if not os.path.exists(program):
        _require_tools()
        try:
            cache.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                _build(scratch)
                Path(scratch, "checker").replace(program)
        except OSError as error:
            raise RemtorError(
                f"cannot build the proved checker in {cache}: {error.strerror or error}. "
                "Set XDG_CACHE_HOME to another folder"
            ) from None
    return program


def _require_tools() -> None:
    missing = [tool for tool in ("coqc", "ocamlfind", "sh") if shutil.which(tool) is None]
    if not missing and subprocess.run(["ocamlfind", "query", "zarith"], capture_output=True).returncode:
        missing = ["zarith"]
    if missing:
        raise RemtorError(
            f"the formal check needs Coq 8.16 and Zarith, and {missing[0]} is not installed: {_INSTALL}"
        )


def _build(folder: str) -> None:
    command = ["sh", str(SOURCES / "build.sh"), folder]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if run.returncode:
        cause = " ".join(run.stderr.split())[-300:]
        raise RemtorError(f"the proved checker did not build ({cause}). It needs Coq 8.16: {_INSTALL}")
