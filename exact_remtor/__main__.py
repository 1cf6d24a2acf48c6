"""`python -m exact_remtor` is the `exact-remtor` command."""

import sys

from exact_remtor.cli import main

if __name__ == "__main__":
    sys.exit(main())
