import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

from scatfact.errors import InputError, ScatfactError
from scatfact.workers import cluster
from scatfact.workers.parallel import capacity, ordered_map, usable_cores, workers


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


@pytest.mark.parametrize(
    ("send", "number", "status"), [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -9)]
)
def test_an_interrupted_or_killed_parent_leaves_nothing_behind(send, number, status):
    process = subprocess.Popen(
        [sys.executable, "-c", UNGUARDED],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline() == b"working\n"
    send(process.pid, number)
    assert process.communicate(timeout=60) == (b"", b"")  # an orphan would hold the pipes open
    assert process.returncode == status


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


def test_a_container_share_bounds_the_cores(tmp_path):
    quota = tmp_path / "cpu.max"
    unbounded = usable_cores(quota)
    for text, cores in (("50000 100000", 1), ("max 100000", unbounded)):
        quota.write_text(text)
        assert usable_cores(quota) == cores
