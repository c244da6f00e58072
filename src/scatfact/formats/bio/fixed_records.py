"""The quick way through FASTQ of four lines a record and FASTA of two, which is what sequencers write."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeAlias

from scatfact.formats.bio.residues import has_only_bases

_LINES_PER_RECORD = {"FASTA": 2, "FASTQ": 4}
_IDS = {"FASTA": re.compile(r"\n>(\S+)"), "FASTQ": re.compile(r"\n@(\S+)")}
_BLOCK_LETTERS = 2**17
_Columns: TypeAlias = tuple[list[str], list[str], list[str]]  # ids, sequences and qualities


class OrdinaryRecords:
    """The records a block at a time, for as long as nothing in a block needs a closer look.

    After that, `rest` has the lines for the parser, from the line `line` on, and `count` records are done.
    """

    def __init__(self, kind: str, lines: Iterable[str]) -> None:
        self._kind = kind
        self.rest: Iterator[str] | None = iter(lines)
        self.step = _LINES_PER_RECORD.get(kind, 0)
        self.count = 0

    @property
    def line(self) -> int:
        return self.count * self.step + 1

    def __iter__(self) -> Iterator[_Columns]:
        held: list[str] = []
        wanted = 8 * self.step
        while self.step and self.rest:
            block = [*held, *islice(self.rest, wanted)]
            if (columns := self._columns(block)) is None:
                self.rest = chain(block, self.rest)
                return
            ids, sequences, qualities = columns
            if len(block) < len(held) + wanted:
                self.rest = None
            else:  # only the next line tells whether the last record has ended
                held = block[-self.step :]
                del ids[-1], sequences[-1], qualities[-1]
                wanted = self.step * (1 + _BLOCK_LETTERS // (100 + max(map(len, sequences))))
            yield columns
            self.count += len(ids)

    def _columns(self, block: list[str]) -> _Columns | None:
        titles, sequences, *others = (block[place :: self.step] for place in range(self.step))
        if len(block) % self.step or not all(sequences) or not has_only_bases("".join(sequences)):
            return None
        qualities = [""] * len(titles)
        if others:
            pluses, qualities = others[0], list(map(str.strip, others[1]))
            if pluses.count("+") < len(pluses) and pluses != [f"+{title[1:]}" for title in titles]:
                return None
            if list(map(len, sequences)) != list(map(len, qualities)):
                return None
        ids = _IDS[self._kind].findall("\n".join(["", *titles]))
        return (ids, sequences, qualities) if len(ids) == len(titles) else None
