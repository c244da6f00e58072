"""The one way that pairs and reads go: in parts, to the workers, and back in their order."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from itertools import islice
from typing import TypeVar

from scatfact.limits.cores import as_worker
from scatfact.workers.parallel import ordered_map
from scatfact.workers.sharing import SentOnce

PART_WORK = 500_000  # in letters: some milliseconds, if the items are easy
_MOST_PIECES = 8
_MOST_AT_A_TIME = 64

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def answers(
    answer: Callable[[Sequence[Item]], Answer],
    items: Iterable[Item],
    work: Callable[[Sequence[Item]], int],
    executor: Executor | None,
    *,
    left_over: Callable[[Answer], Sequence[Sequence[Item]]] = lambda answer: (),
    while_awaited: Callable[[Sequence[Item]], AbstractContextManager[object]] = nullcontext,
    check: Callable[[], object] = lambda: None,
) -> Generator[Answer, None, None]:
    """The `answer` to each part of the items, as it is ready, with only a few parts in memory at a time.

    `answer` travels to each worker once. `work` is called once for each item, as it is read, and tells about
    how many letters some items take. The other arguments are those of `ordered_map`.
    """
    shared, parts = SentOnce(partial(_in_worker, answer)), _parts(iter(items), work)
    return ordered_map(executor, shared, parts, left_over=left_over, while_awaited=while_awaited, check=check)


def _in_worker(answer: Callable[[Sequence[Item]], Answer], part: Sequence[Item]) -> Answer:
    with as_worker():
        return answer(part)


def pieces(rest: Sequence[Item], done: int) -> list[Sequence[Item]]:
    """What a time slice left over, in parts of about what it has done, so that costly rows are spread out."""
    size = max(done, -(-len(rest) // _MOST_PIECES))
    return [rest[start : start + size] for start in range(0, len(rest), size)]


def _parts(items: Iterator[Item], weigh: Callable[[Sequence[Item]], int]) -> Iterator[Sequence[Item]]:
    """Runs of about equal work. Items are weighed several at a time, as many as the last ones suggest."""
    part: list[Item] = []
    total, step, fault = 0, 1, None
    while step:
        before = len(part)
        try:
            part += islice(items, step)
        except Exception as error:  # what was read before it is still answered
            fault = error
        taken, work = len(part) - before, weigh(part[before:])
        total += work
        step = 0 if fault or taken < step else min(_MOST_AT_A_TIME, 1 + taken * PART_WORK // (8 * work))
        if part and (total >= PART_WORK or not step):
            yield part
            part, total = [], 0
    if fault:
        raise fault
