"""FASTA and FASTQ, through Biopython's parsers, with the line of each record and of each fault."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from scatfact.errors import InputError
from scatfact.formats import text
from scatfact.formats.text import TextFile

COMMENT = ";"

Entry: TypeAlias = tuple[str, str, int]  # id, sequence and line
Parser: TypeAlias = Callable[[TextFile, Iterable[str]], Iterator[Entry]]


def parser_for(head: Iterable[str]) -> Parser | None:
    """The parser for a file with these first lines, if it is a sequence file."""
    marks = [line[0] for line in map(str.strip, head) if line and line[0] != COMMENT]
    if marks[:1] == ["@"]:
        return _fastq
    return _fasta if ">" in marks else None


def _identifier(title: str) -> str:
    return title.split(maxsplit=1)[0] if title else ""


def _fasta(file: TextFile, lines: Iterable[str]) -> Iterator[Entry]:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    starts: list[int] = []  # the parser is one header ahead of the record that it gives

    def cleaned() -> Iterator[str]:
        size, noted = 0, False
        for number, line in enumerate(map(str.strip, lines), 1):
            if not line or line[0] == COMMENT:
                continue
            if line[0] == ">":
                starts.append(number)
                size = 0
                yield line
            elif not starts:
                if not noted:
                    file.note(f"read as FASTA, without the text above its first header (line {number})")
                noted = True
            elif ">" in line:
                raise InputError(f"{file.where(number)}: a FASTA header must start a line of its own")
            elif (size := size + len(line)) > text.MAX_BYTES:
                raise file.too_large("the record", starts[-1])
            else:
                yield "".join(line.split())

    parse: Any = SimpleFastaParser
    for title, sequence in parse(cleaned()):
        yield _identifier(title), sequence, starts.pop(0)


class _FastqLines:
    """The handle that Biopython reads, keeping track of where it is."""

    def __init__(self, file: TextFile, lines: Iterable[str]) -> None:
        self._lines = self._tracked(file, lines)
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

    def _tracked(self, file: TextFile, lines: Iterable[str]) -> Iterator[str]:
        for number, line in enumerate(map(str.strip, lines), 1):
            self.number = number
            if not self.separator:  # once the qualities have begun, a line may start with any mark
                if not line or line[0] == COMMENT:
                    continue
                if line[0] == "+":
                    self.separator = number
                elif not self.start:
                    self.start = number
            self._size += len(line)
            if self._size > text.MAX_BYTES:
                raise file.too_large("the record", self.start)
            yield line or "\n"


def _fastq(file: TextFile, lines: Iterable[str]) -> Iterator[Entry]:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    handle: Any = _FastqLines(file, lines)
    try:
        for title, sequence, _ in FastqGeneralIterator(handle):
            yield _identifier(title), sequence, handle.start
            handle.start_record()
    except InputError:
        raise
    except ValueError as error:
        line, cause = handle.number, str(error).rstrip(".").lower()
        if cause.startswith("lengths"):  # the parser has by now read on, in search of more qualities
            line, cause = min(line, handle.separator + 1), "its qualities and its sequence differ in length"
        fault = f"the FASTQ record from line {handle.start} is malformed or truncated"
        raise InputError(f"{file.where(line)}: {fault}: {cause}") from None
