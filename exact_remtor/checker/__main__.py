"""Runs a copy of this folder on its own: python -I -S FOLDER CERTIFICATE."""

import importlib
import sys
from pathlib import Path


def main(arguments: list[str]) -> int:
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    folder = Path(__file__).resolve().parent
    if not __package__:
        sys.path.append(str(folder.parent))
    checker = importlib.import_module(__package__ or folder.name)
    if len(arguments) != 1:
        print(f"usage: python {folder.name} CERTIFICATE", file=sys.stderr)
        return 2
    try:
        claims = checker.verify(sys.stdin.buffer if arguments[0] == "-" else arguments[0])
    except checker.Rejected as rejection:
        print(f"REJECTED: {rejection}")
        return 1
    except OSError as error:
        print(f"cannot read {arguments[0]}: {error.strerror}", file=sys.stderr)
        return 2
    print("VERIFIED", *claims, sep="\n  ")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
