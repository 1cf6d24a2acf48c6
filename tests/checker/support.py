"""Certificates as lists of records, and the checker's verdict on them."""

import io
import json
import tempfile
from pathlib import Path

from exact_remtor import checker

ROOT = Path(__file__).parents[2]
CHECKER = ROOT / "exact_remtor" / "checker"
MODELS = ROOT / "tests" / "reference" / "models"


def encode(records):
    return records if isinstance(records, bytes) else json.dumps(records).encode()


def claims(records, model=None):
    return checker.verify(io.BytesIO(encode(records)), model)


def refusal(records, model=None, using=checker):
    """Why the certificate is rejected, or None if it is accepted."""
    try:
        using.verify(io.BytesIO(encode(records)), model)
    except using.Rejected as rejection:
        return str(rejection)
    return None


def certified(function, *arguments, **options):
    """The records of the certificate that a function of the engine writes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        function(*arguments, certificate=path, **options)
        return json.loads(path.read_text())


def places(value, path=()):
    """The path to each value within JSON data, with that value."""
    yield path, value
    if isinstance(value, dict | list | tuple):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))
