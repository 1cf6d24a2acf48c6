"""The image of the feasible set in objective space, by inner approximation (proofs/frontier.md).

First the directions, then the vertices: maximise the normal of a facet of the hull of those found so far.
Either the facet holds for the whole image, or the optimum lies beyond it and joins the hull. That makes one
LP for each vertex and each facet, however many bases they have. Coordinates are those of `Form.costs`.
See Csirmaz (2021) for the method, and Benson (1998) for its counterpart, outer approximation.

>>> problem = Problem([[1, 0], [0, 1]], [[1, 2], [2, 1]], [6, 6], sense="max")
>>> image = Image(problem, Form(problem), guide=False)
>>> sorted(tuple(map(int, vertex.objectives)) for vertex in image), sorted(image.facets)
([(0, 3), (2, 2), (3, 0)], [(0, 1), (1, 0), (1, 2), (2, 1)])
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from exact_remtor.arithmetic.arrays import integers
from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.image.detour import Detour
from exact_remtor.image.exposure import Exposer
from exact_remtor.image.hull import ConeFacet, Hull, Whole, dot
from exact_remtor.image.ordering import ordering
from exact_remtor.image.parametric import Optimum, Starts, path
from exact_remtor.image.sweep import Passed, sweep
from exact_remtor.lp.alternative import Alternative, Direction
from exact_remtor.lp.basis import Basis
from exact_remtor.lp.efficiency import Efficient, NoVertex, Obstacle, first_efficient_basis
from exact_remtor.lp.factorisation import factor
from exact_remtor.lp.form import Form
from exact_remtor.lp.simplex import PricedBasis, Unbounded, bounded
from exact_remtor.lp.solving import maximise
from exact_remtor.lp.vertex import Vertex
from exact_remtor.model.parts import Objective, Vector, terms_of
from exact_remtor.model.problem import Problem

SWOLLEN_FACETS = 1000
SWOLLEN_RATIO = 30
"""A hull with more facets than this, in all and for each generator, has to race against the `Detour`."""


class Support(NamedTuple):
    """`weights` · y <= `offset` on the image, in the user's terms.

    In those of `Form.costs` its weights are `normal`, and `optimum` maximises their sum.
    """

    weights: Whole
    offset: Fraction
    normal: Whole
    optimum: PricedBasis


class ExtremeDirection(NamedTuple):
    """A direction in the user's terms, with a `ray` of x that has it; None if the order gives it."""

    direction: Whole
    ray: Whole | None


@dataclass(frozen=True)
class ImageLine:
    """A feasible point, two rays whose changes cancel, and a bounded weighted sum with interior weights."""

    x: Vector
    rays: tuple[Whole, Whole]
    support: Support


class Image:
    """Iterating yields the vertices. Once it has `finished` with no `obstacle`, the other members are whole.

    `generators` are the vertices and the extreme directions, in an order that keeps their hull small. Their
    keys are homogeneous: a vertex has its denominator as a last entry, and a direction has 0. `facets` has
    the offset for the weights of each facet, and each `listener` hears of a facet when it is proved.
    With `extreme`, a feasible set without extreme points is an obstacle too. With `lines`, a line in the
    image is none: if it `has_line`, efficient points stand in for vertices, and generators may be redundant.
    """

    def __init__(
        self, problem: Problem, form: Form, *, guide: bool, extreme: bool = False, lines: bool = False
    ) -> None:
        self._lines, self.has_line = lines, False
        self._touching: dict[Whole, list[Whole]] = {}
        self._problem, self._form, self._guide, self._extreme = problem, form, guide, extreme
        self._order = ordering(form, problem.cone)
        self._exposer = Exposer(form, self._order.worse, guide=guide)
        self.vertices: list[Vertex] = []
        self.generators: dict[Whole, Vertex | ExtremeDirection] = {}
        self.facets: dict[Whole, Fraction] = {}
        self.listeners: list[Callable[[Support], None]] = []
        self.obstacle: Obstacle | ImageLine | None = None
        self.finished = False

    def __iter__(self) -> Iterator[Vertex]:
        start = self._start()
        if not isinstance(start, Efficient):
            self.obstacle = start
        elif self._problem.cone is None and len(start.weights) == 1:
            self._add_direction((-1,), None)
            self._add_facet(start.optimum, (1,))
            yield self._add_vertex(self._exposer.settle(start.optimum), (1,))
            self._touching[1,] = [start.optimum.outcome]
        else:
            if self._problem.cone is None and len(start.weights) == 2:
                yield from self._sweep(start)
            if not self.vertices:
                yield from self._approximate(start.optimum)
        self.finished = True

    def incidences(self) -> dict[Whole, set[int]]:
        """For the `Support.normal` of each facet, the positions in `generators` of those on it."""
        positions = {key: position for position, key in enumerate(self.generators)}
        return {
            normal: {positions[key] for key in keys if key in positions}
            for normal, keys in self._touching.items()
        }

    def _start(self) -> Efficient | Obstacle:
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
            found = Efficient(PricedBasis(found.basis), found.weights)
        if isinstance(found, Efficient) and form is not self._form:
            basis = found.optimum.basis
            core = factor(self._form, basis.core.rows, basis.core.columns)
            return Efficient(PricedBasis(Basis.at(core, basis.sides < 0)), found.weights)
        return found

    def _sweep(self, start: Efficient) -> Iterator[Vertex]:
        """Both ways from the first vertex. It finds nothing if a ray comes first, which may be in a line."""
        forth = sweep(*start, 0, self._exposer, at_known_vertex=False)
        if isinstance(first := next(forth), Unbounded):
            return
        back = sweep(first.optimum, first.weights, 1, self._exposer, at_known_vertex=True)
        ends = []
        for way, worse in zip((chain([first], forth), back), self._order.worse[::-1], strict=True):
            last = first.optimum.outcome
            between: list[Whole] = []
            for met in way:
                if isinstance(met, Passed) and met.is_facet:
                    self._add_facet(met.optimum, met.weights)
                    between = self._touching[met.weights] = [last]
                elif isinstance(met, Passed):
                    between.append(last := met.optimum.outcome)
                    yield self._add_vertex(met.optimum, met.weights)
            ends.append((met.change, met.direction) if isinstance(met, Unbounded) else (worse, None))
            between.append((*ends[-1][0], 0))
        vertices, self.generators = self.generators, {}
        for end in ends:
            self._add_direction(*end)
        self.generators |= vertices

    def _approximate(self, here: PricedBasis) -> Iterator[Vertex]:
        recession, rays = self._recession(here)
        central = primitive(recession.central_normal())
        here = self._optimum(here, central)
        level = [ray for change, ray in rays.items() if not dot(central, change)]
        self.has_line = bool(level)
        if level and not self._lines:
            self.obstacle = ImageLine(here.basis.x(), self._cancelling(level), self._support(here, central))
            return
        for position in range(len(recession.generators)) if level else recession.extreme():
            self._add_direction(recession.generators[position], rays.get(recession.generators[position]))
        yield from self._grow(here, central)

    def _optimum(self, start: PricedBasis, weights: Whole) -> PricedBasis:
        return bounded(maximise(start, weights, guide=self._guide))

    def _recession(self, here: PricedBasis) -> tuple[Hull, dict[Whole, Whole]]:
        """The cone of the image's directions, and the ray of x behind each generator that has one."""
        hull = Hull(len(self._form.costs), self._order.worse)
        rays: dict[Whole, Whole] = {}
        waiting = list(hull)
        while waiting:
            facet = waiting.pop()
            if facet in hull and not self._bounded_by_signs(facet.normal):
                found = maximise(here, facet.normal, guide=self._guide)
                if isinstance(found, Unbounded):
                    rays[found.change] = found.direction
                    waiting += hull.add(found.change, facet)
        return hull, rays

    def _bounded_by_signs(self, weights: Whole) -> bool:
        """Whether each variable has a limit on the side to which the weighted sum pulls it."""
        form = self._form
        costs, finite = integers(weights) @ form.costs, form.finite[: 2 * form.size]
        return bool(finite[0::2][costs < 0].all() and finite[1::2][costs > 0].all())

    def _grow(self, here: PricedBasis, central: Whole) -> Iterator[Vertex]:
        directions = list(self.generators)
        first = self._exposer.expose(here, central, central, pointed=not self.has_line)
        yield self._add_vertex(*first)
        hull, detour = Hull(len(central) + 1, self.generators), Detour(first[0], directions)
        proved, starts = set[Whole](), Starts()
        # A facet waits with the basis of a vertex on it, which is optimal or nearly so.
        waiting: list[tuple[ConeFacet, PricedBasis, Whole | None]] = [(facet, *first) for facet in hull]
        while waiting:
            facet, here, start = waiting.pop()
            if facet not in hull or facet.normal in proved or not any(facet.normal[:-1]):
                continue
            weights = primitive(facet.normal[:-1])
            if start is None:
                passed, here = list[Optimum](), self._optimum(here, weights)
            else:
                nearest = starts.nearest(weights, (hull.generators[n] for n in facet.touching), (here, start))
                passed, here = path(*nearest, weights, guide=self._guide)
                if not passed and here is not nearest[0]:
                    starts.add((here, weights))
            if not passed and not dot(facet.normal, here.outcome):
                proved.add(facet.normal)
                self._add_facet(here, weights)
                continue
            created = [facet]
            for optimum in _spread(passed or [(here, weights)]):
                here, exposing = self._exposer.expose(*optimum, central, pointed=not self.has_line)
                yield self._add_vertex(here, exposing)
                starts.add((here, exposing))
                beyond = (
                    each for each in created[::-1] if each in hull and dot(each.normal, here.outcome) > 0
                )
                own = hull.add(here.outcome, next(beyond, None))
                created += own
                waiting += [(each, here, exposing) for each in own]
            swollen = len(hull) > max(SWOLLEN_FACETS, SWOLLEN_RATIO * len(hull.generators))
            if swollen and not self.has_line and detour.advance(hull.work):
                yield from self._adopt(detour, central)
                hull, waiting = detour.hull, [(each, detour.start_for(each), None) for each in detour.hull]
        self.generators = {each: self.generators[each] for each in hull.generators if each in self.generators}
        self._touching = {
            primitive(facet.normal[:-1]): [hull.generators[position] for position in facet.touching]
            for facet in hull
            if any(facet.normal[:-1])
        }

    def _adopt(self, detour: Detour, central: Whole) -> Iterator[Vertex]:
        """The vertices that only the detour has met."""
        for position in detour.hull.extreme():
            generator = detour.hull.generators[position]
            if generator not in self.generators:
                weights = primitive(detour.hull.central_normal(position)[:-1])
                optimum = self._optimum(detour.bases[generator], weights)
                yield self._add_vertex(*self._exposer.expose(optimum, weights, central))

    def _add_vertex(self, optimum: PricedBasis, weights: Whole) -> Vertex:
        vertex = self.generators[optimum.outcome] = Vertex.of(optimum, weights)
        self.vertices.append(vertex)
        return vertex

    def _add_direction(self, change: Whole, ray: Whole | None) -> None:
        scales = self._form.cost_scales
        multiple = math.lcm(*scales)
        direction = primitive(entry * multiple // scale for entry, scale in zip(change, scales, strict=True))
        self.generators[*change, 0] = ExtremeDirection(direction, ray)

    def _add_facet(self, optimum: PricedBasis, weights: Whole) -> None:
        support = self._support(optimum, weights)
        self.facets[support.weights] = support.offset
        for listener in self.listeners:
            listener(support)

    def _support(self, optimum: PricedBasis, weights: Whole) -> Support:
        form = self._form
        scaled = [weight * scale for weight, scale in zip(weights, form.cost_scales, strict=True)]
        value = Fraction(dot(weights, optimum.outcome), optimum.outcome[-1] * math.gcd(*scaled))
        own = primitive(scaled)
        value += sum(
            weight * constant for weight, constant in zip(own, form.constants, strict=True) if constant
        )
        return Support(own, value, weights, optimum)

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


def _spread(passed: list[Optimum]) -> list[Optimum]:
    """The last first, and then ever finer between. Neighbours in a row would make many facets in vain."""
    return [passed[-1 - n] for n in sorted(range(len(passed)), key=lambda n: -(n & -n or len(passed)))]
