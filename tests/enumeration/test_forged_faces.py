"""False certificates of completeness by faces, each of which the checker must reject."""

import pytest

from exact_remtor import Problem, vertices
from tests.checker import flawed_faces
from tests.checker.support import certified, claims, refusal
from tests.enumeration.support import listed_by, unbuilt_facility

# The frontier has two edges. The third variable costs nothing, and neither does the fourth, which has no end.
PRISM = Problem(
    [[1, 0, 0, 0], [0, 1, 0, 0]],
    [[1, 2, 0, 0], [2, 1, 0, 0]],
    [3, 3],
    bounds=[(0, None), (0, None), (0, 1), (0, None)],
    sense="max",
)
# The third variable may reach 1 by its own bound, or by a row.
SQUARE = Problem([[1, 0, 0], [0, 1, 0]], [[1, 1, 0], [0, 0, 1]], [1, 1], bounds=(0, 1), sense="max")


def genuine(problem):
    with listed_by("faces"):
        records = certified(vertices, problem)
    assert "No efficient extreme point or efficient ray is missing." in claims(records)
    return records


def having(records, key):
    return [record for record in records if key in record]


def without(records, unwanted):
    return [record for record in records if not any(record is each for each in unwanted)]


def test_a_dropped_face():
    records = genuine(PRISM)
    for face in having(records, "face"):
        forged = without(records, [face])
        forged[1] = {"faces": 1}
        assert "a nondominated face is missing" in refusal(forged)


def test_a_face_twice_in_place_of_another():
    records = genuine(PRISM)
    first, second = having(records, "face")
    second.update(first)
    assert "listed twice" in refusal(records)


def test_a_part_of_a_face_in_its_place():
    records = genuine(PRISM)
    having(records, "face")[0]["face"].pop()
    assert "not a maximal nondominated face" in refusal(records)


def test_a_dropped_facet_or_generator():
    records = genuine(PRISM)
    points = without(having(records, "x"), having(records, "rank"))
    for count, dropped in [("facets", having(records, "offset")), ("generators", points)]:
        for record in dropped:
            forged = without(records, [record])
            forged[2] = forged[2] | {count: forged[2][count] - 1}
            assert "the facets are not those" in refusal(forged)


def test_a_dropped_point():
    records = genuine(PRISM)
    assert len(having(records, "rank")) == 6
    for point in having(records, "rank"):
        assert "a vertex of an efficient face is missing" in refusal(without(records, [point]))


@pytest.mark.parametrize(
    "rays",
    [
        [],
        [([0, 0, 0, 1], [0, 0])] * 2,
        [([0, 0, 0, -1], [0, 0])],
        [([0, 0, 0, 1], [0, 0]), ([0, 0, 1, 0], [0, 0])],
    ],
)
def test_a_dropped_or_false_ray(rays):
    records = genuine(PRISM)
    having(records, "rank")[0]["rays"] = [{"direction": d, "objectives": change} for d, change in rays]
    assert "not the point's efficient rays" in refusal(records)


def test_a_direction_of_the_face_that_is_no_edge():
    # Each end of the segment leads up its own slope.
    problem = Problem([[0, 0]], [[1, -1], [-1, -1]], [1, 1], bounds=[(None, None), (0, None)])
    records = genuine(problem)
    left, right = having(records, "rank")
    left["rays"] = left["rays"] + right["rays"]
    assert "not the point's efficient rays" in refusal(records)


@pytest.mark.parametrize(
    ("offset", "reason"),
    [(1, "an offset is too low"), (2, "does not hold its face")],
)
def test_multipliers_that_hide_a_dimension(offset, reason):
    records = genuine(SQUARE)
    (face,) = having(records, "face")
    face["support"] = {"weights": [1, 1], "offset": 1, "scale": 1, "multipliers": [[0, 1]]}
    assert refusal(records) is None
    face["support"] |= {"offset": offset, "multipliers": [[0, 1], [1, 1]]}
    hidden = [point for point in having(records, "rank") if point["x"][2] == "0"]
    assert len(hidden) == 2
    assert reason in refusal(without(records, hidden))


def test_a_facet_whose_multipliers_hide_a_dimension():
    records = genuine(SQUARE)
    (facet,) = [each for each in having(records, "offset") if each["weights"] == ["1", "1"]]
    facet["multipliers"].append([1, 1])
    assert "an offset is too low" in refusal(records)


def test_the_support_of_another_face():
    records = genuine(PRISM)
    first, second = having(records, "face")
    first["support"] = second["support"]
    assert "does not hold its face" in refusal(records)


def test_a_support_only_saves_work():
    records = genuine(unbuilt_facility(3))
    (face,) = having(records, "face")
    assert face["support"]
    face["support"] = None
    assert refusal(records) is None


def test_certificates_that_the_engine_did_not_write():
    assert all(map(claims, flawed_faces.SOUND))
    for records, reason in flawed_faces.FALSE:
        assert reason in refusal(records)
