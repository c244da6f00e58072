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

from scatfact.errors import InputError, Option, ScatfactError
from scatfact.limits.cores import usable_cores as usable_cores
from scatfact.workers.sharing import call_pickled, pickled

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_JOBS = 1024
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


def _submit(executor: Executor, fn: Callable[[Item], Result], item: Item) -> Future[Result]:
    if _is_standard_pool(executor):  # whose workers die without a word if they cannot unpickle a call
        return executor.submit(call_pickled, pickled((fn, item)))
    return executor.submit(fn, item)


def cluster_threads(executor: Executor) -> int:
    """How many threads the workers of a Dask cluster have at this moment."""
    from scatfact.workers.cluster_executor import thread_count

    return thread_count(executor)


def capacity(executor: Executor | None) -> int:
    """How many parts the executor runs at once. An `Executor` of the caller's does not tell: one a core."""
    if executor is None or isinstance(executor, _InProcess):
        return 1
    if is_cluster(executor):
        return max(1, cluster_threads(executor))
    return getattr(executor, "jobs", None) or usable_cores()


@contextmanager
def workers(*, jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    """An executor: `jobs` local processes (by default one a core), or the Dask cluster at `scheduler`.

    With one job, work is done in this process. Leaving the block stops whatever is unfinished. If the system
    cannot start so many processes, there are fewer: `capacity` tells.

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
class _Place(Generic[Item, Result]):
    """An item's place in the order of results."""

    item: Item
    future: Future[Result] | None = None
    settled: bool = False  # it has finished, and what it left over has places behind it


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
    line = _Line(executor, fn, iter(items), _Window(executor, window), left_over)
    with _dead_worker_named(executor):
        try:
            while line.advance():
                check()
                first = line.places[0]
                if not first.settled:
                    with while_awaited(first.item):
                        while not first.settled:
                            line.wait()
                            check()
                            line.advance()
                assert first.future is not None
                line.places.popleft()
                yield first.future.result()
        finally:
            line.cancel()


class _Line(Generic[Item, Result]):
    """The items of `ordered_map` that have been read, and whose results have not been given."""

    def __init__(
        self,
        executor: Executor,
        fn: Callable[[Item], Result],
        items: Iterator[Item],
        window: _Window,
        left_over: Callable[[Result], Sequence[Item]],
    ) -> None:
        self.places: deque[_Place[Item, Result]] = deque()
        self._executor, self._fn, self._items = executor, fn, items
        self._window, self._left_over = window, left_over
        self._failure: Exception | None = None  # of reading

    def advance(self) -> bool:
        """Start all that the window has room for. Returns whether any result is still to come."""
        self._settle()
        size = self._window.size
        for place in islice(self.places, size):
            place.future = place.future or _submit(self._executor, self._fn, place.item)
        if self.places and self.places[0].settled:
            return True  # reading may take long, and a result is ready
        while len(self.places) < size and self._failure is None:
            try:
                item = next(self._items)
            except Exception as error:
                self._failure = error
            else:
                self.places.append(_Place(item, _submit(self._executor, self._fn, item)))
        if not self.places and self._failure and not isinstance(self._failure, StopIteration):
            raise self._failure
        return bool(self.places)

    def _settle(self) -> None:
        places: deque[_Place[Item, Result]] = deque()
        for place in self.places:
            places.append(place)
            if not place.settled and (future := place.future) is not None and future.done():
                place.settled = True
                if not future.cancelled() and future.exception() is None:
                    places += map(_Place, self._left_over(future.result()))
        self.places = places

    def wait(self) -> None:
        running = [place.future for place in self.places if place.future and not place.settled]
        wait(running, _CHECK_SECONDS, FIRST_COMPLETED)

    def cancel(self) -> None:
        for place in self.places:
            if place.future is not None:
                place.future.cancel()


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
