"""The words in a file: a sequence file, a word list, or one plain text, told apart by content."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice
from typing import Any, NamedTuple, TypeAlias

from scatfact.errors import InputError
from scatfact.formats.automata import is_automaton, read_automaton
from scatfact.formats.bio.fixed_records import OrdinaryRecords
from scatfact.formats.bio.residues import COMMENT
from scatfact.formats.bio.sequences import Entry, read_sequences
from scatfact.formats.detection import sequence_format
from scatfact.formats.logs import Log, LogReader
from scatfact.formats.notation import Notation
from scatfact.formats.results import json_words, refuse_json, without_counts
from scatfact.formats.streams import text
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.wordlists import ListLines
from scatfact.limits import Limits
from scatfact.words import Word, brief
from scatfact.wordset import WordSet

Record: TypeAlias = tuple[str, Word]  # id and word; a plain tuple is the quickest to send to a worker
_WRAP_WIDTHS = range(50, 101)
_JOIN_OR_LINES = "; if it is a log, use --lines, and if it is one long word, --join"


class Words(NamedTuple):
    """A file's words in columns, which are much quicker to build than a record for each."""

    words: list[Word]
    lines: Sequence[int]
    ids: Sequence[str] = ()  # only a sequence file has them


class WordFile:
    """A file read under one notation, as one word, as a list of words, or as a stream of records."""

    def __init__(
        self, file: TextFile, logs: LogReader, *, keep_case: bool = False, join: bool = False
    ) -> None:
        self.file = file
        self.log: Log | None = None  # once the file has been read as one
        self._logs = logs
        self._notation = logs.notation
        self._keep_case = keep_case
        self._join = join
        # Under --separator ';' a line may well start with one.
        self._comment = (
            None if logs.notation.is_log or COMMENT in (logs.notation.separator or "") else COMMENT
        )

    def word(self, choice: str | None = None) -> Word:
        """The file's only word, or the one that `choice` names by its id or its number."""
        found = self.words(choice) if choice is not None else self._parse(self._read_lines(), one=True)
        if not found.words:
            self.file.note("empty, so read as the empty word")
            return self._notation.parse("")
        if len(found.words) > 1:
            noun = "records" if found.ids else "words, one a line"
            raise InputError(
                f"{self.file.name} has {len(found.words):,} {noun}, "
                f"where one word is wanted; {self._how_to_choose(found)}"
                + ("" if found.ids or not self._notation.is_text else _JOIN_OR_LINES)
            )
        return found.words[0]

    def words(self, choice: str | None = None) -> Words:
        """All words of the file, or only the one that `choice` names."""
        found = self._parse(self._read_lines(), one=False)
        if choice is None:
            return found
        index = self._index(found, choice)
        return Words(*(column[index : index + 1] for column in found))  # type: ignore[arg-type]

    def words_or_automaton(self, limits: Limits | None) -> Words | WordSet[Any]:
        """All words of the file, which are not listed if it is an automaton in AT&T text."""
        lines = self._read_lines()
        if not lines:
            self.file.note("empty, so read as the set of no words")
        if is_automaton(self.file, lines, self._notation):
            return read_automaton(self.file, lines, self._notation, limits)
        return self._parse(lines, one=False)

    def records(self) -> Iterator[Record]:
        """The words one by one, in constant memory. One with no id is named by its number."""
        return chain.from_iterable(self._record_runs())  # so that no Python runs for each record

    def _record_runs(self) -> Iterator[Iterable[Record]]:
        if self._notation.is_log:  # only the whole file tells a log from a list
            yield _numbered(self.words().words)
            return
        rest = self.file.stream_lines()
        head = list(islice(rest, HEAD_LINES))
        if (kind := self._format(head)) is None:
            yield _numbered(map(self._notation.parse, self._listed(chain(head, rest))))
            return
        ordinary = OrdinaryRecords(kind, chain(head, rest))
        for ids, sequences in ordinary:
            yield zip(ids, self._cased(sequences), strict=True)
        entries = enumerate(self._other_records(kind, ordinary), ordinary.count + 1)
        yield ((name or str(number), sequence) for number, (name, sequence, _) in entries)

    def _listed(self, lines: Iterator[str]) -> Iterator[str]:
        """The lines of a plain list that are words, in constant memory."""
        numbered = enumerate(map(str.strip, lines), 1)
        filled = ((number, line) for number, line in numbered if line and line[0] != self._comment)
        listing = None
        while block := list(islice(filled, HEAD_LINES)):
            words = without_counts(self.file, [line for _, line in block], self._notation)
            if not listing:
                refuse_json(self.file, words[0], self._notation)
            if self._notation.is_text:
                listing = listing or ListLines(self.file, words)
                words = listing.words(words, [number for number, _ in block])[0]
            yield from words

    def _format(self, head: list[str]) -> str | None:
        kind = sequence_format(self.file, head, joining=self._join) if self._notation.is_text else None
        if kind is None:
            _note_surprises(self.file, "\n".join(map(str.strip, head)), self._notation)
        return kind

    def _cased(self, sequences: list[str]) -> Iterable[str]:
        return (
            sequences
            if self._keep_case or "".join(sequences).encode().isupper()
            else map(str.upper, sequences)
        )

    def _other_records(self, kind: str, ordinary: OrdinaryRecords) -> Iterator[Entry]:
        if ordinary.rest:
            for name, sequence, line in read_sequences(kind, self.file, ordinary.rest, ordinary.line):
                yield name, sequence if self._keep_case else sequence.upper(), line

    def _sequences(self, kind: str, lines: list[str]) -> Words:
        ids: list[str] = []
        words: list[Word] = []
        ordinary = OrdinaryRecords(kind, lines)
        for names, sequences in ordinary:
            ids += names
            words += self._cased(sequences)
        starts = [place * ordinary.step + 1 for place in range(ordinary.count)]
        for name, sequence, line in self._other_records(kind, ordinary):
            ids.append(name)
            words.append(sequence)
            starts.append(line)
        return Words(words, starts, ids)

    def _read_lines(self) -> list[str]:
        return self.file.read_lines(compose=not self._notation.is_log)  # a log may be printed as it was saved

    def _parse(self, saved: list[str], *, one: bool) -> Words:
        """If `one` is wanted, lines are more readily joined."""
        notation = self._notation
        if kind := self._format(saved[:HEAD_LINES]):
            return self._sequences(kind, saved)
        lines = list(map(str.strip, map(text.composed, saved) if notation.is_log else saved))
        if not any(lines):  # a blank line is how the set of only the empty word is printed
            return Words([notation.parse("")], [1]) if lines else Words([], [])
        numbers = [number for number, line in enumerate(lines, 1) if line and line[0] != self._comment]
        if len(numbers) < len(lines):
            lines = [lines[number - 1] for number in numbers]
        if lines and not self._join:
            if (listed := json_words(self.file, lines, notation)) is not None:
                return Words(listed, numbers[:1] * len(listed))
            lines = without_counts(self.file, lines, notation)
        if notation.is_log:
            if self._join or not self._logs.holds_words(self.file, lines, one=one):
                self.log = self._logs.read(self.file, saved)
                return Words([self.log.word], numbers[:1])
        elif notation.is_text:
            lines, numbers = ListLines(self.file, lines[:HEAD_LINES]).words(lines, numbers)
        else:
            self.file.check_parts(sum(len(notation.split(line, text.MAX_PARTS)) for line in lines), "tokens")
        if lines and self._is_one_word(lines, wanted=one):
            return Words([self._joined(lines)], numbers[:1])
        if notation.is_text:  # most of the time of a long list would go to these calls
            return Words([notation.parse(line) if line[0] == '"' else line for line in lines], numbers)
        return Words(list(map(notation.parse, lines)), numbers)

    def _is_one_word(self, lines: list[str], *, wanted: bool) -> bool:
        if self._join:
            return True
        if not self._notation.is_text:
            return wanted and not self._notation.is_log
        if not _looks_wrapped(lines):
            return False
        wrapped = f"one word wrapped at {len(lines[0])} letters"
        self.file.note(f"read as {wrapped}" if wanted else f"read as a list; if it is {wrapped}, use --join")
        return wanted

    def _joined(self, lines: list[str]) -> Word:
        parts = map(self._notation.parse, lines)
        return "".join(map(str, parts)) if self._notation.is_text else tuple(chain.from_iterable(parts))

    def _index(self, found: Words, choice: str) -> int:
        named = [index for index, name in enumerate(found.ids) if name == choice]
        number = choice.removeprefix("#")
        if not named and number.isdecimal() and len(number) < 10 and 1 <= int(number) <= len(found.words):
            return int(number) - 1
        # An accession is enough for an id such as gi|2765658|emb|Z78533.1|CIZ78533.
        named = named or [index for index, name in enumerate(found.ids) if choice in name.split("|")]
        if not named:
            advice = self._how_to_choose(found) if found.words else "it is empty"
            raise InputError(
                f"{self.file.name} has no {'record' if found.ids else 'word'} {brief(choice)}; {advice}"
            )
        if len({found.words[index] for index in named}) > 1:
            numbers = ", ".join(f"#{index + 1}" for index in named[:5]) + ", ..." * (len(named) > 5)
            raise InputError(
                f"{self.file.name} has different records named {brief(choice)} ({numbers}); "
                f"choose one by its number, as in '@{self.file.path}:#{named[0] + 1}'"
            )
        return named[0]

    def _how_to_choose(self, found: Words) -> str:
        by_number = f"by its number from 1 to {len(found.words)}, as in @{self.file.path}:1"
        if not any(found.ids):
            return f"choose one {by_number}"
        return f"choose one with @FILE:ID (the first id is {brief(found.ids[0], 60)}) or {by_number}"


def _note_surprises(file: TextFile, head: str, notation: Notation) -> None:
    """What becomes part of the letters, though the eye passes over it."""
    if "\x1b[" in head:
        file.note("its colour codes for a terminal are read as text")
    if "\xa0" in head and (notation.is_log or notation.separator):
        file.note("it has no-break spaces, which differ from plain ones")
    if (separator := notation.separator) and not notation.is_log and not head.startswith("["):
        if f'{separator}"' in head or head.startswith('"'):
            file.note("its quotation marks are read as text, and do not shield a separator")
        elif separator not in head and any(other in head for other in ",;\t"):
            file.note(f"it has no {brief(separator)}, so each line is a single letter")


def _numbered(words: Iterable[Word]) -> Iterator[Record]:
    return zip(map(str, count(1)), words, strict=False)


def _looks_wrapped(lines: list[str]) -> bool:
    """Full lines of letters at a usual width and a shorter last one, which a list of words rarely has."""
    width = len(lines[0])
    return (
        width in _WRAP_WIDTHS
        and len(lines[-1]) < width
        and all(len(line) == width for line in lines[:-1])
        and all(map(str.isalnum, lines))
    )
