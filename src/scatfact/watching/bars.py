"""The progress bar, on a terminal or in a notebook."""

from __future__ import annotations

import sys
import time
from contextlib import ExitStack
from importlib import import_module

_NOTEBOOK_REFRESH = 0.25  # each change is a message to the browser


def in_notebook() -> bool:
    """Whether this is a Jupyter kernel, as opposed to a script or IPython on a terminal."""
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


class Bar:
    """A bar on standard error, which is gone when the stack is closed."""

    def __init__(self, stack: ExitStack, started: float, *, time_left: bool) -> None:
        from rich import progress as bars
        from rich.console import Console

        self._bars = bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.TaskProgressColumn(),
            bars.TimeElapsedColumn(),
            *([bars.TimeRemainingColumn(), bars.TextColumn("left")] if time_left else []),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=sys.stdout.isatty(),  # what the block prints goes above the bar
            get_time=time.monotonic,
        )
        self._open(stack)
        self._bars.add_task("", total=None)
        self._task = self._bars.tasks[0]
        self._task.start_time = started

    def show(self, label: str, done: float, total: float | None) -> None:
        self._task.total = total or None  # `update` would keep the last step's total
        # At 100% rich stops the bar's clock for good, though more steps may follow.
        completed = min(done, 0.99 * total) if total else 0
        self._bars.update(self._task.id, description=label, completed=completed)
        self._refresh()

    def print(self, message: str) -> None:
        self._bars.console.print(message, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def _open(self, stack: ExitStack) -> None:
        stack.enter_context(self._bars)

    def _refresh(self) -> None:
        self._bars.refresh()


class NotebookBar(Bar):
    """The same bar as an output of the cell. rich's own live display would need ipywidgets."""

    def _open(self, stack: ExitStack) -> None:
        nothing = {"text/plain": ""}
        self._output = import_module("IPython.display").display(nothing, raw=True, display_id=True)
        self._refreshed = 0.0
        stack.callback(self._output.update, nothing, raw=True)

    def _refresh(self) -> None:
        if time.monotonic() - self._refreshed > _NOTEBOOK_REFRESH:
            self._output.update(self._bars.make_tasks_table(self._bars.tasks))
            self._refreshed = time.monotonic()
