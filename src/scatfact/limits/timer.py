"""A time limit that also stops code which never looks at a clock, such as a regular expression."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from threading import current_thread, main_thread

from scatfact.errors import LimitError
from scatfact.limits import RunningLimits, limit_error
from scatfact.system import interrupt_after

_GRACE = 1.0  # work that does look at the clock gets this long to hand in what it has
_LONGEST = 30 * 86_400  # a timer of Windows holds no more than 49 days


class TimeIsUp(KeyboardInterrupt):
    """It is a Ctrl-C to all code, and so leaves the same clean state."""

    def __init__(self, error: LimitError) -> None:
        self.error = error


def enforced(limits: RunningLimits) -> AbstractContextManager[None]:
    """Raise `TimeIsUp` in the block, soon after the time of these limits is over."""
    if limits.seconds is None or limits.seconds > _LONGEST or current_thread() is not main_thread():
        return nullcontext()
    return interrupt_after(
        max(limits.seconds_left, 0) + _GRACE, TimeIsUp(limit_error("time", limits.seconds))
    )
