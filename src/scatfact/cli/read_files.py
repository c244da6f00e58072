"""The files of reads and of references that a command is given."""

from __future__ import annotations

import os
import re
from collections import Counter

from scatfact.cli.inputs import Reader, split_choice
from scatfact.errors import InputError
from scatfact.words import Word, brief


def file_name(argument: str) -> str:
    """Here arguments are files, so the @ that other commands need is optional."""
    return argument if os.path.exists(argument) else os.path.expanduser(argument.removeprefix("@"))


def read_references(reader: Reader, argument: str) -> tuple[list[str], list[Word]]:
    """The names and the words of --reference: a file, one record of it, or a strand typed in capitals."""
    if re.fullmatch("[ACGTUN]+", argument) and not os.path.exists(argument):
        return ["1"], [reader.word(argument)]
    path, choice = split_choice(file_name(argument))
    source = reader.word_file(path)
    found = source.words(choice)
    if not any(found.words):
        raise InputError(f"{source.file.name} has no reference in it")
    names = [name or choice or str(n) for n, name in enumerate(found.ids or [""] * len(found.words), 1)]
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        source.file.note(f"{count} references share the id {brief(name)}")
    return names, found.words
