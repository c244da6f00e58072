"""Many pairs (w, u), or many reads against references: a stream of rows, worked out in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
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
    while_awaited: Callable[[str], AbstractContextManager[object]] = nullcontext,
) -> Generator[Block, None, None]:
    """The rows of all items, in their order and as they are ready, with only a few parts in memory at a time.

    The context `while_awaited(name)` is open while the row of that name holds up the others.
    """
    return ordered_map(
        executor,
        SentOnce(partial(_block, task, output)),
        _parts(items, task.work),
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


def _parts(items: Iterable[Item], work: Callable[[Item], int]) -> Iterator[Sequence[Item]]:
    part: list[Item] = []
    total = 0
    try:
        for item in items:
            part.append(item)
            total += work(item)
            if total >= PART_WORK:
                yield part
                part, total = [], 0
    except Exception:
        if part:  # what was read before the fault still gets its rows
            yield part
        raise
    if part:
        yield part
