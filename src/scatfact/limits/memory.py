"""How much memory this process may really use."""

from __future__ import annotations

import sys

from scatfact.limits import cgroups
from scatfact.system import available_memory, ulimit_room

_DASK_PAUSES_AT = 0.8  # of its limit, a worker takes no more work; at 0.95 it is killed


def default_memory() -> int:
    """Half of the bytes still to be had from the machine, the cgroup, the resource limits and Dask."""
    return max(min([available_memory(), *cgroups.memory_room(), *ulimit_room(), *dask_room()]) // 2, 1)


def dask_room() -> list[int]:
    """In a task on a Dask worker with a memory limit, this thread's share of what is left; otherwise []."""
    try:
        worker = sys.modules["distributed"].get_worker()
    except (KeyError, AttributeError, ValueError):
        return []
    if not (limit := worker.memory_manager.memory_limit):
        return []
    left = int(_DASK_PAUSES_AT * limit) - worker.monitor.get_process_memory()
    return [max(left // worker.state.nthreads, 1)]


def format_bytes(count: float) -> str:
    """A size for people.

    >>> format_bytes(3 * 2**29)
    '1.5 GiB'
    """
    for unit in ("bytes", "KiB", "MiB", "GiB"):
        if count < 1024:
            return f"{count:.4g} {unit}"
        count /= 1024
    return f"{count:.4g} TiB"
