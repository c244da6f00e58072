"""A log as one word: each line, or each row of a table, is an event, and gives one letter."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from scatfact.errors import InputError
from scatfact.formats.json_lines import field_text, json_object
from scatfact.formats.notation import Notation
from scatfact.formats.streams.text import HEAD_LINES, TextFile, composed
from scatfact.words import Word, brief


class Log(NamedTuple):
    name: str  # of its file
    word: tuple[str, ...]
    events: Sequence[str]  # for each letter, its line or its row as it was saved
    lines: Sequence[int]  # and the number of that line
    header: Sequence[str] = ()  # only a table has one


class LogReader:
    """Reads the logs of one command. What the earlier ones held settles what a later one may mean."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self._rule = notation.events
        self._letters: set[str] = set()  # of all logs so far
        self._array_letters: set[str] = set()  # the letters of logs that have JSON arrays for lines
        self._had_table = False

    def literal(self, text: str) -> Word:
        """Typed events. One that is already a letter of an earlier word is not cut down a second time."""
        text = composed(text)
        if self._is_event(text):
            word: Word = (self._typed(text),)
        elif (listed := self.notation.unquote(text)) is not None:
            word = listed
        else:
            word = tuple(map(self._typed, self.notation.split(text)))
        self._letters.update(map(str, word))
        return word

    def _typed(self, event: str) -> str:
        if event in self._letters:
            return event
        if self._rule.columns and (record := json_object(event)) is not None:
            cells = [field_text(record, name) for name in self._rule.columns]
            if any(cells):
                return self._rule.letter_of_row(cells)
        return self._rule.letter_of_typed(event)

    def holds_words(self, file: TextFile, lines: list[str], *, one: bool) -> bool:
        """Whether these stripped lines are words as the commands print them, and not events."""
        words = set()
        for line in lines:
            if (word := self.notation.unquote(line)) is None:
                return False
            words.add(word)
        if self._rule.columns:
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
        log = self._columns(file, saved) if self._rule.columns else self._plain(file, _lines(file, saved))
        if self._rule.masks and "" in log.word:
            file.note_once(
                "all masked",
                log.lines[log.word.index("")],
                f"nothing is left to compare of {log.word.count(''):,} of {len(log.word):,} lines, "
                'which are all the letter ""'
                + "; --column compares JSON fields"
                * (log.events[0][:1] == "{"),
            )
        self._letters.update(log.word)
        return log

    def _plain(self, file: TextFile, log: Log) -> Log:
        texts = log.word
        if self._rule.key or self._rule.masks:
            self._note_misses(file, texts, "lines")
            letter_of = self._rule.letter_of_typed if self._rule.columns else self._rule.letter_of
            log = log._replace(word=tuple(map(sys.intern, map(letter_of, texts))))
            self._note_cut_letters(file, texts, log)
        if any(line[:1] == "[" and self.notation.unquote(line) is not None for line in texts):
            self._array_letters.update(log.word)
        return log

    def _note_cut_letters(self, file: TextFile, texts: Sequence[str], log: Log) -> None:
        """A file may list letters rather than lines, and the key would then cut them a second time."""
        for text, letter, line in zip(texts, log.word, log.lines, strict=True):
            if text != letter and text in self._letters:
                message = f"{brief(text)} is read as {brief(letter)}; a JSON array keeps letters as they are"
                file.note_once("cut letter", line, message)
                return

    def _note_misses(self, file: TextFile, texts: Sequence[str], noun: str) -> None:
        if (key := self._rule.key) and (unmatched := sum(not key.search(text) for text in texts)):
            file.note(f"--key misses {unmatched:,} of {len(texts):,} {noun}; each is its own letter")

    def _columns(self, file: TextFile, saved: list[str]) -> Log:
        from scatfact.formats.tables import NoHeaderError

        head = (json_object(composed(line.strip())) for line in islice(filter(str.strip, saved), HEAD_LINES))
        if next(head, None) is not None:
            return self._json_lines(file, _lines(file, saved))
        try:
            return self._table(file, saved)
        except NoHeaderError as error:
            if re.match(r'\s*\[\s*\{\s*"', "".join(line[:100] for line in saved[:HEAD_LINES])):
                raise InputError(
                    f"{file.name} is a JSON array, and a log has one object a line; jq -c '.[]' converts it"
                ) from None
            if any(head):
                return self._json_lines(file, _lines(file, saved))
            if error.has_columns or not self._had_table:
                raise
        file.note("not a table, so each line is a letter")
        return self._plain(file, _lines(file, saved))

    def _table(self, file: TextFile, saved: list[str]) -> Log:
        from scatfact.formats.tables import Table

        table = Table(file, map(composed, saved), self._rule.columns)
        cells: list[str] = []
        events, lines = [], []
        for first, last, row, fault in table.rows():
            if fault:
                raise InputError(f"{file.where(first)}: {fault}")
            cells += map(row.__getitem__, table.columns)
            events.append("\n".join(saved[first - 1 : last]))
            lines.append(first)
        if "" in cells:
            line = lines[cells.index("") // len(table.columns)]
            file.note_once("empty cell", line, 'an empty cell is read as ""')
        word = tuple(self._letters_of_rows(file, cells, "cells"))
        return Log(file.name, word, events, lines, [saved[table.header_line - 1]])

    def _json_lines(self, file: TextFile, log: Log) -> Log:
        names = self._rule.columns
        cells: list[str] = []
        others = {}  # the lines that are no objects, such as a stack trace or a last line that was cut short
        for place, line in enumerate(log.word):
            if (record := json_object(line)) is None:
                others[place] = self._rule.letter_of(line)
            else:
                cells += [field_text(record, name) for name in names]
        if others:
            message = f"{len(others):,} of {len(log.word):,} lines are no JSON object; each is its own letter"
            file.note_once("no object", log.lines[min(others)], message)
        objects = len(cells) // len(names)
        for place, name in enumerate(names):
            if (lacking := cells[place :: len(names)].count("")) == objects and not self._had_table:
                fields = ", ".join(next(filter(None, map(json_object, log.word)), ()))
                raise InputError(
                    f"no line of {file.name} has the field {brief(name)}; the first has {fields}"
                )
            if lacking:
                file.note(
                    f"{lacking:,} of {objects:,} lines lack the field {brief(name)}; it is read as empty"
                )
        rows = iter(self._letters_of_rows(file, cells, "fields"))
        return log._replace(
            word=tuple(others[p] if p in others else next(rows) for p in range(len(log.word)))
        )

    def _letters_of_rows(self, file: TextFile, cells: list[str], noun: str) -> Iterable[str]:
        """The cells come row by row."""
        self._had_table = True
        self._note_misses(file, cells, noun)
        rows = zip(*[iter(cells)] * len(self._rule.columns), strict=True)
        return map(lru_cache(maxsize=2**16)(self._rule.letter_of_row), rows)


def _lines(file: TextFile, saved: list[str]) -> Log:
    """Each line that is not blank as its own letter."""
    events = list(filter(str.strip, saved))
    numbers: Sequence[int] = range(1, len(saved) + 1)
    if len(events) < len(saved):
        numbers = [number for number in numbers if saved[number - 1].strip()]
    return Log(file.name, tuple(map(composed, map(str.strip, events))), events, numbers)
