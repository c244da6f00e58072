"""The words in a file: a sequence file, a word list, or one plain text, told apart by content."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, repeat
from typing import Any, TypeAlias

from scatfact.errors import InputError
from scatfact.formats.automata import is_automaton, read_automaton
from scatfact.formats.bio.records import Run, record_runs
from scatfact.formats.bio.residues import COMMENT
from scatfact.formats.choice import Words, chosen, how_to_choose
from scatfact.formats.detection import sequence_format
from scatfact.formats.logs import Log, LogReader
from scatfact.formats.notation import Notation
from scatfact.formats.results import COUNTED, COUNTED_EMPTY_WORD, json_words, printed_words, without_counts
from scatfact.formats.streams import text
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.structured import refuse_structured
from scatfact.formats.tables import Columns, read_column
from scatfact.formats.wordlists import ListLines
from scatfact.limits import Limits
from scatfact.words import Word, brief
from scatfact.wordset import WordSet

Record: TypeAlias = tuple[str, Word]  # id and word; a plain tuple is the quickest to send to a worker
Read: TypeAlias = tuple[str, Word, str]  # with its qualities, which are empty except in FASTQ
_WRAP_WIDTHS = range(50, 101)
_JOIN_OR_LINES = "; if it is a log, use --lines, and if it is one long word, --join"


class WordFile:
    """A file read under one notation, as one word, as a list of words, or as a stream of reads."""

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
        if choice is not None:
            return self.words(choice).words[0]
        lines = self._read_lines()
        found = self._parse(lines, one=True)
        if not found.words:
            if self._notation.is_literal or any(line.lstrip().startswith("{") for line in lines):
                raise InputError(f"{self.file.name} lists no word, where one is wanted")
            self.file.note("empty, so read as the empty word")
            return self._notation.parse("")
        if len(found.words) > 1:
            noun = "records" if found.ids else "words, one a line"
            raise InputError(
                f"{self.file.name} has {len(found.words):,} {noun}, "
                f"where one word is wanted; {how_to_choose(self.file, found)}"
                + ("" if found.ids or not self._notation.is_text else _JOIN_OR_LINES)
            )
        return found.words[0]

    def words(self, choice: str | None = None, *, table: Columns | None = None) -> Words:
        """All words of the file, or only the one that `choice` names. It may be a `table` of such columns."""
        found = self._parse(self._read_lines(), one=False, table=table)
        return found if choice is None else chosen(self.file, found, choice)

    def words_or_automaton(self, limits: Limits | None) -> Words | WordSet[Any]:
        """All words of the file, which are not listed if it is an automaton in AT&T text."""
        lines = self._read_lines()
        if not lines:
            self.file.note("empty, so read as the set of no words")
        if is_automaton(self.file, lines, self._notation):
            return read_automaton(self.file, lines, self._notation, limits)
        return self._parse(lines, one=False)

    def reads(self) -> Iterator[Read]:
        """The words one by one, in constant memory. One with no id is named by its number."""
        return chain.from_iterable(self._runs_of_reads())  # so that no Python runs for each read

    def _runs_of_reads(self) -> Iterator[Iterable[Read]]:
        if self._notation.is_log:  # only the whole file tells a log from a list
            yield _numbered(self.words().words)
            return
        rest = self.file.stream_lines()
        head = list(islice(rest, HEAD_LINES))
        if kind := self._format(head):
            done = 0
            for ids, sequences, qualities, _ in self._records(kind, chain(head, rest)):
                names = ids if all(ids) else [name or str(n) for n, name in enumerate(ids, done + 1)]
                yield zip(names, sequences, qualities, strict=True)
                done += len(ids)
        elif self._join or len(head) < HEAD_LINES:
            yield _numbered(self._text([*head, *rest], one=False).words)
        elif self._notation.is_literal:
            yield _numbered(map(self._notation.parse, chain(head, rest)))
        else:
            self._check_plain(head)
            yield _numbered(map(self._notation.parse, self._listed(chain(head, rest))))

    def _listed(self, lines: Iterator[str]) -> Iterator[str]:
        """The lines of a long plain list that are words, in constant memory."""
        numbered = enumerate(map(str.strip, lines), 1)
        filled = ((number, line) for number, line in numbered if line and line[0] != self._comment)
        listing, has_counts = None, True
        while block := list(islice(filled, HEAD_LINES)):
            texts = [line for _, line in block]
            words = without_counts(self.file, texts, self._notation) if has_counts else texts
            has_counts = words != texts
            if self._notation.is_text:
                listing = listing or ListLines(self.file, words)
                words = listing.words(words, [number for number, _ in block])[0]
            yield from words

    def _format(self, head: list[str]) -> str | None:
        """The name of a sequence file's format."""
        if self._notation.is_literal or not self._notation.is_text:
            return None
        kind = sequence_format(self.file, head)
        if kind and not self._join:
            refuse_structured(self.file, head, self._notation)  # it may have any text in it
        if kind and printed_words(head, self._notation):
            raise self.file.mistaken(f"may be words or a {kind} file; for that, end it with a blank line")
        return kind

    def _check_plain(self, head: list[str]) -> None:
        if not (self._notation.is_log or self._join):
            refuse_structured(self.file, head, self._notation)
        _note_surprises(self.file, "\n".join(map(str.strip, head)), self._notation)

    def _records(self, kind: str, lines: Iterable[str]) -> Iterator[Run]:
        return record_runs(kind, self.file, lines, keep_case=self._keep_case)

    def _column(self, lines: list[str], table: Columns) -> Words | None:
        if not table.required and (self._notation.is_literal or self._notation.is_log or self._join):
            return None
        if (rows := read_column(self.file, lines, table, self._notation)) is None:
            return None
        return Words([row[1] for row in rows], [row[2] for row in rows], [row[0] for row in rows])

    def _read_lines(self) -> list[str]:
        return self.file.read_lines(compose=not self._notation.is_log)  # a log may be printed as it was saved

    def _parse(self, saved: list[str], *, one: bool, table: Columns | None = None) -> Words:
        """If `one` is wanted, lines are more readily joined."""
        kind = None if table and table.required else self._format(saved[:HEAD_LINES])
        if not kind:
            return (table and self._column(saved, table)) or self._text(saved, one=one)
        ids: list[str] = []
        words: list[Word] = []
        starts: list[int] = []
        for names, sequences, _, lines in self._records(kind, saved):
            ids += names
            words += sequences
            starts += lines
        return Words(words, starts, ids)

    def _text(self, saved: list[str], *, one: bool) -> Words:
        """The words of any file but a sequence file."""
        notation = self._notation
        if notation.is_literal:
            self._check_tokens(saved)
            _note_other_forms(self.file, saved[:HEAD_LINES])
            words = [self._joined(saved)] if self._join else list(map(notation.parse, saved))
            return Words(words, range(1, len(words) + 1))
        lines = list(map(str.strip, map(text.composed, saved) if notation.is_log else saved))
        if not any(lines) or saved == [COUNTED_EMPTY_WORD]:  # how the set of only the empty word is printed
            return Words([notation.parse("")], [1]) if lines else Words([], [])
        numbers = [number for number, line in enumerate(lines, 1) if line and line[0] != self._comment]
        if len(numbers) < len(lines):
            lines = [lines[number - 1] for number in numbers]
        if lines and not self._join:
            if (listed := json_words(self.file, lines, notation)) is not None:
                return Words(listed, numbers[:1] * len(listed))
            lines = without_counts(self.file, lines, notation)
        self._check_plain(lines[:HEAD_LINES])
        if notation.is_log:
            if self._join or not self._logs.holds_words(self.file, lines, one=one):
                self.log = self._logs.read(self.file, saved)
                return Words([self.log.word], numbers[:1])
        elif notation.is_text:
            lines, numbers = ListLines(self.file, lines[:HEAD_LINES]).words(lines, numbers)
        else:
            self._check_tokens(lines)
        if lines and self._is_one_word(lines, wanted=one):
            return Words([self._joined(lines)], numbers[:1])
        if notation.is_text:  # most of the time of a long list would go to these calls
            return Words([notation.parse(line) if line[0] == '"' else line for line in lines], numbers)
        return Words(list(map(notation.parse, lines)), numbers)

    def _check_tokens(self, lines: list[str]) -> None:
        if not self._notation.is_text:
            count = sum(len(self._notation.split(line, text.MAX_PARTS)) for line in lines)
            self.file.check_parts(count, "tokens")

    def _is_one_word(self, lines: list[str], *, wanted: bool) -> bool:
        if self._join:
            return True
        if self._notation.is_log:
            return False
        if not self._notation.is_text:
            if wanted and len(lines) > 1:
                _check_not_a_list(self.file, printed_words(lines, self._notation))
            return wanted
        if not _looks_wrapped(lines):
            return False
        wrapped = f"one word wrapped at {len(lines[0])} letters"
        self.file.note(f"read as {wrapped}" if wanted else f"read as a list; if it is {wrapped}, use --join")
        return wanted

    def _joined(self, lines: list[str]) -> Word:
        parts = map(self._notation.parse, lines)
        return "".join(map(str, parts)) if self._notation.is_text else tuple(chain.from_iterable(parts))


def _note_surprises(file: TextFile, head: str, notation: Notation) -> None:
    """What becomes part of the letters, though the eye passes over it."""
    if "\xa0" in head and (notation.is_log or notation.separator):
        file.note("it has no-break spaces, which differ from plain ones")
    if (separator := notation.separator) and not notation.is_log and not head.startswith("["):
        if f'{separator}"' in head or head.startswith('"'):
            file.note("its quotation marks are read as text, and do not shield a separator")
        elif separator not in head and any(other in head for other in ",;\t"):
            file.note(f"it has no {brief(separator)}, so each line is a single letter")


def _note_other_forms(file: TextFile, head: list[str]) -> None:
    if head and (head[0].startswith('{"size": "') or all(map(COUNTED.fullmatch, head))):
        file.note(
            "it looks like the output of --json, --top or --multiplicity; --literal reads all as letters"
        )


def _check_not_a_list(file: TextFile, printed: list[Word]) -> None:
    """Lines of tokens that are about to be joined may be the several words that a command has printed."""
    if len(set(printed)) < max(len(printed), 2):
        return
    choice = f"choose one, as in @{file.path}:1"
    if len({tuple(sorted(word)) for word in printed}) == 1:
        raise file.mistaken(f"may be one word or several with the same tokens; use --join, or {choice}")
    if len(printed[0]) > 1:
        file.note(f"read as one word; if each line is a word, {choice}")


def _numbered(words: Iterable[Word]) -> Iterator[Read]:
    return zip(map(str, count(1)), words, repeat(""), strict=False)


def _looks_wrapped(lines: list[str]) -> bool:
    """Full lines of letters at a usual width and a shorter last one, which a list of words rarely has."""
    width = len(lines[0])
    return (
        width in _WRAP_WIDTHS
        and len(lines[-1]) < width
        and all(len(line) == width for line in lines[:-1])
        and all(map(str.isalnum, lines))
    )
