"""The control groups by which Linux bounds this process's memory and processor time."""

from __future__ import annotations

from collections.abc import Iterator

from scatfact.system import field, read

MEMBERSHIP = "/proc/self/cgroup"
ROOT = "/sys/fs/cgroup"
# By version: the files of the limits, that of the usage, and the keys of the caches that can be dropped.
# Past memory.high a process is not killed, but slowed to a crawl.
_MEMORY_FILES = {
    1: (["memory.limit_in_bytes"], "memory.usage_in_bytes", ["total_inactive_file", "total_active_file"]),
    2: (
        ["memory.max", "memory.high"],
        "memory.current",
        ["inactive_file", "active_file", "slab_reclaimable"],
    ),
}


def folders(controller: str, membership: str = MEMBERSHIP, root: str = ROOT) -> Iterator[tuple[int, str]]:
    """The version and folder of the process's group, and of its ancestors, whose limits bind too."""
    for line in read(membership).splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        mounts = {f"{root}/{controller}", f"{root}/{controllers}"} if controllers else {root}
        parts = group.rstrip("/").split("/")
        for mount in mounts:
            for depth in range(len(parts)):
                yield 1 if controllers else 2, mount + "/".join(parts[: depth + 1])


def memory_room(membership: str = MEMBERSHIP, root: str = ROOT) -> Iterator[int]:
    """The bytes that each group with a limit has left."""
    for version, folder in folders("memory", membership, root):
        limit_files, usage_file, cache_keys = _MEMORY_FILES[version]
        settings = (read(f"{folder}/{name}").strip() for name in limit_files)
        if limits := [int(setting) for setting in settings if setting.isdigit()]:
            cache = sum(field(f"{folder}/memory.stat", key) for key in cache_keys)
            yield min(limits) - max(int(read(f"{folder}/{usage_file}") or 0) - cache, 0)


def core_quotas(membership: str = MEMBERSHIP, root: str = ROOT) -> Iterator[int]:
    """The cores that each group with a quota may keep busy."""
    for version, folder in folders("cpu", membership, root):
        names = ["cpu.max"] if version == 2 else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        yield from cores_in(" ".join(read(f"{folder}/{name}") for name in names))


def cores_in(setting: str) -> Iterator[int]:
    """The cores that a quota and its period come to, rounded up. No quota is written as max, or as -1."""
    match setting.split():
        case [quota, period] if quota.isdigit() and period.isdigit() and int(period):
            yield max(1, -(-int(quota) // int(period)))
