"""All efficient extreme points and rays, by walking the graph of efficient bases.

A basis is named by the bit set of its tight limits, equations aside.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from exact_remtor.arithmetic.numbers import primitive
from exact_remtor.enumeration.edges import Corner
from exact_remtor.enumeration.steps import Step, Stepper, Unlucky, Visit, movable
from exact_remtor.enumeration.waves import Waves
from exact_remtor.lp.basis import Basis
from exact_remtor.lp.vertex import Vertex
from exact_remtor.runtime.deadlines import stop_if_due

PERTURBATION_BITS = 32
WAVE_CELLS = 30_000
"""A wave has at most this many bases × variables, and is worth its overhead from a hundredth of that."""


SPARE_BASES, BASES_PER_POINT = 4, 2
"""The walk gives up once it has so many bases for each point, and so many more. Faces are cheaper then."""


class TooManyBases(Exception):
    """The bases far outnumber the points."""


class _Waiting(NamedTuple):
    """A basis on the queue. Without `basis`, floats proposed it and its corner."""

    name: int
    corner: Corner
    basis: Basis | None


class Enumeration:
    """Iterating yields each vertex when it is first met; its visits and rays are whole only at the end."""

    def __init__(self, start: Basis, *, keep_visits: bool, guide: bool = True) -> None:
        self._start, self._form, self._keep_visits = start, start.core.form, keep_visits
        self._vertices: dict[tuple[int, ...], Vertex] = {}
        self._waves: Waves | None = None
        # Waves run while they have credit, which rises with each basis they prove and falls with each miss.
        self._credit = 20 if guide and len(self._form.matrix) else 0
        self.perturbation: list[int] = []
        self.visits: dict[int, list[Visit]] = defaultdict(list)
        """The bases of each vertex, by its `id`."""

    def __iter__(self) -> Iterator[Vertex]:
        bits = PERTURBATION_BITS
        while True:
            stepper = Stepper(self._start, bits)
            self.perturbation = stepper.perturbation
            try:
                yield from self._walk(stepper)
                return
            except Unlucky:
                bits, self._credit = 2 * bits, 0
                self.visits.clear()
                for vertex in self._vertices.values():
                    vertex.rays.clear()

    def _walk(self, stepper: Stepper) -> Iterator[Vertex]:
        first = sum(1 << limit for limit in movable(self._start)[1])
        queue = deque([_Waiting(first, (), self._start)])
        seen = {first}
        arrivals: dict[int, list[int]] = {first: []}  # For each waiting basis, the edges walked toward it.
        while queue:
            for (name, corner, basis), step in self._take(queue):
                stop_if_due()
                known = arrivals.pop(name)
                if step is None:
                    step = stepper.step(basis or stepper.rebuild(name), corner if basis else None, known)
                if not all(edge in step.standing for edge in known):
                    raise Unlucky
                for left, met, carried, arrive in step.moves:
                    if left in known:
                        continue
                    neighbour = name ^ (1 << left) ^ (1 << met)
                    if neighbour not in seen:
                        seen.add(neighbour)
                        arrivals[neighbour] = []
                        queue.append(_Waiting(neighbour, carried, arrive and arrive()))
                    if neighbour not in arrivals:
                        raise Unlucky
                    arrivals[neighbour].append(met)
                yield from self._record(step, anchor=name == first)
                if len(seen) - len(arrivals) > SPARE_BASES + BASES_PER_POINT * len(self._vertices):
                    raise TooManyBases

    def _take(self, queue: deque[_Waiting]) -> list[tuple[_Waiting, Step | None]]:
        """The next bases, with their steps where a wave proves them."""
        variables = len(self._form.lower)
        head = queue[0].basis
        worthwhile = head is None or (not head.core.narrow and len(queue) * variables * 100 >= WAVE_CELLS)
        if self._credit <= 0 or not queue[0].corner or not worthwhile:
            return [(queue.popleft(), None)]
        wave = [queue.popleft() for _ in range(min(len(queue), 1 + WAVE_CELLS // variables))]
        self._waves = self._waves or Waves(self._start, with_reasons=self._keep_visits)
        steps = self._waves.steps([each.name for each in wave], [each.corner for each in wave])
        self._credit += sum(-1 if step is None else 1 for step in steps)
        return list(zip(wave, steps, strict=True))

    def _record(self, step: Step, anchor: bool) -> Iterator[Vertex]:
        """Add a step to its vertex, and yield the vertex if it is new."""
        key = (*step.x, *primitive([step.denominator, *step.x.values()]))
        vertex, visit = self._vertices.get(key), step.visit
        new = vertex is None
        if vertex is None:
            form = self._form
            x = form.point(step.x, step.denominator)
            objectives = form.outcome(form.totals(step.x), step.denominator * form.unit)
            vertex = self._vertices[key] = Vertex(x, objectives, visit.rows, visit.columns, step.weights)
        vertex.rays.update(step.rays)
        if self._keep_visits:
            self.visits[id(vertex)].append(
                visit._replace(weights=primitive(step.weights)) if anchor else visit
            )
        if new:
            yield vertex
