"""The rows of a pair, of a read that has only lost letters, and of a read with any edits."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Sequence
from functools import partial
from itertools import chain
from operator import length_hint
from typing import Generic, NamedTuple, TypeVar

from scatfact.best_alignments import alignments
from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, OK, Cell, Row, Table, as_table
from scatfact.formats.tables import Pair
from scatfact.formats.wordfiles import Record
from scatfact.limits import Limits
from scatfact.reads.findings import Findings
from scatfact.reads.nearest import Hit
from scatfact.reads.pipeline import PART_WORK
from scatfact.reads.search import Search
from scatfact.reads.summaries import Summaries, positions, summaries
from scatfact.reads.turn import Turn, TurnOver
from scatfact.words import Word, brief

STRANDS = FORWARD, REVERSE = "forward", "reverse"
_ROW_WORK = 50
_ALIGNED = ("status", "edits", "alignments", "cigar", "message")

Item = TypeVar("Item", bound=tuple[Word | None, ...])  # its id comes first
Value = TypeVar("Value")


class Match(NamedTuple):
    """A row of a read whose references have been found."""

    id: str
    reference: str | None
    strand: str | None
    w: Word
    u: Word


class Outcome(NamedTuple, Generic[Item]):
    """What came of one turn."""

    table: Table
    items: int  # so many of the first items have their rows in the table, or among the matches
    findings: Findings
    matches: Sequence[Item] = ()  # rows still to be worked out


class Task(ABC, Generic[Item]):
    """What to do with each item of a stream."""

    columns: tuple[str, ...]
    limits: Limits  # for each row
    longest = 0  # of the references
    noun = "read"

    def work(self, items: Sequence[Item]) -> int:
        """About how many letters must be read for the items."""
        return len(items) * (_ROW_WORK + self.longest) + sum(map(length_hint, chain.from_iterable(items)))

    @abstractmethod
    def begin(self, items: Sequence[Item], turn: Turn) -> Outcome[Item]:
        """The rows of as many of the first items as fit into the turn, and of one at least."""

    def describe(self, item: Item) -> str:
        return f"{self.noun} {brief(item[0])}"

    def rows(self, item: Item) -> list[Row]:
        """All the rows of one item."""
        table = self.begin([item], Turn(self.limits, seconds=None)).table
        blank = [None] * len(table["id"])
        return list(map(Row._make, zip(*(table.get(name, blank) for name in Row._fields), strict=True)))


class Pairs(Task[Pair]):
    """One row for each pair."""

    columns, noun = ("id", *Summaries._fields), "pair"

    def __init__(self, limits: Limits, *, top: bool = True) -> None:
        self.limits, self._top = limits, top

    def begin(self, items: Sequence[Pair], turn: Turn) -> Outcome[Pair]:
        blank = next((pair.w[:0] for pair in items if not pair.fault), "")
        ws = [blank if pair.fault else pair.w for pair in items]
        found = summaries(ws, [blank if pair.fault else pair.u for pair in items], turn, top=self._top)
        ready = items[: len(found.status)]
        for row, pair in enumerate(ready):
            if pair.fault:
                found.blank(row, INVALID)
                found.message[row] = pair.fault
        return Outcome({"id": [pair.id for pair in ready], **found._asdict()}, len(ready), Findings())


class AgainstReferences(Task[Item]):
    def __init__(self, search: Search, limits: Limits, columns: Sequence[str]) -> None:
        self.columns = ("id", "reference", *["strand"] * bool(search.base_pairs), *columns)
        self.search, self.limits, self.longest = search, limits, search.longest


class Reads(AgainstReferences[Record | Match]):
    """For each read, one row for each reference and strand that it embeds in, or one to say there is none."""

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        limits: Limits,
        *,
        both_strands: bool,
        top: bool = True,
    ) -> None:
        super().__init__(Search(names, words, Limits(), both_strands=both_strands), limits, Summaries._fields)
        self._top = top

    def describe(self, item: Record | Match) -> str:
        if isinstance(item, Match) and item.reference is not None and len(self.search.names) > 1:
            return f"{super().describe(item)} against {brief(item.reference)}"
        return super().describe(item)

    def begin(self, items: Sequence[Record | Match], turn: Turn) -> Outcome[Record | Match]:
        taken, findings = len(items), Findings()
        if isinstance(items[0], Match):
            ids, names, strands, ws, us = map(list, zip(*items, strict=True))
        else:
            ids, us = map(list, zip(*items, strict=True))
            most = 4 * PART_WORK // (self.longest + _ROW_WORK) + 1
            numbers, references, reverse, taken = self.search.containing(us, most)
            missing = findings.add(self.search, ids[:taken], us[:taken], numbers, references)
            gaps = [bisect(numbers, number) for number in missing]
            order = sorted(numbers + missing)
            ids, us = _picked(ids, order), _picked(us, order)
            names = _spliced(_picked(self.search.names, references), gaps, None)
            ws = _spliced(_picked(self.search.words, references), gaps, us[0][:0])
            strands = _spliced(_picked(STRANDS, reverse), gaps, None)
            for row in positions(strands, REVERSE):
                us[row] = us[row].translate(self.search.base_pairs)[::-1]
        found = summaries(ws, us, turn, top=self._top)
        ready = len(found.status)
        table = {"id": ids[:ready], "reference": names[:ready], "strand": strands[:ready], **found._asdict()}
        matches = list(map(Match, *(column[ready:] for column in (ids, names, strands, ws, us))))
        return Outcome(table, taken, findings, matches)


class NearestReads(AgainstReferences[Record]):
    """For each read, one row for each nearest reference and strand, or one to say that none is near."""

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        limits: Limits,
        *,
        both_strands: bool,
        max_edits: int,
    ) -> None:
        search = Search(names, words, Limits(), both_strands=both_strands, max_edits=max_edits)
        super().__init__(search, limits, _ALIGNED)

    def begin(self, items: Sequence[Record], turn: Turn) -> Outcome[Record]:
        search, index, findings, taken = self.search, self.search.index, Findings(), 0
        lines: list[tuple[Cell, ...]] = []
        for name, read in items:
            hits: list[Hit] = []
            aligned: list[tuple[int, str]] = []
            try:
                message = turn.attempt(partial(self._align, read, hits, aligned), first=not taken)
            except TurnOver:
                break
            taken += 1
            findings.overlong += index.is_overlong(read, hits)
            for number, hit in enumerate(hits):
                place = name, search.names[hit.reference], STRANDS[hit.reverse]
                if number < len(aligned):
                    lines.append((*place, OK, hit.edits, *aligned[number], None))
                else:
                    lines.append((*place, LIMIT, hit.edits, None, None, message))
            if not hits:
                lines.append((name, None, None, LIMIT if message else NO_MATCH, None, None, None, message))
                if not message:
                    findings.add_unmatched(read)
            else:
                findings.add_matched(name, read, len({hit.reference for hit in hits}), search)
        return Outcome(as_table(("id", "reference", "strand", *_ALIGNED), lines), taken, findings)

    def _align(self, read: Word, hits: list[Hit], aligned: list[tuple[int, str]], limits: Limits) -> None:
        hits += self.search.index.nearest(read, limits)
        for hit in hits:
            best = alignments(self.search.words[hit.reference], hit.read, hit.edits, limits=limits)
            assert best is not None
            aligned.append((best.count, best.cigar))


def _picked(values: Sequence[Value], places: Sequence[int]) -> list[Value]:
    return list(map(values.__getitem__, places))


def _spliced(column: Sequence[Value], gaps: Sequence[int], filler: Value) -> list[Value]:
    """The column with a filler before each of these rows, for the reads that found nothing."""
    filled = list(column)
    for row in reversed(gaps):
        filled.insert(row, filler)
    return filled
