"""The one way to read a word from the command line: literally, as @FILE, or as - for standard input."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

from scatfact.cli.options import at_most_one, option_group
from scatfact.cli.output import note
from scatfact.errors import InputError
from scatfact.formats.notation import Notation
from scatfact.words import Word, brief

if TYPE_CHECKING:  # literal words must not pay for importing these
    from scatfact.formats.text import TextFile
    from scatfact.formats.wordfiles import WordFile

_STDIN_PATH = "/dev/stdin"


class WordList:
    """Words from several arguments, and where each came from."""

    def __init__(self) -> None:
        self.words: list[Word] = []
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


class Reader:
    """Reads the arguments of one command. `paths` lists the files so far, which no output may overwrite."""

    def __init__(
        self,
        *,
        tokens: bool = False,
        lines: bool = False,
        encoding: str | None = None,
        keep_case: bool = False,
        join: bool = False,
    ) -> None:
        at_most_one(tokens=tokens, lines=lines)
        self.notation = Notation.TOKENS if tokens else Notation.LINES if lines else Notation.CHARACTERS
        self.paths: list[str] = []
        self._encoding = encoding
        self._keep_case = keep_case
        self._join = join

    def word(self, argument: str) -> Word:
        if not _names_file(argument):
            return self._literal(argument)
        path, choice = split_choice(argument.removeprefix("@"))
        return self.word_file(path).word(choice)

    def word_list(self, arguments: Iterable[str]) -> WordList:
        """One word for each literal argument, and all the words of each file."""
        listed = WordList()
        for position, argument in enumerate(arguments, 1):
            if _names_file(argument):
                path, choice = split_choice(argument.removeprefix("@"))
                source = self.word_file(path)
                found = source.words(choice)
                listed.add(found.words, f"{source.file.name}, line", found.lines)
            else:
                listed.add([self._literal(argument)], "argument", [position])
        return listed

    def word_file(self, path: str) -> WordFile:
        from scatfact.formats.wordfiles import WordFile

        return WordFile(self.text_file(path), self.notation, keep_case=self._keep_case, join=self._join)

    def text_file(self, path: str) -> TextFile:
        from scatfact.formats.text import STDIN, TextFile

        if not path:
            raise InputError(
                """@ must be followed by the name of a file; the word @ itself is written '"@"'"""
            )
        if path in (STDIN, _STDIN_PATH) and _STDIN_PATH in self.paths:
            raise InputError("standard input (-) can be read only once; give the other words as @FILE")
        self.paths.append(_STDIN_PATH if path == STDIN else path)
        return TextFile(path, encoding=self._encoding, note=note)

    def _literal(self, argument: str) -> Word:
        if self.notation is Notation.LINES and os.path.isfile(argument):
            note(f"{brief(argument)} is taken as a word of one letter; to read the file, write @{argument}")
        # Under an ASCII locale, Python hands over the bytes of UTF-8 one by one.
        text = argument.encode(errors="surrogateescape").decode(errors="surrogateescape")
        return self.notation.parse(unicodedata.normalize("NFC", text))


def _names_file(argument: str) -> bool:
    return argument == "-" or argument.startswith("@")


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
    lines=click.option("--lines", is_flag=True, help="Each line of a file is one letter."),
    join=click.option("--join", is_flag=True, help="Make one word of all lines of a text file."),
    encoding=click.option(
        "--encoding",
        metavar="NAME",
        callback=_check_encoding,
        help="The files' encoding.  [default: detected]",
    ),
    keep_case=click.option("--keep-case", is_flag=True, help="Do not upper-case FASTA and FASTQ."),
)
