"""The first efficient basis, or the reason why there is none."""

from dataclasses import dataclass

from exact_remtor.arithmetic.arrays import integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.lp.alternative import Alternative, Direction
from exact_remtor.lp.basis import Basis
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Infeasible, Unbounded, make_vertex, maximise
from exact_remtor.lp.start import feasible_basis
from exact_remtor.model.parts import Vector


@dataclass(frozen=True)
class NoEfficientPoint:
    """A feasible point, and a direction that improves every feasible point without end."""

    x: Vector
    direction: tuple[int, ...]


@dataclass(frozen=True)
class NoVertex:
    """A basis that is optimal for positive weights, and the direction of a line in the feasible set."""

    basis: Basis
    weights: tuple[int, ...]
    direction: tuple[int, ...]


Obstacle = Infeasible | NoEfficientPoint | NoVertex


def first_efficient_basis(form: Form, *, guide: bool = True) -> Basis | Obstacle:
    """Maximise a weighted sum. Each unbounded ray narrows the weights, until none are left or they work."""
    weights = (1,) * len(form.costs)
    start = feasible_basis(form, integers(weights) @ form.costs, guide=guide)
    if isinstance(start, Infeasible):
        return start
    vertex = make_vertex(start)
    basis = vertex.basis if isinstance(vertex, Unbounded) else vertex
    rays: list[tuple[int, ...]] = []
    bounding = Alternative(len(weights), 0)
    while isinstance(found := maximise(basis, integers(weights) @ form.costs), Unbounded):
        basis = found.basis
        bounding.add(len(rays), (form.costs @ integers(found.direction)).tolist())
        rays.append(found.direction)
        answer = bounding.solve()
        if isinstance(answer, Direction):
            total = integers(answer.steps.values()) @ integers(rays[ray] for ray in answer.steps)
            return NoEfficientPoint(form.point(*basis.scaled_x()), primitive(total))
        weights = primitive(answer.values)
    return NoVertex(found, weights, vertex.direction) if isinstance(vertex, Unbounded) else found
