"""Timing, peak memory and tables for all benchmarks."""

from __future__ import annotations

import multiprocessing
import os
import resource
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple


class Measured(NamedTuple):
    value: Any
    seconds: float
    peak: int  # resident bytes of the whole process


def best_time(call: Callable[[], Any], *, patience: float = 1.0) -> tuple[Any, float]:
    """The result and the best time of up to 20 runs, repeating for `patience` seconds."""
    times: list[float] = []
    while not times or (sum(times) < patience and len(times) < 20):
        start = time.perf_counter()
        value = call()
        times.append(time.perf_counter() - start)
    return value, min(times)


def _peak() -> int:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with open("/proc/self/status") as status:  # ru_maxrss would include the parent's peak
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM:"))


def _measure(answer: Connection, function: Callable[..., Any], arguments: Sequence[Any]) -> None:
    os.setpgrp()  # so that a time-out also stops the programs that it starts
    answer.send(None)  # its imports are done, and do not count against the time
    warnings.filterwarnings("ignore", "the automaton is exploding")  # some inputs are meant to
    value, first = best_time(lambda: function(*arguments), patience=0)
    peak = _peak()
    again = best_time(lambda: function(*arguments))[1] if first < 3 else first
    answer.send(Measured(value, min(first, again), peak))


def isolated(function: Callable[..., Any], *arguments: Any, timeout: float = 120) -> Measured | None:
    """Time a module-level function in a fresh process. `None` means that it ran out of time."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(sender, function, arguments))
    process.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(timeout) else None
    finally:
        if process.is_alive():
            os.killpg(process.pid, signal.SIGKILL)
        process.join()


def agree(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"the answers differ on {what}: {ours} against {theirs}")


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= 0.9995 * scale:  # what rounds to 1,000 takes the larger unit
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
