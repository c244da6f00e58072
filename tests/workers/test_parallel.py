import multiprocessing
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import count, islice

import pytest

from scatfact.errors import InputError, ScatfactError
from scatfact.limits import cgroups
from scatfact.workers import cluster
from scatfact.workers.parallel import capacity, ordered_map, usable_cores, workers
from scatfact.workers.sharing import SentOnce


class Copy:
    """Tells which process has it, and which copy it is: each unpickling makes a new one."""

    def __reduce__(self):
        return Copy, ()

    def __init__(self):
        self.serial = os.urandom(8)

    def __call__(self, delay):
        time.sleep(delay)
        return os.getpid(), self.serial


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_and_errors_come_in_input_order(jobs):
    def items():
        yield from "123"
        raise InputError("unreadable")

    with workers(jobs=jobs) as executor:
        assert capacity(executor) == jobs
        assert executor.submit(int, "7").result() == 7
        assert list(ordered_map(executor, abs, range(0, -50, -1), window=4)) == list(range(50))
        with pytest.raises(ValueError, match="'x'"):
            list(ordered_map(executor, int, "1xy"))
        results = ordered_map(executor, int, items())
        assert list(islice(results, 3)) == [1, 2, 3]
        with pytest.raises(InputError, match="unreadable"):
            next(results)


def test_a_slow_item_keeps_its_place():
    with ThreadPoolExecutor(3) as executor:
        delays = [0.05, 0.02, 0]
        assert list(ordered_map(executor, lambda delay: time.sleep(delay) or delay, delays)) == delays


def test_no_more_than_the_window_is_read_ahead():
    with ThreadPoolExecutor(2) as threads:
        for executor, read in ((None, 1), (threads, 5)):
            items = count()
            assert next(ordered_map(executor, str, items, window=5)) == "0"
            assert next(items) == read


def head_and_rest(word):
    return word[0], [half for half in (word[1:3], word[3:]) if half]


@pytest.mark.parametrize("jobs", [1, 2])
def test_what_an_item_leaves_over_comes_next(jobs):
    words = ["a long first item", "b", "and the last"]
    with workers(jobs=jobs) as executor:
        results = ordered_map(executor, head_and_rest, words, window=2, left_over=lambda result: result[1])
        assert "".join(head for head, _ in results) == "".join(words)


def test_a_shared_function_reaches_each_worker_once():
    with workers(jobs=2) as executor:
        first, second = (set(ordered_map(executor, SentOnce(Copy()), [0.01] * 20)) for _ in range(2))
        assert executor.submit(abs, -1).result() == 1
    assert len(first) == len(dict(first)) == len(second) == 2
    assert not first & second


@pytest.mark.parametrize("window", [None, 1])  # with 1, no worker has the function until it asks for it
def test_a_standard_pool_keeps_a_shared_function_too(window):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        runs = [set(ordered_map(executor, SentOnce(Copy()), [0.001] * 20, window=window)) for _ in range(6)]
    assert all(len(copies) == len(dict(copies)) <= 2 for copies in runs)
    assert len(set().union(*runs)) == sum(map(len, runs))


def test_threads_share_a_function_without_a_pickle():
    with ThreadPoolExecutor(2) as threads:
        assert list(ordered_map(threads, SentOnce(lambda item: -item), range(3))) == [0, -1, -2]


def test_the_pool_is_an_executor_like_others():
    with workers(jobs=2) as executor:
        with pytest.raises(TypeError, match="cannot pickle"):
            executor.submit(memoryview, b"a result that cannot travel").result()
        futures = [executor.submit(partial(int, base=2), "11") for _ in range(9)]
        executor.shutdown()
        assert [future.result(0) for future in futures] == [3] * 9
        with pytest.raises(RuntimeError, match="after shutdown"):
            executor.submit(int)


def test_workers_that_are_not_forked():
    with ThreadPoolExecutor(1) as thread:
        thread.submit(int).result()
        with workers(jobs=2) as executor:
            assert list(ordered_map(executor, SentOnce(abs), [-1, -2, -3])) == [1, 2, 3]


@pytest.mark.posix
@pytest.mark.parametrize("files", [12, 40])
def test_too_few_open_files_mean_fewer_workers(files):
    import resource

    done = subprocess.run(
        [sys.executable, "-m", "scatfact", "batch", "-", "-j", "24"],
        input="w,u\nab,a\n",
        capture_output=True,
        text=True,
        timeout=60,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (files, files)),
    )
    assert (done.returncode, done.stdout.splitlines()[1:]) == (0, ["1,ok,1,1,b,1,"])
    assert "of 24 jobs" in done.stderr
    assert "Traceback" not in done.stderr


FEW_THREADS = """
import multiprocessing, threading
from scatfact.workers.parallel import capacity, ordered_map, workers

left, start = multiprocessing.Semaphore(3), threading.Thread.start

def start_if_allowed(thread):
    if not left.acquire(False):
        if multiprocessing.parent_process() is None:
            left.release()  # by the worker that is ended to make room
        raise RuntimeError("can't start new thread")
    start(thread)

threading.Thread.start = start_if_allowed
with workers(jobs=6) as executor:
    print(capacity(executor), *ordered_map(executor, abs, [-1, -2]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only forked workers inherit the shortage")
def test_too_few_threads_mean_fewer_workers():
    done = subprocess.run([sys.executable, "-c", FEW_THREADS], capture_output=True, text=True, timeout=60)
    assert (done.stdout, "Traceback" in done.stderr) == ("2 1 2\n", False)
    assert "InputWarning: working with 2 of 6 jobs" in done.stderr


def test_a_dead_worker_is_named():
    with pytest.raises(ScatfactError, match="worker process died"), workers(jobs=2) as executor:
        list(ordered_map(executor, os._exit, [1] * 20))


def test_leaving_early_does_not_hang_on_large_messages():
    with workers(jobs=2) as executor:
        assert len(next(ordered_map(executor, bytes, [bytes(2**21)] * 50))) == 2**21


UNGUARDED = """
import sys, time
from scatfact.workers.parallel import ordered_map, workers
try:
    with workers(jobs=2) as executor:
        for _ in ordered_map(executor, time.sleep, [0] + [600] * 20):
            print("working", flush=True)
except KeyboardInterrupt:
    sys.exit(130)
"""


def test_a_killed_parent_leaves_nothing_behind():
    command = [sys.executable, "-c", UNGUARDED]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert process.stdout.readline() == "working\n"
    process.kill()
    assert process.communicate(timeout=60) == ("", "")  # an orphan would hold the pipes open


def test_an_interrupted_parent_leaves_nothing_behind(interrupted):
    assert interrupted("-c", UNGUARDED) == (130, "")


AT_A_PROMPT = """
import multiprocessing, threading
from concurrent.futures import ProcessPoolExecutor
from scatfact import InputError
from scatfact.workers.parallel import ordered_map, workers
from scatfact.workers.sharing import SentOnce

def typed_in(item):
    return item

threading.Thread(target=threading.Event().wait, daemon=True).start()  # so that nothing is forked
for pool in (workers(jobs=2), ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))):
    with pool as executor:
        for task in (lambda item: item, typed_in, SentOnce(typed_in), SentOnce(lambda item: item)):
            try:
                list(ordered_map(executor, task, range(9)))
            except InputError as error:
                print(str(error).split(" (")[0])
        print(*ordered_map(executor, abs, [-1]))
"""


def test_a_task_that_cannot_travel_is_named_and_harms_no_worker():
    done = subprocess.run([sys.executable, "-c", AT_A_PROMPT], capture_output=True, text=True, timeout=180)
    unsent = "a task cannot be sent to another process, since it cannot be pickled"
    unread = "a task cannot be unpickled in another process"
    assert (done.stdout.splitlines(), done.stderr) == ([unsent, unread, unread, unsent, "1"] * 2, "")


@pytest.mark.parametrize(
    "arguments",
    [{"jobs": 0}, {"jobs": 1.5}, {"jobs": 10**6}, {"scheduler": ""}, {"jobs": 1, "scheduler": ""}],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))), workers(**arguments):
        pass


@pytest.mark.parametrize(
    "address", ["nonsense://127.0.0.1:0", "tcp://127.0.0.1:abc", "127.0.0.1:99999", 8786]
)
def test_a_malformed_address(address):
    with pytest.raises(InputError, match="must be an address"), workers(scheduler=address):
        pass


def test_an_unreachable_scheduler_and_a_missing_dask(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        for _state in ("closed", "open but silent"):
            with pytest.raises(InputError, match=f"cannot reach .* {address}"), workers(scheduler=address):
                pass
            deaf.listen()
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match=r"\.\[cluster\]"), workers(scheduler=address):
            pass


@pytest.mark.parametrize(("stated", "cores"), [("7", 7), ("99999", 1024), ("default", None), ("0", None)])
def test_python_cpu_count_overrides_the_cores(monkeypatch, stated, cores):
    monkeypatch.delenv("PYTHON_CPU_COUNT", raising=False)
    found = usable_cores()
    monkeypatch.setenv("PYTHON_CPU_COUNT", stated)
    assert usable_cores() == (cores or found)


def test_a_container_share_bounds_the_cores(tmp_path):
    quota = tmp_path / "cpu.max"
    unbounded = usable_cores(quota)
    for text, cores in (("50000 100000", 1), ("max 100000", unbounded)):
        quota.write_text(text)
        assert usable_cores(quota) == cores


@pytest.mark.parametrize(
    ("membership", "files", "quotas"),
    [
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, [3]),
        ("0::/a/b", {"cpu.max": "400000 100000", "a/b/cpu.max": "1000 100000"}, [1, 4]),
        ("2:cpu,cpuacct:/a", {"cpu/a/cpu.cfs_quota_us": "100000", "cpu/a/cpu.cfs_period_us": "50000"}, [2]),
        ("2:cpu:/hidden", {"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "100000"}, [1]),
        ("2:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, []),
        ("2:cpuset:/", {"cpu.max": "100000 100000"}, []),
    ],
)
def test_quotas_of_both_versions_and_of_nested_groups(tmp_path, membership, files, quotas):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert sorted(cgroups.core_quotas(tmp_path / "membership", str(tmp_path))) == quotas
