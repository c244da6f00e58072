"""Progress on a terminal, and never in a pipe."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scatfact import _kernel

_DELAY = 0.5  # quick work shows no bar and does not pay for importing rich
_REFRESH = 0.1


@contextmanager
def progress(
    label: str, poll: Callable[[], tuple[float, float | None]] = _kernel.progress, *, time_left: bool = False
) -> Iterator[None]:
    """Show a bar while the block runs. `poll` gives (done, total or None), by default the kernel's."""
    if not sys.stderr.isatty():
        yield
        return
    import threading

    finished = threading.Event()

    def show() -> None:
        if finished.wait(_DELAY):
            return
        from rich import progress as bars
        from rich.console import Console

        with bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.TaskProgressColumn(),
            bars.TimeElapsedColumn(),
            *([bars.TimeRemainingColumn(), bars.TextColumn("left")] if time_left else []),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        ) as bar:
            done, total = poll()
            task = bar.add_task(label, total=total or None, completed=int(done))
            while not finished.wait(_REFRESH):
                done, total = poll()
                bar.update(task, completed=done, total=total or None, refresh=True)

    painter = threading.Thread(target=show, daemon=True)
    painter.start()
    try:
        yield
    finally:
        finished.set()
        painter.join()
