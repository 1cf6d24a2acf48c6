from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.model.parts import OrderingCone
from tests.formats.support import PLAN, limits, nameless, names, sample

TEXT = sample("vlp")


def test_names_are_numbered_and_numbers_are_exact(parse):
    problem = parse(TEXT.replace("o 2 2 0.25", "o 2 2 1/3"), "vlp")
    assert names(problem.variables + problem.objectives + problem.constraints[:1]) == [
        "x1",
        "x2",
        "x3",
        "f1",
        "f2",
        "r1",
    ]
    assert problem.objectives[0].terms[2] == (2, Fraction(-1, 10))
    assert problem.objectives[1].terms[1] == (1, Fraction(1, 3))


def test_upper_limit_alone_leaves_no_lower_one(parse):
    assert limits(parse(TEXT.replace("j 3 f", "j 3 u 5"), "vlp").variables)[2] == (None, 5)


def test_upper_case_and_any_order(parse):
    _, header, *data, end = TEXT.upper().splitlines()
    assert nameless(parse("\n".join([header, *reversed(data), "C done", end]), "vlp")) == nameless(PLAN)


@pytest.mark.parametrize("kind", ["cone", "dualcone"])
def test_ordering_cone(parse, kind):
    text = TEXT.replace("6 2 5", f"6 2 5 {kind} 3 4\nk 1 1 2\nk 2 1 -1\nk 2 2 1\nk 1 3 5\nk 1 0 1")
    assert parse(text, "vlp").cone == OrderingCone(((2, -1), (0, 1), (5, 0)), dual=kind == "dualcone")


def test_a_column_with_no_j_line_is_fixed_at_zero(parse):
    with pytest.warns(RemtorWarning, match="no 'j' line is fixed at 0: x3"):
        assert limits(parse(TEXT.replace("j 3 f\n", ""), "vlp").variables)[2] == (0, 0)


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("3 3 6 2 5", "3 3 7 2 5", "line 2: .*7 'a' lines declared, 6 found"),
        ("\ne\n", "\n", "may be cut short"),
        ("i 2 l 10\n", "", "constrains nothing: r2"),
        ("a 1 1 2\n", "a 1 1 2\na 1 1 2\n", "count once: 'a 1 1'"),
    ],
)
def test_traps(parse, old, new, warning):
    with pytest.warns(RemtorWarning, match=warning):
        assert parse(TEXT.replace(old, new), "vlp").objectives[0].terms == PLAN.objectives[0].terms


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a 1 1 2", "a 4 1 2", "line 3: there is no row 4"),
        ("a 1 1 2", "a 1 0 2", "line 3: there is no column 0"),
        ("a 1 1 2", "a 1 1.5 2", "line 3: the column index must be a whole number"),
        ("a 1 1 2", "a 1 1 2,5", "line 3: '2,5' is not a number: .*decimal point"),
        ("a 1 1 2", "a 1 1 nan", "line 3: 'nan' is not a number"),
        ("a 1 1 2", "a 1 1 2 3", "line 3: .*not 4 fields"),
        ("a 1 1 2", "a 1 1 1/0", "line 3: .*divides by zero"),
        ("a 1 2 5", "a 1 1 5", "line 4: 'a 1 1' was given before"),
        ("j 3 f", "j 2 u 4", "line 19: .*use 'd LOW HIGH'"),
        ("j 3 f", "j 3 d 1", "line 19: 'j' takes"),
        ("j 3 f", "j 3 l inf", "line 19: the lower limit cannot be 'inf'"),
        ("j 3 f", "e\nj 3 f", "line 20: data follows the end line"),
        ("j 3 f", "k 1 1 1", "line 19: there is no generator 1"),
        ("vlp max", "vlp best", "line 2: the sense must be min or max"),
        ("6 2 5", "6 0 5", "line 2: the header declares no objectives"),
        ("p vlp max 3 3 6 2 5\n", "", "line 2: expected the header"),
    ],
)
def test_faults(parse, old, new, message):
    with pytest.raises(RemtorError, match=f"model.vlp, {message}"):
        parse(TEXT.replace(old, new), "vlp")
