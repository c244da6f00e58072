"""What differs between Linux, macOS and Windows."""

from __future__ import annotations

import errno
import io
import os
import signal
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TextIO

# What ends a process when its job's time runs out, or its terminal closes.
ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
# Before Python 3.13, Windows can wait for only so many pipes at once.
MOST_PIPES = 60 if sys.platform == "win32" and sys.version_info < (3, 13) else sys.maxsize
_TIMER_SLACK = 0.1  # the clocks of Windows tick coarsely
_REPLACE_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1) if sys.platform == "win32" else ()


def read(path: str) -> str:
    """A file of the operating system, which is empty if it is not there."""
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def field(path: str, key: str) -> int:
    """The number after `key` in a file of the operating system, or 0."""
    rows = (line.split() for line in read(path).splitlines())
    return next((int(row[1]) for row in rows if row[:1] == [key]), 0)


def available_memory() -> int:
    """The bytes that the machine can give without swapping."""
    if sys.platform == "linux":
        available = field("/proc/meminfo", "MemAvailable:") * 1024
        return available or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    import psutil

    return int(psutil.virtual_memory().available)


def resident_memory() -> int:
    """The bytes that this process holds."""
    if sys.platform == "linux":
        pages = read("/proc/self/statm").split()
        return int(pages[1]) * os.sysconf("SC_PAGE_SIZE") if pages else 0
    import psutil

    return int(psutil.Process().memory_info().rss)


def ulimit_room() -> list[int]:
    """The bytes left under each limit on this process's address space. Only Linux enforces them."""
    if sys.platform != "linux":
        return []
    import resource

    kinds = {"VmSize:": resource.RLIMIT_AS, "VmData:": resource.RLIMIT_DATA}
    limits = {key: resource.getrlimit(kind)[0] for key, kind in kinds.items()}
    return [
        limit - field("/proc/self/status", key) * 1024
        for key, limit in limits.items()
        if limit != resource.RLIM_INFINITY
    ]


def can_fork() -> bool:
    """Forking is quick and does not run the caller's script again, but is safe only with one thread."""
    import threading

    return sys.platform == "linux" and threading.active_count() == 1


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Processes that start in the block never get Ctrl-C, which so reaches the caller alone."""
    if sys.platform == "win32":
        from ctypes import windll

        windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGALRM})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextmanager
def interrupt_after(seconds: float, error: BaseException) -> Iterator[None]:
    """Raise `error` in the block after this time, wherever Ctrl-C would be raised. For the main thread."""
    due = time.monotonic() + seconds - _TIMER_SLACK

    def stop(number: int, _frame: object) -> None:
        raise KeyboardInterrupt if number == signal.SIGINT and time.monotonic() < due else error

    with ExitStack() as undo:
        if sys.platform == "win32":
            # A thread of Python's could not run while `re` holds the GIL, so the timer calls C's raise().
            from ctypes import CDLL, byref, c_void_p, windll

            undo.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, stop))
            timer, call = c_void_p(), (CDLL("ucrtbase")["raise"], c_void_p(signal.SIGINT))
            windll.kernel32.CreateTimerQueueTimer(byref(timer), None, *call, int(1000 * seconds), 0, 0)
            undo.callback(windll.kernel32.DeleteTimerQueueTimer, None, timer, c_void_p(-1))
        else:
            undo.callback(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, stop))
            signal.setitimer(signal.ITIMER_REAL, seconds)
            undo.callback(signal.setitimer, signal.ITIMER_REAL, 0)
        yield


def replace(source: str, target: str) -> None:
    """`os.replace`. Windows refuses while any program, such as a virus scanner, has either file open."""
    for pause in _REPLACE_PAUSES:
        with suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    return os.replace(source, target)


def prepare_streams() -> None:
    """Make standard output and standard error act alike on every system, however the program was started."""
    if sys.stdout is None:  # it was closed. Writing to a file that is open for reading fails, as it should.
        sys.stdout = open(os.open(os.devnull, os.O_RDONLY), "w")  # noqa: SIM115
    if sys.stderr is None:  # `print` would fall back on standard output
        sys.stderr = open(os.devnull, "w", errors="backslashreplace")  # noqa: SIM115
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.RawIOBase):
        # Under PYTHONUNBUFFERED, text is lost without an error if the system takes only a part of a write.
        text = sys.stdout.encoding, sys.stdout.errors, "\n"
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), *text, line_buffering=True)
    if sys.platform == "win32":  # it would write its code page, and CR LF
        encoding = None if os.environ.get("PYTHONIOENCODING") else "utf-8"
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=encoding, errors=stream.errors, newline="\n")


def discard(stream: TextIO) -> None:
    """Send all to nowhere, so that the interpreter does not flush, at exit, what could not be written."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of standard output has left. Windows gives EINVAL for that, and for much else."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def expanded(pattern: str) -> list[str]:
    """The files that an argument such as raw/*.fastq names. Only the shells of Windows leave that to us."""
    if sys.platform != "win32" or os.path.exists(pattern):
        return [pattern]
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"))) or [pattern]  # brackets mean nothing there
