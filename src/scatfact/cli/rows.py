"""Prints the rows of a batch, with signs of life and the count of their statuses."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from typing import BinaryIO

from scatfact.cli import EXIT_BAD_INPUT, EXIT_LIMIT, EXIT_NO
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.formats.rows import INVALID, LIMIT, OK, Writer
from scatfact.reads.batch import Batch
from scatfact.watching import Poll

_SLOW_SECONDS, _SECONDS_BETWEEN_LOOKS = 3, 0.2


def write_rows(label: str, rows: Batch, output: Writer, stream: BinaryIO, bytes_read: Poll) -> int:
    """Returns the exit status. `bytes_read` tells how far the input has been read, and its size."""

    def poll() -> tuple[float, float | None]:
        position, size = bytes_read()
        return position * rows.done / max(rows.read, 1), size

    # Rows would run into the bar on a terminal, so there it shows only while the next ones are awaited.
    on_terminal = stream.isatty()
    with (
        _slow_rows_named(rows),
        closing(rows.text(output)) as texts,
        nullcontext() if on_terminal else progress(label, poll, time_left=True),
    ):
        while True:
            with progress(label, poll) if on_terminal else nullcontext():
                if (text := next(texts, None)) is None:
                    break
            stream.write(text)
            stream.flush()
    note(rows.summary())
    ranked = ((OK, 0), (INVALID, EXIT_BAD_INPUT), (LIMIT, EXIT_LIMIT))
    return next((code for status, code in ranked if rows.statuses[status]), EXIT_NO)


@contextmanager
def _slow_rows_named(rows: Batch) -> Iterator[None]:
    advice = "--no-top skips the search for the most frequent complement; " * rows.task.top
    if seconds := rows.task.limits.seconds:
        advice += f"--timeout gives up on it at {seconds:g} s"
    else:
        advice += "--timeout SECONDS gives up on a slow row and goes on"
    finished = threading.Event()

    def watch() -> None:
        named = None
        while not finished.wait(_SECONDS_BETWEEN_LOOKS):
            if (row := rows.awaited) and row is not named and time.monotonic() > row[1] + _SLOW_SECONDS:
                note(f"still working on {row[0]} after {_SLOW_SECONDS} s: {advice}")
                named = row

    with suppress(RuntimeError):  # with no thread to spare, rows go unnamed
        threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
