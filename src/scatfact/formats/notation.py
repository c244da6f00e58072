"""A word as one line of text and back, so that each command reads what another prints."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterable
from typing import Any, ClassVar

from scatfact.errors import InputError
from scatfact.formats.advice import JSON, LITERAL
from scatfact.formats.events import EventRule
from scatfact.words import Word, brief

# At the start of a line these would be taken for a quotation, a FASTA or FASTQ header, or a comment.
_MARKERS = ('"', ">", "@", ";")
_BREAKS_A_LINE = re.compile(r"[\n\r\0\ud800-\udfff]|^\ufeff")
JSON_START = re.compile(r'[\[{][\[{\s]*"')  # brackets alone are a word like any other


def printable(text: str) -> str:
    r"""Text with its control and invisible characters escaped, so that it cannot drive a terminal.

    >>> print(printable("red\x1b[31m"))
    red\u001b[31m
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


def _quoted(value: str | list[str]) -> str:
    text = printable(json.dumps(value, ensure_ascii=False))
    # A reader composes accents, and deleting letters can bring an accent next to a new base.
    return text if unicodedata.is_normalized("NFC", text) else json.dumps(value)


def _is_bare(text: str) -> bool:
    return (
        text.isprintable()
        and text == text.strip()
        and not text.startswith(_MARKERS)
        and not JSON_START.match(text)
        and unicodedata.is_normalized("NFC", text)
    )


class Notation:
    """What a letter is: a character, a token, or an event of a log (a line, or a cell of one column).

    A word that would not survive as a bare line is written in JSON: as a string, or as an array of letters.

    >>> print(Notation.CHARACTERS.write("ab"), Notation.CHARACTERS.write("ab "))
    ab "ab "
    >>> Notation.TOKENS.parse("open, read close")
    ('open', 'read', 'close')
    >>> Notation("tokens", separator=",").parse("open, read close")
    ('open', 'read close')
    >>> print(Notation.LINES.write(("a: open", "a: close")))
    ["a: open", "a: close"]
    """

    CHARACTERS: ClassVar[Notation]
    TOKENS: ClassVar[Notation]
    LINES: ClassVar[Notation]
    is_literal = False

    def __init__(
        self,
        kind: str,
        *,
        separator: str | None = None,
        key: re.Pattern[str] | None = None,
        column: str | None = None,
        events: EventRule | None = None,
    ) -> None:
        """`key` and `column` are short for the `events` that have only these."""
        self.kind, self.separator = kind, separator
        self.events = events or EventRule((column,) if column else (), key)
        self.is_text, self.is_log = kind == "characters", kind == "lines"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notation) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def write(self, word: Word) -> str:
        if isinstance(word, str):
            return word if _is_bare(word) else _quoted(word)
        letters = [str(letter) for letter in word]
        line = (self.separator or " ").join(letters)
        if self.kind == "tokens" and _is_bare(line) and self.parse(line) == tuple(letters):
            return line
        return _quoted(letters)

    def parse(self, line: str) -> Word:
        """The word on a stripped line of a file, in a cell of a table, or in an argument."""
        if (word := self.unquote(line)) is not None:
            return word
        if self.is_text:
            return line
        return tuple(map(self.events.letter_of, self.split(line)) if self.is_log else self.split(line))

    def split(self, text: str, most: int = -1) -> list[str]:
        """The tokens or the events in a text, which is cut at `most` places."""
        if self.separator:
            text = text.replace(self.separator, "\n")
        elif not self.is_log:
            return text.replace(",", " ").split(maxsplit=most)
        return list(filter(None, map(str.strip, text.split("\n", most))))

    def unquote(self, line: str) -> Word | None:
        """The word on a line if it is written in JSON."""
        if not line.startswith('"' if self.is_text else "["):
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
        return self.is_text and all(c.isascii() and _is_bare(c) for c in letters)


class LiteralNotation(Notation):
    """Words as they stand: nothing is stripped or quoted, and a word that no line can hold is refused.

    >>> LiteralNotation("tokens", separator=",").parse('"a", b,')
    ('"a"', ' b', '')
    """

    is_literal = True
    on_terminal = False  # which must not obey a word's control characters

    def write(self, word: Word) -> str:
        line = word if isinstance(word, str) else (self.separator or " ").join(map(str, word))
        if _BREAKS_A_LINE.search(line) or (not self.is_text and self.parse(line) != tuple(word)):
            raise InputError.of(
                LITERAL, f" cannot write {brief(word)} as a line; leave it out, or use ", JSON
            )
        return printable(line) if self.on_terminal else line

    def split(self, text: str, most: int = -1) -> list[str]:
        return text.split(self.separator, most) if text and self.separator else super().split(text, most)

    def unquote(self, line: str) -> Word | None:
        return None


Notation.CHARACTERS, Notation.TOKENS, Notation.LINES = map(Notation, ("characters", "tokens", "lines"))
