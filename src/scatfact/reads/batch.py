"""Many pairs (w, u), or many reads against references: a stream of rows, worked out in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from itertools import islice
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, NOT_EMBEDDED, OK, Row, RowFormat
from scatfact.reads.findings import Findings
from scatfact.reads.tasks import PART_WORK, Match, NearestReads, Pairs, Reads, Task
from scatfact.reads.turn import Turn
from scatfact.workers.parallel import ordered_map
from scatfact.workers.sharing import SentOnce

__all__ = [
    "INVALID",
    "LIMIT",
    "NOT_EMBEDDED",
    "NO_MATCH",
    "OK",
    "STATUSES",
    "Block",
    "NearestReads",
    "Pairs",
    "Reads",
    "Row",
    "Task",
    "run",
]

STATUSES = (OK, NOT_EMBEDDED, INVALID, LIMIT)
_MOST_PIECES = 8
_MOST_AT_A_TIME = 64

Item = TypeVar("Item")


class Block(NamedTuple):
    """The rows of some consecutive items, ready to write."""

    text: bytes
    items: int
    statuses: Counter[str]
    findings: Findings | None = None
    left_over: Sequence[Sequence[Any]] = ()  # what the turn did not reach, as parts for later turns


def run(
    task: Task[Any],
    items: Iterable[Any],
    output: RowFormat,
    executor: Executor | None = None,
    *,
    on_read: Callable[[int], object] = lambda count: None,
    while_awaited: Callable[[str], AbstractContextManager[object]] = nullcontext,
) -> Generator[Block, None, None]:
    """The rows of all items, in their order and as they are ready, with only a few parts in memory at a time.

    `on_read` is told how many more items have been read. The context `while_awaited(name)` is open while
    the row of that name holds up the others.
    """
    return ordered_map(
        executor,
        SentOnce(partial(_block, task, output)),
        _parts(iter(items), task, on_read),
        left_over=attrgetter("left_over"),
        while_awaited=lambda part: while_awaited(task.describe(part[0])),
    )


def _block(task: Task[Item], output: RowFormat, part: Sequence[Any]) -> Block:
    outcome = task.begin(part, Turn(task.limits))
    statuses = Counter(outcome.table["status"])
    return Block(
        output.render_table(outcome.table).encode(),
        0 if isinstance(part[0], Match) else outcome.items,
        statuses,
        outcome.findings,
        [*_pieces(outcome.matches, statuses.total()), *_pieces(part[outcome.items :], outcome.items)],
    )


def _pieces(rest: Sequence[Any], done: int) -> list[Sequence[Any]]:
    """Parts of about what one turn has done, so that costly rows are spread over the workers."""
    size = max(done, -(-len(rest) // _MOST_PIECES))
    return [rest[start : start + size] for start in range(0, len(rest), size)]


def _parts(
    items: Iterator[Any], task: Task[Any], on_read: Callable[[int], object]
) -> Iterator[Sequence[Any]]:
    """Runs of about equal work. Items are weighed several at a time, as many as the last ones suggest."""
    part: list[Any] = []
    total, step, fault = 0, 1, None
    while step:
        before = len(part)
        try:
            part += islice(items, step)
        except Exception as error:  # what was read before it still gets its rows
            fault = error
        taken, work = len(part) - before, task.work(*part[before:])
        on_read(taken)
        total += work
        step = 0 if fault or taken < step else min(_MOST_AT_A_TIME, 1 + taken * PART_WORK // (8 * work))
        if part and (total >= PART_WORK or not step):
            yield part
            part, total = [], 0
    if fault:
        raise fault
