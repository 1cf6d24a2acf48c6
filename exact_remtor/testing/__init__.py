"""Hypothesis strategies and assertions for the test suite of another solver.

The assertions work with any test runner. The strategies need the `testing` extra, and load on first use.
"""

from typing import TYPE_CHECKING

from exact_remtor.errors import import_extra
from exact_remtor.testing.assertions import (
    assert_efficient,
    assert_frontier,
    assert_valid,
    assert_vertices,
    linprog_arguments,
)

if TYPE_CHECKING:
    from exact_remtor.testing.strategies import index_sets, problems, sparse_problems

__all__ = [
    "assert_efficient",
    "assert_frontier",
    "assert_valid",
    "assert_vertices",
    "index_sets",
    "linprog_arguments",
    "problems",
    "sparse_problems",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        import_extra("hypothesis", "testing")
        from exact_remtor.testing import strategies

        return getattr(strategies, name)

    def __dir__() -> list[str]:
        return list(__all__)
