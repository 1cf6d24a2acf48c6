"""Rank many points on a local Dask cluster, kill a worker and then the client, resume, and verify.

    python benchmarks/cluster.py [--points 100000] [--workers 2]

The model is a market with extra variables in 0..1 that cost nothing, so that each doubles the points.
The script fails if a kill comes too late to matter, a process passes 2 GB, or the certificate is rejected.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from distributed import Client, LocalCluster

from exact_remtor import Problem, Variable, vertices, write
from exact_remtor.research.corpus import families

MOST_MEMORY = 2 * 10**9


def model(points: int) -> tuple[Problem, int]:
    """A model with at least so many efficient extreme points, and their number."""
    market = families.market(5, 6)
    count = len(vertices(market).points)
    doublings = max(math.ceil(math.log2(points / count)), 0)
    idle = [Variable(f"idle{n}", 0, 1) for n in range(doublings)]
    problem = Problem.from_parts(market.objectives, [*market.variables, *idle], market.constraints)
    return problem, count << doublings


class Watch:
    """Runs commands, and keeps the peak resident memory of each kind of process."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.peaks = folder, {}

    def start(self, role: str, *words: str) -> subprocess.Popen:
        with (self.folder / f"{role}.out").open("w") as out:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "exact_remtor", *words], cwd=self.folder, stdout=out
            )
        self._role = role
        return self._process

    def until(self, condition) -> bool:
        """Wait for the condition, and say whether it came before the command ended."""
        while self._process.poll() is None:
            self._sample()
            if condition():
                return True
            time.sleep(0.05)
        return False

    def _sample(self) -> None:
        scheduler = psutil.Process()
        for process in (scheduler, *scheduler.children()):
            role = {scheduler.pid: "scheduler", self._process.pid: self._role}.get(process.pid, "worker")
            try:
                self.peaks[role] = max(self.peaks.get(role, 0), process.memory_info().rss)
            except psutil.Error:
                continue


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {complaint}")


def rank_despite_kills(watch: Watch, cluster: LocalCluster, client: Client) -> None:
    journal = watch.folder / "journal"
    words = ["rank", "model.json", "--scheduler", cluster.scheduler_address]
    words += ["--checkpoint", "journal", "--certificate", "proof.json"]

    def busy() -> list[str]:
        return [address for address, tasks in client.processing().items() if tasks]

    def written() -> int:
        return journal.stat().st_size if journal.exists() else 0

    process = watch.start("client", *words)
    try:
        victims = []
        require(watch.until(lambda: victims.extend(busy()) or victims), "no worker was ever busy")
        psutil.Process(cluster.scheduler.workers[victims[0]].pid).kill()
        size = max(written(), 1000)
        require(watch.until(lambda: written() > size), "the client did not outlive the worker")
    finally:
        process.kill()
        process.wait()
    print(f"killed a busy worker, and the client at {written():,} bytes of checkpoint", flush=True)
    process = watch.start("client", *words)
    watch.until(lambda: False)
    require(process.returncode == 0, "the resumed run failed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--points", type=int, default=100_000)
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    problem, count = model(arguments.points)
    with tempfile.TemporaryDirectory() as folder:
        watch, start = Watch(Path(folder)), time.monotonic()
        write(problem, watch.folder / "model.json")
        place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": folder}
        with (
            LocalCluster(n_workers=arguments.workers, threads_per_worker=1, **place) as cluster,
            Client(cluster) as client,
        ):
            rank_despite_kills(watch, cluster, client)
        size = (watch.folder / "proof.json").stat().st_size
        print(f"ranked in {time.monotonic() - start:.0f} s; certificate {size / 1e6:.0f} MB", flush=True)
        start = time.monotonic()
        watch.start("verify", "verify", "proof.json", "--model", "model.json", "--json")
        watch.until(lambda: False)
        verdict = json.loads((watch.folder / "verify.out").read_text())
    require(verdict["valid"] and verdict["status"] == "complete", f"not verified: {verdict['reason']}")
    require(verdict["counts"]["ranked"] == count, f"{count:,} ranked points were expected")
    print(f"verified {count:,} ranked points in {time.monotonic() - start:.0f} s")
    print("peak memory, MB:", ", ".join(f"{role} {peak / 1e6:.0f}" for role, peak in watch.peaks.items()))
    require(max(watch.peaks.values()) < MOST_MEMORY, "a process passed 2 GB")


if __name__ == "__main__":
    main()
