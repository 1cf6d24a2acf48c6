"""The checker's rules for weights and prices."""

import pytest

from tests.checker.flawed_sensitivity import FALSE, SOUND
from tests.checker.support import refusal


@pytest.mark.parametrize("records", SOUND)
def test_the_certificates_that_the_forgeries_start_from_are_accepted(records):
    assert refusal(records) is None


@pytest.mark.parametrize("name", FALSE)
def test_a_forgery_is_rejected_for_its_own_fault(name):
    records, words = FALSE[name]
    assert words in (refusal(records) or "accepted")
