"""A worker's time for one part of a batch. It is short, so that no finished row waits behind a slow one."""

from __future__ import annotations

from collections.abc import Callable

from scatfact.errors import MEMORY, LimitError, Option
from scatfact.limits import Limits, RunningLimits
from scatfact.limits.memory import dask_room

SLICE_SECONDS = 0.25
_SHORTEST_TRY = 0.001
_DASK_MEMORY = Option("memory_limit", "--memory-limit")


class SliceOver(Exception):
    """This row is left for a later part, in which it comes first."""


class TimeSlice:
    """The first row of a part may take all that its limits allow. The others must fit into the slice."""

    def __init__(self, limits: Limits, seconds: float | None = SLICE_SECONDS) -> None:
        self._clock = RunningLimits(Limits(seconds=seconds))
        room = min(dask_room(), default=None)
        self._worker_has_less = room is not None and room < (limits.memory or 0)
        memory = room if self._worker_has_less else limits.memory
        self._limits = Limits(memory=memory, seconds=limits.seconds, threads=limits.threads)

    def attempt(self, work: Callable[[Limits], object], *, first: bool) -> LimitError | None:
        """Do one row's work on a clock of its own. If it reaches a limit, the error is returned."""
        limits = own = RunningLimits(self._limits)
        if not first:
            if (left := self._clock.seconds_left) < 0:
                raise SliceOver
            limits = own.within(max(left, _SHORTEST_TRY))
        try:
            work(limits)
        except LimitError as error:
            if limits is not own:  # only the row's own limits may give it the status `limit`
                raise SliceOver from None
            if self._worker_has_less and MEMORY in error.advice:
                return LimitError.of(
                    "the memory limit of the Dask worker was reached; start it with a larger ", _DASK_MEMORY
                )
            return LimitError.of(error)  # without the traceback, which holds the row's memory
        except MemoryError:
            return LimitError("the system ran out of memory")
        return None
