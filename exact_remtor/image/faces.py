"""The maximal nondominated faces of the image, from the incidences of its facets (proofs/faces.md).

A face is nondominated when the normals of the facets through it have no common zero coordinate. Below, the
facet of the points 1 and 2 is nondominated, and the two that reach out along a direction are not.

>>> facets = {(1, 0): {0, 1}, (1, 1): {1, 2}, (0, 1): {2, 3}}
>>> list(nondominated_faces(facets, points={1, 2}))
[Face(generators=(1, 2), normals=[(1, 1)])]
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from exact_remtor.image.hull import Whole
from exact_remtor.runtime.deadlines import stop_if_due


class Face(NamedTuple):
    """The positions of the generators on a face, and the normals of the facets through it."""

    generators: tuple[int, ...]
    normals: list[Whole]


def nondominated_faces(facets: Mapping[Whole, set[int]], points: set[int]) -> Iterator[Face]:
    """`facets` has the generators on each facet, by its normal. Those that are not `points` are directions.

    A dominated face is cut by each facet that weighs an objective which its own facets leave out. Large faces
    come first, so a face that lies in no earlier answer is maximal.
    """
    normals, members = list(facets), list(facets.values())
    through, found = defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
    for facet, generators in enumerate(members):
        for generator in generators:
            through[generator].add(facet)
    seen = {tuple(sorted(each)) for normal, each in facets.items() if normal[0]}
    waiting = sorted((-len(face), face) for face in seen)
    count = 0
    while waiting:
        stop_if_due()
        face = heapq.heappop(waiting)[1]
        corners = points.intersection(face)
        if not corners or _common(found, face):
            continue
        own = [normals[facet] for facet in sorted(_common(through, face))]
        weighed = list(map(any, zip(*own, strict=True)))
        if all(weighed):
            for generator in face:
                found[generator].add(count)
            count += 1
            yield Face(face, own)
            continue
        missing = weighed.index(False)
        for facet in set().union(*(through[point] for point in corners)):
            if (
                normals[facet][missing]
                and (part := tuple(sorted(members[facet].intersection(face)))) not in seen
            ):
                seen.add(part)
                heapq.heappush(waiting, (-len(part), part))


def _common(sets: Mapping[int, set[int]], face: Whole) -> set[int]:
    return set.intersection(*sorted((sets[generator] for generator in face), key=len))
