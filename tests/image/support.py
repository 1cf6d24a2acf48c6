"""Small models, and a frontier together with its checked certificate."""

import json
import random
from fractions import Fraction

import exact_remtor
from exact_remtor import Problem
from exact_remtor.model.parts import Constraint, Objective, OrderingCone, Variable, terms_of
from exact_remtor.runtime.deadlines import Stopped

FREE = (None, None)


def certified(problem, folder, call=exact_remtor.frontier, **options):
    """The answer, after the checker has accepted its certificate."""
    answer = call(problem, certificate=folder / "proof.json", **options)
    verdict = exact_remtor.verify(folder / "proof.json", problem)
    assert verdict.valid, verdict.reason
    return answer


def records(folder):
    return json.loads((folder / "proof.json").read_text())


def outcomes(answer):
    return [point.objectives for point in answer.points]


def with_cone(problem, generators, dual=False):
    cone = OrderingCone(tuple(tuple(map(Fraction, each)) for each in generators), dual)
    return Problem.from_parts(problem.objectives, problem.variables, problem.constraints, cone)


def stop_after(count):
    """A progress callback that ends the run at that many vertices, as the time limit would."""

    def progress(stage, done, total):
        if stage == "vertices" and done >= count:
            raise Stopped

    return progress


def random_model(seed, sense=None):
    """Small entries make ties and degeneracy common. Limits of every kind occur, and so does every status."""
    chance = random.Random(seed)
    size, count = chance.randint(2, 6), chance.randint(1, 4)

    def row(choices):
        return terms_of(Fraction(chance.choice(choices)) for _ in range(size))

    def limits(choices):
        return [None if limit is None else Fraction(limit) for limit in chance.choice(choices)]

    objectives = []
    for n in range(count):
        terms, constant = row([-2, -1, 0, 0, 1, 2, "1/2"]), Fraction(chance.choice([0, 3, "-1/3"]))
        objectives.append(Objective(f"f{n}", sense or chance.choice(["min", "max"]), terms, constant))
    bounds = [(0, None)] * 4 + [(0, 1), (0, 2), (-1, "3/2"), (None, 1), (1, 1), FREE]
    sides = [(None, 0), (None, 2), (None, 2), (None, "7/2"), (-1, None), (0, 3), (1, 1)]
    variables = [Variable(f"x{n}", *limits(bounds)) for n in range(size)]
    rows = [
        Constraint(f"r{n}", row([-1, 0, 0, 1, 1, 2]), *limits(sides)) for n in range(chance.randint(0, 5))
    ]
    return Problem.from_parts(objectives, variables, rows)


def wedge():
    """Minimise x and y - x for x, y >= 0 and x + 2y >= 2: two vertices and a nondominated direction."""
    return Problem([[1, 0], [-1, 1]], [[-1, -2]], [-2])


def strip():
    """The image is a half-plane, though the feasible set has a vertex."""
    return Problem([[1, -1], [-1, 1]], sense="max")


def square():
    """Maximise both coordinates in a square with one corner cut off."""
    return Problem([[1, 0], [0, 1]], [[1, 1]], [3], bounds=(0, 2), sense="max")
