"""Many pairs (w, u), or many reads against references: a stream of rows, worked out in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Generic, NamedTuple

from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, NOT_EMBEDDED, OK, Row, RowFormat
from scatfact.formats.sam import SamFormat
from scatfact.reads.findings import Findings
from scatfact.reads.pipeline import answers, pieces
from scatfact.reads.tasks import Item, Match, NearestReads, Pairs, Reads, Task
from scatfact.reads.turn import Turn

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

STATUSES = (OK, NOT_EMBEDDED, NO_MATCH, INVALID, LIMIT)


class Block(NamedTuple, Generic[Item]):
    """The rows of some consecutive items, ready to write."""

    text: bytes
    items: int
    statuses: Counter[object]
    findings: Findings
    left_over: Sequence[Sequence[Item]]  # what the turn did not reach, as parts for later turns


def run(
    task: Task[Item],
    items: Iterable[Item],
    output: RowFormat | SamFormat,
    executor: Executor | None = None,
    *,
    on_read: Callable[[int], object] = lambda count: None,
    while_awaited: Callable[[str], AbstractContextManager[object]] = nullcontext,
) -> Generator[Block[Item], None, None]:
    """The rows of all items, in their order and as they are ready.

    `on_read` is told how many more items have been read. The context `while_awaited(name)` is open while
    the row of that name holds up the others.
    """

    def work(some: Sequence[Item]) -> int:
        on_read(len(some))
        return task.work(some)

    return answers(
        partial(_block, task, output),
        items,
        work,
        executor,
        left_over=lambda block: block.left_over,
        while_awaited=lambda part: while_awaited(task.describe(part[0])),
    )


def _block(task: Task[Item], output: RowFormat | SamFormat, part: Sequence[Item]) -> Block[Item]:
    table, taken, findings, matches = task.begin(part, Turn(task.limits))
    statuses: Counter[object] = Counter(table["status"])
    left_over = [*pieces(matches, statuses.total()), *pieces(part[taken:], taken)]
    items = 0 if isinstance(part[0], Match) else taken
    return Block(output.render_table(table).encode(), items, statuses, findings, left_over)
