"""Certificates with one flaw each are rejected for that flaw, and the ways in which other checkers failed."""

import copy
import gzip
import json

import pytest

from tests.checker import flawed, flawed_measures, flawed_variants
from tests.checker.support import claims, encode, places, refusal

FLAWED = flawed.FLAWED | flawed_measures.FLAWED | flawed_variants.FLAWED
SOUND = flawed.SOUND + flawed_measures.SOUND


@pytest.mark.parametrize("records", SOUND + flawed_measures.SOUND_FRONTIERS + flawed_variants.SOUND)
def test_sound_certificates_are_accepted(records):
    assert claims(records)


@pytest.mark.parametrize("name", FLAWED)
def test_the_reason_names_the_flaw(name):
    reason, records, model = FLAWED[name]
    assert reason in (refusal(records, model) or "accepted")


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize("broken", range(4))
def test_each_row_is_checked_on_its_own(broken, side):
    rows = [(0, 1, 2)] * 4
    rows[broken] = (2, 1, 3) if side == "lower" else (-1, 1, 0)
    records = flawed.efficient(about=flawed.model([1], rows=rows))
    assert refusal(records) == f"record 2: the point breaks the {side} limit of row {broken + 1}"


@pytest.mark.parametrize("records", SOUND)
def test_evidence_for_one_kind_of_claim_passes_for_no_other(records):
    header, *body = records
    for claim in ("rank", "vertices", "tolerance", "intervals", "frontier", "distinct_outcomes"):
        radii = header["radii"] or [[1]] * len(header["model"]["objectives"])
        radii = radii if claim in ("rank", "tolerance", "distinct_outcomes") else None
        for status in ("complete", "infeasible", "no_efficient_point", "no_vertex"):
            # A status does not depend on the claim, nor does a point's being dominated.
            shared = status != "complete" or "dominated_by" in body[0]
            if status != header["status"] or (claim != header["claim"] and not shared):
                assert refusal([header | {"claim": claim, "status": status, "radii": radii}, *body])


@pytest.mark.parametrize("records", SOUND)
def test_a_truncated_file_is_rejected_wherever_it_ends(records):
    for data in (encode(records), gzip.compress(encode(records))):
        assert claims(data)
        assert all(refusal(data[:length]) for length in [*range(0, len(data), 7), len(data) - 1])
    assert "ends too early" in refusal(records[:1])


@pytest.mark.parametrize("records", SOUND)
def test_no_value_goes_unread(records):
    records = json.loads(encode(records))
    for *path, last in [path for path, _ in places(records) if path]:
        for junk in ({"claim": "anything"}, 0.5, [[[["x"]]]]):
            changed = parent = copy.deepcopy(records)
            for key in path:
                parent = parent[key]
            parent[last] = junk
            assert refusal(changed), (path, last, junk)


def test_fractions_need_not_be_in_lowest_terms():
    records = flawed.efficient("6/6", about=flawed.model([1], "0/5", "14/14"), objectives=["003/3"])
    assert "given model" in claims(records, flawed.RISING)[-1]


@pytest.mark.parametrize(
    "other",
    [
        flawed.model([2], rows=[(0, 1, 2)]),
        flawed.model([1, 1], rows=[(0, 1, 2)]),
        flawed.model([1], -1, rows=[(0, 1, 2)]),
        flawed.model([1], upper=None, rows=[(0, 1, 2)]),
        flawed.model([1]),
        flawed.model([1], rows=[(0, 1, 3)]),
        flawed.model([1], rows=[(0, "1/2", 1)]),
        flawed.model([1], rows=[(0, 1, 2)], cone={"generators": [[1]], "dual": False}),
        flawed.model([1], rows=[(0, 1, 2)], variables=flawed.RISING["variables"] * 2),
        *(
            flawed.model([], rows=[(0, 1, 2)], objectives=[flawed.RISING["objectives"][0] | change])
            for change in ({"sense": "min"}, {"constant": 1}, {"sense": "min", "terms": [[0, -1]]})
        ),
    ],
)
def test_every_part_of_the_model_is_compared(other):
    about = flawed.model([1], rows=[(0, 1, 2)])
    assert claims(flawed.efficient(about=about), about)
    assert "another model" in refusal(flawed.efficient(about=about), other)


def test_an_incomplete_list_claims_no_completeness():
    proved = claims(flawed.listing(flawed.vertex(0), status="incomplete"))
    assert not any("missing" in claim for claim in proved)
    assert "NOT claimed" in proved[-1]


def test_ranks_need_the_whole_list_even_in_an_incomplete_run():
    header, *body = flawed.ranking((1, 1))
    assert "may be missing" in refusal([header | flawed.STOPPED, *body])
