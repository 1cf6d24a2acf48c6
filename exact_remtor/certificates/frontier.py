"""The records of a frontier's certificate (see proofs/frontier.md)."""

from collections.abc import Iterator

from exact_remtor.arithmetic.numbers import format_number, format_vector
from exact_remtor.certificates import encoding
from exact_remtor.certificates.encoding import Record, number
from exact_remtor.efficiency.image import Image, ImageLine, Support


def image_records(image: Image) -> Iterator[Record]:
    """The whole image, in the order in which it was found; or the vertices so far; or the obstacle."""
    obstacle = image.obstacle
    if isinstance(obstacle, ImageLine):
        rays = [format_vector(ray) for ray in obstacle.rays]
        yield {"x": format_vector(obstacle.x), "rays": rays, "support": _support(obstacle.support)}
        return
    if obstacle is not None:
        yield encoding.obstacle(obstacle)
        return
    headings, facets = (image.headings, image.facets) if image.finished else ([], [])
    yield {"directions": len(headings), "vertices": len(image.vertices), "facets": len(facets)}
    for direction, ray in headings:
        yield {"direction": format_vector(direction), "ray": ray and format_vector(ray)}
    for vertex in image.vertices:
        record: Record = {"x": format_vector(vertex.x), "objectives": format_vector(vertex.objectives)}
        if not image.finished:
            record |= {
                "basis": [vertex.rows, vertex.columns],
                "weights": list(map(number, vertex.weights or ())),
            }
        yield record
    yield from map(_support, facets)


def _support(support: Support) -> Record:
    return {
        "weights": format_vector(support.weights),
        "offset": format_number(support.offset),
        "scale": number(support.scale),
        "multipliers": [(row, number(value)) for row, value in support.multipliers.items()],
    }
