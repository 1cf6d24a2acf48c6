"""Small models whose answers are awkward to show."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from exact_remtor import AlgebraicNumber, Bounds, Point, Problem, Ranking, Tolerance, rank, read

CASES = Path(__file__).parent / "cases"
OBJECTIVES = ["</script><img src=x onerror=document.title=1>", "=1+1 $\\frac$"]
VARIABLES = ["rank", "<b>a|b</b> _c_ &amp; %#{}~^ [x](y)", "@é" + "y" * 100]
NEAR_ONE = 1 + Fraction(1, 10**30)
VERTEX = "1,1,1,0,0,0,0,2"
"""The last point of the market example."""
FLAWED_RESULT = "cost,deterioration\n176,175\n143,265\n160,230\n186,171\n208,167\n"
"""For the transportation example: (160, 230) is dominated, and (156, 200) is missing."""


def _named(objectives, variables):
    rows = {"A_ub": [[1, 2, 1], [2, 1, 2]], "b_ub": [3, 3]}
    return Problem(
        [[3, 1, 2], [1, 3, 2]], **rows, sense="max", objective_names=objectives, variable_names=variables
    )


MODELS = {
    "ray": Problem([[1, 0], [0, -1]], A_ub=[[1, -1], [2, -1]], b_ub=[0, 2], sense="max"),
    "infeasible": Problem([[1, 0], [0, 1]], A_ub=[[1, 1]], b_ub=[-1], constraint_names=["budget"]),
    "unbounded": Problem([[1, 0], [0, 1]], sense="max"),
    "line": Problem([[1], [-1]], bounds=(None, None)),
    "fragile": Problem([[1, 1]], A_ub=[[1, 1]], b_ub=[1], sense="max"),
    "huge": Problem([[10**5000 + 1, 1], [1, "1e400"]], A_ub=[[1, 2], [2, 1]], b_ub=[3, 3], sense="max"),
    "close": Problem([[1, NEAR_ONE], [NEAR_ONE, 1]], A_ub=[[1, 1]], b_ub=[1], sense="max"),
    "names": _named(OBJECTIVES, VARIABLES),
    "wide": _named(["利益" * 9, "損失"], ["椅子" * 30, "机", "棚"]),
    "many": Problem(
        [[(7 * i + 3 * j) % 11 + 1 for j in range(3)] for i in range(12)],
        A_ub=[[3, 7, 11]],
        b_ub=[1000],
        sense="max",
    ),
    "twins": Problem([[3, 1, 3, 1], [1, 3, 1, 3]], A_eq=[[1] * 4], b_eq=[1], sense="max"),
    "idle": Problem([[3, 5], [2, 4]], A_ub=[[1, 1]], b_ub=[4], bounds=(0, 3), sense=["max", "min"]),
    "arc": Problem([list(range(40)), [-(j**2) for j in range(40)]], A_eq=[[1] * 40], b_eq=[1], sense="max"),
}


def stopped_ranking():
    """The market example as if the run had stopped with two tolerances known and no rank."""
    whole = rank(read("example:market"))
    bounds = [Bounds(Fraction(0), None), Bounds(Fraction(2, 3), Fraction(4, 3))]
    points = [replace(point, rank=None) for point in whole.points]
    points[:2] = [
        replace(point, tolerance=None, bounds=each) for point, each in zip(points, bounds, strict=False)
    ]
    return replace(whole, status="incomplete", points=tuple(points))


def long_ranking(count):
    """Made-up points. The first objective rises down the list by steps that no float can see."""
    problem = Problem([[1, 0], [0, 1], [1, 1]], sense="max")
    points = []
    for n in range(count):
        tolerance = Tolerance(AlgebraicNumber.from_rational(Fraction(1, n + 2)), False, (1, -1))
        outcome = (1 + Fraction(n, 10**30), Fraction(n * 37 % count), Fraction(-n))
        points.append(Point((Fraction(n + 1), Fraction(0)), outcome, n + 1, tolerance))
    return Ranking(problem, "complete", tuple(points), radii=((1, 0), (0, 1), (1, 1)))
