"""The files of reads and of references that a command is given."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from scatfact.cli.inputs import Reader
from scatfact.errors import InputError
from scatfact.formats.reading import split_choice
from scatfact.formats.records import Record
from scatfact.reads.files import ReadFiles


def file_name(argument: str) -> str:
    """Here arguments are files, so the @ that other commands need is optional."""
    return argument if os.path.exists(argument) else os.path.expanduser(argument.removeprefix("@"))


def read_references(reader: Reader, argument: str, column: str | None) -> Iterable[Record]:
    """Those of --reference: a file, one record of it, or a strand typed in capitals."""
    signs = r"()^{}\d " if reader.powers else ""
    if re.fullmatch(f"[ACGTUN{signs}]+", argument) and not os.path.exists(argument):
        if column is not None:
            raise InputError("--reference-column needs a table as --reference, not a typed strand")
        return [Record("1", reader.word(argument))]
    path, choice = split_choice(file_name(argument))
    return reader.word_file(path).references(choice, column)


def read_files(reader: Reader, arguments: Iterable[str]) -> ReadFiles:
    return ReadFiles([reader.word_file(file_name(argument)) for argument in arguments])
