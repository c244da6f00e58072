"""A plain list of words, less the lines that only arrange it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from scatfact.errors import InputError
from scatfact.formats.advice import JSON
from scatfact.formats.bio.residues import (
    has_only_bases,
    is_plainly_dna,
    is_rule,
    note_odd_letters,
    note_skipped,
)
from scatfact.formats.notation import Notation
from scatfact.formats.results import printed_words
from scatfact.formats.streams.text import TextFile
from scatfact.words import Word, brief

_HEADING = re.compile(r"(?i)\d+|\W*cluster(?![a-z]).*|(seq(uence)?|read|strand|oligo|reference)s?:?")
_NUMBERED = re.compile(r"(?i)\d+( +[acgtun]+)+|([acgtun]+ +){2,}\d+")
_BLOCKS = re.compile("(?i)[acgtun ]+")
_DELIMITERS = {"\t": "", ",": " -d,", ";": " -d';'", " ": " -d' '"}  # and how to tell cut


class ListLines:
    """Tells words from separators, comments and headings. The first lines say which words to expect.

    Any text can be a word, so a line is skipped only where the other lines are plainly unlike it. The words
    that a command prints have one length: among such lines, one of that length is never skipped.
    """

    def __init__(self, file: TextFile, head: Sequence[str]) -> None:
        self._file, self._head = file, head
        self._header: tuple[int, str] | None = None  # the line before, if it may have started a record
        others = [line for line in head if line[0] != "#" and not is_rule(line)]
        _refuse_columns(file, others)
        strands = sum(map(is_plainly_dna, others))
        words = sum(not _is_heading(line) for line in others)
        self._is_dna = 2 * strands > words and 3 * strands >= len(others)
        self._is_dna &= strands == len(others) or not self._printed
        self._is_plain = bool(others) and (self._is_dna or all(map(str.isalnum, others)))
        if any(line[0] == "#" for line in head) and self._printed:
            self._is_dna = self._is_plain = False

    @cached_property
    def _printed(self) -> list[Word]:
        return printed_words(self._head, Notation.CHARACTERS)

    def words(self, lines: list[str], numbers: list[int]) -> tuple[list[str], list[int]]:
        """The words among some stripped lines, none of them empty, and their numbers."""
        joined = "".join(lines)
        if not self._header and (has_only_bases(joined) if self._is_dna else joined.isalnum()):
            return lines, numbers
        kept = [place for place, line in enumerate(lines) if self._is_word(numbers[place], line)]
        return [lines[place] for place in kept], [numbers[place] for place in kept]

    def _is_word(self, number: int, line: str) -> bool:
        file = self._file
        if self._header and (line.isalpha() if self._header[1] == ">" else is_plainly_dna(line)):
            kind = "FASTA" if self._header[1] == ">" else "FASTQ"
            raise InputError(
                f"{file.where(self._header[0])}: a {kind} record starts here, inside a file of another kind; "
                f"cut that part out, as with tail -n +{self._header[0]}"
            )
        if line.startswith('{"size": "'):
            raise InputError.of(
                f"{file.where(number)}: JSON stands among words; leave out ", JSON, " where it was printed"
            )
        self._header = (number, line[0]) if line[0] in ">@" else None
        if not self._is_plain or self._header or has_only_bases(line):
            return True
        if is_rule(line):
            return self._stays(number, line, "a separator")
        if line[0] == "#" or (self._is_dna and _is_heading(line)):
            return self._stays(number, line, "a comment or a heading")
        if self._is_dna:
            note_odd_letters(file, number, line)
        return True

    def _stays(self, number: int, line: str, what: str) -> bool:
        """Whether a line is a word, though it looks like `what`."""
        if not self._printed or len(line) != len(self._printed[0]):
            note_skipped(self._file, number, line, what)
            return False
        if any(first >= second for first, second in pairwise(map(str, self._printed))):
            raise self._file.mistaken(
                f"{brief(line)} may be a word or {what}; if it is no word, remove it", line=number
            )
        self._file.note_once("kept", number, f"{brief(line)} is read as a word of this sorted list")
        return True


def _is_heading(line: str) -> bool:
    parts = line.split(maxsplit=100)
    if len(parts) > 1 and not any(map(has_only_bases, (max(parts, key=len), "".join(parts)))):
        return not any(map(is_plainly_dna, parts))
    return _HEADING.fullmatch(line) is not None


def _refuse_columns(file: TextFile, lines: list[str]) -> None:
    """Sequences with names or numbers beside them, which would become letters."""
    if all(map(str.isalnum, lines)):
        return
    body = [line for line in lines if line != "ORIGIN"]
    if all(map(_NUMBERED.fullmatch, body)) and any(map(is_plainly_dna, body[0].split())):
        raise file.mistaken(
            "has a number beside each sequence; "
            "if these are positions in one sequence, put a line >NAME above it to make it FASTA"
        )
    for delimiter, option in _DELIMITERS.items():
        rows = [[cell.strip('" ') for cell in line.split(delimiter, 100)] for line in lines]
        if len(set(map(len, rows))) > 1 or len(rows[0]) == 1 or (len(rows) == 1 and delimiter != "\t"):
            continue
        columns = list(zip(*(rows[1:] or rows), strict=True))  # the first row may be a header
        strands = [2 * sum(map(is_plainly_dna, cells)) > len(cells) for cells in columns]
        if any(strands) and not (delimiter == " " and all(map(_BLOCKS.fullmatch, lines))):
            raise file.mistaken(_how_to_cut(rows, [n for n, found in enumerate(strands) if found], option))


def _how_to_cut(rows: list[list[str]], places: list[int], option: str) -> str:
    """Barcodes and primers are sequences too, so the advice is for the column of the longest."""
    longest = max(places, key=lambda place: sum(len(row[place]) for row in rows[1:] or rows))
    has_header = not any(is_plainly_dna(rows[0][place]) for place in places)
    columns = " and ".join(f"{place + 1}" + f" ({brief(rows[0][place])})" * has_header for place in places)
    several = len(places) > 1
    return (
        f"is a table with sequences in column{'s' * several} {columns}, where one word a line is wanted; "
        f"take {'the longest' if several else 'that column'} out, "
        f"as with {'tail -n +2 | ' * has_header}cut{option} -f{longest + 1}"
    )
