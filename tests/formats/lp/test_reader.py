from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from tests.formats.support import limits, names, recorded, rows


def model(constraints="x + y <= 4", tail="", objective="x + y"):
    return f"Minimize\n {objective}\nSubject To\n {constraints}\n{tail}\nEnd\n"


@pytest.mark.parametrize(
    ("text", "row", "ends"),
    [
        ("2x-3y=<4", [2, -3], (None, 4)),
        ("c-1: 1/3 x + - .5 * y > -1e2", [Fraction(1, 3), Fraction(-1, 2)], (-100, None)),
        ("2e1x\n + y\n + x\n =\n 7", [21, 1], (7, 7)),
        ("x + 3 <= 4", [1, 0], (None, 1)),
        ("-1 <= x - y + 1 <= 4", [1, -1], (-2, 3)),
        ("4 >= 2 y", [0, 2], (None, 4)),
        ("c: 0 >= -1", [0, 0], (-1, None)),
        ("c: >= 2", [0, 0], (2, None)),
        ("x − 2×y ≤ −1 \\ typeset", [1, -2], (None, -1)),
        ("x >= -inf", [1, 0], (None, None)),
    ],
)
def test_constraints(parse, text, row, ends):
    problem = parse(model(text), "lp")
    assert (rows(problem, problem.constraints), limits(problem.constraints)) == ([row], [ends])


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("x <= 4", (0, 4)),
        ("-3 <= x", (-3, None)),
        ("x = 2", (2, 2)),
        ("5 >= x >= 1", (1, 5)),
        ("x FREE", (None, None)),
        ("-Infinity <= x <= +inf", (None, None)),
        ("x >= -∞\n x <= 1", (None, 1)),
    ],
)
def test_bounds(parse, text, ends):
    assert limits(parse(model(tail=f"Bounds\n {text}"), "lp").variables) == [ends, (0, None)]


@pytest.mark.parametrize(
    "text",
    [
        "max x + 2 y\nst x <= 1\nend",
        "MAXIMISE:\n obj: x + 2y\nsubject to:\n x <= 1\nBOUNDS\nEND",
        "\\* title *\\\nmax \nobj:\n+1 x\n+2 y\ns.t.\nc_u_1_:\n+1 x\n<= 1\n\nbounds\n 0 <= x <= +inf\nend",
        "Maximize obj: x + 2 y\nSuch That c: x <= 1\nGenerals\nSOS\nEnd",
    ],
)
def test_dialects(parse, text):
    problem = parse(text, "txt")
    assert rows(problem, problem.objectives + problem.constraints) == [[1, 2], [1, 0]]
    assert problem.objectives[0].sense == "max"


def test_variables_may_be_named_like_sections(parse):
    problem = parse(
        model("gen + bin <= 1\n end: st >= 0", "Bounds\n gen <= 4\n bin free", "El[0,a-b] + x(1)"), "lp"
    )
    assert names(problem.variables) == ["El[0,a-b]", "x(1)", "gen", "bin", "st"]
    assert names(problem.constraints) == ["r1", "end"]
    assert limits(problem.variables)[2:4] == [(0, 4), (None, None)]


def test_several_objectives(parse):
    text = "Minimize multi-objectives\n a: Priority=2 Weight=-0.5\n x + 3\n empty:\n b: AbsTol=1\n - y\nEnd"
    with pytest.warns(RemtorWarning, match="priorities.* are ignored.*negative weight reverses a$"):
        problem = parse(text, "lp")
    assert [(part.sense, part.constant) for part in problem.objectives] == [
        ("max", 3),
        ("min", 0),
        ("min", 0),
    ]
    assert rows(problem, problem.objectives) == [[1, 0], [0, 0], [0, -1]]


def test_a_section_for_each_sense(parse):
    problem = parse("Minimize\n a: x\n b: y\nMaximize\n c: x\nEnd", "lp")
    assert [part.sense for part in problem.objectives] == ["min", "min", "max"]


@pytest.mark.parametrize(
    "text", ["max: x + y\nmin: x", "Maximize\n a: x + y\nminimize: b: x", "MAX: x + y\nMin:\n b: x"]
)
def test_a_sense_with_a_colon_is_no_name(parse, text):
    problem = parse(text + "\nEnd", "lp")
    assert [part.sense for part in problem.objectives] == ["max", "min"]
    assert rows(problem, problem.objectives) == [[1, 1], [1, 0]]


def test_a_heading_of_bounds_may_have_a_colon(parse):
    assert limits(parse(model(tail="Bounds:\n x >= -5"), "lp").variables)[0] == (-5, None)


def test_a_dialect_decides_what_a_hyphen_is(parse):
    text = model("on-peak + y <= 4", objective="on-peak")
    with pytest.warns(RemtorWarning, match="hyphen is read as a minus.*: on-peak"):
        assert names(parse(text, "lp").variables) == ["on", "peak", "y"]
    with pytest.warns(RemtorWarning, match="not as arithmetic: on-peak"):
        assert names(parse(text, "lp", dialect="gurobi").variables) == ["on-peak", "y"]


@pytest.mark.parametrize(
    ("constraints", "objective", "count"),
    [
        ("c: x - Rgc = 4", "x", 1),
        ("c: x - Rgas = 4", "x", 2),
        ("c: x - Rgc <= 4", "x", 2),
        ("c: x - 2 Rgc = 4", "x", 2),
        ("c: x - Rgc = 4", "x + Rgc", 2),
        ("c: x - Rgc = 4\n d: Rgc <= 1", "x", 2),
    ],
)
def test_only_an_exporters_slack_is_taken_for_one(parse, constraints, objective, count):
    with recorded() as messages:
        assert len(parse(model(constraints, objective=objective), "lp").variables) == count
    assert len(messages) == 2 - count


def test_what_people_add_to_gurobis_file_is_arithmetic(parse):
    text = model("c: x + y <= 4\n d: 2x+y <= 5\n e: 1 <= x - 1/3 y <= 2", objective="x + y + 10")
    with pytest.warns(RemtorWarning, match="though Gurobi would see a name: 2x.y"):
        assert parse("\\ LP format - for model browsing.\n" + text, "lp") == parse(text, "lp")


def test_integers(parse):
    text = model(tail="Bounds\n y <= 7\nBinary\n x\nGeneral\n y")
    with pytest.raises(RemtorError, match="integer variables are not supported: x, y"):
        parse(text, "lp")
    with recorded():
        assert limits(parse(text, "lp", relax=True).variables) == [(0, 1), (0, 7)]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (model().removesuffix("End\n"), "cut short"),
        (model() + "x <= 1", "line 7: the text after End is ignored"),
        (model(tail="Bounds\n X <= 1"), "perhaps misspelt: X"),
        (model(tail="Bounds\n x <= -1"), "below the default lower bound of 0: x"),
        (model("X + y <= 1"), "different variables: x and X"),
        (model("chair <= 1", objective="chairs"), "different variables: chairs and chair"),
        (model(objective="x + y\n - x + 2 y"), "line 3: this line is added to the objective"),
        (model(objective="max: x + y"), "'max' is read as a name"),
        (model("x/2 <= 1"), "not as arithmetic: x/2"),
        (model("c: x <= 1\n c: y <= 1"), "are called c_2"),
    ],
)
def test_traps(parse, text, warning):
    with pytest.warns(RemtorWarning, match=warning):
        parse(text, "lp")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model("x,y >= 0"), "line 4: 'x,y' is a list"),
        ("Maximize multi-objectives\n x\n - y\nEnd", "line 3: this line could be another objective"),
        ("Maximize multi-objectives\n a: x + y\n - y\nEnd", "line 3: this line could be another objective"),
        (model("x <= y"), "line 4: .*variables go on the left"),
        (model("x <= 3 + y\n y <= 1"), "line 4: expected the constraint to end"),
        (model("x <= 3 y"), "line 4: expected the constraint to end"),
        (model("x y <= 3"), "line 4: expected .* not 'y'"),
        (model("x + y\n c: x <= 1"), "line 5: expected .* not 'c'"),
        (model("2(x + y) <= 3"), "line 4: .*multiply out"),
        (model("1,5x <= 3"), "line 4: .*decimal point"),
        (model("x * y <= 3"), "line 4: .*products are not supported"),
        (model("1 <= x >= 0"), "line 4: two relations must point the same way"),
        (model("x + inf y <= 3"), "line 4: expected a finite number"),
        (model("x = 1 -> y <= 3"), "line 4: indicator constraints"),
        (model(objective="x + [ x^2 ] / 2"), "line 2: quadratic terms"),
        (model(objective="x +"), "line 3: expected a number or a variable"),
        (model(tail="SOS\n s1: S1:: x:1"), "line 6: the section 'SOS' is not supported"),
        (model(tail="General Constraints\n g: x = MAX ( y )"), "line 6: the section 'General Constraints'"),
        (model(tail="Semi-Continuous\n x"), "line 6: semi-continuous variables are not supported: 'x'"),
        ("max: 3x + 2y;\nc1: x <= 4;", "line 1: .*lp_solve"),
        ("Minimize\n x\n c: x >= 1\nEnd", "line 3: expected 'Subject To'"),
        ("Minimize\n x\nSubject To\n x >=", "line 4: .*cut short"),
        ("x + y", "line 1: expected Minimize or Maximize"),
    ],
)
def test_faults(parse, text, message):
    with pytest.raises(RemtorError, match=message):
        parse(text, "lp")
