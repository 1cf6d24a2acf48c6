import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_remtor import Problem, RemtorWarning, read, write
from exact_remtor.formats.rationalizing import rationalized
from tests.formats.support import recorded, workbook

THIRD = Fraction("0.3333333333333333")


@given(st.fractions(-1000, 1000, max_denominator=10**5))
def test_a_printed_fraction_is_found_again(value):
    assert (
        rationalized(Fraction(repr(float(value)))) == value == rationalized(Fraction(f"{float(value):.17g}"))
    )


@given(st.floats(2**40, 2**50))
def test_no_smaller_denominator_rounds_to_the_same_double(double):
    found = rationalized(Fraction(double))
    assert float(found) == double
    for bottom in range(1, found.denominator):
        top = math.floor(Fraction(double) * bottom)
        assert double not in (top / bottom, (top + 1) / bottom)


@pytest.mark.parametrize(
    "text",
    ["0.33333333333333", "0.00033333333333333", "123456789012345678", "1.2345678901234567e-400", "1/3"],
)
def test_what_is_short_whole_or_no_double_stays(parse, text):
    problem = parse(f"min\n {text} x\nend", "lp", rationalize=True)
    assert problem.objectives[0].terms == ((0, Fraction(text)),)


@pytest.mark.parametrize("suffix", ["vlp", "mps", "lp", "json", "csv", "xlsx"])
def test_every_format_counts_what_changed(tmp_path, suffix):
    def problem(third):
        return Problem([[third, -third]], A_eq=[[1, "0.1"]], b_eq=[third], bounds=[(0, 2 * third), (0, 1)])

    write(problem(THIRD), tmp_path / f"model.{suffix}")
    assert read(tmp_path / f"model.{suffix}") == problem(THIRD)
    with pytest.warns(RemtorWarning, match=f"{5 if suffix == 'json' else 4} numbers are rationalized"):
        assert read(tmp_path / f"model.{suffix}", rationalize=True) == problem(Fraction(1, 3))


def test_a_cell_in_percent_is_the_same_double(parse):
    def percent(book):
        book["Sheet"]["B2"].number_format = "0%"

    content = workbook({"Sheet": [[None, "x"], ["f", 1 / 3, "max"]]}, percent)
    with pytest.warns(RemtorWarning, match="1 number is rationalized"):
        assert parse(content, "xlsx", rationalize=True).objectives[0].terms == ((0, Fraction(1, 3)),)


def test_our_own_exact_fractions_stay(tmp_path):
    problem = Problem([[Fraction(1, 3) + Fraction(1, 10**40)]])
    with recorded():
        write(problem, tmp_path / "model.lp")
    assert read(tmp_path / "model.lp", rationalize=True) == problem


def test_rounded_shares_become_feasible(tmp_path, command):
    path = tmp_path / "shares.lp"
    shops = "".join(f" a{j} + b{j} = 0.3333333333333333\n" for j in (1, 2, 3))
    path.write_text(
        "min\n cost: a1 + 2 a2 + 4 a3 + 3 b1 + 2 b2 + b3\n time: 4 a1 + 3 a2 + a3 + b1 + 2 b2 + 5 b3\n"
        f"st\n a1 + a2 + a3 = 0.5\n b1 + b2 + b3 = 0.5\n{shops}end"
    )
    assert command("frontier", path, "--json").json()["status"] == "infeasible"
    done = command("frontier", path, "--json", "--rationalize")
    assert len(done.json()["points"]) == 4 and "3 numbers are rationalized" in done.err
