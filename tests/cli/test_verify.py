"""`verify` says what it verified, and compares an answer with it."""

import copy
import gzip
import json
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

import exact_remtor as er
from exact_remtor import checker
from tests.report.support import CASES, MODELS, VERTEX

RUNS = [
    "rank example:transportation",
    "rank example:transportation --top 1",
    "rank example:market --vary 1:5",
    "rank example:market --distinct-outcomes",
    "rank example:market --where utility_A>=5",
    "rank example:market --time-limit 0",
    "rank ray",
    "rank infeasible",
    "rank line",
    "vertices ray",
    "vertices unbounded",
    "frontier ray",
    "frontier infeasible",
    f"tolerance example:market --point {VERTEX}",
    "tolerance example:market --point 0,0,0,0,1,1,1,2",
    f"intervals example:market --point {VERTEX} --vary 1:2,2:7",
    "intervals example:market --point 0,0,0,0,1,1,1,2",
]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words(run):
    return " ".join(run.out.split())


def forgeries(value):
    """The document with one value changed, or one member of it dropped."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            changed = copy.copy(value)
            del changed[key]
            yield changed
            for other in forgeries(value[key]):
                changed = copy.copy(value)
                changed[key] = other
                yield changed
    else:
        yield (
            not value
            if isinstance(value, bool)
            else value + "1"
            if isinstance(value, str)
            else (value or 0) + 1
        )


def test_it_leads_with_the_status_the_winner_and_the_model(command):
    command("rank", "example:transportation", "--certificate", "proof")
    alone = command("verify", "proof")
    assert alone.code == 0
    assert words(alone).startswith(
        "VERIFIED, status complete: the whole ranking of 5 efficient extreme points. The winner has cost=176"
    )
    assert words(alone).index("(55 - √2753)/24 ≈ 10.55%") < words(alone).index("The model was NOT compared")
    assert all(" ".join(claim.split()) in words(alone) for claim in er.verify("proof").claims)
    assert command("verify", "proof", "--json").json()["model_checked"] is False
    compared = command("verify", "proof", "--model", "example:transportation", "--json").json()
    assert [compared[key] for key in ("valid", "status", "model_checked")] == [True, "complete", True]
    rejected = command("verify", "proof", "--model", "example:market")
    assert (rejected.code, rejected.out[:10]) == (1, "REJECTED: ")


@pytest.mark.parametrize(("name", "lack"), [("empty", "no winner is proved"), ("iv0", "none of the 16")])
def test_a_stopped_or_empty_proof_is_not_a_whole_one(command, name, lack):
    run = command("verify", CASES / f"{name}.json")
    assert (run.code, run.out[:10]) == (3, "INCOMPLETE")
    assert lack in words(run)
    assert "VERIFIED" not in run.out
    document = command("verify", CASES / f"{name}.json", "--json").json()
    assert (document["valid"], document["status"]) == (True, "incomplete")


def test_names_that_differ(command):
    run = command("verify", CASES / "names.json", "--model", "example:market", "--json")
    assert (run.code, run.json()["renamed"][0]) == (0, ["B_g1", "A_g1"])
    assert "names differ from the model's" in run.err


@pytest.mark.parametrize("name", ["", "B_g2", "\x1b[2J"])
def test_names_that_no_model_may_have(command, name):
    records = json.loads((CASES / "names.json").read_text())
    records[0]["model"]["variables"][0]["name"] = name
    Path("proof").write_text(json.dumps(records))
    run = command("verify", "proof")
    assert run.code == 0
    assert "variable 1=1" in words(run)


def test_a_polynomial_that_is_not_minimal():
    ranking = er.rank(er.read("example:market"), certificate="proof")
    text = Path("proof").read_text()
    assert text.count('["1","-6","1"]') == 1
    Path("proof").write_text(text.replace('["1","-6","1"]', '["-2","10","10","-2"]'))  # Times -2(δ + 1).
    assert er.verify("proof", answer=ranking).valid


@pytest.mark.filterwarnings("ignore:.*does not prove the answer's violation")
@pytest.mark.parametrize("line", RUNS)
def test_an_answer_is_accepted_and_each_change_to_it_is_not(command, line):
    name, model, *options = line.split()
    if model in MODELS:
        er.write(MODELS[model], model := "model.json")
    answered = command(name, model, *options, "--json", "--certificate", "proof.gz")
    Path("answer").write_text(answered.out)
    checked = command("verify", "proof.gz", "--model", model, "--answer", "answer")
    assert checked.code == answered.code
    assert "The answer was compared" in words(checked)
    document = answered.json()
    document.pop("violation", None)
    forged = list(forgeries(document))
    for each in [*forged[:: 1 + len(forged) // 25], document | {"recommended": 4}]:
        assert not er.verify("proof.gz", answer=each).valid, each


def test_what_is_wrong_with_an_answer_is_named(command):
    document = command("rank", "example:market", "--json", "--certificate", "proof").json()
    points = document["points"]
    for changed, cause in [
        (points[::-1], "not in the order of their ranks"),
        (points[:3], "lists 3 of the 4"),
        ([*points, points[3]], "entry 5 of 'points' is repeated"),
        ([points[0] | {"rank": True}, *points[1:]], "entry 1 of 'points' differs in 'rank'"),
    ]:
        Path("answer").write_text(json.dumps(document | {"points": changed}))
        run = command("verify", "proof", "--answer", "answer")
        assert run.code == 1
        assert cause in words(run)


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff", b'{"status": 1, "status": 2}', b"[" * 10**5])
def test_a_file_that_is_no_answer_gets_no_verdict(command, content):
    Path("answer").write_bytes(content)
    run = command("verify", CASES / "names.json", "--answer", "answer")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)


def test_a_gzipped_certificate_in_a_pipe():
    run = subprocess.run(
        [sys.executable, "-m", "exact_remtor", "verify", "-", "--json"],
        input=gzip.compress((CASES / "names.json").read_bytes()),
        capture_output=True,
        timeout=120,
    )
    assert json.loads(run.stdout)["point"]["objectives"] == ["4", "7"]


def test_a_file_that_changes_after_the_check_is_not_reported(monkeypatch):
    text = (CASES / "names.json").read_text() + " " * 10**6
    Path("proof").write_text(text)
    check = checker.verify

    def check_and_change(*arguments):
        claims = check(*arguments)
        Path("proof").write_text(text.replace('"rank": 1', '"rank": 2'))
        return claims

    monkeypatch.setattr(checker, "verify", check_and_change)
    with pytest.raises(er.RemtorError, match="changed while it was being checked"):
        er.verify("proof")


def respelled(value, random):
    """Numbers in other spellings, and now and then a value of another kind."""
    if random.random() < 0.002:
        return random.choice([None, True, -1, "", "1/0", [], {}, [value], {"x": value}])
    if isinstance(value, dict):
        return {key: respelled(each, random) for key, each in value.items()}
    if isinstance(value, list):
        return [respelled(each, random) for each in value]
    if isinstance(value, str) and value.isdecimal():
        return random.choices([value, int(value), f"00{value}", f"{2 * int(value)}/2"], [9, 9, 9, 1])[0]
    return value


@pytest.mark.parametrize("line", [RUNS[n] for n in (1, 3, 6, 7, 11, 13, 15)])
def test_whatever_the_checker_accepts_is_told_without_an_exception(command, line):
    name, model, *options = line.split()
    if model in MODELS:
        er.write(MODELS[model], model := "model.json")
    Path("answer").write_text(command(name, model, *options, "--json", "--certificate", "proof").out)
    records, random, codes = json.loads(Path("proof").read_text()), Random(0), set()
    for _ in range(30):
        Path("proof").write_text(json.dumps(respelled(records, random)))
        codes.add(command("verify", "proof", "--answer", "answer").code)
    assert codes == {0, 1}
