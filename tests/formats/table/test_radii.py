from fractions import Fraction

import pytest

from exact_remtor.errors import RemtorError, RemtorWarning
from exact_remtor.formats import read_radii
from exact_remtor.model.problem import Problem
from tests.formats.support import PLAN, SAMPLES, workbook

PROBLEM = Problem([[30, -5], [1, 2]], objective_names=["cost", "time"], variable_names=["x", "y"])
RADII = ((3, Fraction(1, 2)), (0, 1))


@pytest.fixture
def radii(tmp_path):
    def radii(content):
        (tmp_path / "radii").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_radii(tmp_path / "radii", PROBLEM)

    return radii


def test_sample():
    assert read_radii(SAMPLES / "radii.csv", PLAN) == ((3, Fraction("1200.5"), 0), (1, 0, Fraction(1, 4)))


@pytest.mark.parametrize(
    "content",
    [
        "3,0.5\n0,1",
        "3 1/2\n0   1",
        "3;0,5\n0;1",
        "x,y\n3,0.5\n,1",
        "time,0,1\ncost,3,0.5",
        "Radii\n\nobjective,Y,x,notes\nTIME,1,,sure\ncost,0.5,3",
        ",x,y\ncost,10%,10 %\ntime,0%,50%",
        "name,x,y,relation,rhs\ncost,3,0.5,min,\ntime,0,1,min,",
        "y,x,name\n0.5,3,cost\n1,0,time",
    ],
)
def test_layouts(radii, content):
    assert radii(content) == RADII


def test_a_workbook_may_hold_the_radii_beside_the_model(radii):
    def percent(book):
        book["radii"]["A1"].number_format = "0%"

    assert radii(workbook({"model": [[9, 9], [9, 9]], "radii": [[0.1, 0.5], [0, 1]]}, percent)) == RADII


def test_what_is_left_out_is_zero(radii):
    with pytest.warns(RemtorWarning, match="radii are 0: cost, x"):
        assert radii(",y\ntime,1") == ((0, 0), (0, 1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3,-1\n0,1", "line 1: column B: a radius cannot be negative"),
        ("3,1", "1 rows of radii for 2 objectives"),
        ("3,1\n1", "line 2: .*needs 2 radii"),
        ("3,1,1\n1,1,1", "line 1: .*needs 2 radii"),
        ("3,1\n1,n/a", "line 2: column B: 'n/a' is not a number"),
        (",x,z\ncost,1,1", "line 1: the model has no variable 'z'"),
        (",a,b\ncost,1,1\ntime,1,1", "line 1: the model has no variable 'a'"),
        (",x,y\nprice,1,1", "line 2: the model has no objective 'price'"),
        (",x,y\ncost,1,1\ncost,1,1", "line 3: the objective 'cost' is given twice"),
        (",x,y\ncost,1,1,5", "line 2: column D: this number is under no variable's name"),
        (",cost,time\nx,1,1\ny,1,1", "line 1: the model has no variable 'cost'"),
        ("", "no radii"),
    ],
)
def test_faults(radii, content, message):
    with pytest.raises(RemtorError, match=message):
        radii(content)
