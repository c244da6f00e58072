"""What differs between Linux, macOS and Windows."""

from __future__ import annotations

import errno
import io
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# What ends a process when its job's time runs out, or its terminal closes.
ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
# Before Python 3.13, Windows can wait for only so many pipes at once.
MOST_PIPES = 60 if sys.platform == "win32" and sys.version_info < (3, 13) else sys.maxsize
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
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def replace(source: str, target: str) -> None:
    """`os.replace`. Windows refuses while any program, such as a virus scanner, has either file open."""
    for pause in _REPLACE_PAUSES:
        with suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    return os.replace(source, target)


def use_plain_output() -> None:
    """Have pipes and files get the same bytes as elsewhere: Windows would write its code page, and CR LF."""
    if sys.platform == "win32":
        encoding = None if os.environ.get("PYTHONIOENCODING") else "utf-8"
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=encoding, errors=stream.errors, newline="\n")


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of the output has left. Windows calls that an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)
