"""Signs of life from long work: a bar on a terminal, a rare note elsewhere, and a warning of an explosion."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TypeAlias

from scatfact import _kernel
from scatfact.cli.growth import Growth
from scatfact.cli.output import note
from scatfact.limits import Limits
from scatfact.limits.memory import default_memory, format_bytes

Poll: TypeAlias = Callable[[], tuple[float, float | None]]

_REFRESH = 0.05
_BAR_DELAY = 0.5  # quick work shows no bar and does not pay for importing rich
_WARNING_DELAY = 2.5
_FIRST_NOTE, _BETWEEN_NOTES = 3.5, 60


class Watch:
    """Looks at the work from a thread of its own. `label` may be changed while it runs."""

    def __init__(self, label: str, poll: Poll, time_left: bool, limits: Limits | None, advice: str) -> None:
        self.label = label
        self.growth = Growth()
        self.finished = threading.Event()
        self._poll, self._time_left, self._limits = poll, time_left, limits
        self._advice = advice and f"; {advice}"
        self._bar: _Bar | None = None

    def run(self) -> None:
        started, on_terminal = time.monotonic(), sys.stderr.isatty()
        memory, warned, next_note = 0, False, _FIRST_NOTE
        # A watcher that runs out of memory or loses its terminal must not spoil the work's own ending.
        with suppress(MemoryError, ImportError, OSError), ExitStack() as stack:
            while not self.finished.wait(_REFRESH):
                self.growth.sample()
                if (elapsed := time.monotonic() - started) < _BAR_DELAY:
                    continue
                memory = memory or (self._limits and self._limits.memory) or default_memory()
                if on_terminal:
                    self._bar = self._bar or _Bar(stack, started, time_left=self._time_left)
                    self._bar.show(self.label, *self._poll())
                if not warned and elapsed > _WARNING_DELAY and self.growth.projected_bytes() > 2 * memory:
                    self._warn(memory)
                    warned, next_note = True, elapsed + _BETWEEN_NOTES
                elif elapsed > next_note:
                    if not on_terminal or (self._advice and next_note == _FIRST_NOTE):
                        self._report(elapsed)
                    next_note += _BETWEEN_NOTES

    def _warn(self, memory: int) -> None:
        growth = self.growth
        self._say(
            f"the automaton is exploding: it has come to level {growth.level:,} of {growth.levels:,}, with "
            f"{growth.width:,} states in that level, "
            f"and is heading far past the memory limit of {format_bytes(memory)}"
        )

    def _report(self, elapsed: float) -> None:
        done, total = self._poll()
        share = f", {int(100 * done / total)}% of this step done" if total else ""
        self._say(f"{self.label}: still working after {elapsed:,.0f} s{share}")

    def _say(self, message: str) -> None:
        (self._bar.print if self._bar else note)(message + self._advice)


class _Bar:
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
            redirect_stdout=False,
            get_time=time.monotonic,
        )
        stack.enter_context(self._bars)
        self._bars.add_task("", total=None)
        self._task = self._bars.tasks[0]
        self._task.start_time = started

    def show(self, label: str, done: float, total: float | None) -> None:
        self._task.total = total or None  # `update` would keep the last step's total
        # At 100% rich stops the bar's clock for good, though more steps may follow.
        completed = min(done, 0.99 * total) if total else 0
        self._bars.update(self._task.id, description=label, completed=completed, refresh=True)

    def print(self, message: str) -> None:
        self._bars.console.print(message, markup=False, highlight=False, emoji=False, soft_wrap=True)


@contextmanager
def progress(
    label: str,
    poll: Poll = _kernel.progress,
    *,
    time_left: bool = False,
    limits: Limits | None = None,
    advice: str = "",
) -> Iterator[Watch]:
    """Watch the block. `poll` gives (done, total or None), and `advice` says what would be quicker."""
    watch = Watch(label, poll, time_left, limits, advice)
    thread = threading.Thread(target=watch.run, daemon=True)
    with suppress(RuntimeError):  # with no thread to spare, the work goes on unwatched
        thread.start()
    try:
        yield watch
    finally:
        watch.finished.set()
        if thread.is_alive():
            thread.join()
