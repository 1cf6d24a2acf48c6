"""Workers change the time and nothing else, even when one of them dies."""

import multiprocessing
import os
import signal
import struct
import time

import pytest

from exact_remtor import RemtorError, rank
from exact_remtor.jobs import dispatch
from exact_remtor.research.corpus import families
from exact_remtor.runtime import executors

PROBLEM = families.dense(3, 30, 30)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    path = tmp_path_factory.mktemp("alone") / "c.json"
    return rank(PROBLEM, certificate=path), path.read_bytes()


def once_under_way(action):
    """A progress callback that acts once, when some tolerances are in and more are to come."""

    def progress(stage, done, total):
        if stage == "tolerances" and done < total and not progress.acted:
            progress.acted = True
            action()

    progress.acted = False
    return progress


def test_two_jobs_write_the_same_bytes(alone, tmp_path):
    assert rank(PROBLEM, jobs=2, certificate=tmp_path / "c.json") == alone[0]
    assert (tmp_path / "c.json").read_bytes() == alone[1]
    assert not multiprocessing.active_children()


def test_a_long_run_moves_to_a_pool(alone, monkeypatch):
    monkeypatch.setattr(dispatch, "LONG_JOB", 0)
    monkeypatch.setattr(executors, "usable_cores", lambda: 2)
    workers = []
    progress = once_under_way(lambda: workers.extend(multiprocessing.active_children()))
    assert rank(PROBLEM, jobs=None, progress=progress) == alone[0]
    assert len(workers) == 2


def test_a_killed_worker_process_loses_nothing(alone):
    progress = once_under_way(lambda: multiprocessing.active_children()[0].kill())
    assert rank(PROBLEM, jobs=2, progress=progress) == alone[0]
    assert progress.acted


@pytest.fixture
def half_a_result(monkeypatch):
    """Leaves the pool's pipe as a worker does that dies while sending: locked, with a message begun."""
    pools, opening = [], executors.ProcessPool.__init__
    monkeypatch.setattr(
        executors.ProcessPool, "__init__", lambda pool, *rest: pools.append(pool) or opening(pool, *rest)
    )

    def begin():
        queue = pools[-1]._result_queue
        queue._wlock.acquire()
        os.write(queue._writer.fileno(), struct.pack("!i", 10**6))

    return begin


@pytest.mark.skipif(os.name != "posix", reason="writes to a POSIX pipe")
def test_a_worker_that_dies_while_sending_loses_nothing(alone, half_a_result):
    def die():
        half_a_result()
        time.sleep(0.1)  # The pool must be reading before it can notice the death.
        multiprocessing.active_children()[0].kill()

    progress = once_under_way(die)
    assert rank(PROBLEM, jobs=2, progress=progress, time_limit=120) == alone[0]
    assert progress.acted


@pytest.mark.skipif(os.name != "posix", reason="writes to a POSIX pipe")
def test_a_pool_ends_although_a_result_is_half_sent(half_a_result):
    with executors.ProcessPool(1) as pool:
        assert pool.submit(abs, -1).result() == 1
        half_a_result()
        waiting = pool.submit(abs, -2)
    assert waiting.done()
    assert not multiprocessing.active_children()


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_a_dask_cluster_that_loses_a_worker(alone, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**options, local_directory=tmp_path) as cluster:

        def kill_a_busy_worker():
            busy = max(cluster.scheduler.workers.values(), key=lambda worker: len(worker.processing))
            os.kill(busy.pid, signal.SIGKILL)

        progress = once_under_way(kill_a_busy_worker)
        ranking = rank(
            PROBLEM, scheduler=cluster.scheduler_address, certificate=tmp_path / "c.json", progress=progress
        )
    assert progress.acted
    assert ranking == alone[0]
    assert (tmp_path / "c.json").read_bytes() == alone[1]


def test_an_address_that_is_none():
    pytest.importorskip("distributed")
    with pytest.raises(RemtorError, match="cannot reach a Dask scheduler"):
        rank(PROBLEM, scheduler="nonsense://127.0.0.1:1")
