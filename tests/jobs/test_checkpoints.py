import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from exact_remtor import RemtorError, rank, read, verify, write
from exact_remtor.jobs import tasks
from exact_remtor.research.corpus import families

MARKET = read("example:market")


def forbid_work(monkeypatch):
    monkeypatch.setattr(tasks.Job, "measure", lambda *_: pytest.fail("a finished point was measured again"))


def test_resuming_after_a_kill(command, tmp_path):
    problem, journal = families.dense(3, 35, 35), tmp_path / "journal"
    write(problem, tmp_path / "m.vlp")
    words = ["rank", tmp_path / "m.vlp", "--json", "--jobs", "1", "--checkpoint", journal]
    with subprocess.Popen(
        [sys.executable, "-m", "exact_remtor", *words], stdout=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (journal.exists() and b"[[true," in journal.read_bytes()):
            time.sleep(0.01)
        process.kill()
    expected = rank(problem)
    assert 1 < journal.read_text().count("[[true,") < len(expected.points)
    resumed = command(*words, "--certificate", tmp_path / "c.json")
    assert resumed.json() == json.loads(json.dumps(expected.to_json()))
    assert verify(tmp_path / "c.json", problem).valid


@pytest.mark.parametrize("damage", [lambda text: text[:-20], lambda text: text.replace('"-6"', '"-7"')])
def test_a_damaged_line_is_measured_again(damage, tmp_path, monkeypatch, certified):
    journal = tmp_path / "journal"
    expected = rank(MARKET, checkpoint=journal)
    text = journal.read_text()
    assert damage(text) != text
    journal.write_text(damage(text))
    assert certified(rank, MARKET, checkpoint=journal) == expected
    forbid_work(monkeypatch)
    assert certified(rank, MARKET, checkpoint=journal) == expected


@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        (read("example:gass-roy"), {}, "another model"),
        (MARKET, {"additive": True}, "other options"),
        (MARKET, {"vary": "1:*"}, "other options"),
        (MARKET, {"top": 1}, "other options"),
        (MARKET, {"distinct_outcomes": True}, "other options"),
    ],
)
def test_another_runs_checkpoint_is_refused_and_kept(problem, options, words, tmp_path):
    journal = tmp_path / "journal"
    rank(MARKET, checkpoint=journal)
    before = journal.read_bytes()
    with pytest.raises(RemtorError, match=words):
        rank(problem, checkpoint=journal, **options)
    assert journal.read_bytes() == before


@pytest.mark.parametrize(("name", "options"), [("market", {}), ("market-top", {"top": 1, "vary": "1:3"})])
@pytest.mark.parametrize("version", [1, 2])
def test_frozen_checkpoints(version, name, options, tmp_path, monkeypatch, certified):
    journal = shutil.copy(Path(__file__).parent / f"version-{version}" / f"{name}.checkpoint", tmp_path)
    expected = rank(MARKET, **options)
    forbid_work(monkeypatch)
    assert certified(rank, MARKET, checkpoint=journal, **options) == expected
