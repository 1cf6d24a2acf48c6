"""`verify`: the stand-alone checker behind the package's interface."""

import os
import sys

from exact_remtor import checker
from exact_remtor.certificates.models import model_record
from exact_remtor.errors import RemtorError
from exact_remtor.files import FilePath
from exact_remtor.model.problem import Problem
from exact_remtor.results.answers import Verification


def verify(certificate: FilePath, model: Problem | None = None) -> Verification:
    """Check a certificate file (`-` is standard input); with `model`, also that it is about that model."""
    if model is not None and not isinstance(model, Problem):
        raise RemtorError(f"expected a Problem, not {type(model).__name__}: read(path) loads one from a file")
    source = sys.stdin.buffer if certificate == "-" else certificate
    try:
        return Verification(True, tuple(checker.verify(source, model and model_record(model))))
    except checker.Rejected as rejection:
        return Verification(False, reason=str(rejection))
    except OSError as error:
        raise RemtorError(f"cannot read {os.fspath(certificate)}: {error.strerror or error}") from None
