"""What a release offered keeps working: names, arguments, flags, JSON and pickles."""

import gzip
import json
import pickle
from pathlib import Path

import pytest

import exact_remtor as er
from tests.released import surface

FOLDER = Path(__file__).parent / "0.1.0"
FROZEN = json.loads((FOLDER / "surface.json").read_text())
FREE_TO_CHANGE = {"bounds", "unranked", "claims", "message"}
"""Keys that stay, but whose values are one of many true ones, or are prose."""


def assert_extends(new, old):
    if isinstance(old, dict):
        assert old.keys() <= new.keys()
        for key in old.keys() - FREE_TO_CHANGE:
            assert_extends(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_extends(*pair)
    else:
        assert new == old


def test_every_call_still_binds():
    today = surface.signatures()
    for name, old in FROZEN["signatures"].items():
        new = today[name]
        if old is None:
            continue
        positional = [each for each in old if each[1].startswith("POSITIONAL")]
        assert new[: len(positional)] == positional, name
        assert [each for each in old if each not in new] == [], name
        assert all(each in old or each[2] is not None or "VAR" in each[1] for each in new), name


@pytest.mark.parametrize("name", FROZEN["flags"])
def test_every_flag_remains(name):
    assert set(FROZEN["flags"][name]) <= set(surface.flags(name))


@pytest.mark.parametrize("line", FROZEN["printed"])
def test_json_keeps_its_keys_and_values(line):
    assert_extends(json.loads(surface.printed(*line.split(), "--json")), FROZEN["printed"][line])


def test_pickles_load_whole():
    stored = pickle.loads(gzip.decompress((FOLDER / "results.pickle.gz").read_bytes()))
    assert (type(stored.pop("error")), type(stored.pop("warning"))) == (er.RemtorError, er.RemtorWarning)
    fresh = surface.results()
    for name, result in stored.items():
        assert_extends(result.to_json(), FROZEN["results"][name])
        assert_extends(fresh[name].to_json(), FROZEN["results"][name])
        assert type(result).__name__ in repr(result)
        if name not in ("verify", "validate"):
            assert result == fresh[name]
            assert result.to_pandas().equals(fresh[name].to_pandas())
    assert er.rank(stored["rank"].problem) == stored["rank"]
