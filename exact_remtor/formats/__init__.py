"""Model files: one reader and one writer for each format."""

from pathlib import Path

from exact_remtor.errors import RemtorError
from exact_remtor.files import FilePath
from exact_remtor.formats.json_reader import read_json
from exact_remtor.formats.source import load
from exact_remtor.formats.vlp_reader import read_vlp
from exact_remtor.model.problem import Problem

EXAMPLES = ("market", "gass-roy", "transportation")


def read(source: FilePath, *, format: str | None = None, relax: bool = False) -> Problem:
    """Read a model from a path, from standard input (`-`), or from `example:NAME`."""
    if isinstance(source, str) and source.startswith("example:"):
        name = source.removeprefix("example:")
        if name not in EXAMPLES:
            raise RemtorError(f"there is no {source}: the examples are {', '.join(EXAMPLES)}")
        source = Path(__file__).parent.parent / "examples" / f"{name}.json"
    loaded = load(source)
    return read_json(loaded) if (format or loaded.suffix) == "json" else read_vlp(loaded)
