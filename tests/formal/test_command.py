"""`verify --formal`."""

import json

import pytest

import exact_remtor as er


@pytest.fixture
def proof(tmp_path):
    er.rank(er.read("example:market"), certificate=tmp_path / "proof.json")
    return tmp_path / "proof.json"


@pytest.mark.coq
def test_both_checkers_speak(command, proof):
    run = command("verify", proof, "--formal", "--json")
    assert (run.code, run.json()["valid"], run.json()["formal"]["valid"]) == (0, True, True)
    assert "Coq" in command("verify", proof, "--formal").out


def test_a_rejected_certificate_goes_no_further(command, proof):
    records = json.loads(proof.read_text())
    proof.write_text(json.dumps(records[:-1]))
    run = command("verify", proof, "--formal", "--json")
    assert run.code == 1
    assert "formal" not in run.json()


def test_standard_input_is_refused(command):
    run = command("verify", "-", "--formal")
    assert run.code == 2
    assert "needs a file" in run.err
