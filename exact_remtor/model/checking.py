"""Checks the parts of a problem, so that no later step need doubt them."""

import numbers
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from exact_remtor.arithmetic.numbers import quoted, to_fraction
from exact_remtor.errors import RemtorError
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Terms, Variable

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_Part = TypeVar("_Part", Objective, Variable, Constraint)


def checked_parts(
    objectives: Any, variables: Any, constraints: Any, cone: Any
) -> tuple[tuple[Objective, ...], tuple[Variable, ...], tuple[Constraint, ...], OrderingCone | None]:
    """The parts as tuples with fractions and no zero terms, or an error that names the wrong one."""
    goals, columns = _named(objectives, Objective), _named(variables, Variable)
    rows = _named(constraints, Constraint)
    if not goals or not columns:
        raise RemtorError(f"the model has no {'variable' if goals else 'objective'}")
    for goal in goals:
        if goal.sense not in ("min", "max"):
            raise RemtorError(f"the sense of {quoted(goal.name)} is 'min' or 'max', not {goal.sense!r}")
    size = len(columns)
    return (
        tuple(_exact(part, size) for part in goals),
        tuple(_exact(part, size) for part in columns),
        tuple(_exact(part, size) for part in rows),
        None if cone is None else _cone(cone, goals),
    )


def _named(parts: Any, kind: type[_Part]) -> tuple[_Part, ...]:
    what = kind.__name__.lower()
    if not isinstance(parts, Iterable) or isinstance(parts, str):
        raise RemtorError(f"{what}s must be a list of {kind.__name__}, not {type(parts).__name__}")
    found = tuple(parts)
    for position, part in enumerate(found):
        if not isinstance(part, kind):
            raise RemtorError(
                f"{what}s[{position}] must be of the class {kind.__name__}, not {type(part).__name__}"
            )
    names = [part.name for part in found]
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise RemtorError(f"every {what} needs a name that is text and not blank")
    joined = "".join(names)
    if not joined.isascii():  # An accent may be part of its letter or follow it, and looks the same.
        names = [unicodedata.normalize("NFC", name) for name in names]
    if _UNPRINTABLE.search(joined):
        name = next(filter(_UNPRINTABLE.search, names))
        raise RemtorError(f"the {what} name {quoted(name)} holds a control character")
    if len(set(names)) < len(names):
        raise RemtorError(f"two {what}s are named {quoted(Counter(names).most_common(1)[0][0])}")
    return found


def _exact(part: _Part, size: int) -> _Part:
    changes: dict[str, Any] = {}
    for field in ("constant",) if isinstance(part, Objective) else ("lower", "upper"):
        value = getattr(part, field)
        if type(value) is not Fraction and (value is not None or field == "constant"):
            hint = " (None is no limit)" * (field != "constant")
            changes[field] = _fraction(value, f"{field} of {quoted(part.name)}{hint}")
    if not isinstance(part, Variable) and not _are_plain(part.terms, size):
        changes["terms"] = _terms(part.terms, size, quoted(part.name))
    return replace(part, **changes) if changes else part


def _are_plain(terms: Any, size: int) -> bool:
    """The quick test for terms that need nothing done, as those of the engine and the readers."""
    previous = -1
    try:
        for index, value in terms if type(terms) is tuple else [(None, None)]:
            if type(index) is not int or type(value) is not Fraction or index <= previous or not value:
                return False
            previous = index
    except (TypeError, ValueError):
        return False
    return previous < size


def _terms(terms: Any, size: int, name: str) -> Terms:
    try:
        pairs = [(index, value) for index, value in terms]
    except (TypeError, ValueError):
        raise RemtorError(f"the terms of {name} must be pairs (index of the variable, coefficient)") from None
    previous: Any = -1
    for index, _ in pairs:
        if not isinstance(index, numbers.Integral) or not previous < int(index) < size:
            raise RemtorError(
                f"the terms of {name} need ascending indices from 0 to {size - 1}, not {index!r}"
            )
        previous = index
    exact = ((int(index), _fraction(value, f"a coefficient of {name}")) for index, value in pairs)
    return tuple((index, value) for index, value in exact if value)


def _fraction(value: Any, what: str) -> Fraction:
    if not isinstance(value, numbers.Rational):
        raise RemtorError(
            f"{what} must be a Fraction or an integer, not the {type(value).__name__} {quoted(str(value))}"
        )
    return to_fraction(value)


def _cone(cone: Any, objectives: tuple[Objective, ...]) -> OrderingCone:
    if not isinstance(cone, OrderingCone):
        raise RemtorError(f"cone must be an OrderingCone or None, not {type(cone).__name__}")
    if len({objective.sense for objective in objectives}) > 1:
        raise RemtorError("with an ordering cone, all objectives must share one sense")
    try:
        generators = tuple(
            tuple(_fraction(value, "a cone's entry") for value in row) for row in cone.generators
        )
    except TypeError:
        generators = ()
    if {len(generator) for generator in generators} != {len(objectives)}:
        raise RemtorError("an ordering cone needs generators, each with one entry for each objective")
    return OrderingCone(generators, bool(cone.dual))
