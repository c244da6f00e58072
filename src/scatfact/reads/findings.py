"""What is noticed about the reads of a run on the way, for the notes at its end."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scatfact.reads.search import Search
from scatfact.words import Word

_SAMPLE_READS, _SAMPLE_LETTERS = 200, 1_000_000
_MANY_REFERENCES = 100


class Ubiquitous(NamedTuple):
    id: str
    length: int
    references: int


@dataclass
class Findings:
    unmatched: int = 0
    sample: list[Word] = field(default_factory=list)  # the first reads with no reference
    overlong: int = 0
    ubiquitous: int = 0  # reads so short that they match almost anything
    example: Ubiquitous | None = None
    _letters: int = 0

    def add(
        self, search: Search, ids: Sequence[str], reads: Sequence[Word], numbers: list[int], places: list[int]
    ) -> list[int]:
        """Take in that the reads of these numbers match these references. Returns the other numbers."""
        missing = sorted(set(range(len(reads))).difference(numbers))
        for number in missing:
            self.add_unmatched(reads[number])
        if 2 * min(map(len, reads)) < search.longest:
            matched = dict.fromkeys(zip(numbers, places, strict=True))
            for number, count in Counter(number for number, _ in matched).items():
                self.add_matched(ids[number], reads[number], count, search)
        return missing

    def add_unmatched(self, read: Word) -> None:
        self.unmatched += 1
        self._keep(read)

    def add_matched(self, name: str, read: Word, matches: int, search: Search) -> None:
        many = min(max(2, len(search.words) / 2), _MANY_REFERENCES)
        if 2 * len(read) < search.longest and (not read or matches >= many):
            self.ubiquitous += 1
            self.example = self.example or Ubiquitous(name, len(read), matches)

    def extend(self, later: Findings) -> None:
        self.unmatched += later.unmatched
        self.overlong += later.overlong
        self.ubiquitous += later.ubiquitous
        self.example = self.example or later.example
        for read in later.sample:
            self._keep(read)

    def _keep(self, read: Word) -> None:
        if len(self.sample) < _SAMPLE_READS and self._letters < _SAMPLE_LETTERS:
            self.sample.append(read)
            self._letters += len(read)
