"""A pool of local processes that can be stopped at once, and never outlives its parent."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError, ProcessPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

Result = TypeVar("Result")


def _follow_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None

    def exit_with_parent() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()


class _Future(Future[Any]):
    def set_exception(self, exception: BaseException | None) -> None:
        with suppress(InvalidStateError):  # in Python 3.11 a broken pool also fails what was cancelled
            super().set_exception(exception)


class ProcessPool(ProcessPoolExecutor):
    def __init__(self, jobs: int) -> None:
        # Forking is quick and does not run the caller's script again, but is safe only with one thread.
        method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
        super().__init__(jobs, multiprocessing.get_context(method), _follow_parent)
        self.submit(int)  # fork now, before the caller starts a thread

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        # Workers start here and inherit the mask, so Ctrl-C reaches the parent alone.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            future = super().submit(fn, *args, **kwargs)
            future.__class__ = _Future
            return future
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def stop(self) -> None:
        """Kill the workers and wait until they are gone. Before Python 3.14 there is no public way."""
        pool: Any = self
        manager, calls, results = pool._executor_manager_thread, pool._call_queue, pool._result_queue
        if manager is None:  # shut down already
            return
        processes = list(pool._processes.values())
        self.shutdown(wait=False, cancel_futures=True)
        for process in processes:
            process.kill()
        # Without this, the pool's threads would wait for ever on a message that was cut short.
        results._writer.close()
        manager.join(0.2)
        if manager.is_alive():  # since Python 3.11.5 it closes this end itself
            calls._reader.close()
        manager.join()
