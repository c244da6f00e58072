"""What is noticed about the reads of a batch on the way, for the notes at its end."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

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

    def add_unmatched(self, read: Word) -> None:
        self.unmatched += 1
        self._keep(read)

    def add_if_ubiquitous(self, name: str, short_read: Word, matches: int, references: int) -> None:
        if not short_read or matches >= min(max(2, references / 2), _MANY_REFERENCES):
            self.ubiquitous += 1
            self.example = self.example or Ubiquitous(name, len(short_read), matches)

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
