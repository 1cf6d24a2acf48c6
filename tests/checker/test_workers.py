"""With a mapper the checker gives the same claims and the same reasons, and holds only some records."""

import io
import json
import pickle

import pytest

from exact_remtor import checker
from exact_remtor.checker import workers
from exact_remtor.runtime.workers import Workers
from tests.checker import flawed, flawed_frontiers, flawed_measures
from tests.checker.support import ROOT, encode

RANKING = ROOT / "proofs" / "results" / "transportation.json"


def pickling(function, tasks):
    """As a pool does: all tasks are run, on copies, before the first result is looked at."""

    def copied(value):
        return pickle.loads(pickle.dumps(value))

    return [copied(copied(function)(copied(task))) for task in tasks]


def verdict(data, mapper=None):
    try:
        return checker.verify(io.BytesIO(data), None, mapper)
    except checker.Rejected as rejection:
        return str(rejection)


@pytest.mark.parametrize(("length", "tasks"), [(1, 2), (2**17, 64)])
def test_no_verdict_and_no_message_changes(length, tasks, monkeypatch):
    monkeypatch.setattr(workers, "TASK_LENGTH", length)
    monkeypatch.setattr(workers, "TASKS", tasks)
    cases = [*flawed.SOUND, *flawed_measures.SOUND, *flawed_measures.SOUND_FRONTIERS]
    cases += [flaw.records for flaw in (flawed.FLAWED | flawed_measures.FLAWED).values()]
    cases += [records for records, _ in flawed_frontiers.FALSE.values()]
    wrong = json.loads(RANKING.read_text())
    wrong[3]["objectives"][0] = 0
    for whole in (encode(wrong), encode(flawed_frontiers.sample("ranked"))):
        cases += [whole[:end] for end in range(len(whole), 0, -len(whole) // 15)]
    cases += [flawed_frontiers.sample("ranked")[:end] for end in range(1, 11)]
    for data in map(encode, cases):
        assert verdict(data, pickling) == verdict(data)


def test_only_some_tasks_are_held_at_once(monkeypatch):
    monkeypatch.setattr(workers, "TASK_LENGTH", 1)
    monkeypatch.setattr(workers, "TASKS", 2)
    held = []

    def counting(function, tasks):
        held.append(len(tasks))
        return map(function, tasks)

    assert checker.verify(RANKING, None, counting) == checker.verify(RANKING)
    assert held == [2, 2, 1]


def test_verify_with_worker_processes(tmp_path, monkeypatch, command):
    monkeypatch.setattr(workers, "TASK_LENGTH", 1)
    submitted, submit = [], Workers.submit
    monkeypatch.setattr(Workers, "submit", lambda *arguments: submitted.append(submit(*arguments)))
    wrong = json.loads(RANKING.read_text())
    wrong[4]["objectives"][0] = 0
    (tmp_path / "wrong.json").write_bytes(encode(wrong))
    for path, code in ((RANKING, 0), (tmp_path / "wrong.json", 1)):
        alone, shared = (command("verify", path, "--json", "--jobs", jobs) for jobs in (1, 2))
        assert (shared.code, shared.json()) == (code, alone.json())
    assert len(submitted) == 10
