"""Names the row of a batch that is holding up the others."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from scatfact.errors import SECONDS, Message, Option
from scatfact.reads.summaries import NO_TOP
from scatfact.reads.tasks import Task

_SLOW_SECONDS, _SECONDS_BETWEEN_LOOKS = 3, 0.2
_SOME_SECONDS = Option(SECONDS.keyword, "--timeout SECONDS")


class SlowRows:
    """Knows which row is awaited. One thread watches them all."""

    def __init__(self, task: Task[Any]) -> None:
        self._task = task
        self._awaited: tuple[str, float] | None = None  # its name, and since when

    @contextmanager
    def awaiting(self, name: str) -> Iterator[None]:
        self._awaited = name, time.monotonic()
        yield
        self._awaited = None

    @contextmanager
    def named(self, tell: Callable[[Message], object]) -> Iterator[None]:
        """Within this block, `tell` hears once of each slow row."""
        finished = threading.Event()

        def watch() -> None:
            told = None
            while not finished.wait(_SECONDS_BETWEEN_LOOKS):
                if (row := self._awaited) and row is not told and time.monotonic() > row[1] + _SLOW_SECONDS:
                    tell(Message.of(f"still working on {row[0]} after {_SLOW_SECONDS} s", *self._advice()))
                    told = row

        with suppress(RuntimeError):  # with no thread to spare, rows go unnamed
            threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    def _advice(self) -> Iterator[str | Option]:
        if not self._task.has_row_clock:
            return
        yield ": "
        if self._task.top:
            yield from (NO_TOP, " skips the search for the most frequent complement; ")
        if seconds := self._task.limits.seconds:
            yield from (SECONDS, f" gives up on it at {seconds:g} s")
        else:
            yield from (_SOME_SECONDS, " gives up on a slow row and goes on")
