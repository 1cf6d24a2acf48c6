"""No efficient extreme point or ray is missing, by the faces of the image (proofs/faces.md).

A vertex of the feasible set is named by the bit set of its tight limits.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial, reduce
from itertools import repeat
from operator import and_, or_

from .algebra import Ray, Row, combine, dot, primitive
from .elimination import null_space
from .frontier import attained, ordering, supported
from .hull import Hull
from .model import Model
from .reading import Record, fields, index, require, sequence
from .workers import each_checked

Face = tuple[int, ...]


class Faces:
    """Reads the image and its faces, and then knows every efficient vertex with its rays."""

    def __init__(self, model: Model, first: Record, body: Iterator[Record]) -> None:
        self._model, self._unlisted = model, defaultdict[int, set[Ray]](set)
        self._finite = [(n, b.numerator, b.denominator) for n, b in enumerate(model.bounds) if b is not None]
        self._equations = sum(1 << n for n, _, _ in self._finite if model.bounds[n] == model.bounds[n ^ 1])
        worse = ordering(model)[0]
        listed, facets = (index(each, 2**53) for each in fields(next(body), "generators", "facets"))
        generators = list(each_checked(partial(attained, model, worse), body, listed))
        limits = dict(each_checked(partial(supported, model, worse), body, facets))
        hull = Hull(len(model.costs) + 1, generators)
        on = {normal: hull.on[slot] for normal, slot in hull.slots.items() if any(normal[:-1])}
        require(on.keys() == limits.keys(), "the facets are not those of the points and directions")
        faces = nondominated_faces(on, {n for n, each in enumerate(generators) if each[-1]})
        for _ in range(index(fields(first, "faces")[0], 2**53)):
            written, support = fields(next(body), "face", "support")
            face = tuple(index(position, listed) for position in sequence(written))
            require(face in faces, "a face is listed twice, or is not a maximal nondominated face")
            tight = reduce(or_, map(limits.__getitem__, faces.pop(face, [])), self._equations)
            if support is not None:
                normal, more = supported(model, worse, support)
                require(not any(dot(normal, generators[n]) for n in face), "a support does not hold its face")
                tight |= more
            self._list_preimage(tight)
        require(not faces, "a nondominated face is missing")

    def _list_preimage(self, tight: int) -> None:
        """Note the vertices and unbounded edges of the face of X on which these limits are tight."""
        model = self._model
        solutions = _solutions(model, {limit for limit, _, _ in self._finite if tight >> limit & 1})
        values = [model.extend(enumerate(each[:-1])) for each in solutions]
        heights = [each[-1] for each in solutions]
        # The limits by their outer normal, in the coordinates of the solutions.
        limits = defaultdict[Ray, int](int, {primitive(-height for height in heights): 0})
        columns = list(zip(*values, strict=True))
        for limit, top, bottom in (each for each in self._finite if not tight >> each[0] & 1):
            excess = [
                own * bottom - top * height for own, height in zip(columns[limit >> 1], heights, strict=True)
            ]
            divisor = (math.gcd(*excess) or 1) * (1 if limit & 1 else -1)
            limits[tuple([each // divisor for each in excess])] |= 1 << limit
        always = tight | limits.pop((0,) * len(solutions), 0)
        normals = sorted(limits, key=lambda normal: (-normal.count(0), normal))
        hull = Hull(len(solutions), normals)
        everything = sum(1 << slot for slot in hull.on)
        rays = {slot: each for each, slot in hull.slots.items() if not dot(each, heights)}
        for start in hull.on.keys() - rays.keys():
            own = self._unlisted[always + sum(limits[normals[n]] for n in hull.on[start])]
            for slot, ray in rays.items():
                shared = (hull.through[n] for n in hull.on[start] & hull.on[slot])
                if reduce(and_, shared, everything).bit_count() == 2:
                    own.add(primitive(combine(ray, solutions, model.size + 1)[:-1]))

    def rays(self, name: int) -> set[Ray]:
        """The efficient rays of a listed point."""
        require(name in self._unlisted, "a point lies on no nondominated face")
        return self._unlisted.pop(name, set())

    def require_closed(self) -> None:
        require(not self._unlisted, "a vertex of an efficient face is missing")


def nondominated_faces(on: dict[Ray, set[int]], points: set[int]) -> dict[Face, list[Ray]]:
    """The generators on each maximal nondominated face, and the facets through it. Large faces come first."""
    facets, found = defaultdict[int, set[Ray]](set), defaultdict[int, set[Face]](set)
    for normal, generators in on.items():
        for generator in generators:
            facets[generator].add(normal)
    seen = {tuple(sorted(generators)) for normal, generators in on.items() if normal[0]}
    waiting, faces = sorted((-len(face), face) for face in seen), {}
    while waiting:
        face = heapq.heappop(waiting)[1]
        if points.isdisjoint(face) or reduce(and_, map(found.__getitem__, face)):
            continue
        through = list(reduce(and_, map(facets.__getitem__, face)))
        weighed = [any(column) for column in zip(*through, strict=True)][:-1]
        if all(weighed):
            faces[face] = through
            for generator in face:
                found[generator].add(face)
            continue
        objective = weighed.index(False)
        cutting = {
            normal for point in points.intersection(face) for normal in facets[point] if normal[objective]
        }
        for part in {tuple(sorted(on[normal].intersection(face))) for normal in cutting} - seen:
            seen.add(part)
            heapq.heappush(waiting, (-len(part), part))
    return faces


def _solutions(model: Model, tight: set[int]) -> list[Row]:
    """A basis of the (x, h) for which x / h meets these limits with equality. Some point meets them."""
    size, equations = model.size, []
    zero = {limit >> 1 for limit in tight if limit >> 1 < size and not model.bounds[limit]}
    for limit in tight:
        if limit >> 1 not in zero and (limit ^ 1 not in tight or limit & 1):
            value, form = model.bounds[limit] or 0, model.form(limit >> 1)
            terms = {j: entry * value.denominator for j, entry in form.items() if j not in zero}
            equations.append(terms | {size: -value.numerator})
    columns = range(size + 1)
    basis = null_space(equations, [j for j in columns if j not in zero])
    return [list(map(each.get, columns, repeat(0))) for each in basis]
