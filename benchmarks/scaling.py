"""How the time and memory of `rank` grow with size, and on hard cases.

python benchmarks/scaling.py [--time-limit SECONDS] [WORD ...]
"""

import argparse
import tempfile
from pathlib import Path

import ours
from isolation import isolated, print_header, print_row

TIED = {"costs": (1, 5)}
CASES = [  # The model, what is special about it, options for its family, options for `rank`.
    *((f"dense-2-{size}-{size}", "", {}, {}) for size in (50, 100, 200, 500)),
    ("dense-2-500-500", "`--top 5`", {}, {"top": 5}),
    *((f"dense-3-{size}-{size}", "", {}, {}) for size in (20, 50, 100)),
    ("dense-3-200-200", "`--top 5`", {}, {"top": 5}),
    *((f"transport-2-{size}-{size}", "", {}, {}) for size in (10, 30, 60)),
    ("dense-3-50-50", "large δmax: `--vary 1:*`", {}, {"vary": "1:*"}),
    ("dense-1-100-100", "large δmax: one objective, `--vary '*:1'`", {}, {"vary": "*:1"}),
    ("dense-8-12-12", "8 objectives", {}, {}),
    ("dense-8-20-20", "8 objectives", {}, {}),
    ("transport-2-10-10", "costs 1 to 5", TIED, {}),
    ("transport-2-20-20", "costs 1 to 5", TIED, {}),
    ("transport-2-20-20", "costs 1 to 5, `--distinct-outcomes`", TIED, {"distinct_outcomes": True}),
    ("dense-3-20-20", "`--no-guide`", {}, {"guide": False}),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="run only the cases that contain one of these"
    )
    parser.add_argument("--time-limit", type=float, default=120)
    arguments = parser.parse_args()
    columns = ["model", "case", "points", "exact δmax", "largest δmax", "s", "MB", "certificate MB"]
    print_header(f"`rank` with a certificate, stopped after {arguments.time_limit:g} s", columns)
    for name, case, family, options in CASES:
        if arguments.words and not any(word in f"{name} {case}" for word in arguments.words):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "c.json"
            run = isolated(
                ours.rank, ours.model(name, **family), path, options | {"time_limit": arguments.time_limit}
            )
            points = run.answer.points + run.answer.unranked
            exact = [float(point.tolerance) for point in points if point.tolerance]
            count = f"{len(points)}{' (stopped)' * (run.answer.status == 'incomplete')}"
            print_row(
                name, case, count, len(exact), max(exact, default=""), *run[1:], path.stat().st_size / 1e6
            )


if __name__ == "__main__":
    main()
