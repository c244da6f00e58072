"""How much memory this process may really use."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

from scatfact.limits import cgroups
from scatfact.limits.cgroups import read

# By version: the limit file, the usage file, and the key of the page cache that can be dropped.
_CGROUP_FILES = {
    1: ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
    2: ("memory.max", "memory.current", "inactive_file"),
}
_DASK_PAUSES_AT = 0.8  # of its limit, a worker takes no more work; at 0.95 it is killed


def default_memory() -> int:
    """Half of the bytes still to be had from the machine, the cgroup, the resource limits and Dask."""
    return max(min([_machine_room(), *_cgroup_room(), *_rlimit_room(), *dask_room()]) // 2, 1)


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


def _field(path: str, key: str) -> int:
    """The number after `key` in a file of the operating system, or 0."""
    rows = (line.split() for line in read(path).splitlines())
    return next((int(row[1]) for row in rows if row[:1] == [key]), 0)


def _machine_room() -> int:
    available = _field("/proc/meminfo", "MemAvailable:") * 1024
    return available or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _cgroup_room(membership: str = cgroups.MEMBERSHIP, root: str = cgroups.ROOT) -> Iterator[int]:
    for version, folder in cgroups.folders("memory", membership, root):
        limit_file, usage_file, cache_key = _CGROUP_FILES[version]
        limit = read(f"{folder}/{limit_file}").strip()
        if limit.isdigit():
            usage = int(read(f"{folder}/{usage_file}") or 0)
            yield int(limit) - usage + _field(f"{folder}/memory.stat", cache_key)


def _rlimit_room() -> Iterator[int]:
    import resource

    for kind, key in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _field("/proc/self/status", key) * 1024
