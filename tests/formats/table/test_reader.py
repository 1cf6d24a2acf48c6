import datetime
from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.model.problem import Problem
from tests.formats.support import PLAN, limits, nameless, recorded, rewritten, rows, sample, workbook

SMALL = Problem([[3, 2], [1, 0]], [[1, "3/2"]], [4], sense=["max", "min"], variable_names=["x", "y"])
HEADER = "name,x,y,relation,rhs\n"


@pytest.mark.parametrize(
    "text",
    [
        ",x,y\nprofit,3,2,max\nrisk,1,,min\nwood,1,1.5,<=,4",
        "x,y,,\n3,2,Maximise,\n1,0,MIN,\n1,1.5,≤,4",
        ",x,y,,\nmax,3,2\nmin,1,0\nwood,1,3/2,=<,4",
        ",x,y,,\nMaximize profit,3,2\nrisk (min),1,-\nwood,1,1.5,<,4",
        "Resource,x,y,Sign,Available\nprofit,3,2,,max\nrisk,1,0,,min\nwood,1,1.5,<=,4",
        "type,name,x,y,relation,rhs\nmax,profit,3,2,,\nmin,risk,1,0,,\nconstraint,wood,1,1.5,<=,4",
        "name,type,x,y,rhs\nprofit,max,3,2,\nrisk,min,1,0,\nwood,<=,1,1.5,4",
        "name,sense,rhs,x,y\nprofit,max,,3,2\nrisk,min,,1,0\nwood,<=,4,1,1.5",
        "name,x,y,rhs,relation\nprofit,3,2,,max\nrisk,1,0,,min\nwood,1,1.5,4,<=",
        "rhs,relation,x,y,name\n,max,3,2,profit\n,min,1,0,risk\n4,<=,1,1.5,wood",
        ",x,y,\nprofit,3,2,max\nrisk,1,0,min\nwood,1,1.5,<= 4",
        ",name,x,y,relation,rhs\n0,profit,3.0,2.0,max,\n1,risk,1.0,0.0,min,\n2,wood,1.0,1.5,<=,4.0",
        "name,unit,x,y,relation,rhs,notes\np,EUR,$3,2 €,max,0,\nr,,100%,,min,,why\nwood,kg,1,1.5,<=,4,max",
        "Plan\nMax gain,in 2030\n,,x,y\n,Objectives\n,p,3,2,max\n,r,1,,min\n,Subject to:,x,y\n,w,1,1.5,<=,4",
        "name;x;y;relation;rhs\nprofit;3,0;2;max\nrisk;1;;min\nwood;1;1,5;<=;4\n# a note; no more",
        'sep=|\n|x|y\np|3|2|max\nr|1||min\n"w|1" |1|1.5|<=|4',
        ',x,y\np,3,2,max\nr,1,0,min\nw,1,"1,5",\'<=,4\nlower,0,0,>=\nUpper Bounds,inf,',
        "Nr,x,y\n1,3,2,max\n2,1,0,min\n3,1,1.5,<=,4",
        "Mix\n,x,y\nUnit,kg,t\nprofit,3,2,max\nrisk,1,0,min\nwood,1,1.5,<=,4",
        "kind,name,x,y,op,b\nobjective,p,3,2,max\nobjective,r,1,0,min\nconstraint,w,1,1.5,<=,4",
        "name x y relation rhs\nprofit  3 2 max\nrisk 1 0 min\nwood 1 1.5 <= 4",
    ],
)
def test_layouts(parse, text):
    problem = parse(text, "csv")
    assert (nameless(problem), problem.variables) == (nameless(SMALL), SMALL.variables)


def test_ranges_constants_and_bounds(parse):
    problem = parse(
        "name,x,y,relation,rhs,constant\nf,1,1,min,,-2\nr,1,1,between,-1 to 5\nlb,free,\nub,1e400,none", "csv"
    )
    assert problem.objectives[0].constant == -2
    assert limits(problem.constraints + problem.variables) == [(-1, 5), (None, 10**400), (0, None)]


@pytest.mark.parametrize(
    ("delimiter", "cells", "expected", "warns"),
    [
        (",", ["1.234", "12.000"], ["1.234", "12"], False),
        (",", ["1,234", "0.5"], ["1234", "0.5"], True),
        (",", ["1,234.5", "(2)"], ["1234.5", "-2"], False),
        (";", ["1,234", "0,5"], ["1.234", "0.5"], False),
        (";", ["1,250", "0,500"], ["1.25", "0.5"], False),
        (";", ["1,234", "7"], ["1.234", "7"], True),
        (";", ["1.234", "0,5"], ["1234", "0.5"], True),
        (";", ["1.234", "0.5"], ["1.234", "0.5"], False),
        (";", ["1.234.567,5", "1\u00a0234"], ["1234567.5", "1234"], False),
        (";", ["1,5E-3", "−1'000"], ["0.0015", "-1000"], False),
        ("\t", ["1,5", "1,5/4"], ["1.5", "3/8"], False),
        (",", ["1,234", "7"], ["1234", "7"], True),
        (",", ["1,234", "0,5"], ["1.234", "0.5"], False),
        ("\t", ["$1,234", "7"], ["1234", "7"], True),
        (",", ["$ (1,234.50)", "$ -"], ["-1234.5", "0"], False),
        (";", ["1.234", "7"], None, False),
        (";", ["12.000", "0.5"], None, False),
        ("\t", ["1,234", "7"], None, False),
    ],
)
def test_decimal_marks(parse, delimiter, cells, expected, warns):
    text = "\n".join(
        delimiter.join(row) for row in [["", "x", "y"], ["f", *(f'"{cell}"' for cell in cells), "max"]]
    )
    if expected is None:
        with pytest.raises(RemtorError, match=f"line 2: column B: {cells[0]} is ambiguous"):
            parse(text, "csv")
        return
    with recorded() as messages:
        problem = parse(text, "csv")
    assert (rows(problem, problem.objectives), bool(messages)) == ([list(map(Fraction, expected))], warns)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "f,3,2,max\nr,1,1,,4", "line 3: the row needs max, min, <="),
        (HEADER + "f,3,2,max\nr,1,1,!=,4", "line 3: .*not '!='"),
        (HEADER + "f,3,2,max\nr,1,1,<=", "line 3: .*no right side"),
        (HEADER + "f,3,2,max\nr,1,1,max,4", "line 3: an objective has no right side"),
        (HEADER + "f,3,2,max\nr,1,<=,4\ns,1,1,<=,4", "too many or too few cells"),
        (HEADER + "f,3,2,max\nr,1,1,5,<=,4", "line 3"),
        (HEADER + "f,3,2,max\nr,1,1,<=,4,5", "line 3: columns E and F could both be the right side"),
        (HEADER + "f,3,2,5,max", "line 1: the title 'relation' is not above"),
        (HEADER + "f,3,two,max", "line 2: column C: 'two' is not a number"),
        (HEADER + "f,3,03-Jan,max", "line 2: column C: .*date"),
        (HEADER + "f,3,1 1/2,max", "line 2: column C: .*not a number"),
        (HEADER + "f,3,2,max\nmax,4,5", "line 3: 'max' could be an objective or a row of bounds"),
        (HEADER + "min,0,0\nf,3,2,max", "line 2: 'min' could be an objective or a row of bounds"),
        (HEADER + "f,3,2,max\nx + y <= 4", "line 3: a constraint needs a cell for each"),
        (HEADER + "f,3,2,max\ninteger,,yes", "integer variables are not supported: y"),
        (HEADER + 'f,3,2,max\n"r,1,1,<=,4\ns,1,1,<=,4', "line 3: a quotation mark"),
        (HEADER + "r,1,1,<=,4", "no objective"),
        (HEADER, "line 1: no row below the header"),
        (",x,x\nf,3,2,max", "line 1: two variables are named 'x'"),
        (",x,\nf,3,2,max", "line 2: column C holds numbers but has no name"),
        ("x,y\nn/a,2,max", "line 2: column A: 'n/a' is not a number"),
        (HEADER + "f,3,2,max\nlower,1,1,<=", "line 3: the row says both <= and lower"),
        ("x,y\n3 kg,2,max", "line 2: column A: '3 kg' is not a number"),
        ("x,y,relation,rhs\nf,3,2,max", "line 1: the title 'relation' is not above"),
        (",x,y\nf,3,2\ng,1,1,min", "line 2: this row has numbers but no max, min"),
        ("f,3,2,max", "line 1: a row of variable names must come above"),
        (",low,,x,,high\nf,,,1,max\nr,1,<=,1,<=,4", "two columns hold relations"),
    ],
)
def test_faults(parse, text, message):
    with pytest.raises(RemtorError, match=message):
        parse(text, "csv")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (sample("csv") + "Source: accounts", "line 9: rows with no numbers are ignored"),
        ("plan,1,2\n" + sample("csv"), "line 1: this row lies above"),
        (sample("csv") + "# of staff,1,1,,<=,5", "line 9: this row is a comment"),
        (",x,Total\nf,1,0,max", "'Total' is read as a variable"),
    ],
)
def test_traps(parse, text, warning):
    with pytest.warns(RemtorWarning, match=warning):
        parse(text, "csv")


def objective_in_workbook(parse, *cells, prepare=lambda book: None):
    names = [f"x{j}" for j in range(len(cells))]
    problem = parse(workbook({"Sheet": [[None, *names], ["f", *cells, "max"]]}, prepare), "xlsx")
    return rows(problem, problem.objectives)[0]


def test_workbook_numbers_are_what_was_typed(parse):
    def percent(book):
        book["Sheet"]["G2"].number_format = "0.0%"

    found = objective_in_workbook(parse, 0.1, 1.234, "=1/3", "2/7", "0,5", 0.075, prepare=percent)
    assert found == list(map(Fraction, ["0.1", "1.234", "1/3", "2/7", "0.5", "0.075"]))


def test_a_rounded_cell_is_reported(parse):
    with pytest.warns(RemtorWarning, match="probably rounded C2"):
        objective_in_workbook(parse, 1, 1 / 3)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2030, 1, 3), "date"),
        ("=A1+1", "formula with no saved result"),
        ("#REF!", "#REF!"),
        (True, "True"),
    ],
)
def test_cells_that_hold_no_number(parse, cell, message):
    with pytest.raises(RemtorError, match=f"line 2: column C: .*{message}"):
        objective_in_workbook(parse, 1, cell)


def test_the_saved_result_of_a_formula_is_used(parse):
    content = workbook({"Sheet": [[None, "x"], ["f", "=2*3.5", "max"]]})
    content = rewritten(content, "xl/worksheets/sheet1.xml", rb"</f><v ?/>|</f><v></v>", b"</f><v>7</v>")
    assert parse(content, "xlsx").objectives[0].terms == ((0, 7),)


def test_a_formula_whose_result_is_empty_text_is_blank(parse):
    content = workbook({"Sheet": [[None, "x", "y"], ["f", '=""', 1, "max"]]})
    content = rewritten(content, "xl/worksheets/sheet1.xml", rb'<c r="B2"', b'<c r="B2" t="str"')
    assert parse(content, "xlsx").objectives[0].terms == ((1, 1),)


def test_the_sheet_with_the_model_is_found(parse):
    cells = [
        [None if cell == "" else cell for cell in line.split(",")] for line in sample("csv").splitlines()
    ]
    with pytest.warns(RemtorWarning, match="the sheet 'Data' is read"):
        assert parse(workbook({"Notes": [["Read me"]], "Data": cells}), "xlsx") == PLAN
    with pytest.warns(RemtorWarning, match="sheets are not read.*'Old'"):
        assert parse(workbook({"Old": cells[:3], "Model": cells}), "xlsx") == PLAN
