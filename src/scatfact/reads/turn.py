"""A worker's turn at a part of a batch. It is short, so that no finished row waits behind a slow one."""

from __future__ import annotations

from collections.abc import Callable

from scatfact.errors import LimitError
from scatfact.limits import Limits, RunningLimits
from scatfact.limits.memory import dask_room

TURN_SECONDS = 0.25
_SHORTEST_TRY = 0.001
_WORKER_IS_FULL = "the memory limit of the Dask worker was reached; start it with a larger --memory-limit"


class TurnOver(Exception):
    """This row is left for another turn, in which it comes first."""


class Turn:
    """The first row of a turn may take all that its limits allow. The others must fit into the turn."""

    def __init__(self, limits: Limits, seconds: float | None = TURN_SECONDS) -> None:
        self._clock = RunningLimits(Limits(seconds=seconds))
        room = min(dask_room(), default=None)
        self._worker_binds = room is not None and room < (limits.memory or 0)
        memory = room if self._worker_binds else limits.memory
        self._limits = Limits(memory=memory, seconds=limits.seconds, threads=limits.threads or 1)

    def attempt(self, work: Callable[[Limits], object], *, first: bool) -> str | None:
        """Do one row's work on a clock of its own. Returns a message if it reached a limit."""
        limits = own = RunningLimits(self._limits)
        if not first:
            if (left := self._clock.seconds_left) < 0:
                raise TurnOver
            limits = own.within(max(left, _SHORTEST_TRY))
        try:
            work(limits)
        except LimitError as error:
            if limits is not own:  # only the row's own limits may give it the status `limit`
                raise TurnOver from None
            message = error.for_command()
            return _WORKER_IS_FULL if self._worker_binds and "--max-memory" in message else message
        except MemoryError:
            return "the system ran out of memory"
        return None
