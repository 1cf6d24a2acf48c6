"""Show that reading a model takes time in proportion to its size.

Run `python benchmarks/reading.py [FORMAT ...]`. It prints a Markdown table of processor seconds.
"""

import random
import sys
import tempfile
import time
import zipfile
from fractions import Fraction
from pathlib import Path

from exact_remtor.formats import read, write
from exact_remtor.model.parts import Constraint, Objective, Terms, Variable, terms_of
from exact_remtor.model.problem import Problem

MEGABYTES = (1, 3, 10)
COLUMNS = 100


def model(rows: int) -> Problem:
    """Dense rows of random five-digit decimals."""
    generator = random.Random(rows)

    def terms() -> Terms:
        return terms_of(Fraction(generator.randrange(1, 100_000), 100) for _ in range(COLUMNS))

    return Problem.from_parts(
        [Objective(f"f{i}", "max", terms()) for i in (1, 2, 3)],
        [Variable(f"x{j + 1}") for j in range(COLUMNS)],
        [Constraint(f"r{i + 1}", terms(), None, Fraction(1000)) for i in range(rows)],
    )


def unpacked_size(path: Path) -> int:
    if path.suffix != ".xlsx":
        return path.stat().st_size
    with zipfile.ZipFile(path) as archive:
        return sum(member.file_size for member in archive.infolist())


def seconds_to_read(path: Path, megabytes: int) -> float:
    write(model(200), path)
    problem = model(round(203 * megabytes * 1e6 / unpacked_size(path)))
    write(problem, path)
    start = time.process_time()
    again = read(path)
    seconds = time.process_time() - start
    if again != problem:
        raise SystemExit(f"{path.name} was not read back as it was written")
    return seconds


def main() -> None:
    print("| format | " + " | ".join(f"{size} MB" for size in MEGABYTES) + " |")
    print("|---" * (len(MEGABYTES) + 1) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or ("vlp", "mps", "lp", "json", "csv", "xlsx"):
            times = [seconds_to_read(Path(folder, f"model.{name}"), size) for size in MEGABYTES]
            print(f"| {name} | " + " | ".join(f"{seconds:.2f}" for seconds in times) + " |", flush=True)


if __name__ == "__main__":
    main()
