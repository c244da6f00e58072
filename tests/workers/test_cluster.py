"""A real Dask scheduler and two worker processes, all on 127.0.0.1."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from itertools import islice, repeat

import pytest
from distributed import Client
from oracles import thue_morse
from test_parallel import Copy

from scatfact import complement_size
from scatfact.errors import InputError, InputWarning, LimitError, ScatfactError
from scatfact.limits import Limits
from scatfact.research import counterexample, max_complement
from scatfact.workers.parallel import capacity, ordered_map, workers
from scatfact.workers.sharing import SentOnce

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
from distributed import Nanny, Worker

async def main():
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    address, folder, memory = sys.argv[1:]
    kind = Nanny if int(memory) else Worker  # it is the nanny that kills a worker past its memory
    async with kind(address, nthreads=1, local_directory=folder, memory_limit=int(memory), **local) as worker:
        await worker.finished()

asyncio.run(main())
"""


WITHOUT_SCATFACT = "import sys; sys.modules['scatfact'] = None\n"
OTHER_VERSION = "import scatfact; scatfact.__version__ = '0.0.1'\n"


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self.workers = []

    def start(self, *arguments):
        command = [sys.executable, "-c", *arguments]
        # By default, the scheduler would ask a killed worker for its last result for 30 s.
        settings = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
        settings["PYTHONPATH"] = os.pathsep.join(sys.path)
        self.processes.append(
            subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        )
        return self.processes[-1]

    def start_scheduler(self, prelude=""):
        self.scheduler = self.start(prelude + SCHEDULER)
        self.address = self.scheduler.stdout.readline().decode().strip()
        assert self.address.startswith("tcp://127.0.0.1:")

    def add_worker(self, prelude="", memory=0):
        self.workers.append(self.start(prelude + WORKER, self.address, self.folder, str(memory)))

    def start_workers(self, count=2, **options):
        for _ in range(count):
            self.add_worker(**options)
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(len(self.workers), timeout=120)


@pytest.fixture
def cluster(tmp_path, request):
    cluster = Cluster(tmp_path)
    try:
        cluster.start_scheduler(getattr(request, "param", ""))
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.communicate()


def test_a_cluster_gives_the_local_answer(cluster, run):
    with ExitStack() as stack:
        with pytest.warns(InputWarning, match="no workers yet"):
            idle = stack.enter_context(workers(scheduler=cluster.address))
        with pytest.raises(LimitError, match="time limit"):
            max_complement(12, executor=idle, limits=Limits(seconds=0.2))
    cluster.start_workers()
    remote = run("extremal", 12, "-k", 3, "--json", "--scheduler", cluster.address)
    assert (remote.returncode, "no workers" in remote.stderr) == (0, False)
    assert json.loads(remote.stdout) == json.loads(run("extremal", 12, "-k", 3, "--json").stdout)
    with workers(scheduler=cluster.address) as executor:
        assert capacity(executor) == 2
        assert list(ordered_map(executor, abs, range(0, -20, -1))) == list(range(20))
        with pytest.raises(LimitError, match="memory limit"):
            max_complement(16, executor=executor, limits=Limits(memory=4096))
        with pytest.raises(LimitError, match="time limit"):
            max_complement(32, executor=executor, force=True, limits=Limits(seconds=0.3))


def test_a_cluster_finds_the_least_counterexample(cluster, tmp_path, monkeypatch):
    def claim(w, u):
        return complement_size(w, u) < 7

    cluster.start_workers()
    with workers(scheduler=cluster.address) as executor:
        assert counterexample(claim, "ab", 9, executor=executor) == ("aabaabaa", "aaa")
        (tmp_path / "only_here.py").write_text("def claim(w, u): return True")
        monkeypatch.syspath_prepend(tmp_path)
        with pytest.raises(InputError, match=r"only_here.* a module that the workers can import"):
            counterexample(__import__("only_here").claim, "ab", 2, executor=executor)


def test_a_killed_worker_changes_nothing_and_a_killed_scheduler_is_named(cluster):
    def kill(process):
        return lambda done, total: done == total // 4 and process.kill()

    cluster.start_workers()
    with workers(scheduler=cluster.address) as executor:
        assert max_complement(20, executor=executor, progress=kill(cluster.workers[0])) == max_complement(20)
        assert cluster.workers[0].poll() is not None
    with pytest.raises(ScatfactError, match="was lost"), workers(scheduler=cluster.address) as executor:
        max_complement(20, executor=executor, progress=kill(cluster.scheduler))


@pytest.mark.posix
def test_a_frozen_worker_is_named_and_gets_no_work_until_it_answers(cluster):
    cluster.start_workers()
    frozen, awake = cluster.workers
    frozen.send_signal(signal.SIGSTOP)
    with ExitStack() as stack:
        with pytest.warns(InputWarning, match="worker tcp://127.0.0.1:.* does not answer"):
            executor = stack.enter_context(workers(scheduler=cluster.address))
        copies = ordered_map(executor, SentOnce(Copy()), repeat(0.02))
        assert {pid for pid, _ in islice(copies, 30)} == {awake.pid}
        awake.kill()  # the parts that only it could take must not wait for it
        frozen.send_signal(signal.SIGCONT)
        assert frozen.pid in {pid for pid, _ in islice(copies, 30)}
        copies.close()


def test_a_worker_that_joins_widens_the_window_and_gets_the_shared_function_once(cluster):
    cluster.start_workers(1)
    given, copies, widest = 0, set(), 0

    def delays():
        nonlocal given
        while True:
            given += 1
            yield 0.02

    with workers(scheduler=cluster.address) as executor:
        deadline, after_joining = time.monotonic() + 120, 0
        for taken, copy in enumerate(ordered_map(executor, SentOnce(Copy()), delays())):
            if not taken:
                assert given == 4
                cluster.add_worker()
            copies.add(copy)
            widest = max(widest, given - taken)
            after_joining += widest > 4 and len(copies) > 1
            if after_joining == 30 or time.monotonic() > deadline:
                break
    assert (widest, len(copies), len(dict(copies))) == (8, 2, 2)


@pytest.mark.parametrize(
    ("prelude", "message"),
    [(WITHOUT_SCATFACT, "cannot import scatfact"), (OTHER_VERSION, "has another .* 0.0.1")],
)
@pytest.mark.filterwarnings("ignore:the cluster has no workers yet")
def test_an_unfit_worker_is_named_whenever_it_joins(cluster, prelude, message):
    message = f"the Dask worker tcp://127.0.0.1:.* {message}"
    with workers(scheduler=cluster.address) as executor:
        cluster.add_worker(prelude)
        with pytest.raises(InputError, match=message):
            list(ordered_map(executor, time.sleep, repeat(0, 3)))
    with pytest.raises(InputError, match=message), workers(scheduler=cluster.address):
        pass


@pytest.mark.parametrize("cluster", [WITHOUT_SCATFACT], ids=["bare"], indirect=True)
def test_a_scheduler_without_scatfact_is_named(cluster, run):
    done = run("batch", "-", "--scheduler", cluster.address, stdin="w,u\nab,a\n")
    assert (done.returncode, done.stdout) == (2, "")
    assert "the Dask scheduler cannot import scatfact" in done.stderr


def test_a_costly_row_stays_within_the_memory_of_its_worker(cluster, run):
    cluster.start_workers(1, memory=300_000_000)
    pairs = f"w,u\nab,a\n{thue_morse(3000)},{thue_morse(1000)}\nab,b\n"
    done = run("batch", "-", "--scheduler", cluster.address, stdin=pairs)
    assert [row.split(",")[1] for row in done.stdout.splitlines()] == ["status", "ok", "limit", "ok"]
    assert "memory limit" in done.stdout
