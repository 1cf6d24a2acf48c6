"""A run that is stopped prints only what is proved."""

import errno
import importlib
import itertools
import json
import os
import signal
import subprocess
import sys
import time

import pytest

from exact_remtor import RemtorError, RemtorWarning, intervals, rank, read, tolerance, verify, vertices, write
from exact_remtor.certificates import encoding
from exact_remtor.jobs import tasks
from exact_remtor.research.corpus import families
from exact_remtor.runtime import deadlines as control

PROBLEM = families.dense(3, 8, 8)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that advances one second each time it is read, so that a limit falls at a fixed step."""
    monkeypatch.setattr(control, "time", type("Clock", (), {"monotonic": itertools.count().__next__}))
    monkeypatch.setattr(tasks, "WINDING_UP", 400)
    monkeypatch.setattr(importlib.import_module("exact_remtor.api.tolerance"), "SETTING_UP", 400)


@pytest.mark.parametrize("top", [None, 2])
def test_whenever_it_stops_every_statement_is_true(top, ticking, certified):
    exact = {point.x: point for point in rank(PROBLEM).points}
    seen, start = set(), control.time.monotonic()
    rank(PROBLEM, top=top)
    total = control.time.monotonic() - start
    for steps in [*range(0, total, total // 20), total]:
        answer = certified(rank, PROBLEM, time_limit=steps, top=top)
        seen.add(answer.status)
        if answer.status == "incomplete":
            unknown = [point.tolerance is None for point in answer.points]
            assert unknown == sorted(unknown)
        if answer.best:
            assert exact[answer.best.point.x].rank == 1
        for point in answer.points:
            truth = exact[point.x]
            assert point.rank in (None, truth.rank)
            if point.tolerance is not None:
                assert point.tolerance == truth.tolerance
                seen.add(("exact", answer.status))
                continue
            lower, upper = point.bounds
            assert point.rank is None
            assert lower <= truth.tolerance.value <= (upper or truth.tolerance.value)
            seen.add("two-sided" if lower and upper else "loose")
    assert seen >= {"complete", "incomplete", "two-sided", "loose"}
    assert top or ("exact", "incomplete") in seen


def test_the_other_questions_stop_too(ticking, certified):
    whole = rank(PROBLEM)
    first = whole.points[0]
    some = certified(vertices, PROBLEM, time_limit=30)
    assert some.status == "incomplete"
    assert set() < {point.x for point in some.points} < {point.x for point in whole.points}
    one = certified(tolerance, PROBLEM, first.x, time_limit=0)
    assert (one.status, one.tolerance) == ("incomplete", None)
    assert one.bounds.lower <= first.tolerance.value <= one.bounds.upper
    ends = certified(intervals, PROBLEM, first.x, time_limit=60)
    assert ends.status == "incomplete"
    assert ends.intervals == intervals(PROBLEM, first.x).intervals[: len(ends.intervals)] != ()


@pytest.mark.parametrize("question", [tolerance, intervals])
def test_a_point_may_stay_undecided(question, monkeypatch, tmp_path):
    x = rank(PROBLEM).points[0].x
    monkeypatch.setattr(importlib.import_module("exact_remtor.api.tolerance"), "SETTING_UP", 0)
    with pytest.warns(RemtorWarning, match="no certificate is written"):
        answer = question(PROBLEM, x, time_limit=0, certificate=tmp_path / "c.json")
    assert (answer.status, answer.to_json()["efficient"]) == ("incomplete", None)
    assert not any(tmp_path.iterdir())


def test_exit_code_3(command):
    result = command("rank", "example:market", "--time-limit", 0, "--json")
    assert (result.code, result.json()["status"]) == (3, "incomplete")


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c(jobs, tmp_path):
    write(families.dense(3, 40, 40), tmp_path / "m.vlp")
    journal = tmp_path / "journal"
    words = [
        "rank",
        "m.vlp",
        "--json",
        "--jobs",
        str(jobs),
        "--certificate",
        "c.json",
        "--checkpoint",
        journal,
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "exact_remtor", *words],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (journal.exists() and b"[[true," in journal.read_bytes()):
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate()
    document = json.loads(out)
    assert (process.returncode, err, document["status"]) == (3, b"", "incomplete")
    assert any(point["tolerance"] for point in document["points"])
    assert verify(tmp_path / "c.json").valid


def test_a_full_disk_leaves_the_old_certificate(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "c.json"
    path.write_text("old")
    monkeypatch.setattr(encoding, "point", full)
    with pytest.raises(RemtorError, match="No space left"):
        rank(read("example:market"), certificate=path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("c.json", "old")]
