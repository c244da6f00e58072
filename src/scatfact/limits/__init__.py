"""Bounds on the memory and time of one call or command.

A user states `Limits`. Work of several steps starts their clock once, with `running`, and passes the result
down as `limits=`. Each step gets the kernel's `Budget` from it, which counts that step's memory.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from numbers import Real
from typing import Any, TypeVar

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import MEMORY, SECONDS, InputError, LimitError
from scatfact.limits.memory import default_memory, format_bytes

_NO_LIMIT = 2**62  # bytes or seconds; larger numbers would not fit the kernel's
_BYTES_PER_ITEM = 32  # its place in a list and in that list's copies

Item = TypeVar("Item")
# The limits of calls that name none. Set while a search runs a user's function.
enclosing: ContextVar[Limits | None] = ContextVar("enclosing", default=None)


class Limits:
    """The most memory (in bytes) and time (in seconds) that one call may take.

    Past either, the call raises `LimitError`. By default memory is half of what the process can still
    get, and time is unlimited. Memory counts what the call allocates, not the interpreter or the input.

    >>> Limits(memory=2**30, seconds=10)
    Limits(memory=1073741824, seconds=10)
    """

    __slots__ = ("_memory", "_seconds", "_spent")

    def __init__(self, *, memory: float | None = None, seconds: float | None = None) -> None:
        for name, value in (("memory", memory), ("seconds", seconds)):
            if value is not None and (value is True or not isinstance(value, Real) or not value > 0):
                raise InputError(f"the limit {name} must be a positive number or None, not {value!r}")
        self._memory = None if memory is None else math.ceil(min(memory, _NO_LIMIT))
        self._seconds = seconds
        self._spent = 0.0  # only `after` sets this

    def after(self, seconds: float) -> Limits:
        """These limits for a later step of some work, of whose time `seconds` have passed."""
        later = Limits(memory=self.memory, seconds=self.seconds)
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

    def __repr__(self) -> str:
        return f"Limits(memory={self.memory!r}, seconds={self.seconds!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Limits) and (self.memory, self.seconds) == (other.memory, other.seconds)

    def __hash__(self) -> int:
        return hash((self.memory, self.seconds))


class RunningLimits(Limits):
    """Limits whose clock has started, so that all the steps that are given them share their time."""

    __slots__ = ("_in_command", "_started")

    def __init__(self, limits: Limits, *, in_command: bool = False) -> None:
        self._memory, self._seconds, self._spent = limits.memory, limits.seconds, 0.0
        self._started = time.monotonic() - limits._elapsed()
        self._in_command = in_command

    def _elapsed(self) -> float:
        return time.monotonic() - self._started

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
        return RunningLimits(Limits(memory=self.memory, seconds=seconds), in_command=self._in_command)

    def reason(self, error: LimitError) -> str:
        """Why a step was given up, with advice in the caller's terms."""
        return error.for_command() if self._in_command else str(error)

    def __reduce__(self) -> tuple[Any, ...]:
        return running, (self.after(0),)  # a worker's clock may differ, so the time spent travels


def running(limits: Limits | None) -> RunningLimits:
    """The limits with their clock started now, unless it runs already."""
    if isinstance(limits, RunningLimits):
        return limits
    return RunningLimits(enclosing.get() or Limits() if limits is None else _checked(limits))


def capped(limits: Limits | None, seconds: float) -> RunningLimits:
    """Limits for a side question: the same memory, and at most `seconds` of the time left."""
    return running(limits).within(seconds)


def _checked(limits: object) -> Limits:
    if not isinstance(limits, Limits):
        raise InputError(f"limits must be a scatfact.Limits, not {type(limits).__name__}")
    return limits


def start_budget(limits: Limits | None) -> Budget:
    """The budget of one step, for the kernel's calls. Python loops call its `check()`."""
    if limits is None and (limits := enclosing.get()) is None:
        return Budget(0, math.inf)
    spent = _checked(limits)._elapsed()  # first, so that a pause between the two clocks is not counted twice
    budget = Budget(limits.memory or 0, min(limits.seconds or math.inf, _NO_LIMIT))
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


_kernel.configure(default_memory, limit_error)
