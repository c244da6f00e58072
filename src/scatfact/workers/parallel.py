"""Where independent parts run: in this process, on the local cores, or on a Dask cluster."""

from __future__ import annotations

import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from scatfact.errors import InputError, Option, ScatfactError, remark
from scatfact.limits.cores import MOST_CORES
from scatfact.limits.cores import usable_cores as usable_cores
from scatfact.workers.sharing import ByKey, Lacking, SentOnce, call_pickled, pickled

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_JOBS = MOST_CORES
_CHECK_SECONDS = 0.1  # no wait is endless: it could miss a Ctrl-C that came just before it
_RECOUNT_SECONDS = 1
_PARTS_PER_WORKER = 4


class _InProcess(Executor):
    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def is_cluster(executor: Executor | None) -> bool:
    """Whether the executor's workers are Dask's, which do not share this machine's memory."""
    return type(executor).__module__.startswith(("distributed.", "scatfact.workers.cluster"))


def _is_standard_pool(executor: Executor | None) -> bool:
    module = sys.modules.get("concurrent.futures.process")  # slow to import
    return module is not None and isinstance(executor, module.ProcessPoolExecutor)


def needs_plain_pickle(executor: Executor | None) -> bool:
    """Whether functions reach the workers by name, so that a lambda or a local function cannot."""
    from scatfact.workers.process_pool import ProcessPool

    return isinstance(executor, ProcessPool) or _is_standard_pool(executor)


def _submit(
    executor: Executor, fn: Callable[[Item], Result], item: Item, *, whole: bool = True
) -> Future[Result]:
    if isinstance(fn, SentOnce) and not hasattr(executor, "sends_once"):
        fn = ByKey(fn, whole=whole)
    if _is_standard_pool(executor):  # whose workers die without a word if they cannot unpickle a call
        return executor.submit(call_pickled, pickled((fn, item)))
    return executor.submit(fn, item)


def cluster_threads(executor: Executor) -> int:
    """How many threads the workers of a Dask cluster have at this moment."""
    from scatfact.workers.cluster_executor import thread_count

    return thread_count(executor)


def capacity(executor: Executor | None) -> int:
    """How many parts the executor runs at once. One that does not tell is taken to use every core."""
    if executor is None or isinstance(executor, _InProcess):
        return 1
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
    if is_cluster(executor):
        return max(1, cluster_threads(executor))
    return getattr(executor, "jobs", None) or getattr(executor, "_max_workers", None) or usable_cores()


@contextmanager
def workers(*, jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    """An executor: `jobs` local processes (by default one a core), or the Dask cluster at `scheduler`.

    With one job, work is done in this process. Leaving the block stops whatever is unfinished. If the system
    cannot start so many processes, there are fewer, with a warning; `capacity` tells how many.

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
            if not cluster_threads(executor):
                remark(f"the cluster has no workers yet; waiting for one (dask worker {scheduler})")
            yield executor
    elif (jobs := jobs or usable_cores()) == 1:
        yield _InProcess()
    else:
        from scatfact.workers.process_pool import ProcessPool

        pool = ProcessPool(jobs)
        try:
            if pool.jobs < jobs:
                remark(
                    f"working with {max(pool.jobs, 1)} of {jobs} jobs: the system allows no more "
                    "open files or processes (see ulimit -n and ulimit -u)"
                )
            yield pool if pool.jobs else _InProcess()
        finally:
            pool.stop()


@contextmanager
def _dead_worker_named(executor: Executor) -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        if _is_standard_pool(executor):
            raise ScatfactError(
                "a worker process died: for lack of memory, or since the script starts its workers "
                'outside of if __name__ == "__main__"'
            ) from None
        raise ScatfactError.of(
            "a worker process died, perhaps killed for lack of memory; try fewer ", Option("jobs", "--jobs")
        ) from None


class _Window:
    """How many parts to keep in flight. It follows a cluster as workers join."""

    def __init__(self, executor: Executor, fixed: int | None = None) -> None:
        self._executor, self._fixed = executor, fixed
        self._size, self._counted = 0, 0.0

    @property
    def size(self) -> int:
        if not self._size or time.monotonic() > self._counted + _RECOUNT_SECONDS:
            self._size = self._fixed or _PARTS_PER_WORKER * capacity(self._executor)
            self._counted = time.monotonic()
        return self._size


@dataclass
class _Slot(Generic[Item, Result]):
    """An item's slot in the order of results."""

    item: Item
    future: Future[Result] | None = None
    settled: bool = False  # it has finished, and what it left over has slots behind it


def ordered_map(
    executor: Executor | None,
    fn: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    window: int | None = None,
    left_over: Callable[[Result], Sequence[Item]] = lambda result: (),
    while_awaited: Callable[[Item], AbstractContextManager[object]] = nullcontext,
    check: Callable[[], object] = lambda: None,
) -> Generator[Result, None, None]:
    """`fn` of each item, lazily and in input order. With no executor, in this process.

    At most `window` items are read ahead: by default four for each worker. If reading an item fails, the
    results of those before it come first. Closing the iterator cancels what has not started.

    `fn` may do only the start of an item: `left_over(result)` gives the rest as new items, whose results come
    next. The context `while_awaited(item)` is open while that item holds up the results. `check`, which may
    raise, is called before each result and while it is awaited.
    """
    if executor is None or isinstance(executor, _InProcess):
        for item in items:
            stack = [item]
            while stack:
                check()
                with while_awaited(stack[-1]):
                    result = fn(stack.pop())
                stack += reversed(left_over(result))
                yield result
        return
    flight = _InFlight(executor, fn, iter(items), _Window(executor, window), left_over)
    with _dead_worker_named(executor):
        try:
            while flight.advance():
                check()
                first = flight.slots[0]
                if not first.settled:
                    with while_awaited(first.item):
                        while not first.settled:
                            flight.wait()
                            check()
                            flight.advance()
                assert first.future is not None
                flight.slots.popleft()
                yield first.future.result()
        finally:
            flight.cancel()


class _InFlight(Generic[Item, Result]):
    """The items of `ordered_map` that have been read, and whose results have not been given."""

    def __init__(
        self,
        executor: Executor,
        fn: Callable[[Item], Result],
        items: Iterator[Item],
        window: _Window,
        left_over: Callable[[Result], Sequence[Item]],
    ) -> None:
        self.slots: deque[_Slot[Item, Result]] = deque()
        self._executor, self._fn, self._items = executor, fn, items
        self._window, self._left_over = window, left_over
        self._failure: Exception | None = None  # of reading
        self._started = 0

    def advance(self) -> bool:
        """Start all that the window has room for. Returns whether any result is still to come."""
        self._settle()
        size = self._window.size
        for slot in islice(self.slots, size):
            slot.future = slot.future or self._start(slot.item)
        if self.slots and self.slots[0].settled:
            return True  # reading may take long, and a result is ready
        while len(self.slots) < size and self._failure is None:
            try:
                item = next(self._items)
            except Exception as error:
                self._failure = error
            else:
                self.slots.append(_Slot(item, self._start(item)))
        if not self.slots and self._failure and not isinstance(self._failure, StopIteration):
            raise self._failure
        return bool(self.slots)

    def _start(self, item: Item) -> Future[Result]:
        """The first calls go to different workers, as a rule, so each of them brings the whole function."""
        self._started += 1
        return _submit(
            self._executor, self._fn, item, whole=self._started * _PARTS_PER_WORKER <= self._window.size
        )

    def _settle(self) -> None:
        slots: deque[_Slot[Item, Result]] = deque()
        for slot in self.slots:
            slots.append(slot)
            if not slot.settled and (future := slot.future) is not None and future.done():
                if future.cancelled() or future.exception() is not None:
                    slot.settled = True
                elif isinstance(result := future.result(), Lacking):
                    slot.future = _submit(self._executor, self._fn, slot.item, whole=True)
                else:
                    slot.settled = True
                    slots += map(_Slot, self._left_over(result))
        self.slots = slots

    def wait(self) -> None:
        running = [slot.future for slot in self.slots if slot.future and not slot.settled]
        wait(running, _CHECK_SECONDS, FIRST_COMPLETED)

    def cancel(self) -> None:
        for slot in self.slots:
            if slot.future is not None:
                slot.future.cancel()


def unordered_map(
    executor: Executor, fn: Callable[[Item], Result], items: Iterable[Item], *, check: Callable[[], object]
) -> Generator[Result, None, None]:
    """`fn` of each item, each result as soon as it is there. Calls `check`, which may raise, while it waits.

    Closing the iterator cancels what has not started.
    """
    futures = (_submit(executor, fn, item) for item in items)
    pending: set[Future[Result]] = set()
    window = _Window(executor, 1 if isinstance(executor, _InProcess) else None)
    with _dead_worker_named(executor):
        try:
            while True:
                check()
                for future in islice(futures, max(0, window.size - len(pending))):
                    pending.add(future)
                if not pending:
                    return
                done, pending = wait(pending, _CHECK_SECONDS, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    yield future.result()  # failures come last, so that they cost no result
        finally:
            for future in pending:
                future.cancel()
