"""What is noticed about the reads of a run on the way, for the notes at its end."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple
from zlib import crc32

from scatfact.words import Word

_SAMPLE_READS, _SAMPLE_LETTERS = 200, 1_000_000
_MANY_REFERENCES = 100


class Ubiquitous(NamedTuple):
    id: str
    length: int
    references: int


@dataclass
class Symptoms:
    unmatched: int = 0
    tied: int = 0  # only a profile leaves them out
    overlong: int = 0
    ubiquitous: int = 0  # reads so short that they match almost anything
    example: Ubiquitous | None = None
    _drawn: list[tuple[int, Word]] = field(default_factory=list)  # each with its lot

    @property
    def sample(self) -> list[Word]:
        """Some unmatched reads, as if drawn at random from all of them, and the same in every run."""
        return [read for _, read in self._drawn]

    def add_unmatched(self, named_reads: Iterable[tuple[object, Word]]) -> None:
        lots = [(crc32(f"{name} {read!s}".encode(errors="replace")), read) for name, read in named_reads]
        self.unmatched += len(lots)
        self._draw(lots)

    def add_if_ubiquitous(self, name: str, short_read: Word, matches: int, references: int) -> None:
        if not short_read or matches >= min(max(2, references / 2), _MANY_REFERENCES):
            self.ubiquitous += 1
            self.example = self.example or Ubiquitous(name, len(short_read), matches)

    def extend(self, later: Symptoms) -> None:
        self.unmatched += later.unmatched
        self.tied += later.tied
        self.overlong += later.overlong
        self.ubiquitous += later.ubiquitous
        self.example = self.example or later.example
        self._draw(later._drawn)

    def _draw(self, lots: list[tuple[int, Word]]) -> None:
        least = sorted(self._drawn + lots, key=itemgetter(0))[:_SAMPLE_READS]
        self._drawn = least[: 1 + bisect(list(accumulate(len(read) for _, read in least)), _SAMPLE_LETTERS)]


Findings = Symptoms  # the name in stored profiles
