"""Names the row of a batch that is holding up the others."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from scatfact.cli.output import note
from scatfact.limits import Limits

_SLOW_SECONDS = 3
_LOOKS_A_SECOND = 5


@contextmanager
def slow_rows_named(limits: Limits, *, top: bool) -> Iterator[Callable[[str], AbstractContextManager[None]]]:
    """Gives the context in which to wait for the row of some name. One thread watches them all."""
    ways_out = ["--no-top skips the search for the most frequent complement"] if top else []
    if limits.seconds is None:
        ways_out.append("--timeout SECONDS gives up on a slow row and goes on")
    else:
        ways_out.append(f"--timeout gives up on it at {limits.seconds:g} s")
    current: tuple[str] | None = None  # a new tuple for each wait, since names may repeat
    finished = threading.Event()

    @contextmanager
    def awaiting(name: str) -> Iterator[None]:
        nonlocal current
        current = (name,)
        try:
            yield
        finally:
            current = None

    def watch() -> None:
        seen, looks = None, 0
        while not finished.wait(1 / _LOOKS_A_SECOND):
            now = current
            seen, looks = now, looks + 1 if now is seen else 0
            if seen and looks == _SLOW_SECONDS * _LOOKS_A_SECOND:
                note(f"still working on {seen[0]} after {_SLOW_SECONDS} s: {'; '.join(ways_out)}")

    with suppress(RuntimeError):  # with no thread to spare, rows go unnamed
        threading.Thread(target=watch, daemon=True).start()
    try:
        yield awaiting
    finally:
        finished.set()
