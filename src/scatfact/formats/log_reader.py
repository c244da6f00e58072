"""From the lines of a file, or from typed events, to a `Log`."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from scatfact.errors import InputError
from scatfact.formats import advice, log_formats
from scatfact.formats.events import uncoloured
from scatfact.formats.log_formats import SYNTAXES, Directives, Entry, Syntax
from scatfact.formats.logs import Fields, Log
from scatfact.formats.notation import Notation
from scatfact.formats.streams.text import HEAD_LINES, TextFile, composed
from scatfact.formats.tables import NoHeaderError, Table, split_at_returns
from scatfact.words import brief

_GREP_SIGNS = r"\\[<>+?{|]"  # operators for grep, and plain characters for Python


class _Events(NamedTuple):
    """The lines of a file that become letters."""

    file: TextFile
    lines: Sequence[str]  # as they were saved
    numbers: Sequence[int]
    header: Sequence[str] = ()

    def text(self, position: int) -> str:
        return composed(self.lines[position].strip())

    def texts(self) -> list[str]:
        return list(map(composed, map(str.strip, self.lines)))

    def as_log(self, letters: Iterable[str], hidden: Callable[[int], Fields]) -> Log:
        name, header = self.file.name, self.header
        return Log(letters, lines=self.lines, numbers=self.numbers, name=name, header=header, hidden=hidden)


class LogReader:
    """Reads the logs of one command. What the earlier ones held settles what a later one may mean."""

    def __init__(self, notation: Notation, input_format: str | None = None) -> None:
        self.notation = notation
        self._format = input_format
        self._rule = notation.events
        self._syntax = SYNTAXES.get(input_format or "jsonl", SYNTAXES["jsonl"])
        self._letters: set[str] = set()  # of all logs so far
        self._array_letters: set[str] = set()  # the letters of logs that have JSON arrays for lines
        self._had_table = False

    def typed(self, text: str) -> Log:
        """Typed events. One that is already a letter of an earlier word is not cut down a second time."""
        text = composed(text)
        if not self._is_event(text) and (listed := self.notation.unquote(text)) is not None:
            log = Log(map(str, listed))
        else:
            events = [text] if self._is_event(text) else self.notation.split(text)
            cut = list(map(self._typed_event, events))
            log = Log([letter for letter, _ in cut], hidden=lambda position: dict(cut[position][1]))
        self._letters.update(log)
        return log

    def _typed_event(self, event: str) -> tuple[str, Fields]:
        if event in self._letters:
            return event, {}
        if self._rule.columns and (entry := self._syntax.entry(event)) is not None:
            cells = [self._syntax.cell(entry, name) for name in self._rule.columns]
            if any(cells):
                return self._rule.letter_of_row(cells), self._hidden(cells, self._syntax.cells(entry))
        return self._rule.letter_of_typed(event), self._hidden([event], {})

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
            file.note(
                "read as a log; if its lines are words, choose one, as in ", advice.first_word(file.path)
            )
        return False

    def _is_event(self, line: str) -> bool:
        """A JSON array is one more event of such a log, unless it lists letters of that log."""
        word = self.notation.unquote(line) if self._array_letters else None
        return word is not None and not self._array_letters.issuperset(word)

    def read(self, file: TextFile, saved: list[str]) -> Log:
        if self._format in ("zeek", "w3c"):
            log = self._below_directives(file, saved, self._format)
        elif self._rule.columns and self._format != "text":
            log = self._columns(file, saved)
        else:
            log = self._plain(_filled(file, saved))
        if self._rule.masks and "" in log:
            file.note_once(
                "all masked",
                log.numbers[log.index("")],
                f"nothing is left to compare of {log.count(''):,} of {len(log):,} lines, ",
                'which are all the letter ""',
                *("; ", advice.COLUMN, " compares JSON fields") * (log.lines[0][:1] == "{"),
            )
        self._letters.update(log)
        return log

    def _plain(self, events: _Events) -> Log:
        """A letter for each line."""
        rule = self._rule
        letters = texts = events.texts()
        if number := next((n for n, text in zip(events.numbers, texts, strict=True) if "\r" in text), None):
            events.file.note_once("return", number, "a carriage return inside a line is kept as text")
        if rule.key or rule.masks or rule.drops_colours:
            self._note_misses(events.file, texts, "lines")
            letter_of = rule.letter_of_typed if rule.columns else rule.letter_of
            letters = list(map(sys.intern, map(letter_of, texts)))
            self._note_cut_letters(events, texts, letters)
        if any(line[:1] == "[" and self.notation.unquote(line) is not None for line in texts):
            self._array_letters.update(letters)
        return events.as_log(letters, lambda position: dict(enumerate(rule.hidden_in(events.text(position)))))

    def _note_cut_letters(self, events: _Events, texts: Sequence[str], letters: Sequence[str]) -> None:
        """A file may list letters rather than lines, and the key would then cut them a second time."""
        for text, letter, line in zip(texts if self._letters else (), letters, events.numbers, strict=False):
            if text != letter and text in self._letters:
                message = f"{brief(text)} is read as {brief(letter)}; a JSON array keeps letters as they are"
                events.file.note_once("cut letter", line, message)
                return

    def _note_misses(self, file: TextFile, texts: Sequence[str], noun: str) -> None:
        if (key := self._rule.key) and (unmatched := sum(not key.search(text) for text in texts)):
            file.note(advice.KEY, f" misses {unmatched:,} of {len(texts):,} {noun}; each is its own letter")
        for mask in () if self._letters else self._rule.masks:
            if (sign := re.search(_GREP_SIGNS, mask.pattern)) and not any(map(mask.search, texts)):
                file.note(advice.MASK, f" matches nothing; unlike in grep, {sign[0]} is a plain {sign[0][1]}")

    def _below_directives(self, file: TextFile, saved: list[str], kind: str) -> Log:
        table = Directives(file, saved, kind)
        if not table.has_names:
            if self._letters and not table.header:
                return self._without_fields(file, saved)
            raise InputError(f"{file.name} is no {kind} log: no line above its rows names their fields")
        events = _Events(file, [saved[number - 1] for number in table.numbers], table.numbers, table.header)
        if not self._rule.columns:
            return self._plain(events)
        return self._entries(events, log_formats.ROWS, table.entry)

    def _columns(self, file: TextFile, saved: list[str]) -> Log:
        head = [composed(line.strip()) for line in islice(filter(str.strip, saved), HEAD_LINES)]
        entries = map(self._syntax.entry, head)
        if self._format in SYNTAXES:
            if any(entries) or not head:
                return self._lines_of_fields(file, saved)
            if not self._had_table:
                raise InputError(f"{file.name} is not {self._format}: it starts with {brief(head[0], 200)}")
            return self._without_fields(file, saved)
        if not self._format and next(entries, None) is not None:
            return self._lines_of_fields(file, saved)
        try:
            return self._table(file, saved)
        except NoHeaderError as error:
            if re.match(r'\s*\[\s*\{\s*"', "".join(line[:100] for line in head)):
                raise InputError(
                    f"{file.name} is a JSON array, and a log has one object a line; jq -c '.[]' converts it"
                ) from None
            if not self._format and any(entries):
                return self._lines_of_fields(file, saved)
            if not self._letters.issuperset(head):
                log_formats.refuse_unnamed(file, head, self._rule.columns)
            if error.has_columns or not self._had_table:
                raise
        return self._without_fields(file, saved)

    def _without_fields(self, file: TextFile, saved: list[str]) -> Log:
        """Beside a table, a job may be a plain list of letters."""
        file.note("not a table, so each line is a letter")
        return self._plain(_filled(file, saved))

    def _table(self, file: TextFile, saved: list[str]) -> Log:
        saved = split_at_returns(saved)
        table = Table(file, map(composed, saved), self._rule.columns)
        if table.names[0] == "#fields" and not self._format:  # each name would stand above the next column
            log_formats.refuse_unnamed(file, ["\t".join(table.names)])
        cells: list[str] = []
        lines, numbers = [], []
        for first, last, row, fault in table.rows():
            if fault:
                raise InputError(f"{file.where(first)}: {fault}")
            cells += map(row.__getitem__, table.columns)
            lines.append("\n".join(saved[first - 1 : last]))
            numbers.append(first)
        if "" in cells:
            line = numbers[cells.index("") // len(table.columns)]
            file.note_once("empty cell", line, 'an empty cell is read as ""')

        def hidden(position: int) -> Fields:
            row = table.cells_of(composed(lines[position]))
            named = dict(zip(table.names, row, strict=False))
            return self._hidden(map(row.__getitem__, table.columns), named)

        events = _Events(file, lines, numbers, saved[table.header_line - 1 : table.header_end])
        return events.as_log(self._letters_of_rows(file, cells, "cells"), hidden)

    def _lines_of_fields(self, file: TextFile, saved: list[str]) -> Log:
        events, entry = _filled(file, saved), self._syntax.entry
        return self._entries(events, self._syntax, lambda position: entry(events.text(position)))

    def _entries(self, events: _Events, syntax: Syntax, entry_at: Callable[[int], Entry | None]) -> Log:
        file, names, positions = events.file, self._rule.columns, range(len(events.lines))
        cells: list[str] = []
        others = {}  # the lines that have no fields, such as a stack trace or a last line that was cut short
        for position, entry in enumerate(map(entry_at, positions)):
            if entry is None:
                others[position] = self._rule.letter_of(events.text(position))
            else:
                cells += [syntax.cell(entry, name) for name in names]
        if others:
            message = (
                f"{len(others):,} of {len(positions):,} lines are no {syntax.noun}; each is its own letter"
            )
            file.note_once("no fields", events.numbers[min(others)], message)
        first = next(filter(None, map(entry_at, positions)), {})
        for place, name in enumerate(names):
            self._check_field(file, first, name, cells[place :: len(names)])

        def hidden(position: int) -> Fields:
            if (entry := entry_at(position)) is None:
                return self._hidden([events.text(position)], {})
            return self._hidden((syntax.cell(entry, name) for name in names), syntax.cells(entry))

        rows = iter(self._letters_of_rows(file, cells, "fields"))
        return events.as_log((others[p] if p in others else next(rows) for p in positions), hidden)

    def _check_field(self, file: TextFile, first: Entry, name: str, cells: list[str]) -> None:
        if not self._format:
            log_formats.refuse_journal(file, first, name, cells)
        if not (lacking := cells.count("")):
            return
        if lacking == len(cells) and not self._had_table:
            raise InputError(
                f"no line of {file.name} has the field {brief(name)}; the first has {', '.join(first)}"
            )
        file.note(f"{lacking:,} of {len(cells):,} lines lack the field {brief(name)}; it is read as empty")

    def _letters_of_rows(self, file: TextFile, cells: list[str], noun: str) -> Iterable[str]:
        """The cells come row by row."""
        self._had_table = True
        self._note_misses(file, cells, noun)
        rows = zip(*[iter(cells)] * len(self._rule.columns), strict=True)
        return map(lru_cache(maxsize=2**16)(self._rule.letter_of_row), rows)

    def _hidden(self, compared: Iterable[str], cells: Mapping[str, str]) -> Fields:
        """What is masked in the compared cells of a row, and the others of all its cells."""
        fields: Fields = {}
        if self._rule.key or self._rule.masks:
            fields.update(enumerate([run for cell in compared for run in self._rule.hidden_in(cell)]))
        for name, cell in cells.items():
            if cell and not _is_compared(name, self._rule.columns):
                fields[name] = uncoloured(cell)
        return fields


@lru_cache(maxsize=2**12)
def _is_compared(name: str, columns: tuple[str, ...]) -> bool:
    """Whether a field is one of these columns, or lies inside one."""
    return f"{name}.".casefold().startswith(tuple(f"{column}.".casefold() for column in columns))


def _filled(file: TextFile, saved: list[str]) -> _Events:
    """The lines that are not blank."""
    lines = list(filter(str.strip, saved))
    numbers: Sequence[int] = range(1, len(saved) + 1)
    if len(lines) < len(saved):
        numbers = [number for number in numbers if saved[number - 1].strip()]
    return _Events(file, lines, numbers)
