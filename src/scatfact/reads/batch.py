"""Many pairs (w, u), or many reads against references: a stream of rows, worked out in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial
from operator import itemgetter
from typing import Any, Generic, NamedTuple

from scatfact.alignment_rules import FreeEnds, Rules
from scatfact.errors import InputError, Message, Option
from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, NOT_EMBEDDED, OK, Row, Table, Writer, named_rows
from scatfact.formats.sam import SamFormat
from scatfact.limits import Limits, running
from scatfact.limits.memory import default_memory
from scatfact.reads import diagnosis
from scatfact.reads.given import Given, References, as_reads, as_references
from scatfact.reads.pipeline import answers, pieces
from scatfact.reads.slow_rows import SlowRows
from scatfact.reads.strands import as_text, text_rules
from scatfact.reads.symptoms import Symptoms
from scatfact.reads.tasks import AgainstReferences, Item, NearestReads, Pairs, PendingRow, Reads, Task, worded
from scatfact.reads.time_slice import TimeSlice
from scatfact.words import as_count
from scatfact.words.numerals import counted
from scatfact.workers.parallel import capacity, is_cluster

__all__ = [
    "INVALID",
    "LIMIT",
    "NOT_EMBEDDED",
    "NO_MATCH",
    "OK",
    "STATUSES",
    "Batch",
    "Block",
    "NearestReads",
    "Pairs",
    "Reads",
    "Row",
    "Task",
    "match_reads",
    "run",
]

STATUSES = (OK, NOT_EMBEDDED, NO_MATCH, INVALID, LIMIT)
_MAX_EDITS = Option("max_edits=...", "--max-edits")


def match_reads(
    references: References,
    reads: Iterable[Given],
    *,
    max_edits: int | None = None,
    both_strands: bool = False,
    free_ends: FreeEnds | None = None,
    fewest_gaps: bool = False,
    wildcard: Hashable | None = None,
    iupac: bool = False,
    top: bool = True,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> Matches:
    """The rows of `scatfact batch --reference`, lazily and in the order of the reads, as named tuples.

    References and reads are words, `Record`s or Biopython's `SeqRecord`s, and the references may be a dict.
    One with no id is named by its index. A read gets a row for each reference that it embeds in:

    >>> for row in match_reads({"s1": "ACGTTA", "s2": "GGCATC"}, ["ACTA", "TTT"]):
    ...     print(row.id, row.reference, row.status, row.embeddings, row.complement)
    0 s1 ok 2 GT
    1 None not_embedded 0 None

    `top=False` skips the search for the most frequent complement. With `max_edits`, a read gets a row for
    each nearest reference. `free_ends`, `fewest_gaps`, `wildcard` and `iupac` are then as for `alignments`:

    >>> next(match_reads({"s1": "ACGTTA"}, ["ACCTA"], max_edits=2))
    Row(id='0', reference='s1', status='ok', edits=2, alignments=3, cigar='2=1D1X2=', message=None)

    `both_strands` also tries each read's reverse complement, and adds the field `strand`. The limits hold
    for each row: one that reaches them gets the status `limit`. The rows are the same on any `executor`.
    """
    names, words = as_references(references)
    records, rules = as_reads(reads, like=words[0]), Rules(free_ends, fewest_gaps, wildcard, iupac)
    if (both_strands or iupac) and not isinstance(words[0], str):
        words, rules = list(map(as_text, words)), text_rules(rules)
        records = ((name, as_text(word), qualities) for name, word, qualities in records)
    if max_edits is not None:
        max_edits = as_count("max_edits", max_edits)
        rules.remark_on(words)
    elif rules.given:
        raise InputError.of(rules.given[0], " needs ", _MAX_EDITS)
    kind, limits = Reads if max_edits is None else NearestReads, row_limits(limits, executor)
    task = kind(names, words, limits, both_strands=both_strands, top=top, max_edits=max_edits, rules=rules)
    return Matches(task, records, executor)


def row_limits(limits: Limits | None, executor: Executor | None) -> Limits:
    """Each row has a clock of its own, and by default the workers of this machine share its memory."""
    limits, workers = running(limits), 1 if is_cluster(executor) else capacity(executor)
    share = default_memory() / workers if workers > 1 else None
    return Limits(memory=limits.memory or share, seconds=limits.seconds, threads=limits.threads)


class Batch(Iterator[Row]):
    """The rows of a task for a stream of items, as named tuples or as text. It counts them as they pass."""

    def __init__(self, task: Task[Any], items: Iterable[Any], executor: Executor | None = None) -> None:
        self.task = task
        self.read = self.done = 0  # items
        self.statuses: Counter[object] = Counter()
        self.slow_rows = SlowRows(task)
        self._items, self._executor, self._symptoms = items, executor, Symptoms()
        self._rows = self._named_rows()

    def __next__(self) -> Row:
        return next(self._rows)

    def close(self) -> None:
        """Give up the rows that are still to come."""
        self._rows.close()

    def text(self, output: Writer) -> Generator[bytes, None, None]:
        """In place of the tuples: the header and the rows in UTF-8, as they become ready."""
        header = output.header().encode()
        with closing(self._blocks(output)) as blocks:
            for block in blocks:
                yield header + block.text  # not sooner, so that an input that is refused gets no header
                header = b""
        yield header

    def summary(self) -> str:
        """How many of the rows so far have each status."""
        known = [status for status in STATUSES if self.statuses[status]]
        order = known + sorted(self.statuses.keys() - known, key=str)
        counts = ", ".join(f"{self.statuses[status]:,} {status}" for status in order)
        rows = f"{counted(self.done, self.task.noun)}, {counted(self.statuses.total(), 'row')}"
        return f"{rows}: {counts}" if counts else rows

    def _named_rows(self) -> Generator[Row, None, None]:
        with closing(self._blocks(None)) as blocks:
            for block in blocks:
                yield from named_rows(self.task.columns, block.table)

    def _blocks(self, output: Writer | None) -> Generator[Block[Any], None, None]:
        items, awaiting = self._items_for(output), self.slow_rows.awaiting
        blocks = run(
            self.task, items, output, self._executor, on_read=self._count_read, while_awaited=awaiting
        )
        with closing(blocks):
            for block in blocks:
                self.done += block.items
                self.statuses += block.statuses
                self._symptoms.extend(block.symptoms)
                yield block

    def _items_for(self, output: Writer | None) -> Iterable[Any]:
        return self._items

    def _count_read(self, items: int) -> None:
        self.read += items


class Matches(Batch):
    """The result of `match_reads`: an iterator of its rows."""

    task: AgainstReferences[Any]

    def sam(self) -> SamFormat:
        """The writer of SAM for these references."""
        return SamFormat(self.task.search.names, self.task.search.words, self.task.search.base_pairs)

    def notes(self) -> list[Message]:
        """The sentences of `advice`, which can also be worded for the command line."""
        return list(diagnosis.notes(self.task.search, self._symptoms, self.done))

    def advice(self) -> str | None:
        """What to do if many of the reads so far found no reference. It is tried on a sample."""
        return "\n".join(map(str, self.notes())) or None

    def _items_for(self, output: Writer | None) -> Iterable[Any]:
        """Plain tuples are the quickest to send to the workers, and only SAM needs the qualities."""
        if isinstance(output, SamFormat):
            return output.prepared(self._items)
        return map(itemgetter(0, 1), self._items)


class Block(NamedTuple, Generic[Item]):
    """The rows of some consecutive items: as text, or without a writer as a table."""

    text: bytes
    items: int
    statuses: Counter[object]
    symptoms: Symptoms
    left_over: Sequence[Sequence[Item]]  # what the time slice did not reach, as new parts
    table: Table

    @property
    def findings(self) -> Symptoms:
        return self.symptoms


def run(
    task: Task[Item],
    items: Iterable[Item],
    output: Writer | None,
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


def _block(task: Task[Item], output: Writer | None, part: Sequence[Item]) -> Block[Item]:
    table, taken, symptoms, pending = task.answer(part, TimeSlice(task.limits))
    statuses: Counter[object] = Counter(table["status"])
    left_over = [*pieces(pending, statuses.total()), *pieces(part[taken:], taken)]
    items = 0 if isinstance(part[0], PendingRow) else taken
    if output is None:
        return Block(b"", items, statuses, symptoms, left_over, worded(table, str))
    text = output.render_table(worded(table, Message.for_command)).encode()
    return Block(text, items, statuses, symptoms, left_over, {})
