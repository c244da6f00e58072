"""The records of a sequence file, in runs: long ones while the file is ordinary, and then one by one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from scatfact.formats.bio.fixed_records import OrdinaryRecords
from scatfact.formats.bio.sequences import read_sequences
from scatfact.formats.records import Words
from scatfact.formats.streams.text import TextFile


def record_runs(kind: str, file: TextFile, lines: Iterable[str], *, keep_case: bool) -> Iterator[Words]:
    """The records of a file in the format that `sequence_format` has named, in constant memory."""
    has_qualities = kind == "FASTQ"
    ordinary = OrdinaryRecords(kind, lines)
    for ids, sequences, qualities in ordinary:
        if not (keep_case or "".join(sequences).encode().isupper()):
            sequences = list(map(str.upper, sequences))
        numbers = range(ordinary.line, ordinary.line + ordinary.step * len(ids), ordinary.step)
        yield Words(sequences, numbers, ids, qualities if has_qualities else ())
    if ordinary.rest:
        for name, sequence, quality, line in read_sequences(kind, file, ordinary.rest, ordinary.line):
            yield Words(
                [sequence if keep_case else sequence.upper()], [line], [name], [quality] * has_qualities
            )
