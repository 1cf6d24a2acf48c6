"""`exact-remtor check-theorem`."""

import re
import signal
import subprocess
import sys

import pytest

import exact_remtor
from exact_remtor.research.theorems import campaign, theorem

SMALL = ["--max-objectives", "2", "--max-variables", "2", "--max-constraints", "0"]


def run_json(command, *words):
    done = command("check-theorem", "--json", *words)
    return done.code, done.json()


def test_a_seed_fixes_the_run(command, monkeypatch):
    def models(seed):
        seen = []
        monkeypatch.setitem(campaign.CHECKS, "b", lambda instance: seen.append(instance.problem))
        code, document = run_json(command, "--check", "b", "--instances", "8", "--seed", seed)
        assert (code, document["valid"], document["instances"], len(set(seen))) == (0, True, 8, 8)
        return seen

    assert models("5") == models("5") != models("6")


def test_a_passing_run_names_every_check_and_leaves_no_file(tmp_path):
    command = [sys.executable, "-m", "exact_remtor", "check-theorem", "--instances", "3", *SMALL]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("No counterexample in 3 distinct instances of seed 0.")
    assert re.findall(r"^  ([a-z]\S*)", done.stdout, re.M) == list(campaign.CHECKS)
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert not list(tmp_path.iterdir())


def test_the_false_variant_gives_a_small_model_file_that_refutes_it(command, tmp_path):
    printed = command("check-theorem", "--check", "b-reversed", *SMALL)
    assert printed.code == 1
    (tmp_path / "model.json").write_text(printed.out, encoding="utf-8")
    problem = exact_remtor.read(tmp_path / "model.json")
    assert len(problem.objectives) * len(problem.variables) == 2  # The fewest that let I differ from J.
    x, narrow, wide = re.search(r"x = (\S+), .* I = (\S+) and .* J = (\S+)", printed.err).groups()
    assert set(narrow.split(",")) < set(wide.split(","))
    first, second = (exact_remtor.tolerance(problem, x.split(","), vary=v).tolerance for v in (narrow, wide))
    assert second < first


def test_a_crash_is_a_counterexample(command, monkeypatch):
    monkeypatch.setattr(theorem, "intervals", lambda *_, **__: 1 / 0)
    code, document = run_json(command, "--check", "c", *SMALL)
    found = document["counterexample"]
    assert (code, document["valid"], found["check"], found["vary"]) == (1, False, "c", "1:1")
    assert "ZeroDivisionError" in found["reason"] and len(found["model"]["variables"]) == 1


def test_a_run_that_is_cut_short_blames_nobody(command, monkeypatch):
    code, document = run_json(command, "--time-limit", "0")
    assert (code, document["status"], document["valid"], document["instances"]) == (3, "incomplete", True, 0)

    def interrupted(instance):
        signal.raise_signal(signal.SIGINT)
        campaign.CHECKS["z3-points"](instance)

    monkeypatch.setitem(campaign.CHECKS, "b", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        code, document = run_json(command, "--check", "b")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (code, document["status"], document["valid"]) == (3, "incomplete", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--check", "a,e"], "there is no check 'e'"),
        (["--instances", "0"], "--instances"),
        (["--seed", "x"], "--seed"),
        (["--max-variables", "0"], "--max-variables must be from 1 to"),
        (["--max-constraints", "500"], "--max-constraints must be from 0 to"),
        (["--time-limit", "-1"], "time"),
    ],
)
def test_bad_usage_is_named(command, words, message):
    done = command("check-theorem", *words)
    assert done.code == 2
    assert message in done.err


@pytest.mark.parametrize("module", ["hypothesis.configuration", "z3"])
def test_a_missing_extra_gives_the_install_message(command, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    done = command("check-theorem")
    assert done.code == 2
    assert "[testing]" in done.err
