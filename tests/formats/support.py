"""Samples, strategies and comparisons for the tests of the formats."""

import io
import re
import warnings
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from hypothesis import strategies as st

from exact_remtor.errors import RemtorWarning
from exact_remtor.formats import read
from exact_remtor.model.parts import Constraint, Objective, Variable, dense, terms_of
from exact_remtor.model.problem import Problem

SAMPLES = Path(__file__).parent / "samples"
TEXT_FORMATS = ("vlp", "mps", "lp", "json", "csv")
PLAN = read(SAMPLES / "plan.json")


def sample(suffix):
    return (SAMPLES / f"plan.{suffix}").read_text(encoding="utf-8")


def nameless(problem):
    parts = (problem.objectives, problem.variables, problem.constraints)
    return [[replace(part, name="") for part in group] for group in parts], problem.cone


def names(parts):
    return [part.name for part in parts]


def limits(parts):
    return [(part.lower, part.upper) for part in parts]


def rows(problem, parts):
    return [list(dense(part.terms, len(problem.variables))) for part in parts]


@contextmanager
def recorded():
    """Yield a list that holds the text of the warnings when the block ends."""
    messages = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RemtorWarning)
        yield messages
    messages += [str(warning.message) for warning in caught]


def workbook(sheets, prepare=lambda book: None):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    prepare(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def rewritten(archive, member, pattern, replacement):
    """A zip archive with one replacement in one member."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(archive)) as old,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, re.sub(pattern, replacement, content, count=1) if name == member else content)
    return stream.getvalue()


NUMBERS = st.one_of(
    st.integers(-3, 3).map(Fraction),
    st.fractions(max_denominator=1000),
    st.builds(lambda top, shift: top * Fraction(10) ** shift, st.integers(-9999, 9999), st.integers(-25, 25)),
    st.sampled_from(["1e400", "-1e-400", "1e30", "-1e20", "1.234", "12.5", "1e-30", "0.07"]).map(Fraction),
    st.sampled_from([Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**40), Fraction(10**25, 3)]),
)
_AWKWARD = (
    "max|min|name|relation|rhs|constant|lower bound|upper|integer|total|notes|none|<=|=|=1+1|-x|+|@a|#|"
    "# a|'|'a|1|2.5|1,5|1.234|e1|inf|inflow|free|end|st|bounds|RHS|ROWS|NAME|BND|'MARKER'|$a|*|a b|x[1]|"
    'f(|a;b|a:b|a\\b|"|<b>|é|x/2|Constant|Priority|max profit|a_b|sep=;|_x000D_|objective|#N/A|'
    "Rga|~r_1|a,b|weight"
)
NAMES = st.sampled_from(_AWKWARD.split("|")) | st.text("abxyz_12", min_size=1, max_size=3)


@st.composite
def problems(draw, numbers=NUMBERS, labels=NAMES, most_objectives=3):
    def unique(least, most):
        return draw(st.lists(labels, min_size=least, max_size=most, unique=True))

    def ends():
        lower = draw(st.none() | st.just(Fraction(0)) | numbers)
        return lower, draw(st.none() | st.just(lower) | numbers)

    variables = [Variable(name, *ends()) for name in unique(1, 4)]
    terms = st.lists(numbers, min_size=len(variables), max_size=len(variables)).map(terms_of)
    senses, constants = st.sampled_from(["min", "max"]), st.just(Fraction(0)) | numbers
    objectives = [
        Objective(name, draw(senses), draw(terms), draw(constants)) for name in unique(1, most_objectives)
    ]
    constraints = [Constraint(name, draw(terms), *ends()) for name in unique(0, 3)]
    return Problem.from_parts(objectives, variables, constraints)
