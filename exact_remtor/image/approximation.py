"""The image of the feasible set in objective space, by inner approximation (proofs/frontier.md).

First the directions, then the vertices: maximise the normal of a facet of the hull of those found so far.
Either the facet holds for the whole image, or the optimum lies beyond it and joins the hull. That makes one
LP for each vertex and each facet, however many bases they have. Coordinates are those of `Form.costs`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact_remtor.arithmetic.arrays import integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.enumeration.bases import Vertex
from exact_remtor.image.detour import Detour
from exact_remtor.image.exposure import Exposer, bounded
from exact_remtor.image.hull import Hull, Whole, dot
from exact_remtor.image.ordering import ordering
from exact_remtor.lp.alternative import Alternative, Direction
from exact_remtor.lp.basis import Basis, Core
from exact_remtor.lp.efficiency import NoVertex, Obstacle, first_efficient_basis
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Unbounded
from exact_remtor.lp.weighted import Position, change_along
from exact_remtor.model.parts import Objective, Vector, terms_of
from exact_remtor.model.problem import Problem

SWOLLEN_FACETS = 1000
SWOLLEN_RATIO = 30
"""A hull with more facets than this, in all and for each generator, has to race against the `Detour`."""


class Support(NamedTuple):
    """`weights` · y <= `offset` on the image, in the user's terms.

    The proof is that `multipliers` are optimal dual values of the rows for `scale` times the weighted sum.
    """

    weights: Whole
    offset: Fraction
    scale: int
    multipliers: dict[int, int]


class Heading(NamedTuple):
    """An extreme direction in the user's terms, with a `ray` of x that has it; None if the order gives it."""

    direction: Whole
    ray: Whole | None


@dataclass(frozen=True)
class ImageLine:
    """A feasible point, two rays whose changes cancel, and a bounded weighted sum with interior weights."""

    x: Vector
    rays: tuple[Whole, Whole]
    support: Support


class Image:
    """Iterating yields the vertices. Once it has `finished` with no `obstacle`, the other lists are whole.

    `generators` are the vertices and the extreme directions, in an order that keeps their hull small.
    With `extreme`, a feasible set without extreme points is an obstacle too.
    """

    def __init__(self, problem: Problem, form: Form, *, guide: bool, extreme: bool = False) -> None:
        self._problem, self._form, self._guide, self._extreme = problem, form, guide, extreme
        self._order = ordering(form, problem.cone)
        self.vertices: list[Vertex] = []
        self.generators: list[Vertex | Heading] = []
        self.facets: dict[Whole, Support] = {}
        self._known: dict[Whole, Vertex | Heading] = {}
        self.obstacle: Obstacle | ImageLine | None = None
        self.finished = False

    def __iter__(self) -> Iterator[Vertex]:
        start = self._start()
        if isinstance(start, Basis):
            here, recession, rays = self._recession(Position(start))
            central = primitive(recession.central_normal())
            here = bounded(here.maximise(central, guide=self._guide))
            level = [ray for change, ray in rays.items() if not dot(central, change)]
            if level:
                x = self._form.point(*here.basis.scaled_x())
                self.obstacle = ImageLine(x, self._cancelling(level), self._support(here, central))
            else:
                for position in recession.extreme():
                    change = recession.generators[position]
                    self._known[*change, 0] = Heading(self._direction(change), rays.get(change))
                yield from self._grow(here, central)
        else:
            self.obstacle = start
        self.finished = True

    def _start(self) -> Basis | Obstacle:
        """A basis that is efficient. Under a cone, that means efficient for the normals of its facets."""
        form, problem = self._form, self._problem
        if problem.cone is not None:
            rows = integers(self._order.normals) @ form.costs
            objectives = [
                Objective(str(n), "max", terms_of(map(Fraction, row))) for n, row in enumerate(rows)
            ]
            form = Form(Problem.from_parts(objectives, problem.variables, problem.constraints))
        found = first_efficient_basis(form, guide=self._guide)
        if isinstance(found, NoVertex) and not self._extreme:
            found = found.basis
        if isinstance(found, Basis) and form is not self._form:
            core = Core.factor(self._form, found.core.rows, found.core.columns)
            return Basis.at(core, (found.sides < 0).nonzero()[0].tolist())
        return found

    def _recession(self, here: Position) -> tuple[Position, Hull, dict[Whole, Whole]]:
        """The cone of the image's directions, and the ray of x behind each generator that has one."""
        hull = Hull(len(self._form.costs), self._order.worse)
        rays: dict[Whole, Whole] = {}
        waiting = list(hull)
        while waiting:
            side = waiting.pop()
            if side in hull:
                found = here.maximise(side.normal, guide=self._guide)
                if isinstance(found, Unbounded):
                    change = change_along(found)
                    rays[change] = found.direction
                    waiting += hull.add(change, side)
        return here, hull, rays

    def _grow(self, here: Position, central: Whole) -> Iterator[Vertex]:
        """The hull is a cone: a vertex has its denominator as a last entry, and a direction has 0."""
        exposer = Exposer(self._form, central, self._order.worse)
        directions = list(self._known)
        here, exposing = exposer.expose(here, central)
        yield self._vertex(here, exposing)
        hull, detour = Hull(len(central) + 1, self._known), Detour(here, directions)
        # A facet waits with the basis of a vertex on it, which is optimal or nearly so.
        waiting = [(side, here) for side in hull]
        while waiting:
            side, here = waiting.pop()
            if side not in hull or side.normal in self.facets or not any(side.normal[:-1]):
                continue
            weights = primitive(side.normal[:-1])
            here = bounded(here.maximise(weights, guide=self._guide))
            if not dot(side.normal, here.outcome):
                self.facets[side.normal] = self._support(here, weights)
                continue
            here, exposing = exposer.expose(here, weights)
            yield self._vertex(here, exposing)
            waiting += [(created, here) for created in hull.add(here.outcome, side)]
            swollen = len(hull) > max(SWOLLEN_FACETS, SWOLLEN_RATIO * len(hull.generators))
            if swollen and detour.advance(hull.work):
                yield from self._adopt(detour, exposer)
                hull, waiting = detour.hull, [(each, detour.start_for(each)) for each in detour.hull]
        self.generators = [self._known[each] for each in hull.generators if each in self._known]

    def _adopt(self, detour: Detour, exposer: Exposer) -> Iterator[Vertex]:
        """The vertices that only the detour has met."""
        for position in detour.hull.extreme():
            generator = detour.hull.generators[position]
            if generator not in self._known:
                weights = primitive(detour.hull.central_normal(position)[:-1])
                yield self._vertex(
                    *exposer.expose(bounded(detour.positions[generator].maximise(weights)), weights)
                )

    def _vertex(self, here: Position, weights: Whole) -> Vertex:
        form, core = self._form, here.basis.core
        x = form.point(*here.basis.scaled_x())
        *totals, denominator = here.outcome
        parts = zip(totals, form.cost_scales, form.constants, strict=True)
        objectives = tuple(
            Fraction(total, scale * denominator) + constant for total, scale, constant in parts
        )
        vertex = self._known[here.outcome] = Vertex(x, objectives, core.rows, core.columns, list(weights))
        self.vertices.append(vertex)
        return vertex

    def _support(self, optimum: Position, weights: Whole) -> Support:
        form = self._form
        scaled = [weight * scale for weight, scale in zip(weights, form.cost_scales, strict=True)]
        divisor = math.gcd(*scaled)
        value = Fraction(dot(weights, optimum.outcome), optimum.outcome[-1])
        value += sum(
            weight * constant for weight, constant in zip(scaled, form.constants, strict=True) if constant
        )
        scale = divisor * optimum.basis.core.denominator
        return Support(primitive(scaled), value / divisor, scale, optimum.multipliers(weights))

    def _direction(self, change: Whole) -> Whole:
        scales = self._form.cost_scales
        multiple = math.lcm(*scales)
        return primitive(entry * multiple // scale for entry, scale in zip(change, scales, strict=True))

    def _cancelling(self, rays: list[Whole]) -> tuple[Whole, Whole]:
        """From rays whose changes span a subspace as a cone, two rays with opposite changes."""
        cancel = Alternative(1, 2 * len(self._form.costs))
        for label, ray in enumerate(rays):
            change = self._form.costs @ integers(ray)
            cancel.add(label, [1, *change, *-change])
        answer = cancel.solve()
        if not isinstance(answer, Direction):
            raise ArithmeticError("the rays do not cancel")
        first, *others = (integers(rays[label]) * step for label, step in answer.steps.items())
        return primitive(first.tolist()), primitive(integers(others).sum(axis=0).tolist())
