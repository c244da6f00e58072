"""The rows of a pair, of a read that has only lost letters, and of a read with any edits."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from scatfact.alignment_rules import END_TO_END, Rules
from scatfact.errors import LimitError, Message
from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, OK, Row, Table, named_rows
from scatfact.formats.tables import Pair
from scatfact.limits import Limits, capped
from scatfact.reads.given import Read
from scatfact.reads.nearest import NONE, Aligned, Places, positions
from scatfact.reads.pipeline import PART_WORK
from scatfact.reads.search import Search
from scatfact.reads.strands import reverse_complements
from scatfact.reads.summaries import Summaries, summaries
from scatfact.reads.symptoms import Symptoms
from scatfact.reads.time_slice import SLICE_SECONDS, SliceOver, TimeSlice
from scatfact.words import Word, brief

FORWARD, REVERSE = "forward", "reverse"
_ROW_WORK = 50

Named: TypeAlias = tuple[str, Word]  # a read without its qualities
Item = TypeVar("Item", bound=tuple[Any, ...])  # its id comes first, and then its letters
Value = TypeVar("Value")


class PendingRow(NamedTuple):
    """A read and a reference that it embeds in, whose counts the time slice did not reach."""

    id: str
    u: Word
    w: Word
    reference: str | None
    strand: str | None


class Outcome(NamedTuple, Generic[Item]):
    """What was done of a part in one time slice."""

    table: Table
    items: int  # so many of the first items have their rows in the table, or pending
    symptoms: Symptoms = Symptoms()  # only ever read
    pending: Sequence[Item] = ()


class Task(ABC, Generic[Item]):
    """What to do with each item of a stream."""

    columns: tuple[str, ...]
    limits: Limits  # for each row
    longest = 0  # of the references
    noun = "read"
    has_row_clock = True  # whether each row has the time limit to itself
    top = False  # whether the most frequent complement is sought

    def work(self, items: Sequence[Item]) -> int:
        """About how many letters must be read for the items."""
        return len(items) * (_ROW_WORK + self.longest) + sum(map(len, map(itemgetter(1), items)))

    @abstractmethod
    def answer(self, items: Sequence[Item], time_slice: TimeSlice) -> Outcome[Item]:
        """The rows of as many of the first items as fit into the slice, and of one at least."""

    def describe(self, item: Item) -> str:
        return f"{self.noun} {brief(item[0])}"

    def rows(self, item: Item) -> list[Row]:
        """All the rows of one item."""
        table = self.answer([item], TimeSlice(self.limits, seconds=None)).table
        return list(named_rows(Row._fields, worded(table, str)))


class Pairs(Task[Pair]):
    """One row for each pair."""

    columns, noun = ("id", *Summaries._fields), "pair"

    def __init__(self, limits: Limits, *, top: bool = True) -> None:
        self.limits, self.top = limits, top

    def answer(self, items: Sequence[Pair], time_slice: TimeSlice) -> Outcome[Pair]:
        blank = next((pair.w[:0] for pair in items if not pair.fault), "")
        ws = [blank if pair.fault else pair.w for pair in items]
        found = summaries(ws, [blank if pair.fault else pair.u for pair in items], time_slice, top=self.top)
        ready = items[: len(found.status)]
        for row, pair in enumerate(ready):
            if pair.fault:
                found.blank(row, INVALID)
                found.message[row] = pair.fault
        return Outcome({"id": [pair.id for pair in ready], **found._asdict()}, len(ready))


class AgainstReferences(Task[Item]):
    """What the tasks for reads have in common."""

    results: tuple[str, ...]  # the columns after those that name the read and its reference

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        limits: Limits,
        *,
        both_strands: bool,
        top: bool = True,
        max_edits: int | None = None,
        rules: Rules = END_TO_END,
    ) -> None:
        search = Search(names, words, Limits(memory=limits.memory), both_strands, max_edits, rules)
        self.search, self.limits, self.longest = search, limits, search.longest
        self.columns = ("id", "reference", *["strand"] * bool(both_strands), *self.results)
        self.top = top and max_edits is None
        self._names, self._words = [*search.names, None], [*search.words, search.words[0][:0]]  # for NONE

    def _id_columns(
        self, ids: list[str], found: Places | Aligned, blank: Sequence[int]
    ) -> dict[str, list[Any]]:
        """The columns `id`, `reference` and `strand`. The rows `blank` have no reference."""
        strands: list[str | None] = _picked((FORWARD, REVERSE), found.reverse)
        for row in blank:
            strands[row] = None
        return {
            "id": _for_rows(ids, found),
            "reference": _picked(self._names, found.reference),
            "strand": strands,
        }

    def _symptoms(
        self, ids: Sequence[str], reads: Sequence[Word], found: Places | Aligned, unmatched: Sequence[int]
    ) -> Symptoms:
        symptoms = Symptoms()
        symptoms.add_unmatched((ids[number], reads[number]) for number in _picked(found.read, unmatched))
        if 2 * min(map(len, reads)) < self.longest:
            matched = dict.fromkeys(zip(found.read, found.reference, strict=True))
            for number, count in Counter(number for number, place in matched if place != NONE).items():
                if 2 * len(reads[number]) < self.longest:
                    symptoms.add_if_ubiquitous(ids[number], reads[number], count, len(self.search.words))
        return symptoms


class Reads(AgainstReferences[Named | PendingRow]):
    """For each read, one row for each reference and strand that it embeds in, or one to say there is none."""

    results = Summaries._fields

    def describe(self, item: Named | PendingRow) -> str:
        if isinstance(item, PendingRow) and item.reference is not None and len(self.search.names) > 1:
            return f"{super().describe(item)} against {brief(item.reference)}"
        return super().describe(item)

    def answer(
        self, items: Sequence[Named | PendingRow], time_slice: TimeSlice
    ) -> Outcome[Named | PendingRow]:
        taken, symptoms = len(items), Symptoms()
        if isinstance(items[0], PendingRow):
            ids, us, ws, names, strands = map(list, zip(*items, strict=True))
        else:
            ids, us = [item[0] for item in items], [item[1] for item in items]
            most = 4 * PART_WORK // (self.longest + _ROW_WORK) + 1
            places = self.search.index.containing(us, None, most_rows=most)
            taken = places.read[-1] + 1
            blank = positions(places.reference, NONE)
            symptoms = self._symptoms(ids, us, places, blank)
            ids, names, strands = self._id_columns(ids, places, blank).values()
            ws, us = _picked(self._words, places.reference), _for_rows(us, places)
            if pairs := self.search.base_pairs:
                turned = positions(places.reverse, True)
                for row, read in zip(turned, reverse_complements(_picked(us, turned), pairs), strict=True):
                    us[row] = read
        found = summaries(ws, us, time_slice, top=self.top)
        ready = len(found.status)
        pending = list(map(PendingRow, *(column[ready:] for column in (ids, us, ws, names, strands))))
        del ids[ready:], names[ready:], strands[ready:]
        table = {"id": ids, "reference": names, "strand": strands, **found._asdict()}
        return Outcome(table, taken, symptoms, pending)


class NearestReads(AgainstReferences[Named | Read]):
    """For each read, one row for each nearest reference and strand, or one to say that none is near."""

    results = ("status", "edits", "alignments", "cigar", "message")

    def answer(self, items: Sequence[Named | Read], time_slice: TimeSlice) -> Outcome[Named | Read]:
        ids, reads, *qualities = map(list, zip(*items, strict=True))
        found, message = self._aligned(reads, time_slice, rated=bool(qualities))
        blank = positions(found.reference, NONE)
        statuses = [LIMIT if message else OK] * len(found.read)
        edits: list[int | None] = [*found.edits]
        counts: list[int | None] = [count or None for count in found.count]
        cigars: list[str | None] = [None] * len(statuses) if message else [*found.cigar]
        for row in blank:
            statuses[row], edits[row], cigars[row] = LIMIT if message else NO_MATCH, None, None
        symptoms = self._symptoms(ids, reads, found, () if message else blank)
        symptoms.overlong = self.search.index.count_overlong(reads, found.read, found.reference)
        table = self._id_columns(ids, found, blank)
        table.update(
            zip(self.results, (statuses, edits, counts, cigars, [message] * len(cigars)), strict=True)
        )
        if qualities:  # such reads are wanted whole, for SAM
            table["number"], table["lead"], table["read"] = found.read, found.lead, _for_rows(reads, found)
            table["qualities"] = _for_rows([text or "" for text in qualities[0]], found)
        return Outcome(table, found.read[-1] + 1, symptoms)

    def _aligned(
        self, reads: Sequence[Word], time_slice: TimeSlice, *, rated: bool
    ) -> tuple[Aligned, LimitError | None]:
        """The first reads, in growing steps. If the very first reaches a limit: that one, and the message."""
        index, found, taken = self.search.index, Aligned([], [], [], [], [], [], []), 0

        def step(limits: Limits) -> None:
            more = index.aligned(reads[taken : taken + taken // 4 + 1], limits, rated=rated)
            more.read[:] = [taken + number for number in more.read]
            for name in Aligned._fields:
                getattr(found, name).extend(getattr(more, name))

        if message := time_slice.attempt(step, first=True):
            rows = [(0, NONE, False, 0, 0, "", 0)]
            with suppress(LimitError, MemoryError):  # its references may be in reach, though the count is not
                hits = index.nearest(reads[0], capped(self.limits, SLICE_SECONDS))
                rows = [(0, hit.reference, hit.reverse, hit.edits, 0, "", 0) for hit in hits] or rows
            return Aligned(*map(list, zip(*rows, strict=True))), message
        with suppress(SliceOver):
            while (taken := found.read[-1] + 1) < len(reads) and not time_slice.attempt(step, first=False):
                pass
        return found, None


def worded(table: Table, wording: Callable[[Message], str]) -> Table:
    """The table with the errors in its column `message` as texts, which advise keywords or flags."""
    if not any(messages := table.get("message", ())):
        return table
    return {**table, "message": [wording(cell) if isinstance(cell, Message) else cell for cell in messages]}


def _picked(values: Sequence[Value], places: Sequence[int]) -> list[Value]:
    if places and places[0] == places[-1] and places.count(places[0]) == len(places):
        return [values[places[0]]] * len(places)
    return [values[place] for place in places]


def _for_rows(of_reads: list[Value], found: Places | Aligned) -> list[Value]:
    """A column with a cell for each row, where most often each read has one."""
    if len(found.read) == found.read[-1] + 1:
        return of_reads[: len(found.read)]
    return _picked(of_reads, found.read)
