"""FASTA and FASTQ, through Biopython's parsers, with the line of each record and of each fault."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, TypeAlias

from scatfact.errors import InputError
from scatfact.formats.advice import LINES
from scatfact.formats.bio.residues import COMMENT, FastaLines, note_skipped, skip_preamble
from scatfact.formats.streams import text
from scatfact.formats.streams.text import TextFile

Entry: TypeAlias = tuple[str, str, str, int]  # id, sequence, qualities and line


def read_sequences(kind: str, file: TextFile, lines: Iterator[str], first: int = 1) -> Iterator[Entry]:
    """The records of a file in the format that `sequence_format` has named, from its line `first` on."""
    if kind in ("FASTA", "FASTQ"):
        return (_fasta if kind == "FASTA" else _fastq)(file, lines, first)
    if kind == "GFF":
        return _fasta_part(file, lines)
    from scatfact.formats.bio.annotated import read_annotated

    return ((name, sequence, "", line) for name, sequence, line in read_annotated(kind, file, lines))


def _fasta_part(file: TextFile, lines: Iterator[str]) -> Iterator[Entry]:
    for number, line in enumerate(lines, 1):
        if line.startswith(">"):
            file.note(f"read as GFF: only its FASTA part, from line {number}")
            return _fasta(file, chain([line], lines), number)
    raise InputError(f"{file.name} is a GFF annotation with no FASTA part; give the sequences as FASTA")


def _identifier(title: str) -> str:
    return title.split(maxsplit=1)[0] if title else ""


def _fasta(file: TextFile, lines: Iterable[str], first: int) -> Iterator[Entry]:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    fasta = FastaLines(file)
    starts: list[int] = []  # the parser is one header ahead of the record that it gives

    def cleaned() -> Iterator[str]:
        size = 0
        for number, line in enumerate(map(str.strip, lines), first):
            if not line or line[0] == COMMENT:
                continue
            if line[0] == ">":
                starts.append(number)
                size = 0
                yield line
            elif not starts:
                skip_preamble(file, number, line, "FASTA")
            elif (size := size + len(line)) > text.MAX_BYTES:
                raise file.too_large("the record", starts[-1])
            else:
                yield fasta.letters(number, line) or "\n"

    parse: Any = SimpleFastaParser
    for title, sequence in parse(cleaned()):
        start = starts.pop(0)
        yield _identifier(title), fasta.sequence(start, sequence), "", start


class _FastqLines:
    """The handle that Biopython reads, keeping track of where it is."""

    def __init__(self, file: TextFile, lines: Iterable[str], first: int) -> None:
        self._lines = self._tracked(file, lines, first)
        self.number = 0
        self.start_record()

    def start_record(self) -> None:
        self.start, self.separator, self._size = self.number, 0, 0

    def read(self, size: int) -> str:
        return ""  # the parser reads zero characters, to tell text from bytes

    def readline(self) -> str:
        return next(self._lines, "")

    def __next__(self) -> str:
        return next(self._lines)

    def __iter__(self) -> Iterator[str]:
        return self._lines

    def _tracked(self, file: TextFile, lines: Iterable[str], first: int) -> Iterator[str]:
        owed, in_qualities, started = 0, False, False  # a record owes a quality for each of its letters
        for number, line in enumerate(map(str.strip, lines), first):
            self.number = number
            # Qualities may start with any mark, and those of an empty read are an empty line.
            if in_qualities and (owed > 0 or (not line and number == self.separator + 1)):
                owed -= len(line)
            elif not line or line[0] == COMMENT:
                continue
            elif line[0] == "@":
                owed, in_qualities, started = 0, False, True
                self.start = self.start or number
            elif not started:
                skip_preamble(file, number, line, "FASTQ")
                continue
            elif line[0] == "#" or line == "--":  # grep -A puts -- between its matches
                note_skipped(file, number, line, "a comment")
                continue
            elif line[0] == "+" and not in_qualities:
                self.separator, in_qualities = number, True
            elif not in_qualities:
                owed += len(line)
            self._size += len(line)
            if self._size > text.MAX_BYTES:
                raise file.too_large("the record", self.start)
            yield line or "\n"


def _fastq(file: TextFile, lines: Iterable[str], first: int) -> Iterator[Entry]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    handle: Any = _FastqLines(file, lines, first)
    is_fastq = first > 1
    try:
        for title, sequence, qualities in FastqGeneralIterator(handle):
            yield _identifier(title), sequence, qualities, handle.start
            handle.start_record()
            is_fastq = True
    except InputError:
        raise
    except ValueError as error:
        line, cause = handle.number, str(error).rstrip(".").lower()
        if cause.startswith("lengths"):  # the parser has by now read on, in search of more qualities
            line, cause = min(line, handle.separator + 1), "its qualities and its sequence differ in length"
        fault = f"the FASTQ record from line {handle.start} is malformed or truncated"
        advice = () if handle.separator or is_fastq else ("; if the file is a log, use ", LINES)
        raise InputError.of(f"{file.where(line)}: {fault}: {cause}", *advice) from None
