"""The control groups by which Linux bounds this process's memory and processor time."""

from __future__ import annotations

from collections.abc import Iterator

MEMBERSHIP = "/proc/self/cgroup"
ROOT = "/sys/fs/cgroup"


def read(path: str) -> str:
    """A file of the operating system, which is empty if it is not there."""
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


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
