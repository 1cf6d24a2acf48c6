"""Frozen certificates, and false claims made from them."""

import pytest

from exact_remtor import checker
from tests.checker.flawed_frontiers import FALSE, SAMPLES, sample
from tests.checker.support import refusal


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.stem)
def test_a_frozen_sample_is_accepted_whole_and_only_whole(path):
    records = sample(path.stem)
    assert checker.verify(path) and refusal(records) is None
    assert all(refusal(records[:length]) for length in range(len(records)))
    assert refusal([*records, records[-1]])


def test_only_a_whole_frontier_is_called_whole():
    assert "No vertex is missing" in " ".join(checker.verify(SAMPLES / "square.json"))
    assert "No vertex is missing" not in " ".join(checker.verify(SAMPLES / "stopped.json"))


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_rejected(name):
    records, reason = FALSE[name]
    assert reason in (refusal(records) or "")
