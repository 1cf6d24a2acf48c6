"""Exact multi-objective linear programming: efficient points, their tolerances, and certificates.

The names in `__all__`, `exact_remtor.testing` and `exact_remtor.checker` are the public interface.
Every other module is private. Names load on first use, which keeps the command quick to start.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exact_remtor.api.compare import compare as compare
    from exact_remtor.api.frontier import frontier as frontier
    from exact_remtor.api.ranging import ranging as ranging
    from exact_remtor.api.rank import rank as rank
    from exact_remtor.api.tolerance import intervals as intervals
    from exact_remtor.api.tolerance import tolerance as tolerance
    from exact_remtor.api.verify import verify as verify
    from exact_remtor.api.vertices import vertices as vertices
    from exact_remtor.api.weights import weights as weights
    from exact_remtor.arithmetic.algebraic import AlgebraicNumber as AlgebraicNumber
    from exact_remtor.errors import RemtorError as RemtorError
    from exact_remtor.errors import RemtorWarning as RemtorWarning
    from exact_remtor.formats import read as read
    from exact_remtor.formats import write as write
    from exact_remtor.formats.libraries import from_model as from_model
    from exact_remtor.model.builders import market as market
    from exact_remtor.model.builders import transportation as transportation
    from exact_remtor.model.parts import Constraint as Constraint
    from exact_remtor.model.parts import Objective as Objective
    from exact_remtor.model.parts import OrderingCone as OrderingCone
    from exact_remtor.model.parts import Variable as Variable
    from exact_remtor.model.problem import Problem as Problem
    from exact_remtor.results.answers import PointIntervals as PointIntervals
    from exact_remtor.results.answers import PointTolerance as PointTolerance
    from exact_remtor.results.answers import Ranking as Ranking
    from exact_remtor.results.answers import Verification as Verification
    from exact_remtor.results.answers import Vertices as Vertices
    from exact_remtor.results.comparison import Comparison as Comparison
    from exact_remtor.results.frontier import Facet as Facet
    from exact_remtor.results.frontier import Frontier as Frontier
    from exact_remtor.results.ranging import Ranging as Ranging
    from exact_remtor.results.ranging import RowPrices as RowPrices
    from exact_remtor.results.validation import Finding as Finding
    from exact_remtor.results.validation import ReportedPoint as ReportedPoint
    from exact_remtor.results.validation import Validation as Validation
    from exact_remtor.results.values import Bounds as Bounds
    from exact_remtor.results.values import Interval as Interval
    from exact_remtor.results.values import Point as Point
    from exact_remtor.results.values import Ray as Ray
    from exact_remtor.results.values import Tolerance as Tolerance
    from exact_remtor.results.weights import PointWeights as PointWeights
    from exact_remtor.validation import validate as validate

__version__ = "0.1.0"

_NAMES = {
    "arithmetic.algebraic": ["AlgebraicNumber"],
    "errors": ["RemtorError", "RemtorWarning"],
    "formats": ["read", "write"],
    "api.vertices": ["vertices"],
    "formats.libraries": ["from_model"],
    "model.parts": ["Constraint", "Objective", "OrderingCone", "Variable"],
    "model.builders": ["market", "transportation"],
    "model.problem": ["Problem"],
    "api.compare": ["compare"],
    "results.comparison": ["Comparison"],
    "api.frontier": ["frontier"],
    "api.rank": ["rank"],
    "results.frontier": ["Facet", "Frontier"],
    "results.validation": ["Finding", "ReportedPoint", "Validation"],
    "validation": ["validate"],
    "results.answers": ["PointIntervals", "PointTolerance", "Ranking", "Verification", "Vertices"],
    "results.values": ["Bounds", "Interval", "Point", "Ray", "Tolerance"],
    "api.tolerance": ["intervals", "tolerance"],
    "api.verify": ["verify"],
    "api.weights": ["weights"],
    "results.weights": ["PointWeights"],
    "api.ranging": ["ranging"],
    "results.ranging": ["Ranging", "RowPrices"],
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
