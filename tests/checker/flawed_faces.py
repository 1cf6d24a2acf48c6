"""Lists by faces, written without the engine. Each false one is rejected by one check alone."""

from tests.checker.flawed import model
from tests.checker.flawed_frontiers import facet

HEADER = {"format": "exact-remtor-certificate", "version": 2, "claim": "vertices", "status": "complete"}
EDGE = {"face": [0, 1], "support": None}


def point(x, objectives, evidence):
    own = {"x": [x], "objectives": objectives, "evidence": evidence}
    return own | {"basis": [[], []], "rank": None, "rays": [], "visits": []}


def segment(faces=(EDGE,), points=(0, 1), facets=3, **header):
    """Maximise x and -x over 0 <= x <= 1."""
    return [
        HEADER | {"model": model([1, -1]), "radii": None} | header,
        {"faces": len(faces)},
        {"generators": 4, "facets": facets},
        *({"x": [x], "objectives": [x, -x]} for x in (0, 1)),
        *({"direction": direction, "ray": None} for direction in ([-1, 0], [0, -1])),
        *[facet([1, 1], 0), facet([1, 0], 1), facet([0, 1], 0)][:facets],
        *faces,
        *(point(x, [x, -x], [[1, 1], []]) for x in points),
    ]


def unmeasured(*points):
    """Maximise x over 0 <= x <= 1. Only the faces show that the points are efficient."""
    return [
        HEADER | {"claim": "rank", "status": "incomplete", "model": model([1]), "radii": [[1]]},
        {"faces": 1},
        {"generators": 2, "facets": 1},
        {"x": [1], "objectives": [1]},
        {"direction": [-1], "ray": None},
        facet([1], 1),
        {"face": [0], "support": None},
        *(point(x, [x], {"bounds": [0, None], "tree": None, "witness": None}) for x in points),
    ]


SOUND = [segment(), unmeasured(1)]
FALSE = [
    (segment(facets=2), "the facets are not those"),
    (segment(faces=[EDGE, EDGE]), "a face is listed twice"),
    (segment(faces=[], points=[]), "a nondominated face is missing"),
    (segment(faces=[EDGE | {"support": facet([1, 0], 1)}], points=[1]), "does not hold its face"),
    (segment(points=[0]), "a vertex of an efficient face is missing"),
    (segment(version=1), "version 1 has no such evidence"),
    (unmeasured(1, 0), "lies on no nondominated face"),
]
