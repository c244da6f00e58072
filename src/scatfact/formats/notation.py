"""A word as one line of text and back, so that each command reads what another prints."""

from __future__ import annotations

import enum
import json
import unicodedata
from collections.abc import Iterable
from typing import Any

from scatfact.words import Word

# At the start of a line these would be taken for a quotation, a FASTA or FASTQ header, or a comment.
_MARKERS = ('"', ">", "@", ";")


def printable(text: str) -> str:
    r"""Text with its control and invisible characters escaped, so that it cannot drive a terminal.

    >>> print(printable("red\x1b[31m"))
    red\u001b[31m
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _escaped(c) for c in text)


def _escaped(character: str) -> str:
    return json.dumps(character)[1:-1] if character != "\x7f" else r"\u007f"


def _quoted(value: str | list[str]) -> str:
    text = printable(json.dumps(value, ensure_ascii=False))
    # A reader composes accents, and deleting letters can bring an accent next to a new base.
    return text if unicodedata.is_normalized("NFC", text) else json.dumps(value)


def _is_bare(text: str) -> bool:
    return (
        text.isprintable()
        and text == text.strip()
        and not text.startswith(_MARKERS)
        and unicodedata.is_normalized("NFC", text)
    )


class Notation(enum.Enum):
    """What a letter is: a character, a token, or a line of a log.

    A word that would not survive as a bare line is written in JSON: as a string, or as an array of letters.

    >>> print(Notation.CHARACTERS.write("ab"), Notation.CHARACTERS.write("ab "))
    ab "ab "
    >>> Notation.TOKENS.parse("open, read close")
    ('open', 'read', 'close')
    >>> print(Notation.LINES.write(("a: open", "a: close")))
    ["a: open", "a: close"]
    """

    CHARACTERS = "characters"
    TOKENS = "tokens"
    LINES = "lines"

    def write(self, word: Word) -> str:
        if isinstance(word, str):
            return word if _is_bare(word) else _quoted(word)
        letters = [str(letter) for letter in word]
        line = " ".join(letters)
        if self is Notation.TOKENS and _is_bare(line) and self.parse(line) == tuple(letters):
            return line
        return _quoted(letters)

    def parse(self, line: str) -> Word:
        """The word on a stripped line of a file, in a cell of a table, or in an argument."""
        if (word := self.unquote(line)) is not None:
            return word
        if self is Notation.CHARACTERS:
            return line
        if self is Notation.TOKENS:
            return tuple(line.replace(",", " ").split())
        return tuple(filter(None, map(str.strip, line.split("\n"))))

    def unquote(self, line: str) -> Word | None:
        """The word on a line if it is written in JSON."""
        if not line.startswith('"' if self is Notation.CHARACTERS else "["):
            return None
        try:
            value = json.loads(line)
        except (ValueError, RecursionError):
            return None
        if isinstance(value, str):
            return value
        return tuple(value) if all(isinstance(letter, str) for letter in value) else None

    def needs_no_quotes(self, letters: Iterable[Any]) -> bool:
        """Whether every word over these letters is written as itself."""
        return self is Notation.CHARACTERS and all(c.isascii() and _is_bare(c) for c in letters)
