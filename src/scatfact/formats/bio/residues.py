"""What is sequence, and what only stands in it: comments, position numbers and the gaps of an alignment."""

from __future__ import annotations

import re

from scatfact.errors import InputError
from scatfact.formats.streams.text import TextFile
from scatfact.words import brief

COMMENT = ";"
_IUPAC = b"ACGTUNRYSWKMBDHVXacgtunryswkmbdhvx"
_PLAINLY_DNA = re.compile("[ACGTUN]{4,}|[acgt]{4,}|[ACGTUNacgtun]{8,}")  # but "tuna" is a fish
_RULE = re.compile(r"[-=*_#~+./ ]{3,}|--|//|```\w*")  # grep -A puts -- between its matches
_TRAILING_COMMENT = re.compile(r"\s+(#|//).*|\s*;.*")
_NUMBERED = re.compile(r"(?:\d+\s*)?([A-Za-z][-A-Za-z.*\s]*+)\d*")
_GAPS = str.maketrans("", "", "-.~")


def is_plainly_dna(text: str) -> bool:
    """Whether it is too long a run of bases to be one by chance."""
    return _PLAINLY_DNA.fullmatch(text) is not None


def has_only_bases(text: str) -> bool:
    """Whether each letter is a base, or an IUPAC code for several."""
    return text.isascii() and not text.encode().translate(None, _IUPAC)


def is_rule(line: str) -> bool:
    """Whether it is a line such as ===== that sets parts of a file apart."""
    return _RULE.fullmatch(line) is not None


def skip_preamble(file: TextFile, number: int, line: str, kind: str) -> None:
    """Pass over a line that is outside all records, unless a sequence would be lost with it."""
    if is_plainly_dna(line):
        raise InputError(
            f"{file.where(number)}: a sequence stands outside the records of this {kind} file; "
            "it may be cut at its start, or be two files joined"
        )
    file.note_once("preamble", number, f"read as {kind}, without text outside its records: {brief(line)}")


def note_odd_letters(file: TextFile, number: int, text: str) -> None:
    file.note_once("odd", number, f"{brief(text)} has more than bases; all of it is read as letters")


def note_skipped(file: TextFile, number: int, text: str, what: str) -> None:
    file.note_once(what, number, f"skipped as {what}, here and below: {brief(text)}")


def without_gaps(file: TextFile, number: int, sequence: str) -> str:
    """An aligned sequence's own letters. A word of other signs keeps its dashes and dots."""
    letters = sequence.translate(_GAPS)
    if len(letters) == len(sequence) or not letters.removesuffix("*").isalpha():
        return sequence
    file.note_once("gaps", number, "read as an alignment, without its gaps")
    return letters


class FastaLines:
    """Takes the letters from the lines of one FASTA file. Its first line says which letters to expect."""

    def __init__(self, file: TextFile) -> None:
        self._file = file
        self._started = self._is_alphabetic = self._is_dna = False

    def letters(self, number: int, line: str) -> str:
        """The letters of a stripped line that is not empty."""
        if has_only_bases(line) if self._is_dna else self._started and line.isalpha():
            return line
        file = self._file
        is_wordy = self._is_alphabetic or not self._started
        if line[0] == "#" and (is_wordy or line[1:2] == " "):
            note_skipped(file, number, line, "a comment")
            return ""
        if self._is_alphabetic and is_rule(line) and (line == "--" or line.translate(_GAPS)):
            note_skipped(file, number, line, "a separator")
            return ""
        if ">" in line:
            raise InputError(f"{file.where(number)}: a FASTA header must start a line of its own")
        if is_wordy:
            line = self._without_numbers(number, self._without_comment(number, line))
        letters = "".join(line.split())
        if core := letters.translate(_GAPS).removesuffix("*"):
            self._check(number, line, core)
        return letters

    def _without_comment(self, number: int, line: str) -> str:
        if (found := _TRAILING_COMMENT.search(line)) and (found[1] or is_plainly_dna(line[: found.start()])):
            note_skipped(self._file, number, found[0], "a comment")
            return line[: found.start()]
        return line

    def _without_numbers(self, number: int, line: str) -> str:
        """Digits stay letters unless they stand as positions do: apart from letters, or as a ruler."""
        parts = line.split()
        if _is_ruler(parts):
            rest = ""
        elif (found := _NUMBERED.fullmatch(line)) and (parts[0].isdigit() or parts[-1].isdigit()):
            rest = found[1]
        else:
            return line
        self._file.note_once("numbers", number, "position numbers are left out, here and below")
        return rest

    def _check(self, number: int, line: str, core: str) -> None:
        if not self._started:
            self._started, self._is_alphabetic = True, core.isalpha()
            self._is_dna = is_plainly_dna(core)
        if not self._is_alphabetic or (has_only_bases(core) if self._is_dna else core.isalpha()):
            return
        if line[0] == "@" or (self._is_dna and len(line.split()) > 1 and not core.isdigit()):
            kind = "a FASTQ header" if line[0] == "@" else "no sequence"
            raise InputError(f"{self._file.where(number)}: inside a FASTA record, {brief(line)} is {kind}")
        note_odd_letters(self._file, number, line)

    def sequence(self, number: int, letters: str) -> str:
        """The word of the record that starts at this line, from the letters of all its lines."""
        if letters.isalpha():
            return letters
        sequence = without_gaps(self._file, number, letters)
        if not sequence.removesuffix("*").isalpha() and _PLAINLY_DNA.search(sequence):
            note_odd_letters(self._file, number, sequence)
        return sequence


def _is_ruler(parts: list[str]) -> bool:
    """Such as 10 20 30, above blocks of ten letters."""
    if len(parts) < 2 or not all(part.isdecimal() and len(part) < 10 for part in parts):
        return False
    first = int(parts[0])
    return first > 0 and first % 10 < 2 and parts == [str(first + 10 * place) for place in range(len(parts))]
