"""The words in a file: a sequence file, a word list, or one plain text, told apart by content."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, repeat
from typing import TYPE_CHECKING, Any

from scatfact.errors import InputError, Option
from scatfact.formats import advice
from scatfact.formats.automata import is_automaton, read_automaton
from scatfact.formats.bio.records import record_runs
from scatfact.formats.bio.residues import COMMENT
from scatfact.formats.choice import chosen, how_to_choose
from scatfact.formats.detection import sequence_format
from scatfact.formats.names import SEQUENCE_FORMATS, TABLE_FORMATS
from scatfact.formats.notation import Notation
from scatfact.formats.records import Record, Records, Words
from scatfact.formats.results import (
    COUNTED,
    COUNTED_EMPTY_WORD,
    json_words,
    opens_json,
    printed_words,
    without_counts,
)
from scatfact.formats.streams import text
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.structured import refuse_structured
from scatfact.formats.tables import Table, design_rows, design_table, split_at_returns
from scatfact.formats.wordlists import ListLines
from scatfact.limits import Limits
from scatfact.words import Word, brief
from scatfact.wordset import WordSet

if TYPE_CHECKING:  # only logs pay for importing it
    from scatfact.formats.log_reader import LogReader

_WRAP_WIDTHS = range(50, 101)
_JOIN_OR_LINES = ("; if it is a log, use ", advice.LINES, ", and if it is one long word, ", advice.JOIN)
_DESIGN_COLUMN = Option("column=", "--reference-column")
_PRINTED = Option("a command, with JSON or multiplicities", "--json, --top or --multiplicity")


class WordFile:
    """A file read under one notation, as one word, as a list of words, or as a stream of records."""

    def __init__(
        self, file: TextFile, notation: Notation, logs: LogReader | None, *, keep_case: bool, join: bool
    ) -> None:
        self.file, self._notation, self._logs = file, notation, logs
        self._keep_case, self._join = keep_case, join
        # Where it separates letters, a line may well start with the sign of a comment.
        has_comments = COMMENT not in (notation.separator or "") and file.input_format != "text"
        self._comment = COMMENT if has_comments and not logs else None

    def word(self, choice: str | None = None) -> Word:
        """The file's only word, or the one that `choice` names by its id or its number."""
        if choice is not None:
            return self.words(choice).words[0]
        lines = self._read_lines()
        found = _gathered(self._runs(lines, one=True))
        if not found.words:
            if self._notation.is_literal or any(line.lstrip().startswith("{") for line in lines):
                raise InputError(f"{self.file.name} lists no word, where one is wanted")
            self.file.note("empty, so read as the empty word")
            return self._notation.parse("")
        if len(found.words) > 1:
            noun = "records" if found.ids else "words, one a line"
            raise InputError.of(
                f"{self.file.name} has {len(found.words):,} {noun}, where one word is wanted; ",
                *how_to_choose(self.file, found),
                *(() if found.ids or not self._notation.is_text else _JOIN_OR_LINES),
            )
        return found.words[0]

    def words(self, choice: str | None = None, *, design: bool = False, column: str | None = None) -> Words:
        """All words of the file, or only the one that `choice` names.

        A `design` may be a table, which has its words in `column` or in one with a usual name.
        """
        found = _gathered(self._runs(self._read_lines(), design=design, column=column))
        return found if choice is None else chosen(self.file, found, choice)

    def words_or_automaton(self, limits: Limits | None) -> Words | WordSet[Any]:
        """All words of the file, which are not listed if it is an automaton in AT&T text."""
        lines = self._read_lines()
        if not lines:
            self.file.note("empty, so read as the set of no words")
        if is_automaton(self.file, lines, self._notation):
            return read_automaton(self.file, lines, self._notation, limits)
        return _gathered(self._runs(lines))

    def records(
        self, *, design: bool = False, column: str | None = None, lines: Iterable[str] | None = None
    ) -> Records:
        """The words one by one, in constant memory. One with no id is named by its number.

        `lines` are those of the file, if the caller has begun to read them.
        """
        if lines is None:  # only the whole file tells a log from a list
            lines = self._read_lines() if self._notation.is_log else self.file.stream_lines()
        return self._as_records(self._runs(lines, design=design, column=column))

    def references(self, choice: str | None = None, column: str | None = None) -> Records:
        """As `records` of a design, for one that is to be held whole. The limits of a whole file apply."""
        found = self.words(choice, design=True, column=column)
        ids = found.ids if choice is None or any(found.ids) else [choice]
        return self._as_records([found._replace(ids=ids)])

    def _as_records(self, runs: Iterable[Words]) -> Records:
        def named() -> Iterator[Iterator[tuple[str, Word, str | None]]]:
            done = 0
            for words, _, ids, qualities in runs:
                names: Iterable[str] = ids or map(str, count(done + 1))
                if not all(ids):
                    names = [name or str(number) for number, name in enumerate(ids, done + 1)]
                bare = map(tuple, words) if self._notation.is_log else words  # without a log's lines
                yield zip(names, bare, qualities or repeat(None), strict=False)
                done += len(words)

        plain = chain.from_iterable(named())
        records = Records(tuple.__new__, repeat(Record), plain)
        records.file, records.plain, records.kind = self.file, plain, str if self._notation.is_text else tuple
        return records

    def _read_lines(self) -> list[str]:
        return self.file.read_lines(compose=not self._notation.is_log)  # a log may be printed as it was saved

    def _runs(
        self, lines: Iterable[str], *, one: bool = False, design: bool = False, column: str | None = None
    ) -> Iterator[Words]:
        """The words, some at a time. If `one` is wanted, lines are more readily joined."""
        rest = iter(split_at_returns(list(lines)) if column and self._notation.is_log else lines)
        head = list(islice(rest, HEAD_LINES))
        if table := self._table(head, rest, design, column):
            rows = design_rows(self.file, table, self._notation)
            yield from (Words([word], [line], [name]) for name, word, line in rows)
        elif kind := self._format(head):
            runs = record_runs(kind, self.file, chain(head, rest), keep_case=self._keep_case)
            if first := next(runs, None):
                yield from chain([first], runs)
            elif self.file.input_format:
                raise InputError(f"{self.file.name} has no {kind} record")
        elif isinstance(lines, list) or self._join or len(head) < HEAD_LINES or self._may_be_json(head):
            yield self._text([*head, *rest], one=one)
        else:
            for block in self._listed(head, rest):
                yield Words(list(map(self._notation.parse, block)))

    def _table(self, head: list[str], rest: Iterator[str], design: bool, column: str | None) -> Table | None:
        notation, named = self._notation, self.file.input_format
        if column is not None or (named in TABLE_FORMATS and not notation.events.columns):
            if not (table := design_table(self.file, head, rest, column)):
                option = _DESIGN_COLUMN if design else advice.COLUMN
                raise InputError.of(f"{self.file.name} has no column sequence or seq; name one with ", option)
            return table
        if not design or named or notation.is_literal or notation.is_log or self._join:
            return None
        # What follows a quotation mark that stays open may be any text of a cell.
        unquoted = next((number for number, line in enumerate(head, 1) if line.count('"') % 2), None)
        return None if self._format(head[:unquoted]) else design_table(self.file, head, rest, None)

    def _may_be_json(self, head: list[str]) -> bool:
        """Whether the lines may make sense only all together."""
        if self.file.input_format:
            return self.file.input_format != "text"
        return opens_json(head) and not self._notation.is_literal

    def _listed(self, head: list[str], rest: Iterator[str]) -> Iterator[list[str]]:
        """The lines of a long plain list that are words, in constant memory."""
        lines: Iterator[str] = chain(head, rest)
        if self._notation.is_literal or self.file.input_format:
            lines = lines if self._notation.is_literal else filter(None, map(str.strip, lines))
            yield from iter(lambda: list(islice(lines, HEAD_LINES)), [])
            return
        self._check_plain(head)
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
            yield words

    def _format(self, head: list[str]) -> str | None:
        """The name of a sequence file's format."""
        if named := self.file.input_format:
            return SEQUENCE_FORMATS.get(named) if head else None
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

    def _text(self, saved: list[str], *, one: bool) -> Words:
        """The words of any file but a sequence file."""
        notation = self._notation
        if self.file.input_format in ("json", "att"):
            return self._json(saved)
        if notation.is_literal:
            self._check_tokens(saved)
            _note_other_forms(self.file, saved[:HEAD_LINES])
            words = [self._joined(saved)] if self._join else list(map(notation.parse, saved))
            return Words(words, range(1, len(words) + 1))
        lines = list(map(str.strip, map(text.composed, saved) if notation.is_log else saved))
        if not any(lines) or saved == [COUNTED_EMPTY_WORD]:  # how the set of only the empty word is printed
            return Words([notation.parse("")], [1]) if lines else Words([], [])
        if self.file.input_format and self._logs:
            return Words([self._logs.read(self.file, saved)], [1])
        numbers = [number for number, line in enumerate(lines, 1) if line and line[0] != self._comment]
        if len(numbers) < len(lines):
            lines = [lines[number - 1] for number in numbers]
        if self.file.input_format:
            self._check_tokens(lines)
            if self._join or (one and not notation.is_text):
                return Words([self._joined(lines)], numbers[:1])
            return Words(list(map(notation.parse, lines)), numbers)
        if lines and not self._join:
            if (listed := json_words(self.file, lines, notation)) is not None:
                return Words(listed, numbers[:1] * len(listed))
            lines = without_counts(self.file, lines, notation)
        self._check_plain(lines[:HEAD_LINES])
        if self._logs:
            if self._join or not self._logs.holds_words(self.file, lines, one=one):
                return Words([self._logs.read(self.file, saved)], numbers[:1])
        elif notation.is_text:
            lines, numbers = ListLines(self.file, lines[:HEAD_LINES]).words(lines, numbers)
        else:
            self._check_tokens(lines)
        if lines and self._is_one_word(lines, wanted=one):
            return Words([self._joined(lines)], numbers[:1])
        if notation.is_text:  # most of the time of a long list would go to these calls
            return Words([notation.parse(line) if line[0] == '"' else line for line in lines], numbers)
        return Words(list(map(notation.parse, lines)), numbers)

    def _json(self, saved: list[str]) -> Words:
        if self.file.input_format == "att":
            raise InputError.of(
                f"{self.file.name} is an automaton; where a set may stand, write ", advice.SET_FILE
            )
        lines = list(filter(None, map(str.strip, saved)))
        if (listed := json_words(self.file, lines, self._notation)) is None:
            raise InputError(f"{self.file.name} is neither a command's JSON nor a JSON array of words")
        return Words(listed, [1] * len(listed))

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
        self.file.note(
            *[f"read as {wrapped}"] if wanted else [f"read as a list; if it is {wrapped}, use ", advice.JOIN]
        )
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
        file.note("it looks like the output of ", _PRINTED, "; ", advice.LITERAL, " reads all as letters")


def _check_not_a_list(file: TextFile, printed: list[Word]) -> None:
    """Lines of tokens that are about to be joined may be the several words that a command has printed."""
    if len(set(printed)) < max(len(printed), 2):
        return
    choice = ("choose one, as in ", advice.first_word(file.path))
    if len({tuple(sorted(word)) for word in printed}) == 1:
        raise file.mistaken(
            "may be one word or several with the same tokens; use ", advice.JOIN, ", or ", *choice
        )
    if len(printed[0]) > 1:
        file.note("read as one word; if each line is a word, ", *choice)


def _gathered(runs: Iterable[Words]) -> Words:
    columns: list[list[Any]] = [[] for _ in Words._fields]
    for run in runs:
        for column, more in zip(columns, run, strict=True):
            column += more
    return Words(*columns)


def _looks_wrapped(lines: list[str]) -> bool:
    """Full lines of letters at a usual width and a shorter last one, which a list of words rarely has."""
    width = len(lines[0])
    return (
        width in _WRAP_WIDTHS
        and len(lines[-1]) < width
        and all(len(line) == width for line in lines[:-1])
        and all(map(str.isalnum, lines))
    )
