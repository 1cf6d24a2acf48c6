"""Stored certificates: the frozen samples of each version, and the reference results in proofs/results."""

import json
from pathlib import Path

import pytest

import exact_remtor as remtor
from exact_remtor import checker
from tests.checker.genuine import stated
from tests.checker.support import ROOT, certified, claims

PROVED = {
    f"{path.parent.name}/{name}": proved
    for path in sorted(Path(__file__).parent.glob("version-*/claims.json"))
    for name, proved in json.loads(path.read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("name", PROVED)
def test_a_frozen_sample_still_proves_the_same(name):
    assert checker.verify(Path(__file__).parent / name) == PROVED[name]


@pytest.mark.parametrize("name", ["market", "gass-roy", "transportation"])
def test_a_reference_result_is_proved_and_is_what_the_engine_finds(name):
    path, problem = ROOT / "proofs" / "results" / f"{name}.json", remtor.read(f"example:{name}")
    fresh = certified(remtor.rank, problem, guide=False)
    assert remtor.verify(path, problem).valid
    assert claims(fresh) == checker.verify(path)
    assert stated(fresh) == stated(json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "every objective coefficient may move by δ times its own size (multiplicative)"),
        ({"additive": True}, "every objective coefficient may move by δ (additive)"),
        ({"vary": "1:2,2:1"}, "1:2, 2:1 (objective:variable) may move, each by δ times its own size"),
        ({"vary": "2:*", "additive": True}, "2:1, 2:2 (objective:variable) may move, each by δ (additive)"),
        ({"radii": [[1, 2], [3, 4]]}, "custom radius matrix"),
        ({"radii": [[0, 0], [0, 0]]}, "no coefficient may move"),
    ],
)
def test_a_tolerance_claim_says_which_radii_it_is_about(options, words):
    problem = remtor.Problem([["1/2", 3], [-5, "-2/3"]], [[1, 1]], [1], sense=["max", "min"])
    assert words in claims(certified(remtor.rank, problem, **options))[-1]
    assert words in claims(certified(remtor.tolerance, problem, [1, 0], **options))[-1]
