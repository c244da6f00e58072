"""A log as one word: each line, or each row of a table, is an event, and gives one letter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from scatfact.errors import InputError
from scatfact.formats.notation import Notation
from scatfact.formats.streams.text import TextFile, composed
from scatfact.words import Word


class Log(NamedTuple):
    word: tuple[str, ...]
    events: Sequence[str]  # for each letter, its line or its row as it was saved
    header: Sequence[str] = ()  # only a table has one


class LogReader:
    """Reads the logs of one command. What the earlier ones held settles what a later one may mean."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self._array_letters: set[str] = set()  # the letters of logs that have JSON arrays for lines
        self._had_table = False

    def literal(self, text: str) -> Word:
        if self._is_event(text):
            return (self.notation.events.letter_of(text),)
        return self.notation.parse(text)

    def holds_words(self, file: TextFile, lines: list[str], *, one: bool) -> bool:
        """Whether these stripped lines are words as the commands print them, and not events."""
        words = set()
        for line in lines:
            if (word := self.notation.unquote(line)) is None:
                return False
            words.add(word)
        if self.notation.events.columns:
            return True
        if not one or len(lines) == 1:
            return not self._is_event(lines[0])
        if len(words) == len(lines) and len({tuple(sorted(word)) for word in words}) == 1:
            file.note(f"read as a log; if its lines are words, choose one, as in @{file.path}:1")
        return False

    def _is_event(self, line: str) -> bool:
        """A JSON array is one more event of such a log, unless it lists letters of that log."""
        word = self.notation.unquote(line) if self._array_letters else None
        return word is not None and not self._array_letters.issuperset(word)

    def read(self, file: TextFile, saved: list[str]) -> Log:
        columns = self.notation.events.columns
        log = self._column(file, saved, columns[0]) if columns else _lines(saved)
        has_arrays = any(line[:1] == "[" and self.notation.unquote(line) is not None for line in log.word)
        if key := self.notation.events.key:
            if unmatched := sum(not key.search(event) for event in log.word):
                noun = "cells" if log.header else "lines"
                file.note(f"--key misses {unmatched:,} of {len(log.word):,} {noun}; each is its own letter")
            log = log._replace(word=tuple(map(self.notation.events.letter_of, log.word)))
        if has_arrays:
            self._array_letters.update(log.word)
        return log

    def _column(self, file: TextFile, saved: list[str], name: str) -> Log:
        from scatfact.formats.tables import NoHeaderError, Table

        try:
            table = Table(file, map(composed, saved), [name])
        except NoHeaderError as error:
            if error.has_columns or not self._had_table:
                raise
            file.note("not a table, so each line is a letter")
            return _lines(saved)
        self._had_table = True
        cells, events = [], []
        for row in table.rows():
            if row.fault:
                raise InputError(f"{file.where(row.first)}: {row.fault}")
            cells.append(row.cells[table.columns[0]])
            events.append("\n".join(saved[row.first - 1 : row.last]))
            if not cells[-1]:
                file.note_once("empty cell", row.first, 'an empty cell is read as the letter ""')
        return Log(tuple(cells), events, [saved[table.header_line - 1]])


def _lines(saved: list[str]) -> Log:
    events = [line for line in saved if line and not line.isspace()]
    return Log(tuple(map(composed, map(str.strip, events))), events)
