"""Our side of each measurement. Like the peers, each function returns an answer and processor seconds."""

from pathlib import Path
from typing import Any

from isolation import timed

import exact_remtor
from exact_remtor import Problem
from exact_remtor.research.corpus import families


def model(name: str, folder: Path | None = None, **options: Any) -> Problem:
    """The file NAME.vlp if `folder` has it, or else the seeded model with a name like dense-3-50-50."""
    if folder is not None and (folder / f"{name}.vlp").exists():
        return exact_remtor.read(folder / f"{name}.vlp")
    family, *sizes = name.replace("transport-", "transportation-").split("-")
    return families.FAMILIES[family](*map(int, sizes), **options)


def vertices(problem: Problem) -> tuple[Any, float]:
    return timed(exact_remtor.vertices, problem)


def rank(problem: Problem, certificate: Path, options: dict[str, Any]) -> tuple[Any, float]:
    return timed(exact_remtor.rank, problem, certificate=certificate, **options)


def verify(certificate: Path) -> tuple[Any, float]:
    verdict, seconds = timed(exact_remtor.verify, certificate)
    if not verdict.valid:
        raise SystemExit(f"the certificate was rejected: {verdict.reason}")
    return verdict, seconds
