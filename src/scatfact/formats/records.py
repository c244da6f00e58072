"""The words of a file with their names, one by one or in columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from scatfact.words import Word

if TYPE_CHECKING:
    from scatfact.formats.streams.text import TextFile


class Record(NamedTuple):
    """A read or a reference, as `read_records` gives it.

    Its `id` is its number in the file, from 1, if it has no other. `qualities` is None except in FASTQ.
    """

    id: str
    word: Word
    qualities: str | None = None


class Words(NamedTuple):
    """Some words of a file in columns, which are much quicker to build than a record for each."""

    words: Sequence[Word]
    lines: Sequence[int] = ()
    ids: Sequence[str] = ()  # only a sequence file or a table has them
    qualities: Sequence[str] = ()  # and only FASTQ these


class Records(map):  # type: ignore[type-arg]
    """The records of one `file`, which knows how far it has been read. No Python runs for each of them."""

    file: TextFile
    kind: type  # of the words
    plain: Iterator[tuple[str, Word, str | None]]  # the same stream, quicker to make
