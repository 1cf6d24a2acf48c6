"""Solvers' results: one reader for each format."""

import os
import re
from typing import Any

from exact_remtor.errors import RemtorError
from exact_remtor.formats.json_reader import parse_json
from exact_remtor.formats.source import Source, load
from exact_remtor.formats.workbook import is_workbook
from exact_remtor.model.problem import Problem
from exact_remtor.results.validation import Claim
from exact_remtor.validation.readers import bensolve, document, highs, inner, polyscip, table
from exact_remtor.validation.readers.lines import located
from exact_remtor.validation.submission import Submission

_SOLVERS = {"highs": highs, "polyscip": polyscip, "inner": inner, "bensolve": bensolve}
FORMATS = (*sorted(_SOLVERS), "csv", "json")

_JSON = re.compile(r'\s*(\{|\[\s*[\[\]{"]|\[[^\]\n]*,|\[\s*\n)')
_MODEL = re.compile(r'^(p\s+vlp\s|ENDATA\s*$|subject to\s*$)|"exact-remtor-(model|certificate)"', re.M | re.I)


def read_result(result: Any, problem: Problem, format: str | None, claim: Claim | None) -> Submission:
    """Read a path, standard input (`-`), or points in memory."""
    if format is not None and format not in FORMATS:
        raise RemtorError(f"the result's format is one of {', '.join(FORMATS)}, not {format!r}")
    if not isinstance(result, str | os.PathLike):
        return document.read(result, problem, claim, "memory")
    source = load(result)
    if not is_workbook(source) and not source.text.strip():
        raise source.error("it is empty")
    with source.holding_warnings():
        format = format or _detect(source, problem)
        if format == "csv":
            return table.read(source, problem, claim)
        if format == "json":
            parsed = parse_json(source)
            with located(source):
                return document.read(parsed, problem, claim, "json")
        submission: Submission = _SOLVERS[format].read(source, problem)
        return submission


def _detect(source: Source, problem: Problem) -> str:
    if is_workbook(source):
        return "csv"
    if _MODEL.search(source.text):
        raise source.error("this is a model or a certificate, not a solver's result")
    if source.suffix == "json" or _JSON.match(source.text):
        return "json"
    return next((name for name, reader in _SOLVERS.items() if reader.recognises(source, problem)), "csv")
