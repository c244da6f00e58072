"""Where independent parts run: in this process, on the local cores, or on a Dask cluster."""

from __future__ import annotations

import math
import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from scatfact.errors import InputError, ScatfactError

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_JOBS = 1024
_CHECK_SECONDS = 0.1
_RECOUNT_SECONDS = 5


class _InProcess(Executor):
    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def usable_cores(quota_file: str = "/sys/fs/cgroup/cpu.max") -> int:
    """The cores that this process may run on, within its container's share."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError), open(quota_file, encoding="ascii") as file:
        quota, period = map(int, file.read().split())
        cores = min(cores, math.ceil(quota / period))
    return cores


def is_cluster(executor: Executor | None) -> bool:
    """Whether this is Dask's executor, whose workers do not share this machine's memory."""
    return type(executor).__module__.startswith("distributed.")


def cluster_threads(executor: Executor) -> int:
    """How many threads the workers of a Dask cluster have at this moment."""
    return int(sum(vars(executor)["_client"].nthreads().values()))


def capacity(executor: Executor | None) -> int:
    """How many parts the executor runs at once, as far as it tells: `Executor` has no public way to ask."""
    if executor is None or isinstance(executor, _InProcess):
        return 1
    if is_cluster(executor):
        return max(1, cluster_threads(executor))
    return getattr(executor, "_max_workers", None) or usable_cores()


@contextmanager
def workers(*, jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    """An executor: `jobs` local processes (by default one a core), or the Dask cluster at `scheduler`.

    With one job, work is done in this process. Leaving the block stops whatever is unfinished.

    >>> with workers(jobs=1) as executor:
    ...     list(ordered_map(executor, len, ["peel", "wheel"]))
    [4, 5]
    """
    if jobs is not None and scheduler is not None:
        raise InputError("jobs and scheduler cannot be combined: a cluster has its own workers")
    if jobs is not None and (not isinstance(jobs, int) or not 1 <= jobs <= MOST_JOBS):
        raise InputError(f"jobs must be a whole number from 1 to {MOST_JOBS}, not {jobs!r}")
    if scheduler is not None:
        from scatfact.workers.cluster import connect

        with connect(scheduler) as executor:
            yield executor
    elif (jobs := jobs or usable_cores()) == 1:
        yield _InProcess()
    else:
        from scatfact.workers.process_pool import ProcessPool

        pool = ProcessPool(jobs)
        try:
            yield pool
        finally:
            pool.stop()


@contextmanager
def _dead_worker_named() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        raise ScatfactError(
            "a worker process died, perhaps killed for lack of memory; try fewer --jobs"
        ) from None


def ordered_map(
    executor: Executor | None,
    fn: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    window: int | None = None,
) -> Generator[Result, None, None]:
    """`fn` of each item, lazily and in input order. With no executor, in this process.

    At most `window` items are read ahead: by default four for each worker. If reading an item fails, the
    results of those before it come first. Closing the iterator cancels what has not started.
    """
    if executor is None or isinstance(executor, _InProcess):
        yield from map(fn, items)
        return
    window = window or 4 * capacity(executor)
    pending: deque[Future[Result]] = deque()
    with _dead_worker_named():
        try:
            for future in _submitted(executor, fn, items):
                pending.append(future)
                if len(pending) >= window:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


def unordered_map(
    executor: Executor, fn: Callable[[Item], Result], items: Iterable[Item], *, check: Callable[[], object]
) -> Generator[Result, None, None]:
    """`fn` of each item, each result as soon as it is there. Calls `check`, which may raise, while it waits.

    Closing the iterator cancels what has not started.
    """
    futures = (executor.submit(fn, item) for item in items)
    pending: set[Future[Result]] = set()
    window, measured = 1, -math.inf
    with _dead_worker_named():
        try:
            while True:
                check()
                if not isinstance(executor, _InProcess) and time.monotonic() > measured + _RECOUNT_SECONDS:
                    window, measured = 4 * capacity(executor), time.monotonic()  # a cluster may have grown
                for future in islice(futures, max(0, window - len(pending))):
                    pending.add(future)
                if not pending:
                    return
                done, pending = wait(pending, _CHECK_SECONDS, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    yield future.result()  # failures come last, so that they cost no result
        finally:
            for future in pending:
                future.cancel()


def _submitted(
    executor: Executor, fn: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[Future[Result]]:
    try:
        for item in items:
            yield executor.submit(fn, item)
    except Exception as error:
        failure: Future[Result] = Future()
        failure.set_exception(error)
        yield failure
