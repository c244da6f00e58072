"""Prints the rows of a batch, with signs of life, and the notes at its end."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, BinaryIO

from scatfact.cli import EXIT_BAD_INPUT, EXIT_LIMIT, EXIT_NO
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.errors import Message
from scatfact.formats.rows import INVALID, LIMIT, OK, Writer
from scatfact.watching import Poll

if TYPE_CHECKING:  # profile must not pay for importing it
    from scatfact.reads.batch import Batch


def write_rows(label: str, rows: Batch, output: Writer, stream: BinaryIO, bytes_read: Poll) -> int:
    """Returns the exit status. `bytes_read` tells how far the input has been read, and its size."""

    def poll() -> tuple[float, float | None]:
        position, size = bytes_read()
        return position * rows.done / max(rows.read, 1), size

    # Rows would run into the bar on a terminal, so there it shows only while the next ones are awaited.
    on_terminal = stream.isatty()
    with (
        rows.slow_rows.named(lambda message: note(message.for_command())),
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


def print_notes(find: Callable[[], Iterable[Message]]) -> None:
    with progress("trying remedies on a sample"):
        remarks = list(find())
    for remark in remarks:
        note(remark.for_command())
