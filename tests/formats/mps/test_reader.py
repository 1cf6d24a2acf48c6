from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from tests.formats.support import PLAN, limits, names, recorded, rows, sample

TEXT = sample("mps")


def model(kind="L", tail="", columns=" x f 1 r 1"):
    return f"NAME\nROWS\n N f\n {kind} r\nCOLUMNS\n{columns}\n{tail}\nENDATA\n"


@pytest.mark.parametrize(
    ("kind", "width", "expected"),
    [
        ("L", "3", (7, 10)),
        ("L", "-3", (7, 10)),
        ("G", "3", (10, 13)),
        ("G", "-3", (10, 13)),
        ("E", "3", (10, 13)),
        ("E", "-3", (7, 10)),
        ("L", "0", (10, 10)),
        ("E", "-inf", (None, 10)),
        ("E", "inf", (10, None)),
    ],
)
def test_ranges(parse, kind, width, expected):
    text = model(kind, f"RANGES\n r {width}\nRHS\n B r 10")
    assert limits(parse(text, "mps").constraints) == [expected]


@pytest.mark.parametrize("set_name", ["B", ""])
@pytest.mark.parametrize(
    ("lines", "expected", "warning"),
    [
        ("UP _ x 4", (0, 4), ""),
        ("LO _ x -1D2", (-100, None), ""),
        ("FX _ x 1/3", (Fraction(1, 3),) * 2, ""),
        ("FR _ x", (None, None), ""),
        ("MI _ x\n UP _ x -2", (None, -2), ""),
        ("MI _ x 0", (None, None), ""),
        ("PL _ x", (0, None), ""),
        ("up _ x Infinity", (0, None), ""),
        ("UP _ x -2\n LO _ x 0", (0, -2), ""),
        ("UP _ x 1000000000000000000000000000000", (0, 10**30), ""),
        ("UP _ x 1e+30", (0, None), "read as infinite"),
        ("UP _ x -2", (None, -2), "negative upper bound"),
        ("UP _ x 2\n UP _ x 3", (0, 3), "given twice"),
        ("BV _ x", (0, 1), "treated as continuous: x"),
        ("LI _ x 2\n UI _ x 7", (2, 7), "treated as continuous: x"),
    ],
)
def test_bounds(parse, set_name, lines, expected, warning):
    with recorded() as messages:
        problem = parse(model(tail="BOUNDS\n " + lines.replace("_", set_name)), "mps", relax=True)
    assert limits(problem.variables) == [expected]
    assert [warning in message for message in messages] == [True] * bool(warning)


@pytest.mark.parametrize(
    "sense", ["OBJSENSE MAX", "OBJSENSE\nMAXIMIZE", "objsen\n max", "OBJSENSE    MAX $ why"]
)
def test_sense(parse, sense):
    assert parse(TEXT.replace("OBJSENSE\n    MAX", sense), "mps") == PLAN


def test_pulp_keeps_the_sense_in_a_comment(parse):
    with pytest.warns(RemtorWarning, match="SENSE:Maximize"):
        assert parse("*SENSE:Maximize\n" + TEXT.replace("OBJSENSE\n    MAX\n", ""), "mps") == PLAN


def test_right_side_of_an_objective_is_minus_its_constant(parse):
    with pytest.warns(RemtorWarning, match="GLPK"):
        assert parse(model(tail="RHS\n B f 5"), "mps").objectives[0].constant == -5


def test_a_negative_weight_reverses_an_objective(parse):
    with pytest.warns(RemtorWarning, match="priorities.* are ignored.*reverses safety"):
        problem = parse(TEXT.replace("N  safety", "N  safety 2 -1 0 0"), "mop")
    assert [objective.sense for objective in problem.objectives] == ["max", "min"]


@pytest.mark.parametrize(
    ("suffix", "dialect", "count", "warning"),
    [("mps", None, 2, "read as an objective"), ("mps", "highs", 1, "no objectives"), ("mop", None, 2, None)],
)
def test_a_free_row(parse, suffix, dialect, count, warning):
    with recorded() as messages:
        problem = parse(model("L r\n N", "").replace("N r", "N free"), suffix, dialect=dialect)
    assert len(problem.objectives) == count
    assert [warning in message and message.endswith(": free") for message in messages] == [True] * bool(
        warning
    )


def test_only_the_first_set_counts(parse):
    with pytest.warns(RemtorWarning, match="only the first RHS set"):
        assert limits(parse(model(tail="RHS\n B r 1\n C r 2"), "mps").constraints) == [(None, 1)]


def test_fixed_layout_with_spaces_in_names_and_blank_fields(parse):
    problem = parse(
        "NAME          A PLAN\nROWS\n N  ALL COST\n G  ROW 1\nCOLUMNS\n"
        "    MY X      ALL COST            .5\n"
        "              ROW 1              -2.   $ the same column\n"
        "RHS\n"
        "              ROW 1                3\n"
        "BOUNDS\n"
        " UP           MY X                 9\n"
        "ENDATA\n",
        "mps",
    )
    assert names(problem.objectives + problem.variables + problem.constraints) == [
        "ALL COST",
        "MY X",
        "ROW 1",
    ]
    assert rows(problem, problem.objectives + problem.constraints) == [[Fraction(1, 2)], [-2]]
    assert limits(problem.variables + problem.constraints) == [(0, 9), (3, None)]


def test_unindented_lines_comments_and_names_like_sections(parse):
    text = "ROWS\nN f $ cost\nL RHS\nCOLUMNS\nNAME f 1 RHS 2 * note\nRHS\nRHS 7\nENDATA"
    problem = parse(text, "mps")
    assert (names(problem.variables), limits(problem.constraints)) == (["NAME"], [(None, 7)])


def test_integer_markers(parse):
    text = model(
        columns=" M 'MARKER' 'INTORG'\n x f 1\n y f 1\n M 'MARKER' 'INTEND'\n z f 1", tail="BOUNDS\n UP B y 9"
    )
    with pytest.raises(RemtorError, match=r"not supported: x, y\. Give --relax"):
        parse(text, "mps")
    with recorded() as messages:
        assert limits(parse(text, "mps", relax=True).variables) == [(0, 1), (0, 9), (0, None)]
    assert messages[0].endswith("between 0 and 1: x")


def test_a_missing_end_is_reported(parse):
    with pytest.warns(RemtorWarning, match="cut short"):
        parse(TEXT[: TEXT.index("BOUNDS")], "mps")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(columns=" x g 1"), "line 6: the row 'g' is not declared"),
        (model(columns=" x f 1 r"), "line 6: expected a column and pairs"),
        (model(columns=" x f 1\n x f 2"), "line 7: the entry of x in f was given before"),
        (model(columns=" x f one"), "line 6: 'one' is not a number"),
        (model("X"), "line 4: expected N, L, G or E"),
        (model("L f\n L"), "line 4: two rows are named 'f'"),
        (model(tail="BOUNDS\n UP B y 1"), "line 8: the column 'y' is not declared"),
        (model(tail="BOUNDS\n UP B x"), "line 8: the UP bound of 'x' has no value"),
        (model(tail="BOUNDS\n SC B x 4"), "line 8: semi-continuous variables are not supported: 'x'"),
        (model(tail="QUADOBJ\n x x 1"), "line 8: quadratic terms"),
        (model(tail="QCMATRIX r\n x x 1"), "line 8: quadratic terms"),
        (model(tail="SOS\n S1 SOS s"), "line 8: special ordered sets"),
        (model(tail="RANGES\n R f 1"), "line 8: the objective 'f' cannot have a range"),
        (model() + "BOUNDS\n UP B x 1", "line 9: BOUNDS follows ENDATA"),
        ("ROWS\n L r\nCOLUMNS\n x r 1\nENDATA", "no objective"),
    ],
)
def test_faults(parse, text, message):
    with pytest.raises(RemtorError, match=message):
        parse(text, "mps")
