"""What a writer writes reads back the same, but for the changes of which it warned."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import example, given, settings

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.formats import EXAMPLES, FORMATS, read, to_text, write
from exact_remtor.model.parts import dense
from exact_remtor.model.problem import Problem
from tests.formats.support import PLAN, SAMPLES, nameless, names, problems, recorded


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("round-trip")


def meaning(problem, size):
    """Objectives as maxima, half-spaces and bounds. A variable beyond `size` must be fixed at 1."""
    assert all(part.lower == part.upper == 1 for part in problem.variables[size:])
    objectives = []
    for part in problem.objectives:
        row = dense(part.terms, len(problem.variables))
        objectives.append([part.sign * value for value in (*row[:size], part.constant + sum(row[size:]))])
    halves = [
        (row.terms, side, value)
        for row in problem.constraints
        for side, value in (("lower", row.lower), ("upper", row.upper))
        if value is not None
    ]
    return objectives, halves, [replace(part, name="") for part in problem.variables[:size]]


@pytest.mark.parametrize("suffix", ["vlp", "mps", "lp", "json", "csv", "tsv", "xlsx"])
@settings(max_examples=50, derandomize=True, deadline=None, database=None)
@given(problem=problems())
@example(problem=Problem([1], bounds=(None, None), variable_names=["none"]))
def test_round_trip(folder, suffix, problem):
    path = folder / f"model.{suffix}"
    with recorded() as changes:
        write(problem, path)
    with recorded():
        again = read(path)
    assert meaning(again, len(problem.variables)) == meaning(problem, len(problem.variables))
    if suffix in ("json", "csv", "tsv", "xlsx"):
        assert (again, changes) == (problem, [])
    elif all("exactly" in change or "--dialect" in change for change in changes):
        assert nameless(again) == nameless(problem)
        assert suffix == "vlp" or again == problem


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_convert_without_a_warning_and_are_detected_by_content(tmp_path, name, suffix):
    problem = read(f"example:{name}")
    write(problem, tmp_path / "model.gz", format=suffix, dialect="gurobi" if suffix == "mps" else None)
    assert nameless(read(tmp_path / "model.gz")) == nameless(problem)


@pytest.mark.parametrize("name", ["market", "gass-roy", "transportation"])
def test_the_papers_examples_are_the_reference_models(name):
    assert nameless(read(f"example:{name}")) == nameless(
        read(SAMPLES.parents[1] / f"reference/models/{name}.vlp")
    )


@pytest.mark.parametrize("suffix", ["vlp", "mps", "lp"])
def test_a_third_is_rounded_for_others_with_a_warning_and_restored_for_us(parse, suffix):
    problem = Problem([["-1/3"]], bounds=(0, "2/3"))
    with pytest.warns(RemtorWarning, match="cannot hold 1/3, 2/3 exactly"):
        text = to_text(problem, suffix)
    assert parse(text, suffix) == problem
    bare = "\n".join(line for line in text.splitlines() if "stands for" not in line)
    assert parse(bare, suffix).objectives[0].terms == ((0, Fraction("-0.33333333333333333333")),)
    with pytest.raises(RemtorError, match=r"line 1: .* is not a rounding of '1/4'"):
        parse(text.replace("1/3", "1/4"), suffix)


@pytest.mark.parametrize("suffix", FORMATS)
def test_numbers_at_the_limit_keep_every_digit(tmp_path, suffix):
    problem = Problem([["123e10000", "0.001e-10000", "9" * 9000, "0." + "123" * 3000]])
    write(problem, tmp_path / f"model.{suffix}")
    assert read(tmp_path / f"model.{suffix}") == problem


def test_a_number_that_could_not_be_read_back_is_not_written(tmp_path):
    with pytest.raises(RemtorError, match="10,000 digits"):
        write(Problem([[7**20000]]), tmp_path / "model.json")
    assert not list(tmp_path.iterdir())


def test_cones_go_only_where_they_fit(tmp_path):
    problem = read(SAMPLES / "version-1.json")
    with recorded():
        write(problem, tmp_path / "model.vlp")
    assert read(tmp_path / "model.vlp").cone == problem.cone
    for suffix in ("mps", "lp", "csv", "xlsx"):
        with pytest.raises(RemtorError, match="cannot hold an ordering cone"):
            write(problem, tmp_path / f"model.{suffix}")


def test_names_that_start_like_formulas_stay_text(tmp_path):
    import openpyxl

    problem = Problem([[1, 2]], variable_names=["=1+1", "@x"], objective_names=["-A1"])
    assert to_text(problem, "csv").startswith("name,'=1+1,'@x,relation,rhs\n'-A1,1,2,min,")
    write(problem, tmp_path / "model.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "model.xlsx").active["B1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_renaming_keeps_names_distinct(parse):
    problem = Problem([[1, 2, 3]], variable_names=["a b", "a_b", "x[1]"])
    with pytest.warns(RemtorWarning, match=r"a b as a_b_1, x\[1\] as x\(1\)"):
        assert names(parse(to_text(problem, "lp"), "lp").variables) == ["a_b_1", "a_b", "x(1)"]


def test_vlp_lists_the_names_in_comments():
    assert "c x2 is tables\n" in to_text(PLAN, "vlp")


def test_an_unknown_target_is_refused(tmp_path):
    with pytest.raises(RemtorError, match=r"end it in \.vlp"):
        write(PLAN, tmp_path / "model.txt")
    with pytest.raises(RemtorError, match="not text"):
        to_text(PLAN, "xlsx")
