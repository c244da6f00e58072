"""The records of a sequence file, in runs: long ones while the file is ordinary, and then one by one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from scatfact.formats.bio.fixed_records import OrdinaryRecords
from scatfact.formats.bio.sequences import read_sequences
from scatfact.formats.streams.text import TextFile
from scatfact.words import Word

# Ids, sequences, qualities (only in FASTQ) and lines.
Run: TypeAlias = tuple[Sequence[str], Sequence[Word], Sequence[str], Sequence[int]]


def record_runs(kind: str, file: TextFile, lines: Iterable[str], *, keep_case: bool) -> Iterator[Run]:
    """The records of a file in the format that `sequence_format` has named, in constant memory."""
    has_qualities = kind == "FASTQ"
    ordinary = OrdinaryRecords(kind, lines)
    for ids, sequences, qualities in ordinary:
        if not (keep_case or "".join(sequences).encode().isupper()):
            sequences = list(map(str.upper, sequences))
        first, step = ordinary.line, ordinary.step
        yield (
            ids,
            sequences,
            qualities if has_qualities else (),
            range(first, first + step * len(ids), step),
        )
    if ordinary.rest:
        for name, sequence, quality, line in read_sequences(kind, file, ordinary.rest, ordinary.line):
            yield ([name], [sequence if keep_case else sequence.upper()], [quality] * has_qualities, [line])
