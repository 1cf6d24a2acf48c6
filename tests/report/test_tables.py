"""CSV, Markdown and LaTeX."""

import csv
import html
import io
import re
import subprocess
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import exact_remtor
from exact_remtor.arithmetic.numbers import parse_number
from exact_remtor.report.forms import as_table
from exact_remtor.report.view import View
from tests.report.support import FLAWED_RESULT, MODELS, OBJECTIVES, VARIABLES, VERTEX, stopped_ranking


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_columns_of_a_ranking(command):
    code, out, err = command("rank", "example:market", "--format", "csv")
    assert (code, err) == (0, "")
    assert out.splitlines()[::4] == [
        "rank,utility_A,utility_A_decimal,utility_B,utility_B_decimal,tolerance,tolerance_decimal,attained,"
        "A_g1,A_g2,A_g3,A_g4,B_g1,B_g2,B_g3,B_g4",
        "4,9,9,4,4,3 - 2*sqrt(2),0.17157287525381,true,1,1,1,0,0,0,0,2",
    ]


@pytest.mark.parametrize("model", ["huge", "close", "many", "arc"])
def test_csv_loses_no_row_and_no_digit(command, model):
    problem, rows = MODELS[model], records(command("rank", model, "--format", "csv").out)
    for row, point in zip(rows, exact_remtor.rank(problem).points, strict=True):
        values = [parse_number(row[part.name]) for part in problem.objectives + problem.variables]
        assert values == [*point.objectives, *point.x]


def test_a_name_is_no_formula_and_hides_no_column(command):
    header = next(csv.reader(io.StringIO(command("rank", "names", "--format", "csv").out)))
    assert {"rank", "rank (2)", "'" + OBJECTIVES[1], "'" + VARIABLES[2]} <= set(header)
    rows = records(command("intervals", "names", "--point", "1,1,0", "--format", "csv").out)
    assert (rows[-1]["objective"], rows[-1]["variable"]) == ("'" + OBJECTIVES[1], "'" + VARIABLES[2])


def test_rays_and_directions_are_rows_of_their_own_kind(command):
    *points, ray = records(command("vertices", "ray", "--format", "csv").out)
    assert [row["kind"] for row in points] == ["point", "point"]
    assert [ray[key] for key in ("kind", "x1", "x2_direction", "f2_change", "f2")] == [
        "ray",
        "2",
        "2",
        "-2",
        "",
    ]
    direction = records(command("frontier", "ray", "--format", "csv").out)[-1]
    assert [direction[key] for key in ("kind", "f1", "f2")] == ["direction", "1", "-2"]


def test_intervals_and_findings(command):
    row = records(command("intervals", "example:market", "--point", VERTEX, "--format", "csv").out)[3]
    assert list(row.values()) == ["utility_A", "A_g4", "1", "-inf", "2", "false", "true"]
    Path("result.csv").write_text(FLAWED_RESULT)
    outcome = command("validate", "example:transportation", "result.csv", "--format", "csv")
    assert outcome.code == 1
    assert [(row["kind"], row["line"]) for row in records(outcome.out)] == [
        ("dominated", "4"),
        ("missing", ""),
    ]


def test_what_csv_cannot_say_goes_to_standard_error(command):
    outcome = command("rank", "infeasible", "--format", "csv")
    assert (outcome.code, records(outcome.out)) == (0, [])
    assert "row budget <= -1" in outcome.err
    text, (remark,) = as_table(stopped_ranking(), View(), "csv")
    assert remark.startswith("INCOMPLETE")
    bounds = [(row["rank"], row["tolerance_lower"], row["tolerance_upper"]) for row in records(text)]
    assert bounds[:3] == [("", "0", "inf"), ("", "2/3", "4/3"), ("", "", "")]


def test_markdown_renders_names_as_text(command):
    parser = MarkdownIt().enable(["table", "strikethrough"])
    page = parser.render(command("rank", "names", "--format", "markdown").out)
    assert set(re.findall(r"<(\w+)", page)) == {"p", "table", "thead", "tbody", "tr", "th", "td"}
    assert page.count("<td") == 3 * 7
    assert all(name in html.unescape(page) for name in OBJECTIVES + VARIABLES)


def test_latex(command):
    text = command("rank", "example:market", "--format", "latex").out
    assert r"4 & 4 & 9 & 4 & $3 - 2\sqrt{2}$ & ${\approx}$17.16\% & yes \\" in text
    assert r"4 & \raggedright A\_g1=1, A\_g2=1, A\_g3=1, B\_g4=2 \tabularnewline" in text
    assert as_table(stopped_ranking(), View(), "latex")[0].splitlines()[1].startswith("INCOMPLETE")


@pytest.mark.latex
def test_latex_compiles_without_packages(command):
    runs = [["rank", model] for model in MODELS.keys() - {"wide"}]
    runs += [["intervals", "names", "--point", "1,1,0"], ["compare", "names"], ["frontier", "ray"]]
    tables = [command(*words, "--format", "latex").out for words in runs]
    tables.append(as_table(stopped_ranking(), View(), "latex")[0])
    Path("all.tex").write_text(
        "\n".join([r"\documentclass{article}\begin{document}", *tables, r"\end{document}"]), "utf-8"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], input=b"", capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stdout[-1000:]
