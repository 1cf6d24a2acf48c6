"""The public surface as data. `python -m tests.released.surface FOLDER` freezes it for a release."""

import contextlib
import gzip
import inspect
import io
import json
import pickle
import re
import sys
import tempfile
from pathlib import Path

import exact_remtor as er
from exact_remtor import checker, cli, testing

EFFICIENT, DOMINATED = "1,1,1,0,0,0,0,2", "0,0,0,0,1,1,1,2"
COMMAND_LINES = [
    "rank example:market",
    "rank example:transportation --top 1 --additive --vary 1:*",
    "rank example:gass-roy --distinct-outcomes",
    "vertices example:transportation",
    "frontier example:market",
    f"tolerance example:market --point {EFFICIENT}",
    f"tolerance example:market --point {DOMINATED}",
    f"intervals example:market --point {EFFICIENT}",
    "compare example:market --vary 1:* --vary 2:*",
]


def _parameters(function):
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed]


def signatures():
    """For each public name and member its parameters, or None if it cannot be called."""
    found = {}
    for module in (er, testing, checker):
        for name in module.__all__:
            value, prefix = getattr(module, name), f"{module.__name__}.{name}"
            found[prefix] = _parameters(value)
            if inspect.isclass(value) and not issubclass(value, BaseException):
                for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
                    if not member.startswith("_"):
                        own = getattr(value, member, None)
                        found[f"{prefix}.{member}"] = _parameters(own) if inspect.isroutine(own) else None
    return dict(sorted(found.items()))


def printed(*words):
    raw = io.BytesIO()
    stream = io.TextIOWrapper(raw, encoding="utf-8")
    with contextlib.redirect_stdout(stream), contextlib.suppress(SystemExit):
        cli.main(words)
    stream.flush()
    return raw.getvalue().decode()


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]\b(?!-)", printed(command, "--help"))))


def results():
    """One result of each kind."""
    market = er.read("example:market")
    unbounded = er.Problem([[1, 0], [-1, -1]], sense="max")
    with tempfile.TemporaryDirectory() as folder:
        proof, claimed = Path(folder, "proof.json"), Path(folder, "points.csv")
        ranking = er.rank(market, certificate=proof)
        claimed.write_text("utility_A,utility_B\n4,7\n7,5\n")
        judged = {"verify": er.verify(proof), "validate": er.validate(market, claimed)}
    return judged | {
        "rank": ranking,
        "rays": er.rank(unbounded),
        "infeasible": er.vertices(er.Problem([1], bounds=(2, 1))),
        "frontier": er.frontier(market),
        "tolerance": er.tolerance(market, EFFICIENT),
        "dominated": er.tolerance(market, DOMINATED),
        "intervals": er.intervals(market, EFFICIENT),
    }


if __name__ == "__main__":
    objects = results()
    frozen = {
        "signatures": signatures(),
        "flags": {command: flags(command) for command in cli.COMMANDS},
        "printed": {line: json.loads(printed(*line.split(), "--json")) for line in COMMAND_LINES},
        "results": {name: result.to_json() for name, result in objects.items()},
    }
    sections = (
        f"{json.dumps(title)}: {{\n" + ",\n".join(json.dumps({k: v})[1:-1] for k, v in part.items()) + "}"
        for title, part in frozen.items()
    )
    Path(sys.argv[1], "surface.json").write_text("{" + ",\n".join(sections) + "}\n")
    objects |= {"error": er.RemtorError("cause"), "warning": er.RemtorWarning("cause")}
    Path(sys.argv[1], "results.pickle.gz").write_bytes(gzip.compress(pickle.dumps(objects), mtime=0))
