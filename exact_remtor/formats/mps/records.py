"""The conventions of MPS: its sections, the free and the fixed layout of fields, and ranges."""

import re
from collections.abc import Callable
from fractions import Fraction

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.errors import RemtorError
from exact_remtor.formats.numerals import Side

Amount = Fraction | Side
"""A right side or a range: a number, or the side on which it is infinite."""

_PREAMBLE = {
    "NAME": "NAME",
    "OBJSENSE": "OBJSENSE",
    "OBJSEN": "OBJSENSE",
    "OBJSENS": "OBJSENSE",
    "OBJNAME": "OBJNAME",
}
_BODY = ("ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "USERCUTS": "user cuts",
    "SCENARIOS": "scenarios",
}
KEYWORDS = frozenset((*_PREAMBLE, *_BODY, *UNSUPPORTED))

_FIXED = re.compile(r" (.{2}) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})(?: .{10}.{0,8})?")


def section_of(line: str, fields: list[str], current: str) -> str | None:
    """The section that this line opens, if it does. A row or column may be named like a section."""
    word = fields[0].upper()
    if word not in KEYWORDS:
        return None
    section = _PREAMBLE.get(word, word)
    bare = len(fields) == 1 or (fields[1][0] in "$*" and current not in _BODY[2:])
    if bare or current not in _BODY:
        return section
    if line[0].isspace() or section == current:
        return None
    return section if len(fields) == 2 or fields[1][0] in "$*" or word == "CSECTION" else None


def free_fields(line: str, fields: list[str], is_name: Callable[[str], bool]) -> list[str]:
    """The blank-separated fields without a trailing comment."""
    if "$" in line or "*" in line:
        for position in range(2, len(fields)):
            if fields[position][0] in "$*" and not is_name(fields[position]):
                return fields[:position]
    return fields


def fixed_fields(line: str, section: str) -> list[str]:
    """The fields by their columns, in which names may hold spaces. A blank first name stays as ""."""
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    match = _FIXED.fullmatch(line.rstrip().ljust(61))
    if not match or line[61:72].strip():
        raise RemtorError(f"the fields of {quoted(line.strip())} are not in the columns of fixed MPS")
    kind, name, *rest = (field.strip() for field in match.groups())
    if rest[0].upper() == "'MARKER'":
        return [name, *filter(None, rest)]
    while rest and not rest[-1]:
        rest.pop()
    if section in ("ROWS", "LAZYCONS", "BOUNDS"):
        return [kind, name, *rest]
    if kind:
        raise RemtorError(f"unexpected {quoted(kind)} in columns 2 and 3")
    return [name, *rest]


def row_limits(kind: str, side: Amount, width: Amount | None) -> tuple[Fraction | None, Fraction | None]:
    """The limits of an L, G or E row with this right side and range."""
    if isinstance(side, str):
        return None, None
    if width is None:
        return (None if kind == "L" else side), (None if kind == "G" else side)
    if kind == "L" or (kind == "E" and (width == "lower" if isinstance(width, str) else width < 0)):
        return (None if isinstance(width, str) else side - abs(width)), side
    return side, (None if isinstance(width, str) else side + abs(width))
