"""How large can C(w,u) be? An exhaustive search over all words of one length."""

from __future__ import annotations

import operator
import os
import random
import threading
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from scatfact import _extremal
from scatfact.errors import MEMORY, InputError, LimitError
from scatfact.limits import Limits, RunningLimits, running
from scatfact.limits.memory import default_memory, format_bytes
from scatfact.research import extremal_checkpoint as checkpoints
from scatfact.research import extremal_plan as plan
from scatfact.research.extremal_checkpoint import Record, State
from scatfact.workers import parallel


class Witness(NamedTuple):
    """A pair with |C(w,u)| = size."""

    size: int
    w: str
    u: str


@dataclass(frozen=True)
class Maximum:
    """The largest |C(w,u)| for one length of w. Each witness is the least: by w, then by u."""

    size: int
    w: str
    u: str
    by_length: tuple[int, ...]
    """The largest size for each |u|, from 0 to n."""
    witnesses: tuple[Witness, ...]
    """The pairs that attain `by_length`."""
    beyond_universality: Witness | None
    """The largest with |u| > ι(w), taking ι over the letters of w; `None` if there is no such pair."""


def max_complement(
    n: int,
    alphabet_size: int = 2,
    executor: Executor | None = None,
    *,
    limits: Limits | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Maximum:
    """The largest |C(w,u)| over all w of length n on the first letters of a, b, c, ..., and all u.

    >>> found = max_complement(8)
    >>> found.size, found.w, found.u
    (7, 'aabaabaa', 'aaa')

    The parts run on `executor`, by default on a thread for each core; the result is the same on any.
    Each finished part is saved in the file `checkpoint`, from which a later call resumes, and reported as
    `progress(finished, all)`. The time grows exponentially, and faster on more letters: a search estimated
    at over a day raises `LimitError` unless `force` is true. Local workers share the memory limit, and each
    worker of a cluster has all of it.
    """
    n = _whole_number("n", n, least=0)
    letters = min(_whole_number("alphabet_size", alphabet_size, least=1), max(n, 1))
    if not isinstance(executor, Executor | None):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise InputError(f"checkpoint must be the name of a file, not {type(checkpoint).__name__}")
    limits = running(limits)
    cores = parallel.usable_cores() if executor is None else parallel.capacity(executor)
    plan.refuse_if_too_long(n, letters, cores=cores, force=force)

    state = checkpoints.load(checkpoint, n, letters) if checkpoint is not None else None
    state = state or State(
        n, letters, plan.prefix_length(n, letters), _extremal.guess(n, letters, limits.check)
    )
    prefixes = plan.prefixes(state.prefix_length, letters)
    waiting = [number for number in range(len(prefixes)) if not state.finished >> number & 1]
    random.Random(0).shuffle(waiting)  # neighbours cost alike: mixed, they give a steady pace
    if parallel.is_cluster(executor):  # without a limit, each of its workers takes its own default
        memory = share = limits.memory
    else:
        memory = limits.memory or default_memory()
        share = memory // cores

    def publish() -> None:
        if checkpoint is not None and waiting:
            checkpoints.save(state, checkpoint)
        if progress is not None:
            progress(state.finished.bit_count(), len(prefixes))

    publish()  # a file that cannot be written is better found now
    with ExitStack() as stack:
        stop = None
        if executor is None:  # threads need no guard in the caller's script, and the kernel releases the GIL
            executor, stop = stack.enter_context(ThreadPoolExecutor(cores)), threading.Event()
            stack.callback(stop.set)
        # Made one by one, so that each starts from the latest records. That saves time and changes nothing.
        parts = (
            _Part(number, n, letters, prefixes[number], state.records, share, limits, stop)
            for number in waiting
        )
        results = parallel.unordered_map(executor, _search, parts, check=limits.check)
        try:
            for number, records in stack.enter_context(closing(results)):
                state.add(number, records)
                publish()
        except _Stopped:
            limits.check()
            raise
        except MemoryError:
            limit = f"the memory limit of {format_bytes(memory)}" if memory else "a worker's memory limit"
            raise LimitError.of(
                f"{limit}, or the system's, was reached; raise it with ", MEMORY, ", or use fewer workers"
            ) from None
    return _maximum(state.records)


def _whole_number(name: str, value: int, *, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {value!r}")
    return operator.index(value)


def _maximum(records: list[Record]) -> Maximum:
    *witnesses, beyond = map(Witness._make, records)
    size, w, u = min(witnesses, key=checkpoints.precedence)
    sizes = tuple(witness.size for witness in witnesses)
    return Maximum(size, w, u, sizes, tuple(witnesses), beyond if beyond.size else None)


class _Stopped(LimitError):
    """A part was given up, since the whole search is over."""


@dataclass(frozen=True)
class _Part:
    number: int
    n: int
    letters: int
    prefix: str
    records: list[Record]
    memory: int | None
    limits: RunningLimits
    stop: threading.Event | None


_tails = lru_cache(maxsize=1)(_extremal.Tails)


def _search(part: _Part) -> tuple[int, list[Record]]:
    def check() -> None:
        if part.limits.seconds_left < 0 or (part.stop is not None and part.stop.is_set()):
            raise _Stopped("the time limit was reached")

    allowed = default_memory() if part.memory is None else part.memory
    length = plan.tail_length(part.n, part.letters, allowed)
    memory = max(0, allowed - plan.table_bytes(part.letters, length))
    tails = _tails(part.letters, length)
    return part.number, _extremal.search(part.n, part.prefix, tails, part.records, memory, check)
