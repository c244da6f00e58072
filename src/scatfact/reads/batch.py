"""Many pairs (w, u), or many reads against references: a stream of rows, worked out in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from scatfact.errors import LimitError
from scatfact.formats.rows import Row, RowFormat
from scatfact.formats.tables import Pair
from scatfact.formats.wordfiles import Record
from scatfact.limits import Limits
from scatfact.multiplicity_counts import summary
from scatfact.reads.sieve import Sieve
from scatfact.reads.strands import base_pairs
from scatfact.words import Word
from scatfact.workers.parallel import ordered_map

OK, NOT_EMBEDDED, INVALID, LIMIT = STATUSES = ("ok", "not_embedded", "invalid", "limit")

# Work is counted in cells of the table of w against u. A part takes some tens of milliseconds.
_PART_WORK = 1_000_000
_ROW_WORK = 500

Item = TypeVar("Item", contravariant=True)


class Task(Protocol[Item]):
    """What to do with each item of a stream. It travels to the workers with every part."""

    columns: tuple[str, ...]

    def work(self, item: Item) -> int: ...

    def rows(self, item: Item) -> list[Row]: ...


class Pairs:
    """One row for each pair."""

    def __init__(self, limits: Limits) -> None:
        self.columns = _columns_without("reference", "strand")
        self._limits = limits

    def work(self, item: Pair) -> int:
        return _work(len(item.w), len(item.u)) + len(item.id)

    def rows(self, item: Pair) -> list[Row]:
        if item.fault:
            return [Row(item.id, None, None, INVALID, message=item.fault)]
        return [_row(item.id, None, None, item.w, item.u, self._limits)]


class Reads:
    """For each read, one row for each reference and strand that it embeds in, or one to say there is none."""

    def __init__(
        self, names: Sequence[str], words: Sequence[Word], limits: Limits, *, both_strands: bool
    ) -> None:
        self.columns = _columns_without() if both_strands else _columns_without("strand")
        self._names = names
        self._words = words
        self._limits = limits
        self._longest = max(map(len, words))
        self._sieve = Sieve(words)
        self._base_pairs = base_pairs(names, words) if both_strands else None

    def work(self, item: Record) -> int:
        name, read = item
        # A short read embeds almost anywhere, and a long one in hardly more than its own reference.
        matches = len(self._words) if 2 * len(read) < self._longest else 1
        return matches * _work(self._longest, len(read)) + len(name)

    def rows(self, item: Record) -> list[Row]:
        name, read = item
        tries = [(index, "forward", read) for index in self._sieve.candidates(read)]
        if self._base_pairs and (reverse := str(read).translate(self._base_pairs)[::-1]) != read:
            tries += [(index, "reverse", reverse) for index in self._sieve.candidates(reverse)]
            tries.sort()
        rows = [
            _row(name, self._names[index], strand, self._words[index], u, self._limits)
            for index, strand, u in tries
        ]
        return [row for row in rows if row.status != NOT_EMBEDDED] or [
            Row(name, None, None, NOT_EMBEDDED, 0, 0)
        ]


def _columns_without(*unused: str) -> tuple[str, ...]:
    return tuple(column for column in Row._fields if column not in unused)


def _work(w_length: int, u_length: int) -> int:
    return _ROW_WORK + max(w_length, u_length) + u_length * max(w_length - u_length, 0)


def _row(name: str, reference: str | None, strand: str | None, w: Word, u: Word, limits: Limits) -> Row:
    try:
        embeddings, size, complement, multiplicity = summary(w, u, limits=limits)
    except LimitError as error:
        return Row(name, reference, strand, LIMIT, message=error.for_command())
    except MemoryError:
        return Row(name, reference, strand, LIMIT, message="the system ran out of memory")
    if not size:
        return Row(name, reference, strand, NOT_EMBEDDED, 0, 0)
    return Row(name, reference, strand, OK, embeddings, size, complement, multiplicity)


class Block(NamedTuple):
    """The rows of some consecutive items, ready to write."""

    text: bytes
    items: int
    statuses: Counter[str]


def run(
    task: Task[Item], items: Iterable[Item], output: RowFormat, executor: Executor | None = None
) -> Generator[Block, None, None]:
    """The rows of all items, in their order, with only a few parts in memory at a time."""
    return ordered_map(executor, partial(_block, task, output), _parts(items, task.work))


def _block(task: Task[Item], output: RowFormat, items: list[Item]) -> Block:
    rows = [row for item in items for row in task.rows(item)]
    return Block(output.render(rows).encode(), len(items), Counter(row.status for row in rows))


def _parts(items: Iterable[Item], work: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Runs of about equal work, so that a few costly rows are spread over the cores too."""
    part: list[Item] = []
    total = 0
    for item in items:
        part.append(item)
        total += work(item)
        if total >= _PART_WORK:
            yield part
            part, total = [], 0
    if part:
        yield part
