"""Bounds on the memory, time and threads of one call or command.

A user states `Limits`. Work of several steps starts their clock once, with `running`, and passes the result
down as `limits=`. Each step gets the kernel's `Budget` from it, which counts that step's memory.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from numbers import Integral, Real
from typing import Any, TypeVar

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import MEMORY, SECONDS, InputError, LimitError
from scatfact.limits.cores import MOST_CORES, default_threads
from scatfact.limits.memory import default_memory, format_bytes

_NO_LIMIT = 2**62  # bytes or seconds; larger numbers would not fit the kernel's
MOST_THREADS = MOST_CORES
_BYTES_PER_ITEM = 32  # its place in a list and in that list's copies

Item = TypeVar("Item")
# The limits of calls that name none. Set while a search runs a user's function.
default_limits: ContextVar[Limits | None] = ContextVar("default_limits", default=None)


class Limits:
    """The most memory (in bytes), time (in seconds) and threads that one call may take.

    Past the memory or the time, the call raises `LimitError`. By default memory is half of what the process
    can still get, and time is unlimited. Memory counts what the call allocates, not the interpreter or the
    input.

    Large counts, wide automata and estimates use several threads: by default one for each usable core, and
    only one within a worker of a batch or a search. No result depends on their number.

    >>> Limits(memory=2**30, seconds=10)
    Limits(memory=1073741824, seconds=10)
    """

    __slots__ = ("_memory", "_seconds", "_spent", "_threads")

    def __init__(
        self, *, memory: float | None = None, seconds: float | None = None, threads: int | None = None
    ) -> None:
        for name, value in (("memory", memory), ("seconds", seconds)):
            if value is not None and (value is True or not isinstance(value, Real) or not value > 0):
                raise InputError(f"the limit {name} must be a positive number or None, not {value!r}")
        if threads is not None and (
            threads is True or not isinstance(threads, Integral) or not 1 <= threads <= MOST_THREADS
        ):
            raise InputError(
                f"the limit threads must be a whole number from 1 to {MOST_THREADS} or None, not {threads!r}"
            )
        self._threads: int | None = None if threads is None else int(threads)
        self._memory = None if memory is None else math.ceil(min(memory, _NO_LIMIT))
        self._seconds = seconds
        self._spent = 0.0  # only `after` sets this

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        of_subclass, slots = state
        for name, value in {"_threads": None, **slots, **(of_subclass or {})}.items():  # format 1 had none
            setattr(self, name, value)

    def after(self, seconds: float) -> Limits:
        """These limits for a later step of some work, of whose time `seconds` have passed."""
        later = Limits(memory=self.memory, seconds=self.seconds, threads=self.threads)
        later._spent = self._elapsed() + seconds
        return later

    def _elapsed(self) -> float:
        return self._spent

    @property
    def memory(self) -> int | None:
        return self._memory

    @property
    def seconds(self) -> float | None:
        return self._seconds

    @property
    def threads(self) -> int | None:
        return self._threads

    def _stated(self) -> tuple[int | None, float | None, int | None]:
        return self.memory, self.seconds, self.threads

    def __repr__(self) -> str:
        threads = f", threads={self.threads}" if self.threads else ""
        return f"Limits(memory={self.memory!r}, seconds={self.seconds!r}{threads})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Limits) and self._stated() == other._stated()

    def __hash__(self) -> int:
        return hash(self._stated())


class RunningLimits(Limits):
    """Limits whose clock has started, so that all the steps that are given them share their time."""

    __slots__ = ("_in_command", "_started")

    def __init__(self, limits: Limits, *, in_command: bool = False) -> None:
        self._memory, self._seconds, self._threads = limits._stated()
        self._spent = 0.0
        self._started = time.perf_counter() - limits._elapsed()
        self._in_command = in_command

    def _elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return min(self.seconds or math.inf, _NO_LIMIT) - self._elapsed()

    def check(self) -> None:
        """Raise `LimitError` if the time is over."""
        if self.seconds and self.seconds_left < 0:
            raise limit_error("time", self.seconds)

    def within(self, seconds: float) -> RunningLimits:
        """For a step that may be given up: the same memory, and at most `seconds` of the time left."""
        if self.seconds_left <= seconds:
            return self
        shorter = Limits(memory=self.memory, seconds=seconds, threads=self.threads)
        return RunningLimits(shorter, in_command=self._in_command)

    def reason(self, error: LimitError) -> str:
        """Why a step was given up, with advice in the caller's terms."""
        return error.for_command() if self._in_command else str(error)

    def __reduce__(self) -> tuple[Any, ...]:
        return running, (self.after(0),)  # a worker's clock may differ, so the time spent travels


def running(limits: Limits | None) -> RunningLimits:
    """The limits with their clock started now, unless it runs already."""
    if isinstance(limits, RunningLimits):
        return limits
    return RunningLimits(default_limits.get() or Limits() if limits is None else _checked(limits))


def capped(limits: Limits | None, seconds: float) -> RunningLimits:
    """Limits for a side question: the same memory, and at most `seconds` of the time left."""
    return running(limits).within(seconds)


def _checked(limits: object) -> Limits:
    if not isinstance(limits, Limits):
        raise InputError(f"limits must be a scatfact.Limits, not {type(limits).__name__}")
    return limits


def start_budget(limits: Limits | None) -> Budget:
    """The budget of one step, for the kernel's calls. Python loops call its `check()`."""
    if limits is None and (limits := default_limits.get()) is None:
        return Budget(0, math.inf)
    spent = _checked(limits)._elapsed()  # first, so that a pause between the two clocks is not counted twice
    budget = Budget(limits.memory or 0, min(limits.seconds or math.inf, _NO_LIMIT), limits.threads or 0)
    budget.backdate(spent)
    return budget


def charge(budget: Budget, size: int) -> None:
    """Count the bytes that Python is about to allocate against the budget, for the rest of the call."""
    budget.charge(min(size, _NO_LIMIT + 1))


def timed(items: Iterable[Item], budget: Budget) -> Iterator[Item]:
    """The items of an iterable that may never end, until the time is over."""
    for item in items:
        budget.check()
        yield item


def collected(items: Iterable[Item], budget: Budget) -> list[Item]:
    """The items as a list. Those that are made on the way count against the budget."""
    if isinstance(items, list | tuple | set | frozenset):
        return list(items)
    found = []
    for item in timed(items, budget):
        parts = item if isinstance(item, tuple) and len(item) == 2 else ()  # a pair of words
        budget.charge(_BYTES_PER_ITEM + sys.getsizeof(item) + sum(map(sys.getsizeof, parts)))
        found.append(item)
    return found


def limit_error(resource: str, limit: float) -> LimitError:
    if resource == "time":
        return LimitError.of(f"the time limit of {limit:g} s was reached; raise it with ", SECONDS)
    if resource == "memory":
        return LimitError.of(f"the memory limit of {format_bytes(limit)} was reached; raise it with ", MEMORY)
    if resource == "system":
        return LimitError.of(
            "the system's memory limit was reached before that of ",
            MEMORY,
            "; raise it (see ulimit -v), or free some memory",
        )
    return LimitError(f"the fixed limit of {int(limit):,} {resource} was reached")


_kernel.configure(default_memory, default_threads, limit_error)
