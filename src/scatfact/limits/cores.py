"""How many cores this process may really use, and how many threads a call takes by default."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from scatfact.limits import cgroups
from scatfact.system import read

MOST_CORES = 1024
_is_worker: ContextVar[bool] = ContextVar("is_worker", default=False)


def usable_cores(quota_file: str | None = None) -> int:
    """The cores that this process may run on, within the quota of its control groups or of that file.

    `-X cpu_count` and `PYTHON_CPU_COUNT` override this, as they do Python's own count from 3.13 on.
    """
    stated = str(sys._xoptions.get("cpu_count") or os.environ.get("PYTHON_CPU_COUNT"))
    if stated.isdecimal() and int(stated):
        return min(int(stated), MOST_CORES)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = cgroups.core_quotas() if quota_file is None else cgroups.cores_in(read(quota_file))
    return min([cores, *quotas])


@contextmanager
def as_worker() -> Iterator[None]:
    """In this block a call takes one thread unless its limits say more, since other workers have the rest."""
    token = _is_worker.set(True)
    try:
        yield
    finally:
        _is_worker.reset(token)


def default_threads() -> int:
    return 1 if _is_worker.get() else usable_cores()
