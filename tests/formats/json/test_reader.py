from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError
from exact_remtor.formats import read, to_text
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Variable
from exact_remtor.model.problem import Problem
from tests.formats.support import SAMPLES, sample

FROZEN = SAMPLES / "version-1.json"


def test_version_1_keeps_its_meaning_and_its_text():
    problem = Problem.from_parts(
        [
            Objective("cost", "min", ((0, Fraction(1, 10)),), Fraction(-7)),
            Objective("time", "min", ((1, Fraction(10**400)),)),
        ],
        [Variable("x", Fraction(0), Fraction(1, 3)), Variable("y", None, None)],
        [Constraint("band", ((0, Fraction(1)), (1, Fraction(-2))), Fraction(-1), Fraction(2))],
        OrderingCone(((Fraction(2), Fraction(-1)), (Fraction(0), Fraction(1))), dual=True),
    )
    assert read(FROZEN) == problem
    assert to_text(problem, "json") == FROZEN.read_text()


def test_short_forms_and_bare_numbers_are_exact(parse):
    text = """{"format": "exact-remtor-model", "version": 1, "variables": ["x1", "x2"],
        "objectives": [{"sense": "Max", "coefficients": [0.1000000000000000000001, 1e400]}],
        "constraints": [{"coefficients": {"x2": 1}, "upper": 2}]}"""
    assert parse(text, "txt") == Problem([["0.1000000000000000000001", "1e400"]], [[0, 1]], [2], sense="max")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "reads version 1 of the format, not '2'"),
        ("exact-remtor-model", "other", "not a model"),
        ('"upper": "40"', '"uper": "40"', "entry 1 of 'variables': unknown key 'uper'"),
        ('"upper": "40"', '"upper": NaN', "'NaN' is not a number"),
        ('"upper": "40"', '"upper": true', "not true"),
        ('"upper": "40"', '"lower": "40"', "'lower' is given twice"),
        ('"chairs": "30"', '"stools": "30"', "'stools' is not among the variables"),
        ('"name": "safety"', '"name": "profit"', "two objectives are named 'profit'"),
        ('"name": "safety"', '"name": "\\u001b[2J"', "control character"),
        ('{"chairs": "2", "tables": "5"}', "[2, 5]", "2 coefficients for 3 variables"),
        ("  ]\n}\n", "", "line 17: .*cut short"),
    ],
)
def test_faults(parse, old, new, message):
    with pytest.raises(RemtorError, match=f"model.json.*{message}"):
        parse(sample("json").replace(old, new), "json")
