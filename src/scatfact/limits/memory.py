"""How much memory this process may really use."""

from __future__ import annotations

import os
from collections.abc import Iterator

# Folder below the cgroup root, limit file, usage file, and the key of the page cache that can be dropped.
_CGROUP_V2 = ("", "memory.max", "memory.current", "inactive_file")
_CGROUP_V1 = ("/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")


def default_memory() -> int:
    """Half of the bytes still to be had from the machine, the cgroup and the resource limits."""
    return max(min([_machine_room(), *_cgroup_room(), *_rlimit_room()]) // 2, 1)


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


def _read(path: str) -> str:
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def _field(path: str, key: str) -> int:
    """The number after `key` in a file of the operating system, or 0."""
    rows = (line.split() for line in _read(path).splitlines())
    return next((int(row[1]) for row in rows if row[:1] == [key]), 0)


def _machine_room() -> int:
    available = _field("/proc/meminfo", "MemAvailable:") * 1024
    return available or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _cgroup_room(membership: str = "/proc/self/cgroup", root: str = "/sys/fs/cgroup") -> Iterator[int]:
    for line in _read(membership).splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        mount, limit_file, usage_file, cache_key = _CGROUP_V1 if controllers else _CGROUP_V2
        parts = group.rstrip("/").split("/")
        for depth in range(len(parts)):  # the limit of every ancestor binds too
            folder = root + mount + "/".join(parts[: depth + 1])
            limit = _read(f"{folder}/{limit_file}").strip()
            if limit.isdigit():
                usage = int(_read(f"{folder}/{usage_file}") or 0)
                yield int(limit) - usage + _field(f"{folder}/memory.stat", cache_key)


def _rlimit_room() -> Iterator[int]:
    import resource

    for kind, key in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _field("/proc/self/status", key) * 1024
