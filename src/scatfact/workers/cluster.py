"""The way onto a Dask cluster, with a clear error for each way in which it fails."""

from __future__ import annotations

import asyncio
import logging
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import closing, contextmanager, suppress
from importlib import import_module
from typing import Any

from scatfact.errors import MEMORY, InputError, ScatfactError, remark
from scatfact.workers.cluster_executor import ClusterExecutor, version_probe, wrong_version

_CONNECT_SECONDS = 5.0


@contextmanager
def connect(address: str) -> Iterator[Executor]:
    try:
        dask: Any = import_module("distributed")
    except ImportError:
        raise InputError(
            'a scheduler needs Dask: run pip install ".[cluster]" in the folder of scatfact'
        ) from None
    _require_scheduler(dask, address)
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        with closing(ClusterExecutor(client, _roll_call(client))) as executor, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # a long word has to travel somehow
            yield executor
    except dask.KilledWorker:
        raise ScatfactError.of(
            "one part killed every Dask worker that tried it, perhaps for lack of memory; "
            "see their logs, and try a lower ",
            MEMORY,
        ) from None
    except (Exception, CancelledError) as error:
        if client.status == "running" and not isinstance(error, CancelledError):
            raise
        raise ScatfactError(f"the connection to the Dask scheduler at {address} was lost") from None
    finally:
        _close_quietly(client)


def _roll_call(client: Any) -> set[str]:
    """Check each member's scatfact, and return the workers that do not answer. One that does leaves the set.

    Workers that join or answer later are checked by the first part that they get.
    """
    members = {"the Dask scheduler": client.run_on_scheduler(version_probe())}
    silent = set(client.nthreads())

    def ask(worker: str) -> None:
        with suppress(Exception):  # it has left, or cannot be reached
            members[f"the Dask worker {worker}"] = client.run(version_probe(), workers=[worker])[worker]
            silent.remove(worker)

    asking = [threading.Thread(target=ask, args=[worker], daemon=True) for worker in silent]
    for thread in asking:
        thread.start()
    deadline = time.monotonic() + _CONNECT_SECONDS
    for thread in asking:
        thread.join(deadline - time.monotonic())
    for name, (fit, version) in members.copy().items():
        if not fit:
            raise wrong_version(name, version)
    for worker in sorted(silent.copy()):
        remark(f"the Dask worker {worker} does not answer, and gets no work until it does")
    return silent


def _close_quietly(client: Any) -> None:
    """A client that is trying to reconnect logs a traceback when it is closed."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        client.close()
    finally:
        logging.disable(before)


def _require_scheduler(dask: Any, address: str) -> None:
    """Ask who is there first: a client hangs on a bad address, or on a server of another kind."""
    try:
        host, port = dask.comm.get_address_host_port(address)
    except (ValueError, TypeError, NotImplementedError, ImportError):
        host, port = "", 0
    if not host or not 0 < port < 2**16:
        raise InputError(f"the scheduler must be an address such as tcp://HOST:8786, not {address!r}")
    kinds: list[str] = []

    async def ask() -> None:
        security = dask.Security().get_connection_args("client")
        with suppress(Exception):  # any failure means that it is no scheduler
            async with dask.rpc(address, connection_args=security, timeout=_CONNECT_SECONDS) as server:
                kinds.append((await server.identity())["type"])

    # In a thread, since a notebook's own has an event loop running already.
    asking = threading.Thread(target=lambda: asyncio.run(ask()), daemon=True)
    asking.start()
    asking.join(_CONNECT_SECONDS)
    if kinds != ["Scheduler"]:
        raise InputError(
            f"cannot reach a Dask scheduler at {address}; "
            "check that it runs, and that this is its own port, not its dashboard's"
        )
