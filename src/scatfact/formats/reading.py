"""The door through which a file becomes words, for Python and for the commands."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, TypeAlias, TypedDict, Unpack

from scatfact.errors import InputError, remark
from scatfact.formats import advice
from scatfact.formats.events import DATES, NUMBERS, EventRule
from scatfact.formats.names import INPUT_FORMATS, LOG_FORMATS, PROGRAM_LOGS, SEQUENCE_FORMATS
from scatfact.formats.notation import LiteralNotation, Notation
from scatfact.words import Word, brief

if TYPE_CHECKING:  # typed words must not pay for importing these
    from scatfact.formats.log_reader import LogReader
    from scatfact.formats.logs import Log
    from scatfact.formats.records import Record
    from scatfact.formats.streams.text import TextFile
    from scatfact.formats.wordfiles import WordFile

Source: TypeAlias = str | os.PathLike[str] | IO[Any]
Expression: TypeAlias = str | re.Pattern[str]


class ReadingOptions(TypedDict, total=False):
    """The command line's options for reading, as keywords."""

    tokens: bool
    separator: str | None
    lines: bool
    key: Expression | None
    masks: Iterable[Expression]
    mask_numbers: bool
    mask_dates: bool
    columns: Iterable[str]
    join: bool
    literal: bool
    input_format: str | None
    encoding: str | None
    keep_case: bool


def read_word(path: Source, *, record: str | int | None = None, **options: Unpack[ReadingOptions]) -> Word:
    r"""The one word in a file, as a command reads it. `record` chooses one of several, by id or number.

    >>> from io import StringIO
    >>> read_word(StringIO(">s1\nacgt\n>s2\nGGA\n"), record="s1"), read_word(StringIO("up down"), tokens=True)
    ('ACGT', ('up', 'down'))

    `path` may be an open file. Records are numbered from 1. The keywords are the command line's options for
    reading: `tokens`, `separator`, `join`, `literal`, `input_format`, `encoding`, `keep_case`, `lines`, and
    those of `read_log`. What is skipped or guessed gets an `InputWarning`, and a bad file an `InputError`.
    """
    source, choice = _chosen(path, record)
    return FileReader(**options).word_file(source).word(choice)


def read_records(
    path: Source,
    *,
    record: str | int | None = None,
    column: str | None = None,
    **options: Unpack[ReadingOptions],
) -> Iterator[Record]:
    r"""The reads or references in a file, one by one and in constant memory.

    >>> from io import StringIO
    >>> list(read_records(StringIO("@r1\nACG\n+\nII#\n")))
    [Record(id='r1', word='ACG', qualities='II#')]

    The file is a sequence file, a list of words, or a design table. That has its words in the column
    `sequence` or `seq`, or in the one that `column` names, and may have their ids under `id` or `name`.
    The other arguments are those of `read_word`.
    """
    source, choice = _chosen(path, record)
    file = FileReader(**options).word_file(source)
    return file.records(design=True, column=column) if choice is None else file.references(choice, column)


def read_log(
    path: Source,
    *,
    key: Expression | None = None,
    masks: Iterable[Expression] = (),
    mask_numbers: bool = False,
    mask_dates: bool = False,
    columns: Iterable[str] = (),
    input_format: str | None = None,
    encoding: str | None = None,
) -> Log:
    r"""A log as a word, with a letter for each line that is not blank.

    >>> from io import StringIO
    >>> log = read_log(StringIO("9:00 open\n\n9:02 read 64 bytes\n"), mask_numbers=True)
    >>> list(log), log.lines[1], log.numbers[1], log.hidden(1)
    (['open', 'read bytes'], '9:02 read 64 bytes', 3, {0: '9:02', 1: '64'})

    Of a line, only the first group of the regular expression `key` is compared, and nothing that one of
    `masks` matches. `mask_numbers` masks each run of non-space characters that has a digit, and `mask_dates`
    also the names of months and weekdays in dates. With `columns`, the file is a table or has named fields,
    and only these are compared. `input_format` and `encoding` are as for `read_word`.
    """
    from scatfact.formats.logs import Log

    reader = FileReader(
        lines=True,
        key=key,
        masks=masks,
        mask_numbers=mask_numbers,
        mask_dates=mask_dates,
        columns=columns,
        input_format=input_format,
        encoding=encoding,
    )
    source, choice = _chosen(path, None)
    file = reader.word_file(source)
    word = file.word(choice)
    return word if isinstance(word, Log) else Log(map(str, word), name=file.file.name)


class FileReader:
    """Opens files under one choice of options. `notation` says what a letter is."""

    def __init__(
        self,
        *,
        tokens: bool = False,
        separator: str | None = None,
        lines: bool = False,
        key: Expression | None = None,
        masks: Iterable[Expression] = (),
        mask_numbers: bool = False,
        mask_dates: bool = False,
        columns: Iterable[str] = (),
        join: bool = False,
        literal: bool = False,
        input_format: str | None = None,
        encoding: str | None = None,
        keep_case: bool = False,
    ) -> None:
        self._format, self._encoding = _known_format(input_format), _known_encoding(encoding)
        self._keep_case, self._join = keep_case, join
        if separator == "":
            raise InputError.of(advice.SEPARATOR, " must not be empty")
        if separator:
            separator = {r"\t": "\t", r"\n": "\n"}.get(separator, separator)
            separator = separator if literal else unicodedata.normalize("NFC", separator)
        masks, columns = _listed(masks), _listed(columns) or ["MESSAGE"] * (self._format == "journal")
        for_logs = {
            advice.COLUMN: bool(columns),
            advice.LINES: lines,
            advice.KEY: key is not None,
            advice.MASK: bool(masks),
            advice.MASK_NUMBERS: mask_numbers,
            advice.MASK_DATES: mask_dates,
            advice.INPUT_FORMAT: self._format in LOG_FORMATS,
        }
        events = None
        if chosen := next(filter(for_logs.get, for_logs), None):
            if tokens or (separator and not columns):  # beside a table, a separator serves typed words
                other = advice.TOKENS if tokens else advice.SEPARATOR
                raise InputError.of(other, " and ", chosen, " cannot be combined")
            masks += map(re.compile, [NUMBERS] * (mask_numbers or mask_dates) + [DATES] * mask_dates)
            events = _event_rule(columns, key, masks, drops_colours=self._format in PROGRAM_LOGS)
        kind = "lines" if events or separator == "\n" else "tokens" if tokens or separator else "characters"
        if literal and kind == "lines":
            raise InputError.of(advice.LITERAL, " makes each line a word, but in a log each line is a letter")
        if self._format in SEQUENCE_FORMATS and (literal or kind != "characters"):
            raise InputError.of(
                advice.input_format(self._format), " takes no option that says what a letter is"
            )
        self.notation = (LiteralNotation if literal else Notation)(kind, separator=separator, events=events)

    def text_file(self, source: Source) -> TextFile:
        from scatfact.formats.streams.text import TextFile

        return TextFile(
            source,
            encoding=self._encoding,
            input_format=self._format,
            keep_bytes=self.notation.is_log,
            literal=self.notation.is_literal,
            drops_colours=bool(self.notation.events.masks) or self.notation.events.drops_colours,
        )

    def word_file(self, source: Source) -> WordFile:
        from scatfact.formats.wordfiles import WordFile

        file, logs = self.text_file(source), self.log_reader if self.notation.is_log else None
        return WordFile(file, self.notation, logs, keep_case=self._keep_case, join=self._join)

    @cached_property
    def log_reader(self) -> LogReader:
        from scatfact.formats.log_reader import LogReader

        return LogReader(self.notation, self._format)


def _listed(given: Any) -> list[Any]:
    return [given] if isinstance(given, str | re.Pattern) else [] if given is None else list(given)


def _event_rule(
    names: list[str], key: Expression | None, masks: Iterable[Expression], *, drops_colours: bool
) -> EventRule:
    if not all(name and isinstance(name, str) for name in names):
        raise InputError.of(advice.COLUMN, " needs the name of a column")
    from scatfact.formats.expressions import compiled

    rule = EventRule(
        tuple(dict.fromkeys(unicodedata.normalize("NFC", name) for name in names)),
        None if key is None else compiled(key, advice.KEY),
        tuple(compiled(mask, advice.MASK) for mask in masks),
        drops_colours,
    )
    if rule.key and rule.key.groups > 1:
        remark(
            advice.KEY,
            f" has {rule.key.groups} groups, and only the first is compared; ",
            "write the others as (?:...), or leave out several parts with ",
            advice.MASK,
        )
    return rule


def _known_format(name: str | None) -> str | None:
    if name is not None and str(name).lower() not in INPUT_FORMATS:
        raise InputError.of(advice.INPUT_FORMAT, f" {brief(name)} is none of {', '.join(INPUT_FORMATS)}")
    return name and name.lower()


def _known_encoding(name: str | None) -> str | None:
    try:
        "a".encode("utf-8" if name is None else name)
    except (LookupError, ValueError, TypeError):
        examples = "utf-8, cp1251 or shift_jis"
        raise InputError.of(advice.ENCODING, f" {name!r} is not a text encoding such as {examples}") from None
    return name


def _chosen(source: Source, record: str | int | None) -> tuple[Source, str | None]:
    """The file, and the id or the number of the word that is wanted of it."""
    if record is not None:
        return source, record if isinstance(record, str) else f"#{record}"
    return split_choice(source) if isinstance(source, str) else (source, None)


def split_choice(name: str) -> tuple[str, str | None]:
    """FILE:ID as its two parts. Either may contain colons, so the longest name that exists is the file."""
    name = path = os.path.expanduser(name)  # the shell leaves a ~ that follows @
    while path != "-" and not os.path.exists(path):
        path, colon, _ = path.rpartition(":")
        if not colon:
            return name, None
    return path, name[len(path) + 1 :] or None
