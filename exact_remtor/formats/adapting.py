"""Fits a model to what a solver's format can hold. Every change is announced by a warning."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.formats import auxiliary
from exact_remtor.formats.source import listed
from exact_remtor.model.parts import ZERO, Constraint, Objective, Sense, Variable
from exact_remtor.model.problem import Problem

MAX_NAME = 80
"""The most bytes of a name before its number. CBC takes 100 in LP, and other solvers 255."""


def announce(change: str, names: Sequence[str]) -> None:
    """Warn that the change was made to these parts, if there are any."""
    if names:
        warnings.warn(f"{change}: {listed(names)}", RemtorWarning, stacklevel=2)


def refuse_cone(problem: Problem, format_name: str) -> None:
    """Dropping an ordering cone would change the answer."""
    if problem.cone is not None:
        raise RemtorError(f"{format_name} cannot hold an ordering cone: write VLP or JSON")


def with_one_sense(
    objectives: Sequence[Objective], format_name: str, sense: Sense | None = None
) -> list[Objective]:
    """The objectives, negated where their sense is not `sense`, by default that of the first."""
    sense = sense or objectives[0].sense
    announce(
        f"{format_name} has one sense ({sense}) for all objectives, so these are negated",
        [part.name for part in objectives if part.sense != sense],
    )
    return [
        part
        if part.sense == sense
        else Objective(part.name, sense, tuple((j, -value) for j, value in part.terms), -part.constant)
        for part in objectives
    ]


def with_carrier(
    objectives: Sequence[Objective], variables: Sequence[Variable]
) -> tuple[list[Objective], list[Variable]]:
    """The objectives with their constants on a last variable, fixed at 1, which every solver understands."""
    if not any(part.constant for part in objectives):
        return list(objectives), list(variables)
    return [
        replace(part, terms=(*part.terms, (len(variables), part.constant)), constant=ZERO)
        if part.constant
        else part
        for part in objectives
    ], [*variables, Variable(auxiliary.CARRIER, Fraction(1), Fraction(1))]


def legal_variables(problem: Problem, legal: Callable[[str], str], format_name: str) -> list[Variable]:
    """The variables under legal names, of which none will be taken for an exporter's own."""
    own = auxiliary.carriers(problem) | set(auxiliary.slacks(problem).values())
    reserved = {problem.variables[j].name for j in own}
    if any(part.constant for part in problem.objectives):
        reserved.add(auxiliary.CARRIER)
    names = legal_names(
        [part.name for part in problem.variables],
        lambda name: "_" * (name in reserved or legal(name) in reserved) + legal(name),
        format_name,
    )
    return [replace(part, name=name) for part, name in zip(problem.variables, names, strict=True)]


def shortened(name: str) -> str:
    """The name, cut to a length that every solver takes."""
    return name.encode()[:MAX_NAME].decode(errors="ignore")


def split_rows(
    rows: Iterable[Constraint], must_split: Callable[[Constraint], bool], why: str
) -> list[Constraint]:
    """The rows, with one for each limit in place of those that `must_split`."""
    result, names = [], []
    for row in rows:
        if must_split(row):
            names.append(row.name)
            result.append(replace(row, name=f"{row.name}_lower", upper=None))
            result.append(replace(row, name=f"{row.name}_upper", lower=None))
        else:
            result.append(row)
    announce(f"{why}, so each of these becomes two rows", names)
    return result


def legal_names(names: Sequence[str], legal: Callable[[str], str], format_name: str) -> list[str]:
    """Distinct names that the format allows. `legal` returns an allowed name unchanged."""
    proposals = [legal(name) for name in names]
    taken = {name for name, proposal in zip(names, proposals, strict=True) if name == proposal}
    used: set[str] = set()
    result = []
    for number, (name, proposal) in enumerate(zip(names, proposals, strict=True), 1):
        if name != proposal or name in used:
            while proposal in taken:
                proposal += f"_{number}"
            taken.add(proposal)
        used.add(proposal)
        result.append(proposal)
    changes = [f"{old} as {new}" for old, new in zip(names, result, strict=True) if old != new]
    announce(f"{format_name} does not allow some names, which are written differently", changes)
    return result
