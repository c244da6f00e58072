"""Several files of reads as one stream."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from scatfact.formats.records import Record
from scatfact.formats.wordfiles import WordFile


class ReadFiles:
    def __init__(self, sources: Sequence[WordFile]) -> None:
        self.sources = sources

    def __iter__(self) -> Iterator[Record]:
        return chain.from_iterable(source.records() for source in self.sources)

    def bytes_read(self) -> tuple[int, int | None]:
        """So far, and in all. A pipe does not tell."""
        files = [source.file for source in self.sources]
        sizes = [file.size or 0 for file in files]
        return sum(file.position for file in files), sum(sizes) if all(sizes) else None
