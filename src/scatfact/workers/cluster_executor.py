"""Calls on a Dask cluster, whose workers may join at any time, with or without scatfact."""

from __future__ import annotations

import threading
from collections.abc import Callable, Set
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import count
from queue import SimpleQueue
from typing import Any, TypeVar

from scatfact._version import __version__
from scatfact.errors import InputError
from scatfact.limits.cores import usable_cores
from scatfact.workers.sharing import Call, forget, keep, kept, unpickled

Result = TypeVar("Result")

_GOODBYE_SECONDS = 1


def wrong_version(member: str, version: str | None) -> InputError:
    found = "cannot import scatfact" if version is None else f"has another version of scatfact, {version}"
    return InputError(f"{member} {found}; install scatfact {__version__} there, and start it again")


def thread_count(executor: Executor) -> int:
    """The threads of all workers. Dask's own executor does not tell, so its current client is asked."""
    if isinstance(executor, ClusterExecutor):
        return executor.count_threads()
    try:
        client = import_module("distributed").Client.current()
    except ValueError:
        return usable_cores()
    return int(sum(client.nthreads().values()))


class ClusterExecutor(Executor):
    """A worker that lacks a call's shared function says so, gets it, and the call is made again.

    No call goes to a worker while its address is in `silent`.
    """

    sends_once = True

    def __init__(self, client: Any, silent: Set[str] = frozenset()) -> None:
        self.client, self._silent = client, silent
        self._confined: dict[Call, list[str]] = {}  # the calls that only these workers may take
        self._executor: Executor = client.get_executor(pure=False)
        self._dumps = import_module("cloudpickle").dumps
        self._envelope = _envelope()
        self._ticks = count()
        self._delivered: dict[tuple[str, str], int] = {}  # at which tick a worker got a shared function
        # Answers arrive in the client's event loop, which must not wait for a delivery.
        self._errands: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._courier = threading.Thread(target=self._run_errands, daemon=True)
        self._courier.start()

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        call = Call.of(fn, args, kwargs, self._dumps)
        self._send(call)
        return call.future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._executor.shutdown(wait and not cancel_futures)

    def close(self) -> None:
        """Free the workers' memory of the shared functions, if they answer soon."""
        self._errands.put(self._take_back)
        self._errands.put(None)
        self._courier.join(_GOODBYE_SECONDS)

    def count_threads(self) -> int:
        """Those of the workers that answer. A call whose workers have all left is sent again."""
        threads = self.client.nthreads()
        for call, workers in self._confined.copy().items():
            if not any(worker in threads for worker in workers):
                self._send(call)
        return sum(count for worker, count in threads.items() if worker not in self._silent)

    def _send(self, call: Call) -> None:
        tick = next(self._ticks)
        key = call.shared.key if call.shared else None
        where: dict[str, Any] = {}
        self._confined.pop(call, None)
        if self._silent:  # Dask has no way to name the workers to avoid
            self._confined[call] = [*self.client.nthreads().keys() - self._silent]
            if not self._confined[call]:
                return
            where["workers"] = self._confined[call]
        attempt = self._executor.submit(self._envelope, key, call.message, **where)
        call.future.add_done_callback(lambda future: future.cancelled() and attempt.cancel())
        attempt.add_done_callback(partial(self._receive, call, tick))

    def _receive(self, call: Call, tick: int, attempt: Future[Any]) -> None:
        self._confined.pop(call, None)
        with suppress(InvalidStateError):  # the caller has cancelled it
            if attempt.cancelled():
                call.future.cancel()
                call.future.set_running_or_notify_cancel()
            elif (error := attempt.exception()) is not None:
                call.future.set_exception(error)
            else:
                match attempt.result():
                    case "done", value:
                        call.future.set_result(value)
                    case "lacking", worker:
                        self._errands.put(partial(self._deliver, call, tick, worker))
                    case "unfit", worker, version:
                        call.future.set_exception(wrong_version(f"the Dask worker {worker}", version))

    def _deliver(self, call: Call, tick: int, worker: str) -> None:
        assert call.shared is not None
        key = call.shared.key
        try:
            if self._delivered.get((worker, key), -1) < tick:  # or else the call only came too early
                with suppress(OSError):  # the worker has left, and another will get the call
                    self.client.run(keep, key, call.shared.pickled, workers=[worker])
                self._delivered[worker, key] = next(self._ticks)
            if not call.future.cancelled():
                self._send(call)
        except Exception as error:
            with suppress(InvalidStateError):
                call.future.set_exception(error)

    def _take_back(self) -> None:
        if self._delivered:
            workers, keys = zip(*self._delivered, strict=True)
            with suppress(Exception):  # the cluster may be gone
                self.client.run(forget, set(keys), workers=list(set(workers)), on_error="ignore")

    def _run_errands(self) -> None:
        for errand in iter(self._errands.get, None):
            errand()


def version_probe() -> Callable[[], tuple[bool, str | None]]:
    """A function that tells whether its process has this version of scatfact, and which it has.

    Being local, it travels whole, and so runs where there is no scatfact.
    """
    wanted, module = __version__, __name__

    def probe() -> tuple[bool, str | None]:
        found = None
        try:
            found = getattr(import_module("scatfact"), "__version__", None)
            import_module(module)
        except ImportError:
            return False, found
        return found == wanted, found

    return probe


def _envelope() -> Callable[[str | None, bytes], tuple[Any, ...]]:
    """The function that workers run, which one without scatfact survives."""
    probe, module = version_probe(), __name__

    def scatfact_part(key: str | None, message: bytes) -> tuple[Any, ...]:
        worker = import_module("distributed").get_worker().address
        fit, version = probe()
        return import_module(module).answer(worker, key, message) if fit else ("unfit", worker, version)

    return scatfact_part


def answer(worker: str, key: str | None, message: bytes) -> tuple[str, Any]:
    """This runs on a worker."""
    fn, args, kwargs = unpickled(message)
    if key is not None:
        fn = kept(key)
    if fn is None:
        return "lacking", worker
    return "done", fn(*args, **kwargs)
