"""Signs of life from long work: a bar on a terminal or in a notebook, and a rare note elsewhere."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar, copy_context
from typing import TypeAlias

from scatfact import _kernel
from scatfact.limits.growth import Growth
from scatfact.watching.bars import Bar, NotebookBar, in_notebook

Poll: TypeAlias = Callable[[], tuple[float, float | None]]

_REFRESH = 0.05
_BAR_DELAY = 0.5  # quick work shows no bar and does not pay for importing rich
_FIRST_NOTE, _BETWEEN_NOTES = 3.5, 60

_in_progress: ContextVar[bool] = ContextVar("in_progress", default=False)


class Watch:
    """Looks at the work of a `with` block from a thread of its own. `label` may be changed while it runs.

    `poll` gives (done, total or None), and `advice` says what would be quicker. It also tells the warning of
    `growth`, if it is given one.
    """

    def __init__(
        self,
        label: str,
        poll: Poll = _kernel.progress,
        *,
        time_left: bool = False,
        advice: str = "",
        growth: Growth | None = None,
    ) -> None:
        self.label = label
        self.growth = growth or Growth()
        self._poll, self._time_left = poll, time_left
        self._advice = advice and f"; {advice}"
        self._bar: Bar | None = None
        self._finished = threading.Event()
        # A notebook knows by the context which cell an output belongs to.
        self._thread = threading.Thread(target=copy_context().run, args=[self._run], daemon=True)

    def __enter__(self) -> Watch:
        with suppress(RuntimeError):  # with no thread to spare, the work goes on unwatched
            self._thread.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self._finished.set()
        if self._thread.is_alive():
            self._thread.join()

    def _run(self) -> None:
        if sys.stderr is None:  # a Windows program without a console
            return
        kind = NotebookBar if in_notebook() else Bar if sys.stderr.isatty() else None
        started, warned, next_note = time.monotonic(), False, _FIRST_NOTE
        # A watcher that runs out of memory or loses its terminal must not spoil the work's own ending.
        with suppress(MemoryError, ImportError, OSError), ExitStack() as stack:
            while not self._finished.wait(_REFRESH):
                if (elapsed := time.monotonic() - started) < _BAR_DELAY:
                    continue
                if kind:
                    self._bar = self._bar or kind(stack, started, time_left=self._time_left)
                    self._bar.show(self.label, *self._poll())
                if self.growth.warning and not warned:
                    self._say(self.growth.warning)
                    warned, next_note = True, elapsed + _BETWEEN_NOTES
                elif elapsed > next_note:
                    if not kind or (self._advice and next_note == _FIRST_NOTE):
                        self._report(elapsed)
                    next_note += _BETWEEN_NOTES

    def _report(self, elapsed: float) -> None:
        done, total = self._poll()
        share = f", {int(100 * done / total)}% of this step done" if total else ""
        self._say(f"{self.label}: still working after {elapsed:,.0f} s{share}")

    def _say(self, message: str) -> None:
        if self._bar:
            self._bar.print(message + self._advice)
        else:
            print(message + self._advice, file=sys.stderr)


@contextmanager
def progress(label: str = "scatfact") -> Iterator[None]:
    """Show the command line's progress bar, with this label, for the calls in a `with` block.

    >>> from scatfact import complement_size
    >>> with progress():
    ...     complement_size("peelwheel", "peel")
    4

    The bar appears after half a second, on a terminal or in a notebook, and is gone when the block ends. It
    shows how far the current step of the current call is. If standard error is a file or a pipe, that gets a
    line after a few seconds and then one a minute. A block within another adds no second bar.
    """
    with ExitStack() as stack:
        if not _in_progress.get():
            stack.callback(_in_progress.reset, _in_progress.set(True))
            stack.enter_context(Watch(str(label)))
        yield
