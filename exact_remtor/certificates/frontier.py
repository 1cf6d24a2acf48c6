"""The records of a frontier's certificate (see proofs/frontier.md)."""

from collections.abc import Iterator

from exact_remtor.arithmetic.numbers import format_number, format_vector
from exact_remtor.certificates import encoding
from exact_remtor.certificates.encoding import Record, number
from exact_remtor.image.approximation import Heading, Image, ImageLine, Support


def image_records(image: Image) -> Iterator[Record]:
    """The whole image, or the vertices found so far, or the obstacle."""
    obstacle = image.obstacle
    if isinstance(obstacle, ImageLine):
        rays = [format_vector(ray) for ray in obstacle.rays]
        yield {"x": format_vector(obstacle.x), "rays": rays, "support": _support(obstacle.support)}
        return
    if obstacle is not None:
        yield encoding.obstacle(obstacle)
        return
    generators, facets = (image.generators, image.facets) if image.finished else (image.vertices, {})
    yield {"generators": len(generators), "facets": len(facets)}
    for each in generators:
        if isinstance(each, Heading):
            yield {"direction": format_vector(each.direction), "ray": each.ray and format_vector(each.ray)}
            continue
        point = {"x": format_vector(each.x), "objectives": format_vector(each.objectives)}
        exposure = {"basis": [each.rows, each.columns], "weights": list(map(number, each.weights or ()))}
        yield point if facets else point | exposure
    yield from map(_support, facets.values())


def _support(support: Support) -> Record:
    return {
        "weights": format_vector(support.weights),
        "offset": format_number(support.offset),
        "scale": number(support.scale),
        "multipliers": [(row, number(value)) for row, value in support.multipliers.items()],
    }
