"""Bounds on the memory and time of one call."""

from __future__ import annotations

import math
from numbers import Real

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import InputError, LimitError
from scatfact.limits.memory import default_memory, format_bytes

_NO_LIMIT = 2**62  # bytes or seconds; larger numbers would not fit the kernel's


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
        self._spent = 0.0

    def after(self, seconds: float) -> Limits:
        """These limits for a later step of some work, of whose time `seconds` have passed."""
        later = Limits(memory=self.memory, seconds=self.seconds)
        later._spent = self._spent + seconds
        return later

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


def capped(limits: Limits, seconds: float) -> Limits:
    """Limits for a side question, on a clock of its own: the same memory, and at most `seconds`."""
    return Limits(memory=limits.memory, seconds=min(limits.seconds or seconds, seconds))


def start_budget(limits: Limits | None) -> Budget:
    """Start the clock of one call. All its steps share the budget; Python loops call its `check()`."""
    if limits is None:
        return Budget(0, math.inf)
    if not isinstance(limits, Limits):
        raise InputError(f"limits must be a scatfact.Limits, not {type(limits).__name__}")
    budget = Budget(limits.memory or 0, min(limits.seconds or math.inf, _NO_LIMIT))
    budget.backdate(limits._spent)
    return budget


def charge(budget: Budget, size: int) -> None:
    """Count the bytes that Python is about to allocate against the budget, for the rest of the call."""
    budget.charge(min(size, _NO_LIMIT + 1))


def _limit_error(resource: str, limit: float) -> LimitError:
    if resource == "time":
        return LimitError(
            f"the time limit of {limit:g} s was reached; raise it with --timeout or Limits(seconds=...)"
        )
    if resource == "memory":
        return LimitError(
            f"the memory limit of {format_bytes(limit)} was reached; "
            "raise it with --max-memory or Limits(memory=...)"
        )
    if resource == "system":
        return LimitError(
            "the system's memory limit was reached before that of --max-memory or Limits(memory=...); "
            "raise it (see ulimit -v), or free some memory"
        )
    return LimitError(f"the fixed limit of {int(limit):,} {resource} was reached")


_kernel.configure(default_memory, _limit_error)
