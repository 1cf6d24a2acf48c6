"""Runs the proved checker, and spells its input (proofs/coq/README.md)."""

import subprocess
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

from exact_remtor.errors import RemtorError
from exact_remtor.formal.building import proved_checker
from exact_remtor.formal.reading import Model, Range, Rational, Terms


class Accepts(Protocol):
    def __call__(self, points: list[Terms], lower: Rational, upper: Rational | None, evidence: str) -> bool:
        """Whether the evidence, which is about the first point, proves the bracket for all the points."""


def listed(items: Collection[str]) -> str:
    return " ".join([f"{len(items):x}", *items])


def entries(pairs: dict[int, int]) -> str:
    return listed([f"{j:x} {value:x}" for j, value in pairs.items() if value])


def fraction(value: Rational) -> str:
    return f"{int(value.numerator):x} {int(value.denominator):x}"


def _optional(value: Rational | None) -> str:
    return "0" if value is None else f"1 {fraction(value)}"


def _terms(terms: Terms) -> str:
    return listed([f"{j:x} {fraction(value)}" for j, value in terms.items()])


def _range(limits: Range) -> str:
    return " ".join(map(_optional, limits))


def _model(model: Model) -> str:
    variables = [_range(limits) for limits in model.variables]
    rows = [f"{_terms(terms)} {_range(limits)}" for terms, limits in model.rows]
    objectives = [f"{low:d} {_terms(costs)} {_terms(radii)}" for low, costs, radii in model.objectives]
    return f"{listed(variables)} {listed(rows)} {listed(objectives)}"


@contextmanager
def running(model: Model) -> Iterator[Accepts]:
    """The proved checker, for claims about one model."""
    program, pipe = proved_checker(), subprocess.PIPE
    try:
        process = subprocess.Popen([program], stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, text=True)
    except OSError as error:
        raise RemtorError(f"cannot run the proved checker {program}: {error.strerror or error}") from None
    waiting = [_model(model)]

    def accepts(points: list[Terms], lower: Rational, upper: Rational | None, evidence: str) -> bool:
        first, *others = map(_terms, points)
        waiting.append(f"{first} {listed(others)} {fraction(lower)} {_optional(upper)} {evidence}")
        with suppress(OSError):
            print(*waiting, sep="\n", file=process.stdin, flush=True)
        waiting.clear()
        verdict = process.stdout.readline().strip() if process.stdout else ""
        if verdict not in ("accepted", "rejected"):
            raise RemtorError(f"the proved checker stopped ({verdict or 'it was killed'})")
        return verdict == "accepted"

    try:
        yield accepts
    finally:
        process.kill()
        with suppress(OSError):
            process.communicate()
