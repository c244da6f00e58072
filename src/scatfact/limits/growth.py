"""Whether the automaton that the kernel is building is heading out of reach, and the warning if it is.

The kernel reports to this module from the thread of the call, at most twenty times a second.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from scatfact import _kernel
from scatfact.errors import warn
from scatfact.limits.memory import format_bytes

_BYTES_PER_STATE = 16  # about the least that a state and its arcs take
_WARNING_DELAY = 2.5
_ADVICE = "estimate_size, sample_complements, iter_complements and iter_shuffles need no automaton"


class ExplosionWarning(RuntimeWarning):
    """The automaton of a call that is still running is heading far past the memory limit.

    A call warns at most once, after a few seconds, and goes on. To stop such calls instead, use
    `warnings.simplefilter("error", ExplosionWarning)`.
    """


class Growth:
    """Samples of the width of the levels. What it projects is too rough to print, and only guides advice."""

    def __init__(self) -> None:
        self.warning = ""  # set once
        self._level = self._levels = self._width = 0
        self._widths: dict[int, int] = {}
        self._started = time.monotonic()

    def add(self, level: int, levels: int, width: int) -> None:
        if level < self._level or levels != self._levels:  # another automaton
            self._widths.clear()
        self._level, self._levels, self._width = level, levels, width
        self._widths[level] = width

    def projected_bytes(self) -> float:
        """For the states to come, if the widths keep to their power of the level for a third of the way."""
        if not self._widths:
            return 0
        earlier = next(level for level in self._widths if 2 * level >= self._level)
        power = 0.0
        if self._level > 1.1 * earlier:
            power = math.log(self._width / self._widths[earlier]) / math.log(self._level / earlier)
        widest = self._width * max(self._levels / 3 / self._level, 1) ** min(max(power, 0), 8)
        return float(_BYTES_PER_STATE * widest * (self._levels - self._level) / 2)

    def starts_to_explode(self, memory: int) -> bool:
        """Whether it is now time for the warning. A call that has not looked up its limit gives 0."""
        if self.warning or time.monotonic() - self._started < _WARNING_DELAY:
            return False
        if 0 < 2 * memory < self.projected_bytes():
            self.warning = (
                f"the automaton is exploding: it has come to level {self._level:,} of {self._levels:,}, "
                f"with {self._width:,} states in that level, "
                f"and is heading far past the memory limit of {format_bytes(memory)}"
            )
        return bool(self.warning)


# When the last call's clock started, and its growth.
_last_call: ContextVar[tuple[float, Growth] | None] = ContextVar("last_call", default=None)
_followed: ContextVar[Growth | None] = ContextVar("followed", default=None)


@contextmanager
def followed() -> Iterator[Growth]:
    """The growth of the calls in the block, which give no `ExplosionWarning`: that is left to the caller."""
    token = _followed.set(growth := Growth())
    try:
        yield growth
    finally:
        _followed.reset(token)


def _on_growth(level: int, levels: int, width: int, memory: int, started: float) -> None:
    call = _last_call.get()
    if call is None or call[0] != started:
        _last_call.set(call := (started, Growth()))
    growth = _followed.get() or call[1]
    growth.add(level, levels, width)
    if growth.starts_to_explode(memory) and growth is call[1]:
        warn(f"{growth.warning}; {_ADVICE}", ExplosionWarning)


_kernel.on_growth(_on_growth)
