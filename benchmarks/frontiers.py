"""CPU seconds for the exact frontier of each model, and for checking its certificate.

    python benchmarks/frontiers.py FOLDER_OR_MODEL... [--time-limit SECONDS]

A known answer beside a model is compared: NAME.frontier.json (a list of vertices) or inner's NAME.res.
The exit code is 1 if an answer differs or a certificate is rejected.
"""

import argparse
import json
import sys
import tempfile
import time
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np

import exact_remtor

SUFFIXES = {".vlp", ".mps", ".mop", ".lp"}


def comparison(model, image):
    """Whether the image is the known one; None if none is known."""
    vertices = {point.objectives for point in image.points}
    listed, printed = model.with_suffix(".frontier.json"), model.with_suffix(".res")
    if listed.exists():
        return vertices == {tuple(map(Fraction, each)) for each in json.loads(listed.read_text())}
    if not printed.exists():
        return None
    lines = [line.split() for line in printed.read_text().splitlines()]
    known, facets = ([tuple(map(Fraction, line[1:])) for line in lines if line[:1] == [tag]] for tag in "VF")
    ours = unit([[*(-weight for weight in facet.weights), facet.offset] for facet in image.facets])
    # inner prints some facets as rounded decimals.
    matches = [np.flatnonzero(abs(ours - each).max(axis=1) < 1e-11).tolist() for each in unit(facets)]
    return vertices == set(known) and sorted(matches) == [[n] for n in range(len(ours))]


def unit(inequalities):
    """The same inequalities in floats, with weights that sum to 1."""
    rows = np.array(inequalities, dtype=float)
    return rows / rows[:, :-1].sum(axis=1, keepdims=True)


def measure(model, seconds, certificate):
    """Print one row, and return whether all is well."""
    problem = exact_remtor.read(model)
    start = time.process_time()
    image = exact_remtor.frontier(problem, certificate=certificate, time_limit=seconds)
    solved = time.process_time()
    verdict = exact_remtor.verify(certificate, problem)
    checked = time.process_time()
    agrees = comparison(model, image) if image.status != "incomplete" else None
    notes = [{True: "as known", False: "DIFFERS", None: ""}[agrees], "" if verdict else verdict.reason]
    if len(problem.objectives) == 1 and image.points:
        notes.append(f"optimum {float(image.points[0].objectives[0]):.10g}")
    cells = [model.stem, image.status, len(image.points), len(image.directions), len(image.facets)]
    cells += [f"{solved - start:.2f}", f"{checked - solved:.2f}", " ".join(filter(None, notes))]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return verdict.valid and agrees is not False


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", exact_remtor.RemtorWarning)
    models = []
    for path in arguments.paths:
        models += sorted(p for p in path.iterdir() if p.suffix in SUFFIXES) if path.is_dir() else [path]
    exact_remtor.frontier(exact_remtor.read("example:market"))  # Imports are not part of the times.
    print("| model | status | vertices | directions | facets | solve s | check s | notes |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(model, arguments.time_limit, Path(folder, "proof.json")) for model in models]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
