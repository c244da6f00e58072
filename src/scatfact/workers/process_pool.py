"""A pool of local processes that can be stopped at once, and never outlives its parent.

Each worker has a pipe of its own and shares no lock, so killing one at any moment leaves nothing stuck.
"""

from __future__ import annotations

import atexit
import multiprocessing
import os
import pickle
import socket
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from scatfact.limits.growth import followed
from scatfact.system import MOST_PIPES, can_fork, interrupts_held
from scatfact.workers.sharing import Call, pickled, unpickled

Result = TypeVar("Result")

_SPARE_FILES = 8  # left for the caller to open, when the workers take all the others


class _Worker:
    """The parent's side of a worker."""

    def __init__(self, context: Any, inherited: list[Any]) -> None:
        self.pipe, theirs = context.Pipe()
        self.future: Future[Any] | None = None
        self._shared_key = ""
        with theirs:
            self.process = context.Process(target=_serve, args=(theirs, inherited))
            self.process.start()

    def is_ready(self) -> bool:
        """Wait for its first word. It ends without one if the system has no thread left for it."""
        try:
            self.pipe.recv_bytes()
        except (EOFError, OSError):
            self.end()
            return False
        return True

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def start(self, call: Call) -> None:
        self.future, news = call.future, b""
        if call.shared is not None and call.shared.key != self._shared_key:
            self._shared_key, news = call.shared.key, call.shared.pickled
        self.pipe.send_bytes(news)
        self.pipe.send_bytes(call.message)

    def finish(self) -> None:
        message = self.pipe.recv_bytes()
        future, self.future = self.future, None
        assert future is not None
        try:
            value, trace = pickle.loads(message)
        except Exception as error:
            future.set_exception(error)
            return
        if trace is None:
            future.set_result(value)
        else:
            value.__cause__ = RuntimeError(f"in the worker process:\n{trace}")
            future.set_exception(value)


class ProcessPool(Executor):
    """Up to `jobs` processes. The attribute `jobs` says how many the system allowed."""

    sends_once = True  # see `SentOnce`

    def __init__(self, jobs: int) -> None:
        self._workers: list[_Worker] = []
        self._calls: deque[Call] = deque()
        self._closing = False
        self._bell, self._ringer = socket.socketpair()  # wakes the dispatcher
        self._ringer.setblocking(False)
        self._dispatcher = threading.Thread(target=self._dispatch, daemon=True)
        atexit.register(self.stop)
        self._start_workers(min(jobs, MOST_PIPES))
        self._workers = [worker for worker in self._workers if worker.is_ready()]
        self._start_dispatcher()
        self.jobs = len(self._workers)

    def _start_workers(self, jobs: int) -> None:
        forking = can_fork()
        context = multiprocessing.get_context("fork" if forking else "spawn")
        with suppress(OSError), ExitStack() as stack:
            if not forking:
                context.Lock()  # starts the resource tracker now, since that lets interrupts through
            spare: list[Any] = [stack.enter_context(open(os.devnull, "rb")) for _ in range(_SPARE_FILES)]
            for _ in range(jobs):
                with interrupts_held():
                    self._workers.append(_Worker(context, spare if forking else []))

    def _start_dispatcher(self) -> None:
        while self._workers:
            with interrupts_held(), suppress(RuntimeError):
                self._dispatcher.start()
                return
            self._workers.pop().end()  # the workers have taken the last thread

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        if self._closing:
            raise RuntimeError("cannot schedule new futures after shutdown")
        call = Call.of(fn, args, kwargs, pickled)
        self._calls.append(call)
        self._ring()
        return call.future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Take no more calls. The workers end when they have finished those that are not cancelled."""
        self._closing = True
        for call in self._calls.copy() if cancel_futures else ():
            call.future.cancel()
        self._ring()
        while wait and self._dispatcher.is_alive():
            self._dispatcher.join(0.1)

    def stop(self) -> None:
        """Kill the workers and wait until they are gone."""
        with interrupts_held():
            atexit.unregister(self.stop)
            self._kill()
            self.shutdown(wait=False, cancel_futures=True)
            if self._dispatcher.is_alive():
                self._dispatcher.join(1)  # not for ever: Ctrl-C may have left a future locked
            for worker in self._workers:
                worker.process.join()
            self._ringer.close()
            if not self._workers:
                self._bell.close()

    def _kill(self) -> None:
        for worker in self._workers:
            worker.process.kill()

    def _ring(self) -> None:
        with suppress(OSError):  # it is ringing already, or the dispatcher has ended
            self._ringer.send(b".")

    def _dispatch(self) -> None:
        try:
            while not self._closing or self._calls or any(worker.future for worker in self._workers):
                self._exchange()
        except Exception as error:  # such as the end of a pipe, when its worker has died
            self._kill()
            self._fail_all(error)
        self._kill()
        for end in (self._bell, *(worker.pipe for worker in self._workers)):
            end.close()

    def _exchange(self) -> None:
        """Wait for a result or a new call, then give each idle worker a call."""
        pipes = {worker.pipe: worker for worker in self._workers}
        for ready in wait([self._bell, *pipes]):
            if ready is self._bell:
                self._bell.recv(4096)
            else:
                pipes[ready].finish()
        for worker in self._workers:
            while worker.future is None and self._calls:
                call = self._calls.popleft()
                if call.future.set_running_or_notify_cancel():
                    worker.start(call)

    def _fail_all(self, cause: Exception) -> None:
        """Fail the calls under way, and all others until the pool is shut down."""
        died = isinstance(cause, EOFError | OSError)
        error = BrokenProcessPool("a worker process died") if died else cause
        for worker in self._workers:
            if worker.future is not None:
                worker.future.set_exception(error)
        while self._calls or not self._closing:
            if not self._calls:
                self._bell.recv(4096)
            elif (future := self._calls.popleft().future).set_running_or_notify_cancel():
                future.set_exception(error)


def _serve(pipe: Connection, inherited: list[Any]) -> None:
    """A worker's life."""
    for file in inherited:
        file.close()
    try:
        threading.Thread(target=_exit_with_parent, daemon=True).start()
    except RuntimeError:
        return
    shared: Any = None  # the pickle of the shared function, until a call needs it
    # Slow work is the parent's to report, so a worker gives no ExplosionWarning.
    with followed(), suppress(EOFError, OSError):  # the parent is gone
        pipe.send_bytes(b"")
        while True:
            shared, message = pipe.recv_bytes() or shared, pipe.recv_bytes()
            try:
                fn, args, kwargs = unpickled(message)
                if fn is None and isinstance(shared, bytes):
                    shared = unpickled(shared)
                answer = pickle.dumps(((fn or shared)(*args, **kwargs), None), pickle.HIGHEST_PROTOCOL)
            except BaseException as error:
                answer = _pickled_failure(error)
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()  # what a call printed would be lost when the worker is killed
            pipe.send_bytes(answer)


def _pickled_failure(error: BaseException) -> bytes:
    trace = "".join(traceback.format_exception(error))
    try:
        return pickle.dumps((error, trace))
    except Exception as unpicklable:
        return pickle.dumps((unpicklable, trace))


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
