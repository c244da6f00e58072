"""What a batch does with a table of pairs, and with reads against references."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, compress
from operator import ne
from typing import Any, Generic, NamedTuple, TypeVar

from scatfact.best_alignments import alignments
from scatfact.formats.rows import INVALID, LIMIT, NO_MATCH, NOT_EMBEDDED, OK, Row, Table
from scatfact.formats.tables import Pair
from scatfact.formats.wordfiles import Record
from scatfact.limits import Limits
from scatfact.reads.findings import Findings
from scatfact.reads.nearest import Hit, Index
from scatfact.reads.sieve import Sieve
from scatfact.reads.strands import base_pairs, reverse_complements
from scatfact.reads.summaries import finish, positions, quick_summaries
from scatfact.reads.turn import Turn, TurnOver
from scatfact.words import Word, brief

FORWARD, REVERSE = "forward", "reverse"
PART_WORK = 500_000  # in letters: some milliseconds, if the rows are easy
_ROW_WORK = 50

Item = TypeVar("Item")
_SUMMARY = ("status", "embeddings", "size", "complement", "multiplicity", "message")
_ALIGNED = ("status", "edits", "alignments", "cigar", "message")


class Match(NamedTuple):
    """A row of a read whose references have been found."""

    id: str
    reference: int | None
    strand: str | None
    read: Word


@dataclass
class Outcome:
    """What came of one turn."""

    table: Table
    items: int  # so many of the first items have their rows in the table, or among the matches
    matches: list[Match] = field(default_factory=list)  # rows still to be worked out
    findings: Findings = field(default_factory=Findings)


class Task(ABC, Generic[Item]):
    """What to do with each item of a stream. It travels to each worker once."""

    columns: tuple[str, ...]
    limits: Limits  # for each row
    longest = 0  # of the references

    def work(self, *items: Any) -> int:
        """About how many letters must be read for the items."""
        return len(items) * (_ROW_WORK + self.longest) + sum(map(len, chain.from_iterable(items)))

    @abstractmethod
    def begin(self, items: Sequence[Any], turn: Turn) -> Outcome:
        """The rows of as many of the first items as fit into the turn, and of one at least."""

    def describe(self, item: Any) -> str:
        return f"read {brief(item[0])}"

    def rows(self, item: Item) -> list[Row]:
        """All the rows of one item."""
        table = self.begin([item], Turn(self.limits, seconds=None)).table
        blank: dict[str, Any] = dict.fromkeys(Row._fields)
        lines = zip(*table.values(), strict=True)
        return [Row(**blank | dict(zip(table, line, strict=True))) for line in lines]


class Pairs(Task[Pair]):
    """One row for each pair."""

    def __init__(self, limits: Limits, *, top: bool = True) -> None:
        self.columns = ("id", *_SUMMARY)
        self.limits, self._top = limits, top

    def describe(self, item: Pair) -> str:
        return f"pair {brief(item.id)}"

    def begin(self, items: Sequence[Pair], turn: Turn) -> Outcome:
        blank = next((pair.w[:0] for pair in items if not pair.fault), "")
        ws = [blank if pair.fault else pair.w for pair in items]
        us = [blank if pair.fault else pair.u for pair in items]
        table = {"id": [pair.id for pair in items], **quick_summaries(ws, us)}
        for row, pair in enumerate(items):
            if pair.fault:
                for name, cell in zip(_SUMMARY, (INVALID, None, None, None, None, pair.fault), strict=True):
                    table[name][row] = cell
        ready = finish(table, ws, us, turn, top=self._top)
        return Outcome(_first_rows(table, ready), ready)


class AgainstReferences(Task[Record]):
    def __init__(
        self, names: Sequence[str], words: Sequence[Word], limits: Limits, both_strands: bool, *columns: str
    ) -> None:
        self.columns = ("id", "reference", *["strand"] * both_strands, *columns)
        self.names, self.words, self.limits = names, words, limits
        self.longest = max(map(len, words))
        self.base_pairs = base_pairs(names, words) if both_strands else None


class Reads(AgainstReferences):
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
        super().__init__(names, words, limits, both_strands, *_SUMMARY)
        self._sieve = Sieve(words)
        self._top = top

    def describe(self, item: Record | Match) -> str:
        if isinstance(item, Match) and item.reference is not None and len(self.names) > 1:
            return f"{super().describe(item)} against {brief(self.names[item.reference])}"
        return super().describe(item)

    def begin(self, items: Sequence[Any], turn: Turn) -> Outcome:
        resumed = isinstance(items[0], Match)
        table = _columns(items) if resumed else self._tries(items, turn)
        nothing = self.words[0][:0]
        table["w"] = [nothing if index is None else self.words[index] for index in table["reference"]]
        table |= quick_summaries(table["w"], table["read"])
        findings = Findings()
        if not resumed:
            table = self._without_misses(table, findings)
        ready = finish(table, table.pop("w"), table["read"], turn, top=self._top)
        matches = list(map(Match, *(table[name][ready:] for name in Match._fields)))
        taken = len(items) if resumed else table.pop("item")[-1] + 1
        del table["read"]
        table = _first_rows(table, ready)
        table["reference"] = [None if index is None else self.names[index] for index in table["reference"]]
        return Outcome(table, taken, matches, findings)

    def _tries(self, records: Sequence[Record], turn: Turn) -> Table:
        """For the first reads, the references and strands that they may embed in; at least one for each."""
        if len(self.words) == 1:
            return self._tries_on_one(records)
        tries: list[tuple[int, str, int, str, Word]] = []
        for number, (name, read) in enumerate(records):
            found = [(number, name, index, FORWARD, read) for index in self._sieve.candidates(read)]
            if self.base_pairs and (reverse := str(read).translate(self.base_pairs)[::-1]) != read:
                found += [
                    (number, name, index, REVERSE, reverse) for index in self._sieve.candidates(reverse)
                ]
                found.sort()
            tries += found or [(number, name, 0, FORWARD, read)]
            if len(tries) * (self.longest + _ROW_WORK) > 4 * PART_WORK or (
                number % 16 == 15 and turn.is_over
            ):
                break
        return _columns(tries, ("item", *Match._fields))

    def _tries_on_one(self, records: Sequence[Record]) -> Table:
        """With one reference there is nothing to sieve, and whole columns can be made at once."""
        count, reads = len(records), [read for _, read in records]
        table: Table = {
            "item": list(range(count)),
            "id": [name for name, _ in records],
            "reference": [0] * count,
            "strand": [FORWARD] * count,
            "read": reads,
        }
        if not self.base_pairs:
            return table
        reverses = reverse_complements(reads, self.base_pairs)
        reverse = table | {"strand": [REVERSE] * count, "read": reverses}
        wanted = _interleaved([True] * count, list(map(ne, reads, reverses)))
        return {name: list(compress(_interleaved(table[name], reverse[name]), wanted)) for name in table}

    def _without_misses(self, table: Table, findings: Findings) -> Table:
        """Drop the tries that failed, but for one of each read that embeds nowhere."""
        if misses := positions(table["status"], NOT_EMBEDDED):
            items, keep = table["item"], [status != NOT_EMBEDDED for status in table["status"]]
            placed = set(compress(items, keep))
            for row in misses:
                if items[row] not in placed:
                    placed.add(items[row])
                    findings.add_unmatched(table["read"][row])
                    keep[row], table["reference"][row], table["strand"][row] = True, None, None
            if not all(keep):
                table = {name: list(compress(column, keep)) for name, column in table.items()}
        if 2 * min(map(len, table["read"])) < self.longest:
            self._find_short(table, findings)
        return table

    def _find_short(self, table: Table, findings: Findings) -> None:
        matched = set(zip(table["item"], table["reference"], strict=True))
        counts = Counter(item for item, reference in matched if reference is not None)
        for item, name, read in zip(table["item"], table["id"], table["read"], strict=True):
            if item in counts and 2 * len(read) < self.longest:
                findings.add_if_ubiquitous(name, read, counts.pop(item), len(self.words))


class NearestReads(AgainstReferences):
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
        super().__init__(names, words, limits, both_strands, *_ALIGNED)
        self.max_edits = max_edits

    @cached_property
    def _index(self) -> Index:
        return Index(self.words, self.max_edits, self.base_pairs)

    def begin(self, items: Sequence[Record], turn: Turn) -> Outcome:
        index, findings, taken = self._index, Findings(), 0
        lines: list[tuple[Any, ...]] = []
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
                place = name, self.names[hit.reference], REVERSE if hit.reverse else FORWARD
                if number < len(aligned):
                    lines.append((*place, OK, hit.edits, *aligned[number], None))
                else:
                    lines.append((*place, LIMIT, hit.edits, None, None, message))
            if not hits:
                lines.append((name, None, None, LIMIT if message else NO_MATCH, None, None, None, message))
                if not message:
                    findings.add_unmatched(read)
            elif 2 * len(read) < self.longest:
                findings.add_if_ubiquitous(name, read, len({hit.reference for hit in hits}), len(self.words))
        names = ("id", "reference", "strand", *_ALIGNED)
        return Outcome(_columns(lines, names), taken, findings=findings)

    def _align(self, read: Word, hits: list[Hit], aligned: list[tuple[int, str]], limits: Limits) -> None:
        hits += self._index.nearest(read, limits)
        for hit in hits:
            best = alignments(self.words[hit.reference], hit.read, hit.edits, limits=limits)
            assert best is not None
            aligned.append((best.count, best.cigar))


def _columns(lines: Sequence[tuple[Any, ...]], names: Sequence[str] = Match._fields) -> Table:
    return dict(zip(names, map(list, zip(*lines, strict=True)), strict=True))


def _interleaved(first: list[Any], second: list[Any]) -> list[Any]:
    both = first * 2
    both[::2], both[1::2] = first, second
    return both


def _first_rows(table: Table, count: int) -> Table:
    for column in table.values():
        del column[count:]
    return table
