"""The one way to read a word from the command line: literally, as @FILE, or as - for standard input."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

import click

from scatfact.cli.options import Decorator, note_unused, option_group, typed
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.errors import InputError
from scatfact.formats.gathered import WordList
from scatfact.formats.names import INPUT_FORMATS
from scatfact.formats.notation import LiteralNotation
from scatfact.formats.reading import FileReader, Source, split_choice
from scatfact.limits import Limits
from scatfact.words import Word, brief
from scatfact.wordset import WordSet

if TYPE_CHECKING:  # typed words must not pay for importing these
    from scatfact.formats.streams.text import TextFile
    from scatfact.formats.wordfiles import WordFile

__all__ = ["Reader", "WordList", "input_options", "names_file", "names_set", "split_choice"]
_STDIN_PATH = "/dev/stdin"
_LONGEST_PATH = 4096
_FILE_NAME = r"(?i)[\w./~-]+\.(f(ast)?[aq]|fna|gbk?|txt|log|[ct]sv|jsonl?|att|gz|bz2|xz|zst)"
_POWER = r"[^\s\[]\^\{?\w"


class Reader(FileReader):
    """Reads the arguments of one command. `paths` lists the files so far, which no output may overwrite."""

    def __init__(self, *, powers: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.paths: list[str] = []
        self.powers = powers
        if powers and self.notation.is_log:
            raise click.UsageError("--powers cannot be combined with the options for logs.")
        self._has_expanded, self._room = False, Limits()
        if powers and (context := click.get_current_context(silent=True)):
            self._room = Limits(memory=context.params.get("memory"))
            context.with_resource(self._noting_idle_powers())
        if isinstance(self.notation, LiteralNotation):
            self.notation.on_terminal = sys.stdout.isatty()

    def word(self, argument: str) -> Word:
        """That of a log, typed or not, is a `Log`."""
        if not names_file(argument):
            return self._typed(argument)
        with self._reading(argument.removeprefix("@")) as (source, choice):
            return source.word(choice)

    def pattern(self, argument: str) -> Word:
        """As `word`, where brackets and ^ are signs of a pattern, and so never powers."""
        return self.word(argument) if names_file(argument) else self._typed(argument, is_pattern=True)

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
            with self._reading(argument.removeprefix("@@" if is_set else "@")) as (source, choice):
                listed.add_file(source, choice, sets_within if is_set else None)
        return listed

    def text_file(self, source: Source) -> TextFile:
        path = str(source)
        if not path:
            raise InputError(
                """@ must be followed by the name of a file; the word @ itself is written '"@"'"""
            )
        if names_set(f"@{path}"):
            raise InputError(
                f"@{path} names a set, and this place takes no set; write {path} for a file's word"
            )
        if path in ("-", _STDIN_PATH) and _STDIN_PATH in self.paths:
            raise InputError("standard input (-) can be read only once; give the other words as @FILE")
        self.paths.append(_STDIN_PATH if path == "-" else path)
        return super().text_file(path)

    def pairs_file(self, path: str) -> TextFile:
        """A table whose cells are words, so that it has no lines to join."""
        note_unused("a table of pairs", join=self._join)
        return self.text_file(path)

    @contextmanager
    def _noting_idle_powers(self) -> Iterator[None]:
        yield
        if not self._has_expanded:
            note("--powers changed nothing: it is for typed words, not for files or patterns")

    @contextmanager
    def _reading(self, name: str) -> Iterator[tuple[WordFile, str | None]]:
        """FILE:ID, shown while it is read. A pipe may be waiting for a command that shows its own work."""
        path, choice = split_choice(name)
        source, label = self.word_file(path), f"reading {brief(path)}"
        with progress(label, lambda: (0, None)) if os.path.isfile(path) else nullcontext():
            yield source, choice

    def _typed(self, argument: str, *, is_pattern: bool = False) -> Word:
        if _looks_like_file(argument):
            note(f"{brief(argument)} is taken as the word itself; to read the file, write @{argument}")
        notation, text = self.notation, typed(argument, compose=not self.notation.is_literal)
        if notation.is_log:
            return self.log_reader.typed(text)
        if not is_pattern and notation.unquote(text) is None:
            if self.powers:
                from scatfact.words.powers import expanded

                self._has_expanded = True
                return expanded(text, None if notation.is_text else notation.split, self._room)
            if "^" in text and not notation.is_literal and re.search(_POWER, text):
                note(f"{brief(text)} is taken letter by letter; --powers reads powers such as (ab)^5")
        return notation.parse(text)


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


def _text(_context: click.Context, _parameter: click.Parameter, given: Any) -> Any:
    if isinstance(given, tuple):
        return [typed(text, compose=False) for text in given]
    return given and typed(given, compose=False)


def _flag(name: str, meaning: str) -> Decorator:
    return click.option(name, is_flag=True, help=meaning)


def _valued(flag: str, metavar: str, meaning: str, *, into: str = "") -> Decorator:
    """With `into`, the option may be repeated, and its values are passed under that name."""
    names = filter(None, [flag, into])
    return click.option(*names, metavar=metavar, help=meaning, multiple=bool(into), callback=_text)


input_options = option_group(
    "reader",
    Reader,
    powers=_flag("--powers", "Typed words may have powers and brackets, as in (ab)^5c^3."),
    tokens=_flag("--tokens", "Letters are separated by white space or commas."),
    separator=_valued("--separator", "TEXT", "Letters are separated by this text alone."),
    lines=_flag("--lines", "Each line of a file is one letter."),
    key=_valued("--key", "REGEX", "Of a line or a cell, compare only the first group, or the match."),
    masks=_valued("--mask", "REGEX", "Do not compare what this matches. Repeatable.", into="masks"),
    mask_numbers=_flag("--mask-numbers", "Mask each run of non-space characters that has a digit."),
    mask_dates=_flag("--mask-dates", "Mask numbers, and the English names of months and weekdays in dates."),
    columns=_valued("--column", "NAME", "A letter is this column or field. Repeatable.", into="columns"),
    join=_flag("--join", "Make one word of all lines of a text file."),
    literal=_flag("--literal", "A line is exactly one word: nothing is skipped, quoted or guessed."),
    input_format=_valued("--input-format", "NAME", f"The format of all files: {', '.join(INPUT_FORMATS)}."),
    encoding=_valued("--encoding", "NAME", "The files' encoding.  [default: detected]"),
    keep_case=_flag("--keep-case", "Do not upper-case sequence files."),
)
