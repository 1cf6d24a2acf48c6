"""One model as people really keep it. Each sheet gives that model or a refusal, and names what it leaves."""

import io

import pandas as pd
import pytest
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName

from exact_remtor import Problem, RemtorError, read
from tests.formats.support import limits, names, recorded, workbook

CLEAN = """\
name,chairs,tables,shelves,relation,rhs
profit,30,80,50,max,
waste,2,9,3,min,
labour,2,4,5,<=,1200
wood,1,3,1,<=,600
orders,1,1,1,=,300
lower bound,0,2,0,,
upper bound,none,none,10,,
"""
MODEL = read(io.StringIO(CLEAN))
UNBOUNDED = read(io.StringIO(CLEAN.partition("lower")[0]))


def cells(text=CLEAN):
    def typed(cell):
        return (
            int(cell) if cell.isdigit() else float(cell) if cell.replace(".", "").isdigit() else cell or None
        )

    return [[typed(cell) for cell in line.split(",")] for line in text.splitlines()]


def text(rows):
    return "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)


def with_column(at, *column, rows=None):
    rows = rows or cells()
    column = [*column, *[None] * len(rows)]
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, column, strict=False)]


def turned(rows):
    width = max(map(len, rows))
    return [
        list(column) for column in zip(*([*row, *[None] * (width - len(row))] for row in rows), strict=True)
    ]


def sheet(rows, prepare=lambda page: None):
    """A workbook in which `=` is text."""

    def finish(book):
        for row in book["Sheet"].iter_rows():
            for cell in row:
                cell.data_type = "s" if cell.value == "=" else cell.data_type
        prepare(book["Sheet"])

    return workbook({"Sheet": rows}, finish)


def told(parse, content, suffix, **options):
    with recorded() as messages:
        problem = parse(content, suffix, **options)
    return problem, "\n".join(messages)


SUMS = [f"=SUMPRODUCT(B{n}:D{n},$B$9:$D$9)" for n in range(2, 7)]
PRODUCTS = [f"=B{n}*B$9+C{n}*C$9+D{n}*D$9" for n in range(2, 7)]
PLAN = ["Made", 150, 140, 10]
SOLVER = """\
Product mix

,chairs,tables,shelves
profit,30,80,50,,max,16200

Resources,Use per piece,,,Taken,,Available
waste,2,9,3,,min,1590
labour,2,4,5,910,<=,1200
wood,1,3,1,580,<=,600
orders,1,1,1,300,=,300

,chairs,tables,shelves,,,Pieces
Made,150,140,10,,,300
"""


@pytest.mark.parametrize("turn", [list, turned], ids=["upright", "turned"])
@pytest.mark.parametrize(
    ("rows", "unused"),
    [
        (cells(), ""),
        ([*with_column(4, "Stunden", 16200, 1590, 910, 580, 300), PLAN], "E2:E6 B9:D9"),
        (with_column(4, "Stunden", 16200, 1590, 910, 580, 300), "E2:E6"),
        (with_column(4, "Now", 0, 0, 0, 0, 0), "E2:E6"),
        (with_column(4, "Total", 160, 14, 11, 5, 3), "E2:E6"),
        (with_column(4, "Hours used", 11500, 770, 650, 304, 290), "E2:E6"),
        (with_column(4, "Ist", 11500, 770, 650, 304, 290), "E2:E6"),
        (with_column(4, "Total", 160, 14, 11, 5, 3, 2, 10), "E2:E8"),
        (with_column(1, "wt", 0.7, 0.3, "-", "-", "-"), "B2:B3"),
        (with_column(1, "weight", 0.7, 0.3, 0, 0, 0), "B2:B6"),
        (with_column(1, "Gewicht", 0.7, 0.3), "B2:B3"),
        (with_column(4, "Rang", 2, 1), "E2:E3"),
        (with_column(2, "priority", 1, 0), "C2:C3"),
        (with_column(5, "Share", "70%", "30%"), "F2:F3"),
        (with_column(6, "Slack", None, None, 290, 20, 0), "G4:G6"),
        (with_column(5, "Used", None, None, 910, 580, 300), "F4:F6"),
        ([*cells(), ["Total", 36, 97, 60]], "B9:D9"),
        ([*cells(), ["Summe", 4, 8, 7, None, 2100]], "B9:F9"),
        ([*cells(), ["Total", None, None, 70, None, 2100]], "D9:F9"),
        (with_column(0, "Block", "Aims", None, "Resources"), ""),
        ([*cells(), ["Solution", 150, 140, 10]], "B9:D9"),
        ([*cells(), ["Total profit", 16200]], "B9"),
        ([*cells(), [None] * 7 + ["Wage", 15]], "I9"),
    ],
)
def test_numbers_beside_the_model_are_named(parse, turn, rows, unused):
    problem, said = told(parse, text(turn(rows)), "csv")
    assert problem == MODEL
    assert said.count("is not used") == len(unused.split())
    assert turn is turned or all(f"({place})" in said for place in unused.split())


@pytest.mark.parametrize(
    "column",
    [SUMS, PRODUCTS, [f"=SUM(B{n}:D{n})" for n in range(2, 7)], ["=SUMPRODUCT(Row,Units)"] * 5],
    ids=["sumproduct", "products", "sum", "names"],
)
def test_formulas_tell_a_column_of_sums_whatever_its_title(parse, column):
    rows = with_column(4, "stools", *column) + [PLAN] * ("9" in column[0])
    problem, said = told(parse, sheet(rows), "xlsx")
    assert problem == MODEL and "'stools' holds sums, and is not used (E2:E6)" in said


def test_formulas_of_a_turned_sheet(parse):
    sums = [f"=SUMPRODUCT({at}2:{at}4,$I2:$I4)" for at in "BCDEF"]
    problem, said = told(parse, sheet(turned([*with_column(4, "all", *sums), PLAN])), "xlsx")
    assert problem == MODEL and "(B5:F5)" in said and "(I2:I4)" in said


def test_a_calculated_slack_is_not_the_right_side(parse):
    rows = with_column(5, "Rest", None, None, "=G4-9", "=G5-9", "=G6-9")
    rows[0][6] = "Vorrat"
    assert told(parse, sheet(rows), "xlsx")[0] == MODEL


def test_a_sheet_for_excels_solver(parse):
    problem, said = told(parse, SOLVER, "csv")
    assert problem == UNBOUNDED
    assert all(place in said for place in ("(E8:E10)", "(G4:G7)", "(B13:G13)"))


def test_the_dialog_of_solver_is_named(parse):
    def settings(page):
        page.defined_names["solver_rel1"] = DefinedName("solver_rel1", attr_text="1")

    assert "dialog of Solver" in told(parse, sheet(cells(), settings), "xlsx")[1]


@pytest.mark.parametrize("formula", ["=SUMPRODUCT(B4:D4,B9:D9)+100", "=SUMPRODUCT(B4:D4,B9:D9)/60", "=B9-C9"])
def test_a_left_side_that_says_more_than_its_row_is_refused(parse, formula):
    rows = [*with_column(4, "Used", *SUMS[:2], formula, *SUMS[3:]), PLAN]
    with pytest.raises(RemtorError, match="E4 is not just the row's coefficients"):
        parse(sheet(rows), "xlsx")


@pytest.mark.parametrize(
    "column",
    [
        ("stools", 20, 1, 1, 1, 1),
        ("used", 20, 1, 1, 1, 1),
        ("sets", 300, 20, 20, 9, 1),
        ("idle", 0, 0, 0, 0, 1),
    ],
)
def test_a_further_variable_with_blank_bounds_stays_one(parse, column):
    assert names(told(parse, text(with_column(4, *column)), "csv")[0].variables)[3:] == [column[0]]


def test_a_doubtful_column_is_told(parse):
    problem, said = told(parse, text(with_column(4, "Ist", 11500, 770, 650, 304, 290)[:6]), "csv")
    assert len(problem.variables) == 4 and "'Ist' is read as a variable" in said


def test_a_variable_in_no_constraint_is_told(parse):
    problem, said = told(parse, text(with_column(4, "fines", -5, 1)), "csv")
    assert len(problem.variables) == 4 and "in no constraint or bound: fines" in said


@pytest.mark.parametrize(
    "head",
    [
        ",chairs,tables,shelves,,\n,pcs,pieces,units,,",
        ",chairs,tables,shelves\n,kg,kg,t",
        ",chairs,tables,shelves\n,(kg),(t),(m),relation,rhs",
        "Product,chairs,tables,shelves,Rule,Most\n,kg,,t",
        ",Seats,Boards,Boards\n,chairs,tables,shelves",
        "Author,Ann,Date,today\n\n,chairs,tables,shelves",
        "Plan\n,chairs,tables,shelves\nMade,0,0,0\nConstraints,,,,Sign,Available",
    ],
)
def test_the_names_are_found_among_several_headings(parse, head):
    assert told(parse, head + CLEAN[CLEAN.index("\n") :], "csv")[0] == MODEL


def test_a_title_above_a_turned_table_is_no_variable(parse):
    assert parse("Product mix\n\n" + text(turned(cells())), "csv") == MODEL


LABELLED = ",chairs,tables,shelves\nMax profit,30,80,50\nMin waste,2,9,3\n{}\nlabour,2,4,5,<=,1200"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LABELLED.format("Min batch,0,2,0"), "line 4: 'Min batch' could be an objective or a row of bounds"),
        (LABELLED.format("Max sales,90,80,10"), "line 4: 'Max sales' could be"),
        (LABELLED.format("Min run,1,2,3\nMax run,7,8,9"), "line 5: 'Max run' could be"),
        (",chairs,tables,shelves\nMarket,,,10\n" + CLEAN.replace("name", ""), "line 2: .*no max, min"),
        (CLEAN + "cost,3,4,5", "line 9: .*no max, min or relation"),
        (CLEAN + "total,1,1,1,,300", "line 9: the row needs max"),
        (CLEAN + "kind of,int,int,int", "line 9: this row has entries"),
        (CLEAN.replace("none,none", "-,-"), "line 8: column B: '-' could be 0 or no limit: type 0 or none"),
        (CLEAN.replace("1,3,1", "1,3"), "line 5: the row has too many or too few cells"),
        (CLEAN.replace("2,4,5", "2,4,5,6"), "line 4: the row has too many or too few cells"),
        (CLEAN.replace("rhs", "rhs,constant").replace("1200", "1,000"), "line 4: .*split 1,000"),
        (CLEAN.replace("rhs", "rhs,source").replace("1200", "1,200"), "line 4: columns F and G could both"),
        (",x,y,z\nf,3,2,2,max\ng,1,1,1,min\nr,1,,,<=,4\ns,,1,,<=,4", "'z' could be a variable.*type 0 in D4"),
        (text(turned(cells(CLEAN.replace("80", "many")))), "line 3: column B: 'many' is not a number"),
    ],
)
def test_what_has_two_readings_is_refused(parse, content, message):
    with pytest.raises(RemtorError, match=message):
        parse(content, "csv")


def test_excels_number_formats(parse):
    content = (
        CLEAN.replace("1200", '"1,200"')
        .replace("30,80", " $ 30.00 , $ 80.00 ")
        .replace("0,2,0", " $ -  ,2, - ")
    )
    problem, said = told(parse, content, "csv")
    assert problem == MODEL and "1,200 is read as 1200" in said and "read as 0: B7, D7" in said


@pytest.mark.parametrize("block", ["B6:D6", "B8:C8", "E4:E5"])
def test_a_merged_cell_counts_for_each_of_its_cells(parse, block):
    assert told(parse, sheet(cells(), lambda page: page.merge_cells(block)), "xlsx")[0] == MODEL


def test_merged_titles_stay_one(parse):
    def merge(page):
        for block in ("A1:F1", "B2:D2", "A2:A3", "E2:E3", "F2:F3"):
            page.merge_cells(block)

    rows = [["Mix"], ["name", "Products", None, None, "relation", "rhs"], *cells()]
    assert told(parse, sheet(rows, merge), "xlsx")[0] == MODEL


def test_a_merged_bound(parse):
    rows = [*cells()[:-1], ["upper bound", 10]]
    problem, said = told(parse, sheet(rows, lambda page: page.merge_cells("B8:D8")), "xlsx")
    assert limits(problem.variables) == [(0, 10), (2, 10), (0, 10)] and "B8:D8" in said


def test_what_is_hidden_is_named(parse):
    def hide(page):
        page.row_dimensions[5].hidden = page.row_dimensions[40].hidden = page.column_dimensions[
            "C"
        ].hidden = True

    problem, said = told(parse, sheet(cells(), hide), "xlsx")
    assert problem == MODEL and said.endswith("column C, row 5")


def never_calculated(formula):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        page = book.add_worksheet()
        for number, row in enumerate(cells(CLEAN.replace(",=,", ",eq,"))):
            page.write_row(number, 0, row)
        page.write_formula("B2", formula)
    return stream.getvalue()


def test_a_placeholder_is_no_result(parse):
    assert parse(never_calculated("=45-15"), "xlsx") == MODEL
    with pytest.raises(RemtorError, match="B2 is a formula with no saved result"):
        parse(never_calculated("=C2-D2"), "xlsx")


def test_sheets(parse):
    rows = cells(CLEAN.replace(",=,", ",eq,"))
    content = workbook(
        {
            "Mix": rows[:5] + rows[6:],
            "More": [rows[0], rows[5]],
            "Old": rows[:4],
            "radii": rows[:2],
            "Help": [["a"]],
        }
    )
    problem, said = told(parse, content, "xlsx")
    assert problem == MODEL and "'Mix', 'More' are read" in said and said.endswith("--sheet: 'Old'")
    assert parse(content, "xlsx", sheet=["mix", "2"]) == MODEL
    assert names(parse(content, "xlsx", sheet="Old").constraints) == ["labour"]
    with pytest.raises(RemtorError, match="no sheet 'New': the sheets are 'Mix', 'More'"):
        parse(content, "xlsx", sheet="New")


@pytest.mark.parametrize("options", [{}, {"index_col": 0}, {"header": None}, {"dtype": str}])
@pytest.mark.parametrize(
    "content", [CLEAN, text(turned(cells())), CLEAN.replace("name", "").replace("rhs", "")]
)
def test_a_data_frame(content, options):
    assert read(pd.read_csv(io.StringIO(content), **options)) == MODEL


def test_the_numbers_of_a_data_frame_are_exact():
    frame = pd.DataFrame({"x": [0.1], "y": [2**60 + 1], "z": ["1/3"], "sense": ["min"]}, ["f1"])
    assert read(frame) == Problem([["0.1", 2**60 + 1, "1/3"]], variable_names=["x", "y", "z"])
    for wrong, message in (
        (frame.assign(y="two"), "the DataFrame, line 2: column C"),
        (frame.x, "not a Series"),
    ):
        with pytest.raises(RemtorError, match=message):
            read(wrong)
