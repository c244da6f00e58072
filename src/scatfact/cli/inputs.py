"""The one way to read a word from the command line: literally, as @FILE, or as - for standard input."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any

import click

from scatfact.cli.log_options import LOG_OPTIONS, event_rule
from scatfact.cli.options import note_unused, option_group, typed
from scatfact.cli.output import note
from scatfact.errors import InputError
from scatfact.formats.events import EventRule
from scatfact.formats.notation import LiteralNotation, Notation
from scatfact.limits import Limits
from scatfact.words import Word, brief, other_length
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

if TYPE_CHECKING:  # literal words must not pay for importing these
    from scatfact.formats.logs import Log, LogReader
    from scatfact.formats.streams.text import TextFile
    from scatfact.formats.wordfiles import WordFile

_STDIN_PATH = "/dev/stdin"
_LONGEST_PATH = 4096
_FILE_NAME = r"(?i)[\w./~-]+\.(f(ast)?[aq]|fna|gbk?|txt|log|[ct]sv|jsonl?|att|gz|bz2|xz|zst)"


class WordList:
    """Words from several arguments, and where each came from. Automata are kept apart, unlisted."""

    def __init__(self) -> None:
        self.words: list[Word] = []
        self.sets: list[tuple[str, WordSet[Any]]] = []  # each with the name of its file
        self._sources: list[tuple[str, Sequence[int]]] = []

    def add(self, words: Iterable[Word], label: str, numbers: Sequence[int]) -> None:
        self.words.extend(words)
        self._sources.append((label, numbers))

    def where(self, index: int) -> str:
        """The place of a word, such as "s.txt, line 7" or "argument 2"."""
        for label, numbers in self._sources:
            if index < len(numbers):
                return f"{label} {numbers[index]}"
            index -= len(numbers)
        raise IndexError("the list has no such word")

    def as_set(self, limits: Limits | None) -> WordSet[Any]:
        """All the words, listed or not. They must have one length."""
        if (odd := other_length(self.words)) is not None:
            named = [(f"{brief(self.words[j])} ({self.where(j)})", len(self.words[j])) for j in (0, odd)]
        else:
            named = [(f"{brief(word)} ({self.where(0)})", len(word)) for word in self.words[:1]]
        named += [(f"each word of {name}", words.length) for name, words in self.sets if words]
        for other in named:
            if other[1] != named[0][1]:
                first, second = (f"{name} has {counted(size, 'letter')}" for name, size in (named[0], other))
                raise InputError(f"the words of a set must have one length, but {first} and {second}")
        union: WordSet[Any] = WordSet(self.words, limits=limits)
        for _, words in self.sets:
            union = union.union(words, limits=limits)
        return union


class Reader:
    """Reads the arguments of one command. `paths` lists the files so far, which no output may overwrite."""

    def __init__(
        self,
        *,
        tokens: bool = False,
        separator: str | None = None,
        encoding: str | None = None,
        keep_case: bool = False,
        join: bool = False,
        literal: bool = False,
        **log_options: Any,
    ) -> None:
        self.notation = _notation(tokens, separator, event_rule(tokens, separator, **log_options), literal)
        self.paths: list[str] = []
        self._encoding = encoding
        self._keep_case = keep_case
        self._join = join
        self._logs: dict[str, Log] = {}

    def word(self, argument: str) -> Word:
        if not names_file(argument):
            return self._typed(argument)
        source, choice = self._source(argument.removeprefix("@"))
        with _reading(source):
            word = source.word(choice)
        if source.log:
            self._logs[argument] = source.log
        return word

    def word_or_set(self, argument: str, limits: Limits | None) -> Word | WordSet[Any]:
        """The set that @@FILE names, or else one word."""
        if not names_set(argument):
            return self.word(argument)
        return self.word_list([argument], sets_within=limits or Limits()).as_set(limits)

    def word_list(self, arguments: Iterable[str], *, sets_within: Limits | None = None) -> WordList:
        """One word for each literal argument, and all the words of each file.

        Given limits to build them within, it also takes the sets that @@FILE names.
        """
        listed = WordList()
        for position, argument in enumerate(arguments, 1):
            if not names_file(argument):
                listed.add([self._typed(argument)], "argument", [position])
                continue
            is_set = sets_within is not None and names_set(argument)
            source, choice = self._source(argument.removeprefix("@@" if is_set else "@"))
            with _reading(source):
                is_whole = is_set and not choice
                found = source.words_or_automaton(sets_within) if is_whole else source.words(choice)
            if isinstance(found, WordSet):
                listed.sets.append((source.file.name, found))
            else:
                listed.add(found.words, f"{source.file.name}, line", found.lines)
        return listed

    def log(self, argument: str) -> Log | None:
        """The log that `word` has read from this argument, if it was one."""
        return self._logs.get(argument)

    def word_file(self, path: str) -> WordFile:
        from scatfact.formats.wordfiles import WordFile

        return WordFile(self.text_file(path), self.log_reader, keep_case=self._keep_case, join=self._join)

    def text_file(self, path: str) -> TextFile:
        from scatfact.formats.streams.text import STDIN, TextFile

        if not path:
            raise InputError(
                """@ must be followed by the name of a file; the word @ itself is written '"@"'"""
            )
        if names_set(f"@{path}"):
            raise InputError(
                f"@{path} names a set, and this place takes no set; write {path} for a file's word"
            )
        if path in (STDIN, _STDIN_PATH) and _STDIN_PATH in self.paths:
            raise InputError("standard input (-) can be read only once; give the other words as @FILE")
        self.paths.append(_STDIN_PATH if path == STDIN else path)
        is_log, literal = self.notation.is_log, self.notation.is_literal
        return TextFile(path, encoding=self._encoding, note=note, keep_bytes=is_log, literal=literal)

    def pairs_file(self, path: str) -> TextFile:
        """A table whose cells are words, so that it has no lines to join."""
        note_unused("a table of pairs", join=self._join)
        return self.text_file(path)

    def _source(self, name: str) -> tuple[WordFile, str | None]:
        path, choice = split_choice(name)
        return self.word_file(path), choice

    @cached_property
    def log_reader(self) -> LogReader:
        from scatfact.formats.logs import LogReader

        return LogReader(self.notation)

    def _typed(self, argument: str) -> Word:
        if _looks_like_file(argument):
            note(f"{brief(argument)} is taken as the word itself; to read the file, write @{argument}")
        text = typed(argument, compose=not self.notation.is_literal)
        return self.log_reader.literal(text) if self.notation.is_log else self.notation.parse(text)


def _reading(source: WordFile) -> AbstractContextManager[object]:
    """Show that a large file is being read. A pipe may be waiting for a command that shows its own work."""
    from scatfact.cli.progress import progress

    is_file = os.path.isfile(source.file.path)
    return progress(f"reading {brief(source.file.name)}", lambda: (0, None)) if is_file else nullcontext()


def _notation(tokens: bool, separator: str | None, events: EventRule | None, literal: bool) -> Notation:
    if separator == "":
        raise click.BadParameter("it must not be empty.", param_hint="'--separator'")
    separator = separator and typed({r"\t": "\t", r"\n": "\n"}.get(separator, separator), compose=not literal)
    if events is not None or separator == "\n":
        if literal:
            raise click.UsageError("--literal makes each line a word, but in a log each line is a letter.")
        return Notation("lines", separator=separator, events=events)
    kind = "tokens" if tokens or separator else "characters"
    if literal:
        return LiteralNotation(kind, separator=separator, on_terminal=sys.stdout.isatty())
    return Notation(kind, separator=separator)


def names_file(argument: str) -> bool:
    return argument == "-" or argument.startswith("@")


def names_set(argument: str) -> bool:
    """Whether it is @@FILE, and not @ before a file whose own name starts with @."""
    return argument.startswith("@@") and (
        os.path.exists(argument[2:]) or not os.path.exists(split_choice(argument[1:])[0])
    )


def _looks_like_file(argument: str) -> bool:
    if len(argument) > _LONGEST_PATH or "\0" in argument:
        return False
    path = split_choice(argument)[0]
    if os.path.exists(path):
        return not os.path.isdir(path)
    return "." in argument and re.fullmatch(_FILE_NAME, argument) is not None


def split_choice(name: str) -> tuple[str, str | None]:
    """FILE:ID as its two parts. Either may contain colons, so the longest name that exists is the file."""
    name = path = os.path.expanduser(name)  # the shell leaves a ~ that follows @
    while path != "-" and not os.path.exists(path):
        path, colon, _ = path.rpartition(":")
        if not colon:
            return name, None
    return path, name[len(path) + 1 :] or None


def _check_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    try:
        if name is not None:
            "a".encode(name)
    except (LookupError, ValueError):
        raise click.BadParameter(
            f"{name!r} is not a text encoding such as utf-8, cp1251 or shift_jis."
        ) from None
    return name


input_options = option_group(
    "reader",
    Reader,
    tokens=click.option("--tokens", is_flag=True, help="Letters are separated by white space or commas."),
    separator=click.option("--separator", metavar="TEXT", help="Letters are separated by this text alone."),
    **LOG_OPTIONS,
    join=click.option("--join", is_flag=True, help="Make one word of all lines of a text file."),
    literal=click.option(
        "--literal", is_flag=True, help="A line is exactly one word: nothing is skipped, quoted or guessed."
    ),
    encoding=click.option(
        "--encoding",
        metavar="NAME",
        callback=_check_encoding,
        help="The files' encoding.  [default: detected]",
    ),
    keep_case=click.option("--keep-case", is_flag=True, help="Do not upper-case sequence files."),
)
