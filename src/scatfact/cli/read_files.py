"""The files of reads and of references that a command is given."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from scatfact.cli.inputs import Reader, split_choice
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.errors import InputError, Message
from scatfact.formats.streams.text import STDIN, TextFile
from scatfact.formats.tables import Columns
from scatfact.formats.wordfiles import Read
from scatfact.words import Word, brief

_SEQUENCES, _IDS = ("sequence", "seq"), ("id", "name")


class Record(NamedTuple):
    id: str
    word: Word
    qualities: str | None = None


def file_name(argument: str) -> str:
    """Here arguments are files, so the @ that other commands need is optional."""
    return argument if os.path.exists(argument) else os.path.expanduser(argument.removeprefix("@"))


def read_references(reader: Reader, argument: str, column: str | None) -> tuple[list[str], list[Word]]:
    """The names and the words of --reference: a file, one record of it, or a strand typed in capitals."""
    if re.fullmatch("[ACGTUN]+", argument) and not os.path.exists(argument):
        if column is not None:
            raise InputError("--reference-column needs a table as --reference, not a typed strand")
        return ["1"], [reader.word(argument)]
    path, choice = split_choice(file_name(argument))
    source = reader.word_file(path)
    table = Columns(_SEQUENCES, _IDS) if column is None else Columns([column], _IDS, required=True)
    found = source.words(choice, table=table)
    if not any(found.words):
        raise InputError(f"{source.file.name} has no reference in it")
    names = [name or choice or str(n) for n, name in enumerate(found.ids or [""] * len(found.words), 1)]
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        source.file.note(f"{count} references share the id {brief(name)}")
    return names, found.words


class ReadFiles:
    """Files of reads, taken one after the other."""

    def __init__(self, reader: Reader, arguments: Sequence[str]) -> None:
        self._sources = [reader.word_file(file_name(argument)) for argument in arguments]
        self.files = [source.file for source in self._sources]
        for file in self.files[1:]:  # a misspelt name must not wait for the files before it
            if file.path != STDIN:
                file.size = _size(file.path)

    def __iter__(self) -> Iterator[Read]:
        return chain.from_iterable(source.reads() for source in self._sources)


def print_notes(find: Callable[[], Iterable[Message]]) -> None:
    with progress("trying remedies on a sample"):
        remarks = list(find())
    for remark in remarks:
        note(remark.for_command())


def _size(path: str) -> int | None:
    try:
        return os.stat(path).st_size
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def bytes_read(files: Sequence[TextFile]) -> tuple[int, int | None]:
    """So far, and in all. A pipe does not tell."""
    sizes = [file.size or 0 for file in files]
    return sum(file.position for file in files), sum(sizes) if all(sizes) else None
