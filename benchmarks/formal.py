"""The time of the formal check beside that of the Python checker, on the certificates of `rank`.

python benchmarks/formal.py [--time-limit SECONDS] MODEL ...

A model is a file, or a name like dense-3-50-50. The exit code is 1 if a check takes over 100 times as long.
"""

import argparse
import os
import tempfile
from pathlib import Path
from typing import Any

import ours
from isolation import isolated, print_header, print_row, timed

import exact_remtor
from exact_remtor.formal import building, check_formally

TARGET = 100


def formal(certificate: Path) -> tuple[Any, float]:
    """The result with the proved checker's seconds, and those of both steps together."""
    building.proved_checker()
    before = os.times()
    result, seconds = timed(check_formally, certificate)
    after = os.times()
    if not result.valid:
        raise SystemExit(result.to_text())
    proved = after.children_user + after.children_system - before.children_user - before.children_system
    return (result, proved), seconds + proved


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", metavar="MODEL")
    parser.add_argument("--time-limit", type=float, default=120)
    arguments = parser.parse_args()
    columns = ["model", "points", "`verify` s", "formal check s", "in the proved checker", "ratio"]
    print_header("The formal check, with the proved checker already built", columns)
    worst = 0.0
    for name in arguments.models:
        problem = exact_remtor.read(name) if os.path.exists(name) else ours.model(name)
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "c.json"
            ranking = isolated(ours.rank, problem, path, {"time_limit": arguments.time_limit}).answer
            plain, run = isolated(ours.verify, path, runs=3), isolated(formal, path, runs=3)
        (result, proved), ratio = run.answer, run.seconds / plain.seconds
        count = f"{len(result.brackets)}{' (stopped)' * (ranking.status == 'incomplete')}"
        print_row(Path(name).name.partition(".")[0], count, plain.seconds, run.seconds, proved, ratio)
        worst = max(worst, ratio)
    return int(worst > TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
