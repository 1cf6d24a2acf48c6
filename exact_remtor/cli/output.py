"""What a command prints."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def show(arguments: Namespace, result: Any) -> int:
    """Print a result, and return the exit code that it calls for."""
    document = result.to_json()
    print(json.dumps(document))
    return 3 if document.get("status") == "incomplete" else 0 if document.get("valid", True) else 1
