"""Limits around a user's own function, which takes no `limits=`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from scatfact.limits import RunningLimits, default_limits, limit_error
from scatfact.limits.cores import as_worker
from scatfact.system import resident_memory


@contextmanager
def limiting_user_code(limits: RunningLimits, search: Hashable) -> Iterator[Callable[[], None]]:
    """Give these limits to the calls of scatfact in the block that name none, with one thread by default.

    It yields a check, to be called between calls of the function. That looks at the time, and at how much
    this process has grown since it first worked on this `search`.
    """

    def check() -> None:
        limits.check()
        if limits.memory and _resident_at_start(search) + limits.memory < resident_memory():
            raise limit_error("memory", limits.memory)

    token = default_limits.set(limits if limits.memory or limits.seconds or limits.threads else None)
    try:
        with as_worker():
            yield check
    finally:
        default_limits.reset(token)


@lru_cache(maxsize=16)
def _resident_at_start(_search: Hashable) -> int:
    return resident_memory()
