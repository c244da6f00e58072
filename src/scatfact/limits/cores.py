"""How many cores this process may really use."""

from __future__ import annotations

import os

from scatfact.limits import cgroups
from scatfact.system import read


def usable_cores(quota_file: str | None = None) -> int:
    """The cores that this process may run on, within the quota of its control groups or of that file."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = cgroups.core_quotas() if quota_file is None else cgroups.cores_in(read(quota_file))
    return min([cores, *quotas])
