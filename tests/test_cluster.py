"""A real Dask scheduler and two worker processes, all on 127.0.0.1."""

import json
import os
import subprocess
import sys

import pytest
from distributed import Client

from scatfact import complement_size
from scatfact.errors import LimitError, ScatfactError
from scatfact.limits import Limits
from scatfact.research import counterexample, max_complement
from scatfact.workers.parallel import capacity, ordered_map, workers

SCHEDULER = """
import asyncio
from distributed import Scheduler

async def main():
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    async with Scheduler(**local) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()

asyncio.run(main())
"""

WORKER = """
import asyncio, sys
from distributed import Worker

async def main():
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    async with Worker(sys.argv[1], nthreads=1, local_directory=sys.argv[2], **local) as worker:
        await worker.finished()

asyncio.run(main())
"""


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def start(self, *arguments):
        command = [sys.executable, "-c", *arguments]
        # By default, the scheduler would ask a killed worker for its last result for 30 s.
        settings = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
        self.processes.append(
            subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        )
        return self.processes[-1]

    def start_scheduler(self):
        self.scheduler = self.start(SCHEDULER)
        self.address = self.scheduler.stdout.readline().decode().strip()
        assert self.address.startswith("tcp://127.0.0.1:")

    def start_workers(self):
        self.workers = [self.start(WORKER, self.address, self.folder) for _ in range(2)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    try:
        cluster.start_scheduler()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.communicate()


def test_a_cluster_gives_the_local_answer(cluster, run):
    idle = run("extremal", 12, "--timeout", 0.2, "--scheduler", cluster.address)
    assert idle.returncode == 3
    assert "no workers yet" in idle.stderr
    cluster.start_workers()
    remote = run("extremal", 12, "-k", 3, "--json", "--scheduler", cluster.address)
    assert (remote.returncode, remote.stderr) == (0, "")
    assert json.loads(remote.stdout) == json.loads(run("extremal", 12, "-k", 3, "--json").stdout)
    with workers(scheduler=cluster.address) as executor:
        assert capacity(executor) == 2
        assert list(ordered_map(executor, abs, range(0, -20, -1))) == list(range(20))
        with pytest.raises(LimitError, match="memory limit"):
            max_complement(16, executor=executor, limits=Limits(memory=4096))
        with pytest.raises(LimitError, match="time limit"):
            max_complement(32, executor=executor, force=True, limits=Limits(seconds=0.3))


def test_a_cluster_finds_the_least_counterexample(cluster):
    def claim(w, u):
        return complement_size(w, u) < 7

    cluster.start_workers()
    with workers(scheduler=cluster.address) as executor:
        assert counterexample(claim, "ab", 9, executor=executor) == ("aabaabaa", "aaa")


def test_a_killed_worker_changes_nothing_and_a_killed_scheduler_is_named(cluster):
    def kill(process):
        return lambda done, total: done == total // 4 and process.kill()

    cluster.start_workers()
    with workers(scheduler=cluster.address) as executor:
        assert max_complement(20, executor=executor, progress=kill(cluster.workers[0])) == max_complement(20)
        assert cluster.workers[0].poll() is not None
    with pytest.raises(ScatfactError, match="was lost"), workers(scheduler=cluster.address) as executor:
        max_complement(20, executor=executor, progress=kill(cluster.scheduler))
